import type { Definition, Header, Phrase } from "../phrases";
import type { Symbols } from "../symbols";
import type { Declared, Expression, Parameter } from "../syntax-tree";
import { gather, type Operand } from "./operands";

type Routine = Extract<Phrase, { kind: "routine" }>;
type Deffun = Extract<Phrase, { kind: "deffun" }>;

/** How many arguments a routine can be given, if its list of them ends with `...`. */
const MOST_UNNAMED_ARGUMENTS = 64;

/** The parts of a header. Arguments that `...` stands for get names that no program can use: ARG() reaches them. */
function signature<Fields>(operands: Operand[]): Fields {
  const { unnamed, ...fields } = gather<{ unnamed?: true; params?: Parameter[]; varArgs?: boolean }>(
    operands,
  );
  if (unnamed && fields.params) {
    fields.varArgs = true;
    for (let count = fields.params.length; count < MOST_UNNAMED_ARGUMENTS; count++) {
      fields.params.push({ name: `~ARG${count + 1}` });
    }
  }
  return fields as Fields;
}

function routine(...operands: Operand[]): Phrase {
  const written = signature<Pick<Routine, "type" | "name">>(operands);
  return { kind: "routine", scope: "public", params: [], varArgs: false, body: [], ...written };
}

export function declarationBuilders(symbols: Symbols) {
  return {
    declared: (column: number, name: string, dimensions: Expression[], readOnly?: Operand): Declared => ({
      name: symbols.variableFor(name),
      dimensions,
      readOnly: readOnly !== undefined,
      column,
    }),
    declaration: (kind: "dim" | "redim" | "private" | "public", items: Declared[]): Phrase => ({
      kind,
      items,
    }),
    common: (block: string, items: Declared[]): Phrase => ({ kind: "common", block, items }),
    files: (...names: string[]): Phrase => ({ kind: "files", names }),

    definition: (name: string, value?: Expression | string): Definition => ({
      name,
      value: value ?? { kind: "string", value: "" },
    }),
    macro: (name: string, params: string[], value: Expression | string): Definition => ({
      name,
      params,
      value,
    }),
    equate: (...definitions: Definition[]): Phrase => ({ kind: "equate", definitions }),

    parameter: (name: string, fallback?: Expression): Parameter => ({ name, default: fallback }),
    valueParameter: (name: string, fallback?: Expression): Parameter => ({
      name,
      byValue: true,
      default: fallback,
    }),
    matrixParameter: (name: string, dimensions: Expression[]): Parameter => ({
      name,
      matrix: true,
      dimensions: dimensions.length > 0 ? dimensions : undefined,
    }),
    header: (...operands: Operand[]): Phrase => ({ kind: "header", header: signature<Header>(operands) }),
    routine,
    accessor: routine,
    deffun: (...operands: Operand[]): Phrase => ({
      kind: "deffun",
      params: [],
      ...signature<Pick<Deffun, "name">>(operands),
    }),
  };
}
