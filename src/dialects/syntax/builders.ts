// What the cases of VendorBasic make. A statement that QM's tree has no kind for is a builtin, for lower/ to rewrite.
import type { VendorName } from "../../bytecode/dialects";
import type { Operand } from "../../compiler/builders/operands";
import type { TreeBuilders } from "../../compiler/listener";
import type { BuiltinPhrase, Phrase } from "../../compiler/phrases";
import type { Symbols } from "../../compiler/symbols";
import type { BuiltinStatement, Expression } from "../../compiler/syntax-tree";
import { call, number, perform, text } from "../tree";

/** A DEFFUN that is CALLING this stands for DEFC. No program can have the name. */
export const IN_C = "(C)";

const OTHER_SPELLINGS = new Map([
  ["!=", "#"],
  ["==", "="],
]);

const WRITES = /^(MAT)?WRITEV?U?$|^DELETEU?$/;

const phrase = (name: string, operands: BuiltinStatement["operands"]): BuiltinPhrase => ({
  ...perform(name, operands),
  takes: [],
});

const amountOf = (step: string): Expression => number(step === "++" ? 1 : -1);

/** A number with more digits than a double or the usual PRECISION holds keeps them, as text. */
const isLong = (digits: string): boolean => /^[\d.]{17,}$|^\d*\.\d{5,}$/.test(digits);

export function vendorBuilders(vendor: VendorName, usual: TreeBuilders, symbols: Symbols): TreeBuilders {
  const stepped = (target: Expression, step: string): Phrase => usual.update(target, "+", amountOf(step));
  const added = {
    stepFirst: (step: string, target: Expression) => stepped(target, step),
    stepLast: stepped,
    stepBefore: (step: string, column: number, name: string) =>
      call("++", usual.variable(column, name), amountOf(step), number(0)),
    stepAfter: (column: number, name: string, step: string) =>
      call("++", usual.variable(column, name), amountOf(step), number(1)),
    insertRecord: usual.include,
    untitled: usual.bare,
    quotedCallee: (name: string) => text(name.trim().split(" ").at(-1)!),
    deffunUnlisted: (name: Operand) => usual.deffun(name, usual.operands("params"), usual.flag("unnamed")),
    declareC: (name: string) => usual.deffun(usual.operand("name", name), usual.operand("calling", IN_C)),
    foreign: (word: string) => phrase("FOREIGN", { what: text(word.toUpperCase()) }),
    callC: (column: number, name: string): Expression => ({
      kind: "call",
      name,
      args: [],
      column,
    }),
    manyDimensions: usual.list,
    anyDimensions: () => [number(1)],
    calculate: (name: string) => call("CALCULATE", text(name.trim())),
    new: (type: string, ...args: Expression[]) => call(`NEW ${type.toUpperCase()}`, ...args),

    iterate(variable: Expression, over: Expression, ...more: (Operand | Expression)[]): Phrase {
      const setting = more.find((part) => "param" in part)?.value as Expression | undefined;
      return usual.forEach(variable, call("FOR IN", over, ...more.filter((part) => "kind" in part)), setting);
    },
    /** jBASE's CATCH takes everything, into a variable. Elsewhere the word names an exception, as in QM. */
    catchAny: (target?: Expression): Phrase =>
      vendor !== "JBASE" && target?.kind === "name"
        ? usual.catch({ name: target.name })
        : phrase("CATCH", { target }),
  };
  const changed: Partial<TreeBuilders> = {
    number: (digits) => (isLong(digits) ? text(digits) : usual.number(digits)),
    binary: (left, spelling, right) =>
      spelling === "\\"
        ? call("REM", left, right)
        : usual.binary(left, OTHER_SPELLINGS.get(spelling) ?? spelling, right),
    builtin(name, ...parts) {
      const statement = usual.builtin(name, ...parts);
      if (WRITES.test(name) && symbols.modes.has("WRITE.DELETE.THEN.ELSE")) statement.takes.push("locked");
      return statement;
    },
  };
  return { ...usual, ...added, ...changed };
}
