// Semantic tokens. They cover the whole text, since most editors have no other grammar for QMBasic.
import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { TokenKind } from "../../compiler/highlight";
import type { Mention, NameKind } from "../../compiler/names/table";
import type { Document } from "./document";

// prettier-ignore
const TYPES = [
  "comment", "keyword", "string", "number", "operator", "macro", "function", "method", "variable", "parameter",
  "property", "enumMember", "namespace",
] as const;
const MODIFIERS = ["declaration", "readonly", "defaultLibrary", "modification"] as const;

export const LEGEND = { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] };

type Type = (typeof TYPES)[number];

const BY_TOKEN: Record<TokenKind, Type | undefined> = {
  comment: "comment",
  directive: "macro",
  label: "method",
  keyword: "keyword",
  function: "function",
  atName: "variable",
  name: "variable",
  string: "string",
  number: "number",
  symbol: undefined,
  space: undefined,
};

const BY_NAME: Record<NameKind, Type> = {
  variable: "variable",
  equate: "enumMember",
  label: "method",
  routine: "method",
  function: "function",
  program: "function",
  common: "namespace",
  builtin: "function",
};

function typeOf({ named }: Mention): Type {
  if (named.name.startsWith("@")) return "variable";
  return named.isParameter ? "parameter" : named.common === undefined ? BY_NAME[named.kind] : "property";
}

function modifiersOf({ named, access }: Mention): number {
  const holds = [
    access === "declares",
    named.kind === "equate",
    named.kind === "builtin",
    access === "sets" || access === "changes",
  ];
  return holds.reduce((bits, isSo, index) => bits | (Number(isSo) << index), 0);
}

export function coloursOf(document: Document): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const mentions = new Map(
    document.mentions.map((mention) => [`${mention.line.number} ${mention.column}`, mention]),
  );
  const skipped = new Set(
    document.program.table.skipped.filter((line) => document.has(line)).map(({ number }) => number),
  );
  for (const [line, text] of document.lines.entries()) {
    if (skipped.has(line + 1) && text !== "") builder.push(line, 0, text.length, TYPES.indexOf("comment"), 0);
    let covered = 0;
    // What a dialect has left blank was a comment.
    const commentUpTo = (end: number) => {
      const start = covered + text.slice(covered, end).search(/\S|$/);
      if (start < end && !skipped.has(line + 1))
        builder.push(line, start, end - start, TYPES.indexOf("comment"), 0);
    };
    for (const token of skipped.has(line + 1) ? [] : document.tokensOf(line)) {
      const mention = mentions.get(`${line + 1} ${token.start + 1}`);
      const isOperator = token.kind === "symbol" && /[-+*/^:=#<>&!]/.test(token.text);
      const type = mention ? typeOf(mention) : isOperator ? "operator" : BY_TOKEN[token.kind];
      const length = mention?.length ?? token.text.length;
      if (token.kind === "space" || token.start < covered) continue;
      commentUpTo(token.start);
      if (type)
        builder.push(line, token.start, length, TYPES.indexOf(type), mention ? modifiersOf(mention) : 0);
      covered = token.start + length;
    }
    commentUpTo(text.length);
  }
  return builder.build();
}
