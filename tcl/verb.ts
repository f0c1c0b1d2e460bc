// A verb is declared once. The command processor, a new account's VOC and HELP all read the declaration.
import type { VerbHelp } from "../src/session/commands/command-processor";
import type { Session } from "../src/session/session";
import type { DataFile } from "../src/store/store";

export interface Verb extends VerbHelp {
  /** Unless it fails, it leaves @SYSTEM.RETURN.CODE as it was. */
  keepsReturnCode?: boolean;
  /** Returns @SYSTEM.RETURN.CODE, 0 by default. Throws CommandError to fail. */
  run(command: { session: Session; args: Arguments }): number | void;
}

export const verb = (declaration: Verb): Verb => declaration;

export interface Token {
  /** Without its quotes. */
  text: string;
  quoted: boolean;
}

/** The words after the verb. Whatever is required and missing throws a CommandError that gives the syntax. */
export interface Arguments {
  /** The whole command, and the VOC name of its verb. */
  readonly sentence: string;
  readonly verbName: string;
  peek(): Token | undefined;
  next(): Token | undefined;
  /** @param what For the message if there is none: "a record id". */
  require(what: string): string;
  /** Takes the next word if the VOC makes it this keyword, or if it is spelt so. */
  takeKeyword(name: string): boolean;
  /** Takes that keyword from anywhere among the words that are left. */
  takeOption(name: string): boolean;
  takeNumber(): number | undefined;
  /** Takes `{DICT} name` and opens it. It is closed when the verb ends. */
  takeFile(): { name: string; dict: boolean; file: DataFile };
  /** Takes what is left, as it was typed. */
  rest(): string;
  expectEnd(): void;
}
