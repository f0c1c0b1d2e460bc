// The common case of the commonest operations, written inline so that V8 learns the types at each place
// separately. Anything else falls to the operation itself, so these add speed and no meaning.
import type { OpName } from "../../bytecode/opcodes";
import { parseNumber, parsePaddedNumber, TOLERANCE } from "../../values/numbers";
import { isTrue } from "../../values/value";
import { outermostLevel } from "../../values/split-array";
import { hasElements } from "../../values/elementwise";
import { extractFrom, replaceIn } from "../../values/variable-text";
import {
  intOf,
  isNumber,
  type Kind,
  numberOf,
  type SourceWriter,
  type Term,
  textOf,
  valueOf,
} from "./source-writer";

/** @param general The call of the operation. Returns false to have just that written. */
type FastPath = (
  out: SourceWriter,
  terms: [Term, Term, ...Term[]],
  general: string,
  operand: number,
) => void | false;

export function truthOf(out: SourceWriter, term: Term): string {
  const { js, kind } = term;
  if (kind === "truth") return js;
  if (kind === "number") return `${js} !== 0`;
  return `(typeof ${js} === "number" ? ${js} !== 0 : ${out.name(isTrue)}(${js}))`;
}

export function writeFetch(out: SourceWriter, cell: string): void {
  const slot = out.pushSlot("value");
  out.write(
    `t = ${cell}.held; ${slot} = typeof t === "number" || typeof t === "string" ? t : vm.load(${cell});`,
  );
}

export function writePut(out: SourceWriter, cell: string, term: Term): void {
  const counted = term.kind === "value" ? ` || typeof ${term.js} === "object"` : "";
  const value = valueOf(term);
  out.write(
    `if (typeof ${cell}.held === "object"${counted}) ${cell}.set(${value}); else ${cell}.held = ${value};`,
  );
}

const numberChecks = (terms: Term[]): string[] =>
  terms.filter((term) => !isNumber(term)).map(({ js }) => `typeof ${js} === "number"`);

function onNumbers(
  gives: Kind,
  fast: (a: string, b: string) => string,
  check?: (b: string) => string,
): FastPath {
  return (out, [a, b], general) => {
    // Fields are text, so numeric text is as usual an operand of arithmetic as a number.
    if (gives !== "number" && (a.kind === "text" || b.kind === "text")) return false;
    const checks: string[] = [];
    const operand = (term: Term, spare: string) => {
      if (term.kind !== "text") checks.push(...numberChecks([term]));
      else checks.push(`(${spare} = ${out.name(parseNumber)}(${term.js})) !== undefined`);
      return term.kind === "text" ? spare : valueOf(term);
    };
    const [x, y] = [operand(a, "t"), operand(b, "u")];
    const kind = gives === "number" && checks.length > 0 ? "value" : gives;
    if (check) checks.push(check(y));
    const quick = fast(x, y);
    out.push(kind, checks.length > 0 ? `${checks.join(" && ")} ? ${quick} : ${general}` : quick);
  };
}

function onText(gives: Kind, fast: (text: string) => string): FastPath {
  return (out, [{ js, kind }], general) =>
    out.push(
      gives,
      `typeof (t = ${kind === "cell" ? `${js}.held` : js}) === "string" ? ${fast("t")} : ${general}`,
    );
}

/** Text that is not a number equals only the same text. */
function equality(sign: "===" | "!=="): FastPath {
  const numeric = onNumbers(
    "truth",
    (a, b) => `(${a} === ${b} || Math.abs(${a} - ${b}) < ${TOLERANCE}) ${sign} true`,
  );
  return (out, terms, general, operand) => {
    const [a, b] = terms;
    const isWord = ({ constant }: Term) =>
      typeof constant === "string" && parsePaddedNumber(constant) === undefined;
    const other = isWord(b) ? a : isWord(a) ? b : undefined;
    if (!other) return numeric(out, terms, general, operand);
    out.push("truth", `typeof ${other.js} === "string" ? ${a.js} ${sign} ${b.js} : ${general}`);
  };
}

/** A test that, if it passes, leaves the matrix in t and the element's index in u. */
function findElement(cell: Term, row: Term, column: Term): string {
  const within = (term: Term, limit: string) => {
    const js = valueOf(term);
    return `(${js} | 0) === ${js} && ${js} > 0 && ${js} <= ${limit}`;
  };
  const place =
    column.kind === "nothing"
      ? `t.columns === 0 && (u = ${valueOf(row)})`
      : `${within(column, "t.columns")} && (u = (${valueOf(row)} - 1) * t.columns + ${valueOf(column)})`;
  // Only a matrix has slots, and V8 finds that out more quickly than it does instanceof.
  return `(t = ${cell.js}.held)?.slots !== undefined && ${within(row, "t.rows")} && ${place} > 0`;
}

/** A test that, if it passes, leaves in t the form of a variable's text, which has that method. */
const holdsFormWith = (method: string, cell: Term): string =>
  `typeof (t = ${cell.js}.held) === "object" && t.${method} !== undefined`;

