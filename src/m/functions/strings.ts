// Taking strings apart. In UTF-8 mode each standard function counts characters, and its $Z twin counts bytes.
import { mFunction, type Topic } from "../compiler/declarations";
import { call } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { checkCharacters, codePointOf, isCodePoint, splitCharacters, toBytes } from "../values/utf8";
import { checkLength, concatenate, spaces, toText, type Value } from "../values/value";
import type { Reference } from "../variables/reference";
import { countPieces, Pieces, withPiece } from "./pieces";
import { Translations } from "./translations";

/** Only the characters that are asked for need be good ones. */
function someCharacters(m: MProcess, text: string, from: number, to: number): string[] {
  const characters = splitCharacters(text).slice(Math.max(from - 1, 0), Math.max(to, 0));
  if (m.settings.badCharacterIsError) checkCharacters(characters);
  return characters;
}

export const lengthOf = (m: MProcess, text: string): number =>
  m.isWide(text) ? m.characters(text).length : text.length;

function extractBytes(_m: MProcess, text: string, from = 1, to = from): string {
  if (from === to) return from >= 1 && from <= text.length ? text[from - 1]! : "";
  return to < from || to < 1 ? "" : text.slice(from > 1 ? from - 1 : 0, to);
}

const extract = (m: MProcess, text: string, from = 1, to = from): string =>
  m.isWide(text) ? someCharacters(m, text, from, to).join("") : extractBytes(m, text, from, to);

const oldText = (variable: Reference): string => toText(variable.find() ?? "");

function overlay(text: string, from: number, to: number, value: Value): string {
  const before =
    from - 1 > text.length ? text + spaces(from - 1 - text.length) : text.slice(0, Math.max(from - 1, 0));
  return concatenate(before + toText(value), text.slice(to));
}

function setBytes(_m: MProcess, variable: Reference, from = 1, to = from, value: Value): void {
  if (to >= from && to >= 1) variable.set(overlay(oldText(variable), from, to, value));
}

function setCharacters(m: MProcess, variable: Reference, from = 1, to = from, value: Value): void {
  if (to < from || to < 1) return;
  const text = oldText(variable);
  if (!m.isWide(text)) return variable.set(overlay(text, from, to, value));
  const characters = m.characters(text);
  const bytesIn = (count: number) =>
    characters.slice(0, Math.max(count, 0)).join("").length + Math.max(count - characters.length, 0);
  variable.set(overlay(text, bytesIn(from - 1) + 1, bytesIn(to), value));
}

function setPiece(
  _m: MProcess,
  variable: Reference,
  delimiter: string,
  from = 1,
  to = from,
  value: Value,
): void {
  if (to >= from && to >= 1)
    variable.set(withPiece(oldText(variable), delimiter, Math.max(from, 1), to, toText(value)));
}

const piece = (pieces: Pieces, text: string, delimiter: string, from = 1, to = from): string =>
  pieces.get(text, delimiter, from, to);

function findBytes(_m: MProcess, text: string, wanted: string, start = 1): number {
  if (wanted === "") return Math.max(start, 1);
  const at = text.indexOf(wanted, start - 1);
  return at < 0 ? 0 : at + wanted.length + 1;
}

function find(m: MProcess, text: string, wanted: string, start = 1): number {
  if (!m.isWide(text) || wanted === "") return findBytes(m, text, wanted, start);
  const characters = m.characters(text);
  if (start > characters.length + 1) return 0;
  const end = findBytes(m, text, wanted, characters.slice(0, Math.max(start - 1, 0)).join("").length + 1);
  return end === 0 ? 0 : splitCharacters(text.slice(0, end - 1)).length + 1;
}

const byteAt = (_m: MProcess, text: string, at = 1): number =>
  at >= 1 && at <= text.length ? text.charCodeAt(at - 1) : -1;

function codeAt(m: MProcess, text: string, at = 1): number {
  if (!m.isWide(text)) return byteAt(m, text, at);
  const [character] = someCharacters(m, text, at, at);
  return character === undefined ? -1 : codePointOf(character);
}

function bytesOf(_m: MProcess, codes: number[]): string {
  let text = "";
  for (const code of codes) if (code >= 0 && code < 256) text += String.fromCharCode(code);
  return text;
}

export function characterOf(m: MProcess, code: number): string {
  if (!m.utf8 || code < 128) return bytesOf(m, [code]);
  if (isCodePoint(code)) return toBytes(String.fromCodePoint(code));
  return m.settings.badCharacterIsError ? fail("INVDLRCVAL", `${code}`) : "";
}

function translate(m: MProcess, text: string, from = "", to = ""): string {
  if (!m.isWide(from) && !m.isWide(to)) return m.state(Translations).apply(text, from, to);
  const [olds, news] = [m.characters(from), m.characters(to)];
  const translated = m
    .characters(text)
    .map((character) => (olds.includes(character) ? (news[olds.indexOf(character)] ?? "") : character))
    .join("");
  checkLength(translated.length);
  return translated;
}

