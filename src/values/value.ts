import { programError, type QmError } from "../errors/errors";
import { DEFAULT_PRECISION, formatNumber, parseNumber } from "./numbers";

export type Scalar = string | number;

/** Whatever an expression can give. */
export type Value = Scalar | Resource;

/**
 * A value that is not text or a number: a file, an object, a collection, a socket.
 * Its holders are counted, so that it is disposed of as soon as the last one lets go.
 */
export abstract class Resource {
  holders = 0;

  /** For messages, in lower case: "file variable". */
  abstract readonly typeName: string;

  /** What VARTYPE() reports. */
  abstract readonly vartype: number;

  /** What stands for it where text or a number is needed. By default such a use is an error. */
  scalar(): Scalar | undefined {
    return undefined;
  }

  /** Runs when the last holder lets go. Must be safe to run twice. */
  dispose(): void {}
}

export function retain(value: Value | undefined): void {
  if (typeof value === "object") value.holders++;
}

export function release(value: Value | undefined): void {
  if (typeof value === "object" && --value.holders === 0) value.dispose();
}

export const flag = (condition: boolean): number => (condition ? 1 : 0);

export function toScalar(value: Value): Scalar {
  if (typeof value !== "object") return value;
  const scalar = value.scalar();
  if (scalar !== undefined) return scalar;
  throw programError("DATATYPE.INVALID", `Text or a number is needed, not this ${value.typeName}`);
}

export function toText(value: Value, precision = DEFAULT_PRECISION): string {
  if (typeof value === "string") return value;
  return typeof value === "number" ? formatNumber(value, precision) : toText(toScalar(value), precision);
}

/** Only the null string and zero are false. */
export function isTrue(value: Value): boolean {
  if (typeof value === "number") return value !== 0;
  if (typeof value === "string") return value !== "" && parseNumber(value) !== 0;
  const scalar = value.scalar();
  return scalar === undefined || isTrue(scalar);
}

export function notNumeric(text: string): QmError {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  const error = programError("DATATYPE.NOT_NUMERIC", `Non-numeric value "${shown}" where a number is needed`);
  // The VM looks for the variable that holds this text, to name it.
  error.cause = text;
  return error;
}

/** Turns values into text and numbers as the running program would, under its PRECISION and options. */
export interface Coercion {
  text(value: Value): string;
  number(value: Value): number;
  int(value: Value): number;
}
