import type { ObjectCode } from "../../bytecode/object-code";

export interface ExecuteOptions {
  trappingAborts?: boolean;
  /** Runs the commands as part of the current one, instead of a level down. */
  currentLevel?: boolean;
}

export interface VerbHelp {
  name: string;
  /** Other VOC names for it. */
  aliases?: readonly string[];
  syntax: string;
  doc: string;
  /** A command that uses it. */
  example?: string;
}

/** How the lower layers reach TCL. Each method lets Logout through. */
export interface CommandProcessor {
  /** 1 at the prompt, and one more inside each EXECUTE. */
  readonly level: number;
  /** Every verb, and the same under the headings that HELP gives them. */
  readonly verbs: readonly VerbHelp[];
  readonly topics: Readonly<Record<string, readonly VerbHelp[]>>;
  /** Runs commands, one to a field, a level down. Returns @SYSTEM.RETURN.CODE. */
  execute(commands: string, options?: ExecuteOptions): number;
  /** Runs a command as if typed at the prompt, reporting any error or abort. Returns false if it failed. */
  run(command: string): boolean;
  /** As run, for a program that is in no file or catalogue. */
  runProgram(program: ObjectCode, sentence: string): boolean;
  /** Runs MASTER.LOGIN and LOGIN, as run would. */
  start(): boolean;
  /** Runs ON.EXIT. */
  finish(): boolean;
}
