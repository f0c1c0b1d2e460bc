// Equates that take arguments: `EQUATE SQUARE(N) TO N * N`, and the same with LITERALLY.
import { MAX_LITERAL_GROWTH } from "./limits";
import type { Definition } from "./phrases";
import { replaceWords } from "./source-text";
import type { Symbols } from "./symbols";
import type { Expression } from "./syntax-tree";

export type Macro = Required<Definition>;

/** The expression with the arguments in place of the parameters. */
export function substituted({ params, value }: Macro, args: Expression[]): Expression {
  const argumentFor = (name: string) => args[params.indexOf(name)];
  const visit = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map(visit);
    const node = Object.fromEntries(
      Object.entries(part).map(([key, inner]) => [key, visit(inner)]),
    ) as Expression;
    // Its columns are those of another line.
    if ("column" in node) node.column = undefined;
    if (node.kind === "name") return argumentFor(node.name) ?? node;
    if (node.kind !== "call" && node.kind !== "matrix") return node;
    const matrix = argumentFor(node.name);
    return matrix?.kind === "name" ? { ...node, name: matrix.name } : node;
  };
  return visit(value) as Expression;
}

/** The text between the commas in the brackets that open at `start`, and where those end. */
function argumentsAt(code: string, start: number): { args: string[]; end: number } | undefined {
  if (code[start] !== "(") return undefined;
  const args = [""];
  let depth = 0;
  for (const { 0: piece, index } of code
    .slice(start + 1)
    .matchAll(/'[^']*'|"[^"]*"|\\[^\\]*\\|<[\w.$% ]+(?:,[\w.$% ]+){1,2}>|[^]/g)) {
    if (piece === ")" && depth === 0) return { args, end: start + index + 2 };
    if ("([{".includes(piece)) depth++;
    else if (")]}".includes(piece)) depth--;
    if (piece === "," && depth === 0) args.push("");
    else args[args.length - 1] += piece;
  }
  return undefined;
}

/** Puts in the text of those that are equated LITERALLY. Gives undefined if that makes too much, or never ends. */
export function expandMacros(symbols: Symbols, code: string): string | undefined {
  if (/^\s*EQU(ATE)?\s/i.test(code)) return code;
  for (let growth = 0; growth <= MAX_LITERAL_GROWTH;) {
    let expanded: string | undefined;
    replaceWords(code, (word, at) => {
      const { params = [], value } = symbols.macros.get(symbols.fold(word)) ?? {};
      const found =
        expanded === undefined && typeof value === "string" && argumentsAt(code, at + word.length);
      if (!found || found.args.length !== params.length) return word;
      const text = replaceWords(
        value,
        (inner) => found.args[params.indexOf(symbols.fold(inner))]?.trim() ?? inner,
      );
      growth += Math.max(text.length, MAX_LITERAL_GROWTH / 1000);
      expanded = code.slice(0, at) + text + code.slice(found.end);
      return word;
    });
    if (expanded === undefined) return code;
    code = expanded;
  }
  return undefined;
}
