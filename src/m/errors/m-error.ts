import type { Line } from "../routines/routine";
import { ERRORS, type ErrorEntry, type Mnemonic } from "./catalogue";

/** A text of M, and an offset in it. */
export interface Spot {
  text: string;
  column: number;
}

/** An error that $ETRAP and $ZTRAP can take. Its message is a string of bytes, like any text in M. */
export class MError extends Error {
  /** The innermost code that failed: a line, or the text of an XECUTE or indirection. */
  spot: Spot | undefined;
  /** `label+offset^routine`, once the error has been put in $ECODE and $ZSTATUS. */
  place: string | undefined;
  line: Line | undefined;
  /** A $ZTRAP that must not take this error, because it caused it. */
  failedZtrap: string | undefined;
  /** What a trap runs in place of $ETRAP and $ZTRAP: a device's EXCEPTION. */
  handler: string | undefined;

  /** @param codes What it adds to $ECODE, without the outer commas. */
  constructor(
    readonly mnemonic: string,
    readonly number: number,
    message: string,
    readonly codes = `Z${number}`,
  ) {
    super(message);
  }

  /** As $ZSTATUS has it after the place. */
  get summary(): string {
    return `${this.number < 1000 ? "%SYSTEM" : "%GTM"}-E-${this.mnemonic}, ${this.message}`;
  }

  at(text: string, column: number): this {
    this.spot ??= { text, column };
    return this;
  }
}

export const LONGEST_DETAIL = 500;

/** @param detail What the error is about, such as the name of a variable. */
export function mError(mnemonic: Mnemonic, detail?: string): MError {
  const [number, message, standardCode]: ErrorEntry = ERRORS[mnemonic];
  const shown = detail && detail.length > LONGEST_DETAIL ? `${detail.slice(0, LONGEST_DETAIL)}...` : detail;
  const codes = standardCode ? `${standardCode},Z${number}` : undefined;
  return new MError(mnemonic, number, shown ? `${message}: ${shown}` : message, codes);
}

export function fail(mnemonic: Mnemonic, detail?: string): never {
  throw mError(mnemonic, detail);
}

export const isMnemonic = (word: string): word is Mnemonic => Object.hasOwn(ERRORS, word);

/** The operating system's error number, as GT.M reports it. */
export const systemError = (errno: number, message: string): MError =>
  new MError(`ENO${errno}`, errno, message);

const capitalised = (text: string): string => text[0]!.toUpperCase() + text.slice(1);

/** The error that ZMESSAGE raises for a number. Its last three bits are only its severity. */
export function errorNumbered(number: number, detail?: string): MError {
  const mnemonic = Object.keys(ERRORS)
    .filter(isMnemonic)
    .find((name) => ERRORS[name][0] >> 3 === number >> 3);
  if (mnemonic) return mError(mnemonic, detail);
  if (number >= 1000 || number < 1) return new MError("UNKNOWN", number, `Error ${number}`);
  const { getSystemErrorMap } = require("node:util") as typeof import("node:util");
  return systemError(number, capitalised(getSystemErrorMap().get(-number)?.[1] ?? `error ${number}`));
}