const isWhole = (term: Term): string =>
  term.kind === "truth" || Number.isInteger(term.constant) ? "true" : `(${term.js} | 0) === ${term.js}`;

const isPlain = (term: Term): boolean =>
  isNumber(term) || term.isPlain === true || (typeof term.constant === "string" && !hasElements(term.constant));

export const FAST_PATHS: Partial<Record<OpName, FastPath>> = {
  FETCH: (out, [cell]) => writeFetch(out, cell.js),
  PUT: (out, [cell, value]) => writePut(out, cell.js, value),
  LOAD_ELEMENT(out, [cell, row, column], general) {
    const isSimple = `(typeof (t = t.slots[u]) === "number" || typeof t === "string" || typeof (t = t?.held) === "number" || typeof t === "string")`;
    out.push("value", `${findElement(cell, row, column!)} && ${isSimple} ? t : ${general}`);
  },
  STORE_ELEMENT(out, [cell, row, column, value], general) {
    const isSimple = `typeof t.slots[u] !== "object"${value!.kind === "value" ? ` && typeof ${value!.js} !== "object"` : ""}`;
    out.write(
      `if (${findElement(cell, row, column!)} && ${isSimple}) t.slots[u] = ${valueOf(value!)}; else ${general};`,
    );
  },
  FOR_STEP(out, [cell, limit, step], general, storesFirst) {
    const checks = [`typeof (t = ${cell.js}.held) === "number"`, ...numberChecks([step!])].join(" && ");
    const [end, stride] = [numberOf(limit), valueOf(step!)];
    const slot = out.pushSlot("truth");
    out.write(`if (${checks}) {
      const within = (t += ${stride}, ${stride} > 0 ? t - ${end} : ${end} - t) < ${TOLERANCE};
      if (within || ${storesFirst}) ${cell.js}.held = t;
      ${slot} = within;
    } else ${slot} = ${general};`);
  },

  ADD: onNumbers("number", (a, b) => `${a} + ${b}`),
  SUBTRACT: onNumbers("number", (a, b) => `${a} - ${b}`),
  MULTIPLY: onNumbers("number", (a, b) => `${a} * ${b}`),
  DIVIDE: onNumbers(
    "number",
    (a, b) => `${a} / ${b}`,
    (b) => `${b} !== 0`,
  ),
  NUMBER: (out, [a]) => out.push("number", numberOf(a)),
  CONCATENATE(out, [a, b]) {
    out.push("text", `${textOf(out, a)} + ${textOf(out, b)}`);
    out.stack.at(-1)!.isPlain = isPlain(a) && isPlain(b);
  },

  EQUAL: equality("==="),
  UNEQUAL: equality("!=="),
  LESS: onNumbers("truth", (a, b) => `${b} - ${a} >= ${TOLERANCE}`),
  GREATER: onNumbers("truth", (a, b) => `${a} - ${b} >= ${TOLERANCE}`),
  AT_MOST: onNumbers("truth", (a, b) => `!(${a} - ${b} >= ${TOLERANCE})`),
  AT_LEAST: onNumbers("truth", (a, b) => `!(${b} - ${a} >= ${TOLERANCE})`),
  AND: (out, [a, b]) => out.push("truth", `${truthOf(out, a)} && ${truthOf(out, b)}`),
  OR: (out, [a, b]) => out.push("truth", `${truthOf(out, a)} || ${truthOf(out, b)}`),
  NOT: (out, [a]) => out.push("truth", `!(${truthOf(out, a)})`),

  IS_NULL: onText("truth", (text) => `${text}.length === 0`),
  LENGTH: onText("number", (text) => `${text}.length`),
  EXTRACT(out, [source, field, value, subvalue]) {
    if (source.kind !== "cell") return false;
    const general = `${out.name(extractFrom)}(vm, ${source.js}, ${[field, value!, subvalue!].map(intOf).join(", ")})`;
    if (value!.constant !== 0) return out.push("text", general);
    out.push("text", `${holdsFormWith("extractField", source)} && ${isWhole(field)} ? t.extractField(${valueOf(field)}) : ${general}`);
  },
  REPLACE(out, [cell, field, value, subvalue, item], _general, reuseLast) {
    out.write(`u = ${textOf(out, item!)};`);
    const positions = [field, value!, subvalue!].map(intOf).join(", ");
    const general = `${out.name(replaceIn)}(vm, ${cell.js}, ${positions}, u, ${reuseLast === 1});`;
    if (field.constant === -1 && value!.constant === 0 && reuseLast === 0) {
      out.write(`if (${holdsFormWith("appendField", cell)}) t.appendField(u); else ${general}`);
    } else if (subvalue!.constant === 0) {
      const checks = [holdsFormWith("putPlain", cell), isWhole(field), isWhole(value!)];
      if (!isPlain(item!)) checks.push(`${out.name(outermostLevel)}(u) === 3`);
      out.write(`if (!(${checks.join(" && ")} && t.putPlain(${valueOf(field)}, ${valueOf(value!)}, u))) ${general}`);
    } else out.write(general);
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
