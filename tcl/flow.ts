// How commands change the course of a paragraph.
import { CommandError } from "../src/errors/command-error";
import { Abort, Unwind } from "../src/errors/errors";
import type { Session } from "../src/session/session";

/** A sentence that names nothing to run. Unlike a verb that fails, it ends every paragraph of its level. */
export class NotACommand extends CommandError {}

/** The STOP command: ends the current paragraph. */
export class EndParagraph extends Unwind {}

/** The GO command. */
export class Jump extends Unwind {
  constructor(readonly label: string) {
    super();
  }
}

/** The IF command: runs another sentence in its place. */
export class Substitute extends Unwind {
  constructor(readonly sentence: string) {
    super();
  }
}

/** LOGTO RESET: ends whatever is running, but is no failure. */
export class ReturnToPrompt extends Unwind {}

/** Runs a VOC entry such as LOGIN, if the account has it. */
export function runHook({ files, commands }: Session, name: string): void {
  if (files.voc.read(name) !== undefined) commands.execute(name, { currentLevel: true });
}

/** Shows the message, and gives the Abort to throw. */
export function abortWith(session: Session, message: string): Abort {
  if (message !== "") session.terminal.error(message);
  return new Abort(1, message);
}

/** What lasts from one command to the next. */
export class TclState {
  /** By upper-case name. */
  readonly aliases = new Map<string, string>();
  /** The replies to inline prompts, by prompt text. */
  readonly replies = new Map<string, string>();
  /** The sentence that started the current paragraph, whose words `<<Cn>>` gives. */
  paragraphSentence = "";
  /** The account that the session started in, once LOGTO has left it. */
  firstAccount: string | undefined;
  /** Whether the command typed at the prompt has failed. */
  failed = false;
  /** Whether ON.ABORT is running, and has not used CLEAR.ABORT. */
  recovering = false;
  /** MESSAGE ON and REPORT.SRC ON. */
  showsMessages = true;
  showsReturnCode = false;
}

/** Shows why a command failed, and sets @SYSTEM.RETURN.CODE. */
export function reportFailure(session: Session, message: string, status: number): void {
  if (message !== "") session.terminal.error(message);
  setReturnCode(session, 0 - status);
  noteFailure(session);
}

/** What a program EXECUTEs may fail without the program failing. */
export function noteFailure(session: Session): void {
  if (session.commands.level === 1) session.state(TclState).failed = true;
}

export function setReturnCode({ vm }: Session, code: number): void {
  vm.at("@SYSTEM.RETURN.CODE").set(code);
}

export const returnCode = ({ vm }: Session): number => Number(vm.at("@SYSTEM.RETURN.CODE").peek()) || 0;
