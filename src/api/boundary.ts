// Text and errors, as they pass between JavaScript and a session.
import { describeFailure } from "../../tcl/processor";
import { CommandError } from "../errors/command-error";
import { Abort, FileError, QmError, Unwind } from "../errors/errors";
import { FM, SM, swapMarks, VM } from "../values/marks";
import { toText } from "../values/value";
import { FieldmarkError } from "./error";
import type { Data, Scalar } from "./types";

const DELIMITERS = [FM, VM, SM];

/** A number stays a number, so that it loses no digits to PRECISION. */
export function scalarIn(value: Scalar): Scalar {
  if (typeof value === "string") return swapMarks(value);
  if (Number.isFinite(value)) return value;
  throw new TypeError(`Text or a finite number is needed, not ${String(value)}`);
}

/** More decimal places than this are the noise of binary arithmetic. */
const DECIMAL_PLACES = 14;

export const textIn = (value: Scalar): string => toText(scalarIn(value), DECIMAL_PLACES);

function joined(data: Data, level: number): string {
  if (!Array.isArray(data)) {
    const text = textIn(data as Scalar);
    if (level > 0 && /[\xfb-\xff]/.test(text)) throw new TypeError("Text in an array cannot hold a mark");
    return text;
  }
  if (level === DELIMITERS.length) throw new TypeError("A dynamic array has only three levels");
  return data.map((item: Data) => joined(item, level + 1)).join(DELIMITERS[level]);
}

/** @param level 1 if the data is to be a field, so that its items are values; 2 for a value; 3 for a subvalue. */
export const dataIn = (data: Data, level = 0): string =>
  Array.isArray(data) ? joined(data, level) : joined(data, 0);

/** @param printed What the program said before it stopped, which is all that explains a STOP. */
export function errorOut(error: unknown, printed = ""): unknown {
  if (error instanceof Unwind) {
    const message = error instanceof Abort ? swapMarks(error.message) : "";
    return new FieldmarkError(message || printed.trim() || "The program ended without returning");
  }
  if (!(error instanceof QmError || error instanceof CommandError)) return error;
  return new FieldmarkError(swapMarks(describeFailure(error)), {
    status: error instanceof FileError || error instanceof CommandError ? error.status : undefined,
    exception: error instanceof QmError ? error.exception : undefined,
  });
}

/** For a caller's function, whose work must be over when it returns. */
export function synchronously<T>(body: () => T): T {
  const refusal = () => new TypeError("The function cannot be async: a session is synchronous");
  if (body.constructor.name === "AsyncFunction") throw refusal();
  const result = body();
  if (result instanceof Promise) throw refusal();
  return result;
}
