// How the multivalued functions take their arguments apart.
import type { Session } from "../../session/session";
import { type Operand, zipElements } from "../../values/arrays/elementwise";
import { Reused } from "../../values/cell";
import type { Value } from "../../values/value";

export const operand = (session: Session, value: Value): Operand => ({
  text: session.vm.text(value),
  reuse: value instanceof Reused,
});

/** Combines matching elements. Where one side runs short and is not reused, it gives null strings. */
export const zipValues = (
  session: Session,
  left: Value,
  right: Value,
  combine: (a: string, b: string) => string,
): string => zipElements(operand(session, left), operand(session, right), (a = "", b = "") => combine(a, b));

export const digit = (condition: boolean): string => (condition ? "1" : "0");
