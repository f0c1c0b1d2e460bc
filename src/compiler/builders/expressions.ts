import { isTooLarge } from "../equates";
import { namedField } from "../file-statement";
import { substituted } from "../macros";
import type { Symbols } from "../symbols";
import type { BinaryOperator, Expression } from "../syntax-tree";

const OTHER_SPELLINGS = new Map<string, BinaryOperator>([
  ["^", "**"],
  ["CAT", ":"],
  ["&", "AND"],
  ["!", "OR"],
  ["EQ", "="],
  ["NE", "#"],
  ["<>", "#"],
  ["><", "#"],
  ["LT", "<"],
  ["GT", ">"],
  ["LE", "<="],
  ["=<", "<="],
  ["#>", "<="],
  ["GE", ">="],
  ["=>", ">="],
  ["#<", ">="],
  ["MATCH", "MATCHES"],
]);

/** How many arguments come before the one that a semicolon sets apart, as in REPLACE(A, 1; X). */
const ARGUMENTS_BEFORE_SEMICOLON = new Map([
  ["REPLACE", 4],
  ["INSERT", 4],
  ["LOCATE", 5],
]);

type Argument = Expression | "semicolon";

const isExpression = (argument: Argument): argument is Expression => argument !== "semicolon";

function argumentsOf(name: string, written: Argument[]): Expression[] {
  if (!written.includes("semicolon")) return written as Expression[];
  const args = written.filter(isExpression);
  const before = written.at(-2) === "semicolon" ? ARGUMENTS_BEFORE_SEMICOLON.get(name.toUpperCase()) : 0;
  while (args.length <= (before ?? 0)) args.splice(-1, 0, { kind: "number", value: 0 });
  return args;
}

function numberFrom(text: string): number {
  // Eight hexadecimal digits are a signed 32-bit number.
  return text.length === 10 && /^0x/i.test(text) ? Number(text) | 0 : Number(text);
}

function binary(left: Expression, spelling: string, right: Expression): Expression {
  const upper = spelling.length === 1 ? spelling : spelling.toUpperCase();
  return { kind: "binary", operator: OTHER_SPELLINGS.get(upper) ?? (upper as BinaryOperator), left, right };
}

export function expressionBuilders(symbols: Symbols) {
  return {
    upperCase: (word: string) => word.toUpperCase(),
    folded: (word: string) => symbols.fold(word),
    number: (text: string): Expression => ({ kind: "number", value: numberFrom(text) }),
    string: (value: string): Expression => ({ kind: "string", value }),
    variable(column: number, name: string): Expression {
      const equated = symbols.equates.get(name);
      if (equated === undefined) return { kind: "name", name, column };
      return "column" in equated ? { ...equated, column } : equated;
    },
    call(column: number, name: string, ...written: Argument[]): Expression {
      const args = argumentsOf(name, written);
      const macro = symbols.macros.get(name);
      if (macro?.params.length === args.length && typeof macro.value !== "string") {
        const expanded = substituted(macro, args);
        if (!isTooLarge(expanded)) return expanded;
      }
      const field = symbols.files.has(name) && namedField(symbols, name, args);
      return field || { kind: "call", name: symbols.variableFor(name), args, column };
    },
    matrix: (column: number, name: string): Expression => ({
      kind: "matrix",
      name: symbols.variableFor(name),
      column,
    }),
    dictionary: (file: Expression) => binary({ kind: "string", value: "DICT " }, ":", file),
    group: (inner: Expression): Expression => ({ kind: "group", inner }),
    negate: (operand: Expression): Expression => ({ kind: "negate", operand }),
    binary,
    formatted: (value: Expression, format: Expression) => binary(value, "FMT", format),
    conditional: (condition: Expression, then: Expression, otherwise: Expression): Expression => ({
      kind: "conditional",
      condition,
      then,
      else: otherwise,
    }),
    extract: (of: Expression, ...positions: Expression[]): Expression => ({ kind: "extract", of, positions }),
    substring: (of: Expression, ...args: Expression[]): Expression => ({ kind: "substring", of, args }),
    element: (of: Expression, ...path: Expression[]): Expression => ({ kind: "element", of, path }),
    member: (of: Expression, name: Expression, ...args: Argument[]): Expression => ({
      kind: "member",
      of,
      name,
      args: args.filter(isExpression),
    }),
  };
}
