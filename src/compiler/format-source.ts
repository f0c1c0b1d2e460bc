// Lays a program out: indentation that follows its blocks, and even spacing. It never changes the meaning.
import type { Dialect } from "./dialect";
import { tokenize, type Token } from "./highlight";
import { indentationOf } from "./indentation";
import { MAX_BLOCK_DEPTH } from "./limits";
import { isCommentLine, withoutComment } from "./source-text";

const USUAL_INDENT = 3;

export interface FormatOptions {
  /** The spaces for each level. */
  indent?: number;
  dialect?: Dialect;
  /** Says which words to put in lower case. Strings, comments, directives and EQUATE lines never are. */
  lowerCase?(word: Token): boolean;
}

export interface Formatted {
  lines: string[];
  /** The numbers of the lines whose blocks do not pair up. */
  unpaired: number[];
}

const WORDS = new Set<Token["kind"]>(["label", "keyword", "function", "atName", "name"]);

/** One space wherever there were any, none before a comma, and one after it. */
function respace(tokens: Token[], { lowerCase }: FormatOptions): string {
  const texts = tokens.map((token, index) => {
    if (token.kind === "space")
      return [tokens[index - 1]?.text, tokens[index + 1]?.text].includes(",") ? "" : " ";
    if (token.text === ",") return ", ";
    return WORDS.has(token.kind) && lowerCase?.(token) ? token.text.toLowerCase() : token.text;
  });
  return texts.join("").trim();
}

/** Adds text at a column, or as near as there is room for. */
const placeAt = (line: string, column: number, text: string): string =>
  text === "" ? line : `${line === "" ? "" : `${line} `}`.padEnd(column) + text;

function formatLine(line: string, indent: number, continued: boolean, options: FormatOptions): string {
  if (/^[*!]/.test(line)) return line;
  if (isCommentLine(line)) return placeAt("", indent, line.trim());
  const code = withoutComment(line);
  const tokens = tokenize(code.trimStart(), continued);
  const [first] = tokens;
  if (first?.kind === "directive" || /^\s*INCLUDE\s+[^\s=]/i.test(code))
    return placeAt("", indent, line.trim());
  const casing = /^EQU(ATE)?$/i.test(first?.text ?? "") ? {} : options;
  const label = first?.kind === "label" ? respace(tokens.splice(0, 1), casing) : "";
  const laidOut = placeAt(label, indent, respace(tokens, casing));
  // A comment after the statements keeps its column, so that a run of them stays lined up.
  const comment = line.slice(code.length).trim();
  const column = line.trimEnd().length - comment.length;
  return comment === "" ? laidOut : laidOut.padEnd(column) + comment;
}

export function formatSource(source: readonly string[], options: FormatOptions = {}): Formatted {
  const code = options.dialect?.prepare([...source]) ?? source;
  const { levels, continuations, unpaired } = indentationOf(code, options.dialect);
  const lines = source.map((line, index) => {
    const indent = (options.indent ?? USUAL_INDENT) * Math.min(levels[index] ?? 0, MAX_BLOCK_DEPTH);
    const continued = continuations.has(index + 1);
    // What follows a tilde is laid out as its author chose.
    if (continued && withoutComment(code[index - 1] ?? "").endsWith("~")) return line;
    // A dialect's own comment or continuation mark is not respaced.
    if (code[index] !== line) return code[index]?.trim() ? placeAt("", indent, line.trim()) : line;
    return formatLine(line, indent, continued, options);
  });
  return { lines, unpaired };
}
