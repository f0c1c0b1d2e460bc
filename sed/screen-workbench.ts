// One run of SED: the newest state, and the things outside it that functions and commands may use.
import { FileError } from "../src/errors/errors";
import type { Key } from "../src/host/terminal/keys";
import type { Session } from "../src/session/session";
import { Extensions } from "./extension/extensions";
import { Input } from "./input";
import { Keymap, loadKeymap } from "./keymap";
import { converterFor } from "./record-kinds";
import { Records } from "./records";
import { type Draft, type RecordKey, recordKey, Recovery } from "./recovery";
import { startingBindingNames, startingModes } from "./settings";
import type { Edit, EditBuffer } from "./state/buffer";
import { type Change, currentBuffer, type Editor, inBuffer, resize, revealCursor } from "./state/editor";
import type { Overlay } from "./state/overlay";
import { linesWithValues, valuesBufferOf } from "./state/values";
import { describeSequence, type Stroke } from "./strokes";
import { Console } from "./view/console";
import { layout } from "./view/layout";
import type { Bindings, EditorFunction, Workbench } from "./workbench";

/** What lasts until logout. The histories are newest first. */
class Memory {
  killed = "";
  readonly commands: string[] = [];
  readonly fileNames: string[] = [];
}

export class ScreenWorkbench implements Workbench {
  state: Editor;
  keymap: Bindings;
  notice: Overlay = {};
  banner = "";
  progress = "";
  quitting: "record" | "all" | undefined;
  lastStroke: Stroke | undefined;
  readonly replies = new Map<string, string>();
  readonly functions: readonly EditorFunction[];
  readonly input = new Input(this);
  readonly console: Console;
  readonly records: Records;
  readonly recovery: Recovery;
  readonly memory: Memory;
  readonly extensions: Extensions;
  /** The prompt or list that is waiting for keys. */
  private dialogue: Overlay = {};
  private hasWarnedOfRecovery = false;

  constructor(
    readonly session: Session,
    readonly topics: Readonly<Record<string, readonly EditorFunction[]>>,
  ) {
    const functions = Object.values(topics).flat();
    this.functions = functions.sort((a, b) => a.number - b.number);
    const loaded = loadKeymap(session, functions, startingBindingNames(session));
    const modes = startingModes(session);
    this.keymap = loaded?.keymap ?? this.defaultBindings();
    this.notice = { message: loaded?.fault };
    this.records = new Records(session);
    this.recovery = new Recovery(session);
    this.memory = session.state(Memory);
    this.extensions = new Extensions(this);
    this.console = new Console(session);
    this.state = { buffers: [], current: 0, modes, killed: this.memory.killed, size: this.console.size() };
  }

  get buffer(): EditBuffer {
    return currentBuffer(this.state);
  }

  change(change: Change): void {
    this.state = change(this.state);
  }

  edit(edit: Edit): void {
    this.change(inBuffer(edit));
  }

  say(message: string): void {
    this.notice = { message };
  }

  complain(message: string): void {
    this.say(message);
    this.console.beep();
  }

  functionOf({ action }: Stroke): EditorFunction | undefined {
    return this.functions.find(({ number }) => number === action);
  }

  keyFor(token: string): string {
    const { number } = this.functions.find((declared) => declared.token === token)!;
    return describeSequence(this.keymap.sequencesOf(number)[0] ?? "(no key)");
  }

  loadBindings(name: string): { keymap: Bindings; fault?: string } | undefined {
    return loadKeymap(this.session, this.functions, [name]);
  }

  defaultBindings(): Bindings {
    return Keymap.fundamental(this.functions);
  }

  showing<T>(dialogue: Overlay, read: () => T): T {
    this.dialogue = dialogue;
    try {
      return read();
    } finally {
      this.dialogue = {};
    }
  }

  paint(): void {
    const { input, progress } = this;
    this.keepUnsaved();
    this.change(resize(this.console.size()));
    this.change(revealCursor);
    const frame = layout(this.state, {
      ...this.notice,
      ...this.dialogue,
      message: this.notice.message || this.banner,
      progress,
      hint: `${this.keyFor("save.record")} save  ${this.keyFor("quit")} quit  F1 help`,
      collecting: input.macroState === "collecting",
      count: input.count,
      convert: converterFor(this.session),
    });
    this.console.show(frame, this.state.size);
  }

  waitForKey(): void {
    do {
      if (!this.console.keyReady()) this.paint();
    } while (!this.console.waitForKey());
  }

  readKey(): Key {
    this.waitForKey();
    this.notice = {};
    return this.console.takeKey();
  }

  keyOf({ file, id }: Pick<EditBuffer, "file" | "id">): RecordKey {
    return recordKey(this.records.open(file).data.path, id);
  }

  keepUnsaved(): void {
    const drafts = new Map<RecordKey, Draft>();
    for (const buffer of this.state.buffers.filter(({ kind }) => kind === "data")) {
      const lines = linesWithValues(this.state, buffer);
      const isUnsaved = lines !== buffer.saved;
      // The journal of a record that someone else has locked is theirs.
      const { readOnly } = valuesBufferOf(this.state, buffer) ?? buffer;
      if (isUnsaved || !readOnly) drafts.set(this.keyOf(buffer), { lines, isUnsaved });
    }
    try {
      this.recovery.keep(drafts);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (!this.hasWarnedOfRecovery) this.complain(error.message);
      this.hasWarnedOfRecovery = true;
    }
  }

  endRecord(): void {
    this.state = { ...this.state, buffers: [], other: undefined };
    this.keepUnsaved();
    this.records.unlockAll();
  }

  /** If buffers remain, SED is ending against the user's will, and their text is kept for recovery. */
  close(): void {
    this.memory.killed = this.state.killed;
    try {
      this.keepUnsaved();
    } finally {
      this.recovery.close();
      this.console.close();
      this.records.close();
    }
  }
}
