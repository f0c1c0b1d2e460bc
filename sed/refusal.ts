import { Unwind } from "../src/errors/errors";

/** Ends a function, and any macro or extension that it is part of. Its message goes on the file line. */
export class Refusal extends Unwind {
  constructor(readonly message: string) {
    super();
  }
}

/** The user has abandoned a prompt, or declined a question. */
export class Cancelled extends Unwind {}

export function refuse(message: string): never {
  throw new Refusal(message);
}
