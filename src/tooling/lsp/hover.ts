import path from "node:path";
import type { Hover, Position, Range } from "vscode-languageserver";
import { definitionOf, type Mention, type Named } from "../../compiler/names/table";
import { sourceLines } from "../../compiler/source-text";
import type { Parameter, SourceLine } from "../../compiler/syntax-tree";
import type { Field } from "../../query/dictionary/field";
import type { Program } from "../analysis/program";
import type { Callee } from "../analysis/workspace";
import { builtinNamed, codeBlock, describeBuiltin, plain } from "./builtin-help";
import { type Document, rangeIn, rangeOf } from "./document";
import { fieldsOfRecord, fieldTaken } from "./record-fields";

const MOST_COMMENT_LINES = 12;

const hover = (range: Range, ...parts: (string | undefined)[]): Hover => ({
  range,
  contents: { kind: "markdown", value: parts.filter(Boolean).join("\n\n") },
});

export const parameterText = ({ name, matrix, byValue }: Parameter): string =>
  name.startsWith("~") ? "..." : matrix ? `MAT ${name}` : byValue ? `(${name})` : name;

export const parameterTexts = (params: Parameter[]): string[] => [...new Set(params.map(parameterText))];

/** The comment lines just above a line, or else those just below it. */
export function commentAround({ workspace }: Document, program: Program, line: SourceLine): string {
  const lines = sourceLines(workspace.texts.read(program.pathOf(line) ?? "") ?? "");
  const run = (from: number, step: number) => {
    const found: string[] = [];
    for (let at = from; /^\s*[*!]/.test(lines[at] ?? "") && found.length < MOST_COMMENT_LINES; at += step)
      found.push(lines[at]!.replace(/^[\s*!=-]+|[\s*=-]+$/g, ""));
    return found.filter(Boolean);
  };
  const above = run(line.number - 2, -1).reverse();
  return (above.length > 0 ? above : run(line.number, 1)).map(plain).join("  \n");
}

const shortPath = (file: string): string => path.join(path.basename(path.dirname(file)), path.basename(file));

function describeCallee(document: Document, { name, type, params, program }: Callee): (string | undefined)[] {
  const list = params.length > 0 ? `(${parameterTexts(params).join(", ")})` : "";
  return [
    codeBlock(`${type.toUpperCase()} ${name}${list}`),
    program && commentAround(document, program, program.parsed.module.line),
    program && `In ${plain(shortPath(program.path))}`,
  ];
}

function roleOf({ kind, common, isParameter, isMatrix }: Named): string {
  if (kind !== "variable")
    return { label: "Label", equate: "Equate", common: "Common block" }[kind as string] ?? "Routine";
  const noun = isMatrix ? "Matrix" : "Variable";
  if (common !== undefined)
    return `${noun} in ${common === "" ? "unnamed common" : `the common block ${plain(common)}`}`;
  return isParameter ? "Argument" : noun;
}

function describeName(document: Document, mention: Mention): (string | undefined)[] {
  const { program, workspace } = document;
  const { named } = mention;
  if (named.kind === "builtin") {
    const declared = builtinNamed(document.program, named.name, "function");
    return [declared && describeBuiltin(declared)];
  }
  const callee = named.kind === "program" && workspace.findCallee(named.name, program);
  if (callee) return describeCallee(document, callee);
  const line = definitionOf(named)?.line;
  if (named.kind === "program" && !line)
    return [`${plain(named.name)} is not catalogued, and has no source in this account`];
  if (!line)
    return [
      `${roleOf(named)} ${plain(named.name)}, which is never ${named.kind === "variable" ? "set" : "defined"}`,
    ];
  const where = `line ${line.number}${document.has(line) ? "" : ` of ${plain(line.record)}`}`;
  const comment =
    named.kind === "label" || named.kind === "routine" ? commentAround(document, program, line) : "";
  return [codeBlock(line.text.trim()), comment, `${roleOf(named)}, from ${where}`];
}

export function describeField(file: string, number: number, [field, ...synonyms]: Field[]): string {
  if (!field) return `Field ${number} of ${plain(file)} has no name in its dictionary`;
  const heading = field.heading.lines.join(" ");
  const facts = [
    heading !== field.name && heading !== "" && `Heading: ${heading}`,
    field.conversion && `Conversion: ${field.conversion}`,
    field.format && `Format: ${field.format}`,
    field.multivalued && `Multivalued${/^[^#]/.test(field.association) ? `, in ${field.association}` : ""}`,
    synonyms.length > 0 && `Also: ${synonyms.map(({ name }) => name).join(", ")}`,
  ];
  return [
    `**${plain(field.name)}**: field ${number} of ${plain(file)}\n`,
    ...facts.flatMap((fact) => (fact ? `- ${plain(fact)}` : [])),
  ].join("\n");
}

/** Just after the brackets that follow a name. */
function endOfBrackets({ line, column, length }: Mention): number {
  const { text } = line;
  let at = column - 1 + length;
  if (!/^\s*[<(]/.test(text.slice(at))) return at;
  for (let depth = 0; at < text.length; at++) {
    if ("<(".includes(text[at]!)) depth++;
    else if (">)".includes(text[at]!) && --depth === 0) return at + 1;
  }
  return at;
}

function fieldHover(
  document: Document,
  { line, character }: Position,
): { range: Range; text: string } | undefined {
  const onLine = document.mentions.filter((mention) => mention.line.number === line + 1);
  for (const mention of onLine.sort((a, b) => b.column - a.column)) {
    const taken = mention.column <= character + 1 && fieldTaken(document.program, mention);
    const end = endOfBrackets(mention);
    const record = taken && character < end && fieldsOfRecord(document, taken[0], mention.line.programLine);
    if (!record) continue;
    const text = describeField(record.file, taken[1], record.fields.get(taken[1]) ?? []);
    return { range: rangeIn(line, mention.column - 1, end - mention.column + 1), text };
  }
  return undefined;
}

/** The statement that a keyword starts or belongs to. */
function keywordHover(document: Document, position: Position): Hover | undefined {
  const token = document.tokenAt(position);
  if (!token || !/^(keyword|function|atName|directive)$/.test(token.kind)) return undefined;
  const word = token.text.toUpperCase();
  const within = [...document.program.table.extents].find(
    ([, { start, end }]) =>
      start.line.number === position.line + 1 &&
      start.column <= token.start + 1 &&
      token.start < end.column - 1 &&
      document.has(start.line),
  )?.[0];
  const statement = within && "operands" in within && "name" in within ? `${within.name}` : word;
  const declared =
    token.kind === "function" || token.kind === "atName"
      ? builtinNamed(document.program, word, "function")
      : (builtinNamed(document.program, statement, "statement") ??
        builtinNamed(document.program, word, "statement"));
  return declared && hover(rangeIn(position.line, token.start, token.text.length), describeBuiltin(declared));
}

export function hoverAt(document: Document, position: Position): Hover | undefined {
  const mention = document.mentionAt(position);
  const field = fieldHover(document, position);
  if (field)
    return hover(
      field.range,
      field.text,
      ...(mention?.named.kind === "equate" ? describeName(document, mention) : []),
    );
  if (mention) {
    const parts = describeName(document, mention);
    return parts.some(Boolean) ? hover(rangeOf(mention), ...parts) : undefined;
  }
  const include = document.includeAt(position);
  return include ? hover(include.range, plain(include.path)) : keywordHover(document, position);
}
