// Plain scans of source text, for the jobs that come before or after the grammar.

/** A string, closed or not; a comment after a semicolon; or a word, number or @-name. */
const PIECE = /'[^']*'?|"[^"]*"?|\\[^\\]*\\?|;\s*(?:[*!]|REM(?:ARK)?\s(?!\s*=))[^]*|@?[\w.$%]+/gi;
const PIECE_AND_BRACKET = new RegExp(String.raw`(${PIECE.source})(?:(\s+)\()?`, "gi");

/** No-break and typographic spaces, which code pasted from a page or a document has. */
const ODD_SPACE = /[\xa0\u2000-\u200a\u202f\u205f\u3000]/;
const STRING_OR_ODD_SPACE = new RegExp(String.raw`('[^']*'?|"[^"]*"?|\\[^\\]*\\?)|${ODD_SPACE.source}`, "g");

/** Makes a plain space of any other that is outside a string. */
export const withPlainSpaces = (code: string): string =>
  code.replace(STRING_OR_ODD_SPACE, (_, string?: string) => string ?? " ");

/** A record's lines, whether field marks or newlines separate them. */
export function sourceLines(source: string): string[] {
  const lines = source.replace(/^\ufeff/, "").split(/\r?[\n\xfe]|\r/);
  return ODD_SPACE.test(source) ? lines.map(withPlainSpaces) : lines;
}

export const isCommentLine = (text: string): boolean => /^\s*([*!]|$)/.test(text);

/** Statements without the comment that follows them, or trailing spaces. */
export const withoutComment = (code: string): string =>
  code.replace(PIECE, (piece) => (piece.startsWith(";") ? "" : piece)).trimEnd();

/** Changes each word that is outside strings and comments. */
export const replaceWords = (code: string, replace: (word: string, at: number) => string): string =>
  code.replace(PIECE, (piece, at: number) => (/^[a-z]/i.test(piece) ? replace(piece, at) : piece));

/** Moves the bracket of `NAME (1)` up to the name, if the name is one of these. Nothing else changes its column. */
export function closeUpBrackets(code: string, takesBrackets: (word: string) => boolean): string {
  if (!/[\w.$%]\s+\(/.test(code)) return code;
  return code.replace(PIECE_AND_BRACKET, (whole, piece: string, gap?: string) =>
    gap && takesBrackets(piece) ? `${piece}(${gap}` : whole,
  );
}
