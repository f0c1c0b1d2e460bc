import { Status } from "./status";

/** A command that could not be carried out. Its message is shown; the program that EXECUTEd it goes on. */
export class CommandError extends Error {
  /** @param status Negated, it becomes @SYSTEM.RETURN.CODE. */
  constructor(
    message: string,
    readonly status: number = Status.ARGS,
  ) {
    super(message);
  }
}
