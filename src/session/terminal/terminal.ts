// A session's terminal. All text here is internal text: marks are not yet swapped.
import type { HostBridge } from "../../host/bridge";
import type { TerminalDevice } from "../../host/terminal/terminal-device";
import type { BreakKey } from "./break-key";
import type { Display } from "./display";
import type { Keyboard } from "./keyboard";
import type { Output } from "./output";

export interface Terminal {
  readonly interactive: boolean;
  /** They follow the window until they are set, and again once it changes size. */
  width: number;
  depth: number;
  type: string;
  /** Replies that DATA has stacked, which input takes first. */
  readonly data: string[];
  /** PROMPT */
  prompt: string;
  /** ECHO and BELL */
  echo: boolean;
  bell: boolean;

  /** The screen as a print unit, with its heading and paging. */
  readonly display: Display;
  /** What lies below the display: HUSH, capturing, COMO and the buffer. */
  readonly output: Output;
  readonly keyboard: Keyboard;
  readonly breakKey: BreakKey;
  /** The thread for everything asynchronous. See callHost in terminal/waiting.ts. */
  readonly host: HostBridge;
  readonly device: TerminalDevice;

  /** Output goes through capturing, HUSH, COMO and paging, and is held back until writes are on disk. */
  write(text: string): void;
  writeLine(text?: string): void;
  /** A message for standard error, in order with the output. It may have several lines. */
  error(message: string): void;
  flush(): void;
  /** Drops output that has not been sent, because the writes that it may tell of were lost. */
  discard(): void;
  /** Diverts output until the returned function is called, which gives it with field marks between lines. */
  capture(): () => string;
  /** NO.PAGE: no waiting between pages for the rest of this command. */
  stopPaging(): void;
  /** Shows how far a long job is, on one line of an interactive terminal. A null string clears it. */
  progress(text: string): void;

  /** Shows the prompt and reads a reply, from DATA first. The end of input aborts. */
  ask(prompt: string, options?: { hidden?: boolean }): string;
  /** For a program that needs input when there will be no more: aborts, or on a terminal logs out. */
  abortAtEnd(): never;
  /** Reads a command line with editing. Gives undefined at the end of input. */
  readCommand(prompt: string, editing: LineEditing): string | undefined;
  /** Lends the screen and keyboard to a full-screen program, for which Ctrl-C is an ordinary key. */
  fullScreen<T>(program: (device: TerminalDevice) => T): T;
  /** Throws Abort if the break key was pressed and is not inhibited. Flushes output that has waited long. */
  tick(): void;
  /** Acts on Ctrl-Z. The session must hold no mutex of the store, and it stops with no snapshot. */
  suspendIfTold(): void;
  /** Gives an executed command a page and a prompt character of its own, until the result is called. */
  enterCommand(): () => void;
  /** Undoes what lasts for one command only: the heading, the prompt character and a program's BREAK OFF. */
  endCommand(): void;
  close(): void;
}

export interface LineEditing {
  /** Newest first. */
  history: readonly string[];
  /** The finished command as it is to stay on the screen, and go to COMO. */
  shown?(command: string): string;
  /** What could replace the word that ends the text before the cursor. */
  complete(before: string): { start: number; choices: string[] };
}
