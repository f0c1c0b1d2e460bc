// One run of SED: the newest state, and the things outside it that functions and commands may use.
import { FileError } from "../src/errors/errors";
import type { Key } from "../src/host/terminal/keys";
import type { Session } from "../src/session/session";
import type { Extensions } from "./extension/extensions";
import type { EditorFunction } from "./functions/declare";
import { Input, type Stroke } from "./input";
import { describeSequence, Keymap } from "./keymap";
import { converterFor } from "./record-kinds";
import { Records } from "./records";
import { type Draft, type RecordKey, recordKey, Recovery } from "./recovery";
import { loadKeymap, startingBindingNames, startingModes } from "./settings";
import type { Edit, EditBuffer } from "./state/buffer";
import { type Change, currentBuffer, type Editor, inBuffer, resize, revealCursor } from "./state/editor";
import { linesWithValues, valuesBufferOf } from "./state/values";
import { Console } from "./view/console";
import { layout, type Overlay } from "./view/layout";

/** What lasts until logout. The histories are newest first. */
class Memory {
  killed = "";
  readonly commands: string[] = [];
  readonly fileNames: string[] = [];
}

export class Workbench {
  state: Editor;
  keymap: Keymap;
  /** Shown until the next key. */
  notice: Overlay = {};
  /** An extension's status.msg, which stays until it is cleared. */
  banner = "";
  progress = "";
  /** Set to end the editing of this record, or of all that remain. */
  quitting: "record" | "all" | undefined;
  /** The stroke before the one being obeyed. */
  lastStroke: Stroke | undefined;
  /** The last reply to each prompt that offers it again. */
  readonly replies = new Map<string, string>();
  /** In order of number. */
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
    makeExtensions: (sed: Workbench) => Extensions,
  ) {
    const functions = Object.values(topics).flat();
    this.functions = functions.sort((a, b) => a.number - b.number);
    const loaded = loadKeymap(session, functions, startingBindingNames(session));
    const modes = startingModes(session);
    this.keymap = loaded?.keymap ?? Keymap.fundamental(functions);
    this.notice = { message: loaded?.fault };
    this.records = new Records(session);
    this.recovery = new Recovery(session);
    this.memory = session.state(Memory);
    this.extensions = makeExtensions(this);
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

  /** The function that a stroke is bound to, unless that is an extension or a data character. */
  functionOf({ action }: Stroke): EditorFunction | undefined {
    return this.functions.find(({ number }) => number === action);
  }

  /** The first key of a function, as the help shows it. */
  keyFor(token: string): string {
    const { number } = this.functions.find((declared) => declared.token === token)!;
    return describeSequence(this.keymap.sequencesOf(number)[0] ?? "(no key)");
  }

  /** Shows something while keys are read for it. */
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

  /** The screen is not painted while there are keys to catch up with. */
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

  /** Lets go of the buffers, whether or not they have been saved. */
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
