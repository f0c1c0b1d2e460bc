// The comments and continuations that are settled before the grammar sees a line. No line moves, nor any column.
import type { VendorName } from "../../bytecode/dialects";
import { withoutComment } from "../../compiler/source-text";

/** A string, a comment of the usual kind, or the start of one of C's. */
const C_COMMENT = /'[^']*'|"[^"]*"|\\[^\\]*\\|(?:^|;)\s*(?:[*!]|REM\s)[^]*|\/[/*]/gi;

function withoutCComments(lines: string[]): string[] {
  let inComment = false;
  return lines.map((line) => {
    if (!inComment && !line.includes("/")) return line;
    // `COMMON // A` names the unnamed block, and a directive may name a path.
    if (!inComment && /^\s*(COM(MON)?\s*\/\/|[$#]?INCLUDE\s+\S*$)/i.test(line)) return line;
    let code = "";
    for (let rest = line; ;) {
      if (inComment) {
        const end = rest.indexOf("*/");
        if (end < 0) return code;
        code += " ".repeat(end + 2);
        rest = rest.slice(end + 2);
        inComment = false;
      }
      const start = [...rest.matchAll(C_COMMENT)].find(([piece]) => piece[0] === "/");
      if (!start) return code + rest;
      code += rest.slice(0, start.index);
      if (start[0] === "//") return code;
      code += "  ";
      rest = rest.slice(start.index + 2);
      inComment = true;
    }
  });
}

/** The forms of C's preprocessor that QM has under other names. */
const asQmDirective = (line: string): string =>
  line
    .replace(
      /^(\s*)#if\s+(!?)\s*(?:defined\s*\(?\s*)?(\w+)\s*\)?\s*$/,
      (_, indent, not, name) => `${indent}#if${(not === "") === (name !== "1") ? "" : "n"}def ${name}`,
    )
    .replace(/^(\s*#undef)\b/, "$1ine");

/** What ends a line that goes on: the grammar knows only the tilde and the comma. */
const CONTINUES: Partial<Record<VendorName, RegExp>> = {
  UNIDATA: /\|\s*$/,
  UNIVERSE: /\|\s*$/,
  JBASE: /(\\|\.\.\.)\s*$/,
  D3: /\\\s*$/,
};

function withTilde(line: string, mark: RegExp): string {
  if (!mark.test(line) || /^\s*([*!]|REM\s)/i.test(line)) return line;
  const outsideStrings = withoutComment(line).replace(/'[^']*'|"[^"]*"|\\[^\\]*\\/g, "''");
  return mark.test(outsideStrings) ? line.replace(mark, "~") : line;
}

export function prepareLines(vendor: VendorName, lines: string[]): string[] {
  const mark = CONTINUES[vendor];
  const code = vendor === "JBASE" ? withoutCComments(lines).map(asQmDirective) : lines;
  return mark ? code.map((line) => withTilde(line, mark)) : code;
}
