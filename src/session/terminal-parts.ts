// The parts of a session that show and print text. All text here is internal text: marks are not yet swapped.
import type { HostBridge } from "../host/bridge";
import type { TerminalDevice } from "../host/terminal/terminal-device";
import type { PrinterUnit } from "./printing/printer-unit";
import type { BreakKey } from "./terminal/break-key";
import type { Display } from "./terminal/display";
import type { Keyboard } from "./terminal/keyboard";
import type { Output } from "./terminal/output";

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

/** Unit -1 is the display. So is unit 0, unless PRINTER ON is in force. */
export interface PrintUnits {
  /** PRINTER ON */
  on: boolean;
  unit(number: number): PrintUnit;
  /** A unit from 0 to 255 as SETPTR sees it, whether or not PRINTER ON is in force. */
  printer(number: number): PrinterUnit;
  /** The printers that have been used or set up, in order. */
  printers(): PrinterUnit[];
  /** For EXECUTE. The returned function ends the jobs that the command began, and restores PRINTER ON. */
  enterCommand(): () => void;
  /** Ends the print jobs and headings of a command. */
  endCommand(): void;
  /** At the end of a session, also ends the jobs that were kept open. */
  close(): void;
}

export interface PrintUnit {
  readonly width: number;
  readonly depth: number;
  readonly linesLeft: number;
  pageNumber: number;
  /** Of the line to be printed next, counted from 1 below the heading. */
  readonly lineNumber: number;
  readonly headingLines: number;
  readonly footingLines: number;
  /** What a page holds between its heading and its footing. */
  readonly dataLines: number;
  write(text: string): void;
  writeLine(text?: string): void;
  /** Both take QM's quoted options, such as 'P' and 'L'. A heading starts a page unless told not to. */
  setHeading(text: string, options?: { eject?: boolean }): void;
  setFooting(text: string): void;
  newPage(number?: number): void;
  /** Finishes the page and drops the heading and footing, so that what follows starts page 1. */
  endReport(): void;
  /** Finishes the last page and hands the job to its destination. */
  close(): void;
}
