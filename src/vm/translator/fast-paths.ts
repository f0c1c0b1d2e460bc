// The common case of the commonest operations, written inline so that V8 learns the types at each place
// separately. Anything else falls to the operation itself, so these add speed and no meaning.
import { type OpName, Switch } from "../../bytecode/opcodes";
import { parseNumber, parsePaddedNumber, TOLERANCE } from "../../values/numbers";
import { isTrue } from "../../values/value";
import {
  type FastPath,
  isNumber,
  numberChecks,
  wholeChecks,
  type Kind,
  numberOf,
  type SourceWriter,
  type Term,
  valueOf,
} from "./source-writer";
import { TEXT_PATHS } from "./text-paths";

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
  if (!isNumber(term)) out.write(`${cell}.work = 0;`);
  out.write(
    `if (typeof ${cell}.held === "object"${counted}) ${cell}.set(${value}); else ${cell}.held = ${value};`,
  );
}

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

/**
 * Money is kept in whole pence, and dividing whole numbers is several times quicker than dividing and cutting off.
 * @param writeGeneral Takes the two operands from the stack, and pushes the result.
 */
export function writeWholeDivision(out: SourceWriter, writeGeneral: () => void): void {
  const operands = out.stack.slice(-2);
  const [a, b] = operands.map(valueOf);
  const checks = [...wholeChecks(operands), `${b} > 0`].join(" && ");
  out.write(`if (${checks}) s${out.stack.length - 2} = ((${a} | 0) / (${b} | 0)) | 0; else {`);
  writeGeneral();
  out.write("}");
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

/** Whether a FOR loop's variable, whose value is in t, is within its limit. The step is in u. */
export const forTest = (limit: Term): string =>
  `(u > 0 ? t - ${numberOf(limit)} : ${numberOf(limit)} - t) < ${TOLERANCE}`;

/** Steps on a FOR loop's variable, whose value is in t, and stores it in the target. */
export function forStep(
  result: string,
  limit: Term,
  step: Term,
  target: string,
  storesFirst: number,
): string {
  // The result is set last, because it may take the variable that names the target.
  return `{ u = ${numberOf(step)}; t += u; const within = ${forTest(limit)};
    ${storesFirst === Switch.ON ? "" : "if (within)"} ${target} = t; ${result} = within; }`;
}

export const FAST_PATHS: Partial<Record<OpName, FastPath>> = {
  ...TEXT_PATHS,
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
    const within = out.pushSlot("truth");
    const stepping = forStep(within, limit, step!, `${cell.js}.held`, storesFirst);
    out.write(`if (${checks}) ${stepping} else ${within} = ${general};`);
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

  EQUAL: equality("==="),
  UNEQUAL: equality("!=="),
  LESS: onNumbers("truth", (a, b) => `${b} - ${a} >= ${TOLERANCE}`),
  GREATER: onNumbers("truth", (a, b) => `${a} - ${b} >= ${TOLERANCE}`),
  AT_MOST: onNumbers("truth", (a, b) => `!(${a} - ${b} >= ${TOLERANCE})`),
  AT_LEAST: onNumbers("truth", (a, b) => `!(${b} - ${a} >= ${TOLERANCE})`),
  AND: (out, [a, b]) => out.push("truth", `${truthOf(out, a)} && ${truthOf(out, b)}`),
  OR: (out, [a, b]) => out.push("truth", `${truthOf(out, a)} || ${truthOf(out, b)}`),
  NOT: (out, [a]) => out.push("truth", `!(${truthOf(out, a)})`),
};
