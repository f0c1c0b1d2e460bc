// The CASING statement, which changes the rule of comparison while a program runs.
import { builtin, type Builtin, statement } from "../../builtins/declare";
import { library as qm } from "../../builtins/library";
import type { Signature } from "../../bytecode/signature";
import type { Session } from "../../session/session";
import { compareValues } from "../../values/compare";
import { toScalar, type Value } from "../../values/value";
import { functionVariant, statementVariant, type Usual } from "./variant";

class Casing {
  /** Undefined until a CASING statement has run. */
  on: boolean | undefined = undefined;
}

/** D3 ignores case unless it is told otherwise. */
export const ignoresCase = (session: Session): boolean =>
  !(session.state(Casing).on ?? session.vm.dialect !== "D3");

const obeyingCasing = ({ name }: Signature) => ({
  name,
  doc: "As QM's, but it ignores case while CASING is off.",
  examples: [],
  params: ["CASING: mode"] as const,
  isUsual: (_: unknown, cased?: boolean) => cased === false,
  run: <Result>(session: Session, usual: Usual<Result>, cased: boolean): Result =>
    (cased && ignoresCase(session) ? usual.set("NOCASE.STRINGS", true) : usual).run(),
});

const comparingText = (builtins: ReadonlyMap<string, Signature>): Signature[] =>
  [...new Set(builtins.values())].filter(({ params }) =>
    params.some(({ name }) => name === "NOCASE.STRINGS"),
  );

/** These are QM's in all but that, so they are not listed as a dialect's own. */
export const casedBuiltins: Builtin[] = [
  ...comparingText(qm.functions).map((base) => functionVariant(obeyingCasing(base))),
  ...comparingText(qm.statements).map((base) => statementVariant(obeyingCasing(base))),
];

export const casing: Builtin[] = [
  statement({
    name: "CASING",
    syntax: "CASING {ON | OFF | expression}",
    params: ["on: bool"],
    doc: "Says whether comparisons and searches heed case, in this program and those that it calls.",
    examples: [['A = "pick"\nCASING OFF\nCRT A = "PICK"\nCASING ON\nCRT A = "PICK"', "1\n0"]],
    run(session, on) {
      const state = session.state(Casing);
      const earlier = state.on;
      if (earlier === undefined) session.vm.onReturn(() => (state.on = earlier));
      state.on = on;
    },
  }),
  builtin({
    name: "CASED COMPARISON",
    params: ["left: value", "right: value", "NOCASE.STRINGS: mode"],
    returns: "number",
    doc: "Compares two values under the rule that CASING has set.",
    examples: [],
    run(session, left, right, noCase) {
      // A file or an object is equal only to itself.
      if (isOpaque(left) || isOpaque(right)) return left === right ? 0 : 1;
      return compareValues(
        toScalar(left),
        toScalar(right),
        session.vm.precision,
        noCase || ignoresCase(session),
      );
    },
  }),
];

const isOpaque = (value: Value): boolean => typeof value === "object" && value.scalar() === undefined;
