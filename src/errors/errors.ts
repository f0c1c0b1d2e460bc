/** A run-time error. It is thrown to a CATCH clause under its exception name, or else ends the command. */
export class QmError extends Error {
  /** The programs that were running, innermost first. The VM fills this in as the error leaves them. */
  trace: CallSite[] | undefined;

  constructor(
    readonly exception: string,
    message: string,
  ) {
    super(message);
  }
}

export interface CallSite {
  program: string;
  line: number;
  /** Lines of the GOSUBs still to be returned from, innermost first. */
  gosubs: number[];
}

/** A fault that a statement's ON ERROR clause takes, with STATUS() set. */
export class FileError extends QmError {
  constructor(
    readonly status: number,
    message: string,
    readonly osError = 0,
    exception = "SYS.FILESYS.IO_ERROR",
  ) {
    super(exception, message);
  }
}

/** An error of the program itself: `programError("DIV_ZERO", ...)` throws as SYS.PROGRAM.DIV_ZERO. */
export const programError = (name: string, message: string): QmError =>
  new QmError(`SYS.PROGRAM.${name}`, message);

/** Not an error: leaves running programs on the way to the command processor. No CATCH clause takes one. */
export abstract class Unwind {}

/** STOP: ends the current command. */
export class Stop extends Unwind {}

/** CHAIN: ends the current command and runs another in its place. */
export class Chain extends Unwind {
  constructor(
    readonly command: string,
    readonly keepsCommon = false,
  ) {
    super();
  }
}

/** Ends every command up to an EXECUTE that is TRAPPING ABORTS. Whatever it had to say has been shown. */
export class Abort extends Unwind {
  /** @param code The value for @ABORT.CODE: 1 for ABORT, 2 for the break key. */
  constructor(
    readonly code: 1 | 2 = 1,
    readonly message = "",
  ) {
    super();
  }
}

/** Ends the session. */
export class Logout extends Unwind {}
