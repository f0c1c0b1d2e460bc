// Which file a variable's record came from, so that its fields can be given their dictionary names.
import type { Mention, Named } from "../../compiler/names/table";
import type { Expression } from "../../compiler/syntax-tree";
import { dataLocation, type Field, isPickStyle } from "../../query/dictionary/field";
import type { Program } from "../analysis/program";
import type { Document } from "./document";

/** A record may be copied from variable to variable, and back. */
const MOST_COPIES = 5;
const TRANSFERS = /^(MAT)?(READ|WRITE)[LU]?$/;

type Operand = Expression | Expression[] | undefined;

function textOf(operand: Operand): string | undefined {
  return operand && !Array.isArray(operand) && operand.kind === "string" ? operand.value : undefined;
}

/** The nearest before the line comes first, and then those after it. */
function nearestFirst({ mentions }: Named, line: number): Mention[] {
  const before = mentions.filter((mention) => mention.line.programLine <= line);
  return [...before.reverse(), ...mentions.filter((mention) => mention.line.programLine > line)];
}

class FileTracer {
  constructor(
    private readonly document: Document,
    private readonly program: Program,
  ) {}

  fileOfRecord(record: Named, line: number, copies = 0): string | undefined {
    for (const { phrase, expression, line: at } of nearestFirst(record, line)) {
      if (phrase?.kind === "files") return record.name;
      if (phrase?.kind === "assign" && phrase.target === expression && copies < MOST_COPIES) {
        const source = this.variableIn(phrase.value);
        const file = source && this.fileOfRecord(source, at.programLine, copies + 1);
        if (file) return file;
      }
      const statement =
        phrase && "condition" in phrase && phrase.condition.kind === "outcome"
          ? phrase.condition.statement
          : phrase;
      if (statement?.kind !== "builtin" || !TRANSFERS.test(statement.name)) continue;
      const { target, matrix, record: written, file } = statement.operands;
      const variable = (target ?? matrix ?? written) === expression && this.variableIn(file);
      if (variable) return this.fileIn(variable, at.programLine) ?? this.fileInCommon(variable);
    }
    return undefined;
  }

  private fileIn(variable: Named, line: number): string | undefined {
    for (const { phrase, expression, line: at } of nearestFirst(variable, line)) {
      if (phrase?.kind !== "builtin" || phrase.name !== "OPEN" || phrase.operands.file !== expression)
        continue;
      const { name, dict } = phrase.operands;
      return dict && textOf(dict) !== ""
        ? undefined
        : (textOf(name) ?? this.constantIn(name, at.programLine));
    }
    return undefined;
  }

  /** Files are often opened once, by another program. */
  private fileInCommon({ name, common }: Named): string | undefined {
    if (common === undefined) return undefined;
    const { workspace, file } = this.document;
    for (const other of workspace.programsMentioning(name, file)) {
      const same = other.table.names.find((named) => named.name === name && named.common === common);
      const opened = same && new FileTracer(this.document, other).fileIn(same, 0);
      if (opened) return opened;
    }
    return undefined;
  }

  private constantIn(operand: Operand, line: number): string | undefined {
    const variable = this.variableIn(operand);
    const phrase = variable && nearestFirst(variable, line).find(({ access }) => access === "sets")?.phrase;
    return phrase?.kind === "assign" ? textOf(phrase.value) : undefined;
  }

  private variableIn(operand: Operand): Named | undefined {
    return operand && this.program.table.mentions.find(({ expression }) => expression === operand)?.named;
  }
}

export interface RecordFields {
  file: string;
  /** By field number. Of several names for one field, a D item's comes first. */
  fields: Map<number, Field[]>;
}

/** @param line Of the program, from 1. */
export function fieldsOfRecord(document: Document, record: Named, line: number): RecordFields | undefined {
  const { program } = document;
  const file = new FileTracer(document, program).fileOfRecord(record, line);
  if (file === undefined) return undefined;
  const rank = (field: Field) => Number(isPickStyle(field)) + 2 * Number(/^[F@]?\d+$/.test(field.name));
  const fields = new Map<number, Field[]>();
  for (const field of program.account.fieldsOf(file).sort((a, b) => rank(a) - rank(b))) {
    const location = dataLocation(field);
    if (location) fields.set(location, [...(fields.get(location) ?? []), field]);
  }
  return { file, fields };
}

/** The variable and field number of `R<4>`, of `R(4)` after MATREAD, or of a name equated to either. */
export function fieldTaken(
  { table }: Program,
  { named, expression, whole }: Mention,
): [Named, number] | undefined {
  const taken = expression?.kind === "name" ? whole : expression;
  const [position] = taken?.kind === "extract" ? taken.positions : taken?.kind === "call" ? taken.args : [];
  const base = taken?.kind === "extract" ? taken.of : taken;
  if (
    position?.kind !== "number" ||
    (base?.kind !== "name" && base !== expression) ||
    !base ||
    !("name" in base)
  )
    return undefined;
  const record =
    named.kind === "equate"
      ? table.names.find(({ kind, name }) => kind === "variable" && name === base.name)
      : named;
  return record?.kind === "variable" ? [record, position.value] : undefined;
}
