// A literal in a selection clause is compared in the form that the field is stored in.
import { CommandError } from "../../errors/command-error";
import { iconv } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { BAD_CODE, BAD_DATA } from "../../values/conversions/context";
import type { Field } from "../dictionary/field";

const ISO_DATE = /^\d{4}-\d\d-\d\d$/;

/** QM compares with a null string in place of a literal that the conversion refuses, and selects the wrong records. */
export function internalForm(session: Session, literal: string, { name, conversion }: Field): string {
  if (conversion === "" || literal === "") return literal;
  const attempt = (code: string) => ({ value: iconv(session, literal, code), status: session.status });
  let result = attempt(conversion);
  if (result.status === BAD_DATA && /^D/i.test(conversion) && ISO_DATE.test(literal))
    result = attempt("DYMD");
  // A code with no input form has nothing to undo.
  if (result.status === BAD_CODE) return literal;
  if (result.status !== BAD_DATA || result.value !== "") return result.value;
  throw new CommandError(`"${literal}" is not a value for ${name}, whose conversion is ${conversion}`);
}
