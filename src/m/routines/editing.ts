// What SED needs for a routine in M or PSL: the colours of a line, and the faults of the whole.
import type { Token, TokenKind } from "../../compiler/highlight";
import { PslFault } from "../psl/scanner";
import { translate } from "../psl/translate";
import { textFromM, textToM } from "../multivalue/values";
import { outline } from "./outline";

export type RoutineLanguage = "M" | "PSL";

const TOKEN = /\s+|"[^"]*"?|;.*|\/\/.*|\/\*.*?(?:\*\/|$)|\$[$&]?[%\w]*|\^[%\w]*|\d*\.?\d+|[%\w]+|[^]/g;
const PSL_WORDS =
  /^(set|do|if|else|for|while|quit|return|write|read|kill|new|type|throw|catch|lock|merge|goto|hang|halt|xecute|open|use|close|tstart|tcommit|trollback|public|private|local)$/i;

function kindOf(text: string, language: RoutineLanguage): TokenKind {
  if (text.startsWith(";") || (language === "PSL" && /^\/[/*]/.test(text))) return "comment";
  if (/^\s/.test(text)) return "space";
  if (text.startsWith('"')) return "string";
  if (text.startsWith("$")) return "function";
  if (text.startsWith("^")) return "atName";
  return /^\.?\d/.test(text) ? "number" : /^[%\w]/.test(text) ? "name" : "symbol";
}

/** It accepts anything, since the line may be half typed. In M, commands and arguments take turns between spaces. */
export function tokenizeRoutine(line: string, language: RoutineLanguage): Token[] {
  let expects: "label" | "command" | "argument" = "label";
  let isFirst = true;
  return Array.from(line.match(TOKEN) ?? [], (text): Token => {
    let kind = kindOf(text, language);
    if (kind === "space") {
      const follows = expects === "command" && !isFirst && text.length === 1;
      [expects, isFirst] = [follows ? "argument" : "command", true];
      return { kind, text };
    }
    if (language === "PSL" && PSL_WORDS.test(text)) kind = "keyword";
    else if (isFirst && expects === "label" && (kind === "name" || kind === "number")) kind = "label";
    else if (isFirst && expects === "command" && kind === "name" && language === "M") kind = "keyword";
    isFirst &&= text === ".";
    return { kind, text };
  });
}

/** Rows and columns count from 0. */
export function faultsOf(
  lines: readonly string[],
  language: RoutineLanguage,
): { row: number; column: number; message: string }[] {
  const bytes = lines.map(textToM);
  const placed = ({ line, column, message }: { line: number; column: number; message: string }) => ({
    row: line - 1,
    column: textFromM(bytes[line - 1]?.slice(0, column) ?? "").length,
    message: textFromM(message),
  });
  if (language === "M") return outline(bytes).errors.map(placed);
  try {
    translate({ lines: bytes, path: "" }, "routine");
    return [];
  } catch (error) {
    if (!(error instanceof PslFault)) throw error;
    return [placed(error)];
  }
}
