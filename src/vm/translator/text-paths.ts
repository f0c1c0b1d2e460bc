// The fast paths of text and dynamic arrays.
import { type OpName, Switch } from "../../bytecode/opcodes";
import { hasElements } from "../../values/arrays/elementwise";
import { SHORT, type SplitArray } from "../../values/arrays/split-array";
import { extractFrom, replaceIn } from "../../values/arrays/variable-text";
import {
  type FastPath,
  intOf,
  isNumber,
  type Kind,
  numberChecks,
  type Term,
  textOf,
  valueOf,
  wholeChecks,
} from "./source-writer";

function onText(gives: Kind, fast: (text: string) => string): FastPath {
  return (out, [{ js, kind }], general) =>
    out.push(
      gives,
      `typeof (t = ${kind === "cell" ? `${js}.held` : js}) === "string" ? ${fast("t")} : ${general}`,
    );
}

/**
 * A test that, if it passes, leaves in t a form of the variable's text that has the method. A place nearly always
 * meets one form, where a shared function meets them all and loses its optimised code to each in turn.
 */
const holdsFormWith = (method: keyof SplitArray, cell: Term): string =>
  `typeof (t = ${cell.js}.held) === "object" && t.${method} !== undefined`;

const isPlain = (term: Term): boolean =>
  isNumber(term) ||
  term.isPlain === true ||
  (typeof term.constant === "string" && !hasElements(term.constant));

export const TEXT_PATHS: Partial<Record<OpName, FastPath>> = {
  CONCATENATE(out, [a, b]) {
    out.push("text", `${textOf(out, a)} + ${textOf(out, b)}`);
    out.stack.at(-1)!.isPlain = isPlain(a) && isPlain(b);
  },
  IS_NULL: onText("truth", (text) => `${text}.length === 0`),
  LENGTH: onText("number", (text) => `${text}.length`),
  EXTRACT(out, [source, field, value, subvalue]) {
    if (source.kind !== "cell") return false;
    const positions = [field, value!, subvalue!].map(intOf).join(", ");
    const general = `${out.name(extractFrom)}(vm, ${source.js}, ${positions})`;
    if (value!.constant !== 0) return out.push("text", general);
    const checks = [holdsFormWith("extractField", source), ...wholeChecks([field])];
    out.push("text", `${checks.join(" && ")} ? t.extractField(${valueOf(field)}) : ${general}`);
  },
  REPLACE(out, [cell, field, value, subvalue, item], _general, reuseLast) {
    out.write(`u = ${textOf(out, item!)};`);
    const positions = [field, value!, subvalue!].map(intOf).join(", ");
    const general = `${out.name(replaceIn)}(vm, ${cell.js}, ${positions}, u, ${reuseLast === Switch.ON});`;
    if (reuseLast === Switch.ON || subvalue!.constant !== 0) return out.write(general);
    if (field.constant === -1 && value!.constant === 0)
      return out.write(`if (${holdsFormWith("appendField", cell)}) t.appendField(u); else ${general}`);
    const [method, places] =
      value!.constant === 0 ? ["putItem" as const, [field]] : ["putBelow" as const, [field, value!]];
    const checks = [holdsFormWith(method, cell), ...wholeChecks(places)];
    const hasNoMarks = `(typeof ${item!.js} === "number" || (u.length <= ${SHORT} && !${out.name(hasElements)}(u)))`;
    if (!isPlain(item!)) checks.push(hasNoMarks);
    out.write(
      `if (!(${checks.join(" && ")} && t.${method}(${places.map(valueOf).join(", ")}, u))) ${general}`,
    );
  },
  SUBSTRING(out, [source, start, length], general) {
    if (source.kind !== "cell" || length?.constant !== 1) return false;
    const checks = [`typeof (t = ${source.js}.held) === "string"`, ...numberChecks([start])].join(" && ");
    const at = valueOf(start);
    out.push(
      "text",
      `${checks} && (${at} | 0) === ${at} && ${at} > 0 && ${at} <= t.length ? t[${at} - 1] : ${general}`,
    );
  },
};
