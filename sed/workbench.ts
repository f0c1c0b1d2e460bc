// All that a command may use of the running editor. screen-workbench.ts puts it together from the keymap and the
// view, which no command imports.
import type { Diagnostic } from "../src/compiler/syntax-tree";
import type { Key } from "../src/host/terminal/keys";
import type { Session } from "../src/session/session";
import type { Input } from "./input";
import type { NamedFile, Records } from "./records";
import type { RecordKey, Recovery } from "./recovery";
import type { Edit, EditBuffer } from "./state/buffer";
import type { Change, Editor } from "./state/editor";
import type { Overlay } from "./state/overlay";
import type { Action, Bindable, Stroke } from "./strokes";

export interface Declaration extends Bindable {
  readonly doc: string;
  readonly notInMacro?: boolean;
}

export interface EditorFunction extends Declaration {
  /** @param count The repeat count, if one was typed. */
  run(sed: Workbench, count: number | undefined, isRepeat?: boolean): void;
  /** What it does to the reply to a prompt. */
  readonly inPrompt?: Edit;
}

export interface Bindings {
  /** The bindings record that they came from, or a null string. */
  readonly name: string;
  sequencesOf(action: Action): string[];
  /** Undefined if the sequence does not start with a control character, or is taken. */
  bind(typed: string, action: Action): Bindings | undefined;
  /** Undefined if this is only the start of a sequence. */
  lookUp(typed: string): Action | undefined;
  /** As a bindings record. */
  toFields(): string[];
}

export interface Terminal {
  beep(): void;
  /** Makes the next frame be drawn in full. */
  forgetScreen(): void;
  keyReady(): boolean;
  /** Waits for a key, and leaves it to be read. Gives false if the window changes size first. */
  waitForKey(): boolean;
  /** The key that waitForKey has found. */
  takeKey(): Key;
  /** Lets the break key stop an action. A Ctrl-C that has been typed already stays an editing key. */
  interruptible<T>(action: () => T): T;
  /** Gives the terminal back to TCL for the length of an action. */
  suspend<T>(action: () => T): T;
}

export interface ExtensionRunner {
  /** The extensions that bind.command has made commands of, by command. */
  readonly commands: Map<string, string>;
  /** What get.key last read. At first it is the keys that started the extension. */
  lastKey: { count?: number; character: string };
  /** Runs START.UP, if the account has it and it has not run yet. */
  startUp(): void;
  run(name: string, count: number | undefined): void;
  /** Stores the compiled form beside the source, unless there are errors. */
  compile(file: NamedFile, id: string, source: string): Diagnostic[];
  unload(): void;
  help(): string[];
}

export interface Workbench {
  readonly session: Session;
  state: Editor;
  readonly buffer: EditBuffer;
  keymap: Bindings;
  /** Shown until the next key. */
  notice: Overlay;
  /** An extension's status.msg, which stays until it is cleared. */
  banner: string;
  progress: string;
  /** Set to end the editing of this record, or of all that remain. */
  quitting: "record" | "all" | undefined;
  /** The stroke before the one being obeyed. */
  lastStroke: Stroke | undefined;
  /** The last reply to each prompt that offers it again. */
  readonly replies: Map<string, string>;
  readonly topics: Readonly<Record<string, readonly EditorFunction[]>>;
  /** In order of number. */
  readonly functions: readonly EditorFunction[];
  readonly input: Input;
  readonly console: Terminal;
  readonly records: Records;
  readonly recovery: Recovery;
  /** Histories that last until logout, newest first. */
  readonly memory: { readonly commands: string[]; readonly fileNames: string[] };
  readonly extensions: ExtensionRunner;

  change(change: Change): void;
  edit(edit: Edit): void;
  say(message: string): void;
  complain(message: string): void;
  /** The function that a stroke is bound to, unless that is an extension or a data character. */
  functionOf(stroke: Stroke): EditorFunction | undefined;
  /** The first key of a function, as the help shows it. */
  keyFor(token: string): string;
  /** Undefined if there is no such record. If its sequences clash, the defaults stand. */
  loadBindings(name: string): { keymap: Bindings; fault?: string } | undefined;
  defaultBindings(): Bindings;
  /** Shows something while keys are read for it. */
  showing<T>(dialogue: Overlay, read: () => T): T;
  paint(): void;
  /** The screen is not painted while there are keys to catch up with. */
  waitForKey(): void;
  readKey(): Key;
  keyOf(buffer: Pick<EditBuffer, "file" | "id">): RecordKey;
  keepUnsaved(): void;
  /** Lets go of the buffers, whether or not they have been saved. */
  endRecord(): void;
}