function reverse(m: MProcess, text: string): string {
  return m.isWide(text)
    ? m.characters(text).reverse().join("")
    : Buffer.from(text, "latin1").reverse().toString("latin1");
}

const pieceFunction = (name: string, short: string[], doc: string) =>
  mFunction({
    name,
    short,
    params: ["text: text", "delimiter: text", "from?: integer", "to?: integer"],
    doc,
    examples: [[`$${name}("a^b^c","^",2,3)`, "b^c"]],
    run: (m, ...args) => piece(m.state(Pieces), ...args),
    assign: setPiece,
    compile: (c, [text, delimiter, from, to]) =>
      call(
        piece,
        c.m.state(Pieces),
        c.text(text!),
        c.text(delimiter!),
        from && c.integer(from),
        to && c.integer(to),
      ),
  });

export const stringTopic: Topic = {
  title: "Strings",
  functions: [
    pieceFunction("PIECE", ["P"], "The pieces between delimiters, counting from 1. SET can replace them."),
    mFunction({
      name: "EXTRACT",
      short: ["E"],
      params: ["text: text", "from?: integer", "to?: integer"],
      doc: "The characters at the positions, counting from 1. SET can replace them.",
      examples: [['$EXTRACT("harbour",2,4)', "arb"]],
      run: extract,
      assign: setCharacters,
    }),
    mFunction({
      name: "LENGTH",
      short: ["L"],
      params: ["text: text", "delimiter?: text"],
      doc: "The number of characters, or of pieces.",
      examples: [['$LENGTH("a^b^c","^")', "3"]],
      run: (m, text, delimiter) =>
        delimiter === undefined ? lengthOf(m, text) : countPieces(text, delimiter),
    }),
    mFunction({
      name: "FIND",
      short: ["F"],
      params: ["text: text", "wanted: text", "start?: integer"],
      doc: "The position just after what is wanted, or 0.",
      examples: [['$FIND("harbour","bo")', "6"]],
      run: find,
    }),
    mFunction({
      name: "TRANSLATE",
      short: ["TR"],
      params: ["text: text", "from?: text", "to?: text"],
      doc: "Replaces each character of `from` with the one at the same place in `to`, or removes it.",
      examples: [['$TRANSLATE("12-34","-1","/")', "2/34"]],
      run: translate,
    }),
    mFunction({
      name: "REVERSE",
      short: ["RE"],
      params: ["text: text"],
      doc: "The characters, last first.",
      examples: [['$REVERSE("abc")', "cba"]],
      run: reverse,
    }),
    mFunction({
      name: "ASCII",
      short: ["A"],
      params: ["text: text", "position?: integer"],
      doc: "The code of a character, or -1.",
      examples: [['$ASCII("AB",2)', "66"]],
      run: codeAt,
    }),
    mFunction({
      name: "CHAR",
      short: ["C"],
      params: ["...codes: integer"],
      doc: "The characters that have the codes.",
      examples: [["$CHAR(72,105)", "Hi"]],
      run: (m, codes) => (m.utf8 ? codes.map((code) => characterOf(m, code)).join("") : bytesOf(m, codes)),
    }),
    pieceFunction("ZPIECE", ["ZPI"], "$PIECE, in bytes."),
    mFunction({
      name: "ZEXTRACT",
      short: ["ZE"],
      params: ["text: text", "from?: integer", "to?: integer"],
      doc: "$EXTRACT, in bytes.",
      run: extractBytes,
      assign: setBytes,
    }),
    mFunction({
      name: "ZLENGTH",
      short: ["ZL"],
      params: ["text: text", "delimiter?: text"],
      doc: "$LENGTH, in bytes.",
      run: (_m, text, delimiter) => (delimiter === undefined ? text.length : countPieces(text, delimiter)),
    }),
    mFunction({
      name: "ZFIND",
      short: ["ZF"],
      params: ["text: text", "wanted: text", "start?: integer"],
      doc: "$FIND, in bytes.",
      run: findBytes,
    }),
    mFunction({
      name: "ZTRANSLATE",
      short: ["ZTR"],
      params: ["text: text", "from?: text", "to?: text"],
      doc: "$TRANSLATE, in bytes.",
      run: (m, text, from = "", to = "") => m.state(Translations).apply(text, from, to),
    }),
    mFunction({
      name: "ZASCII",
      short: ["ZA"],
      params: ["text: text", "position?: integer"],
      doc: "$ASCII, in bytes.",
      run: byteAt,
    }),
    mFunction({
      name: "ZCHAR",
      short: ["ZCH"],
      params: ["...codes: integer"],
      doc: "$CHAR, in bytes.",
      run: bytesOf,
    }),
  ],
};
