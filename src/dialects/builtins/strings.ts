import { runFunction } from "../../builtins/by-name";
import { atCell, builtin, type Builtin, statement } from "../../builtins/declare";
import { mapElements } from "../../values/arrays/elementwise";
import { lengthOf, sliceOf } from "../../values/arrays/variable-text";
import { encodeText } from "../../values/characters/encodings";
import { compareText } from "../../values/compare";
import { FM, splitOn, swapMarks, VM } from "../../values/marks";
import { flag } from "../../values/value";
import { REGEXP } from "../includes/jbase";
import { nodeCrypto } from "./node-crypto";
import { functionVariant, synonym } from "./variant";

/** U2 stores SQL's null value as this. */
const SQL_NULL = "\x80";

const classTest = (name: string, characters: RegExp, what: string, sample: string): Builtin =>
  builtin({
    name,
    params: ["text: text"],
    returns: "number",
    doc: `Whether the text is all ${what}.`,
    examples: [[`${name}(${sample}) : ${name}("")`, "10"]],
    run: (_, text) => flag(characters.test(swapMarks(text))),
  });

const eachElement = (name: string, single: string, example: readonly [string, string]): Builtin =>
  builtin({
    name,
    params: ["array: text"],
    returns: "text",
    doc: `${single}() of each element.`,
    examples: [example],
    run: (session, array) =>
      mapElements(array, (item) =>
        session.vm.text(runFunction(session, single, single === "SEQ" ? item : session.vm.int(item))),
      ),
  });

/** A negative start counts from the end, and a negative length is where to stop, from the end. */
function spanOf(size: number, start: number, length: number): [from: number, count: number] {
  const from = start < 0 ? Math.max(size + start, 0) : Math.max(start, 1) - 1;
  return [from, length < 0 ? Math.max(size + length + 1 - from, 0) : length];
}

/** POSIX's basic syntax, in which brackets, braces and bars are special only after a backslash. */
function posixExpression(pattern: string, flags: number): RegExp | undefined {
  const classes: Record<string, string> = {
    alpha: "A-Za-z",
    digit: "0-9",
    alnum: "A-Za-z0-9",
    upper: "A-Z",
    lower: "a-z",
    space: "\\s",
  };
  const source = pattern
    .replace(/\[:(\w+):\]/g, (whole, name: string) => classes[name] ?? whole)
    .replace(/\[\^?\]?[^\]]*\]|\\[<>]|\\?[(){}|+?]|\\./g, (piece) => {
      if (/^\\[<>]$/.test(piece)) return "\\b";
      if (flags & REGEXP.REGEXP_EXTENDED || piece.startsWith("[") || !/[(){}|+?]$/.test(piece)) return piece;
      return piece.length === 1 ? `\\${piece}` : piece.slice(1);
    });
  try {
    return new RegExp(source, flags & REGEXP.REGEXP_ICASE ? "i" : "");
  } catch {
    return undefined;
  }
}

const fromHex = (digits: string): string => String.fromCharCode(parseInt(digits.slice(0, 2), 16) || 0);
const bytesIn = (text: string): number => encodeText(text.replace(/[\xfb-\xff]/g, " "), "UTF8").length;

export const strings: Builtin[] = [
  statement({
    name: "CHANGE",
    syntax: "CHANGE old TO new IN variable\nSWAP old WITH new IN variable",
    params: ["from: text", "to: text", "target: variable"],
    doc: "Replaces every occurrence of some text in a variable.",
    examples: [['A = "a-b-c"\nSWAP "-" WITH "$&" IN A\nCRT A', "a$&b$&c"]],
    run({ vm }, from, to, target) {
      if (from !== "") target.set(vm.text(vm.load(target)).split(from).join(to));
    },
  }),
  builtin({
    name: "[]",
    params: ["text: source", "start: int", "length: int"],
    returns: "text",
    doc: "A substring whose start or length may be negative.",
    examples: [],
    run: ({ vm }, text, start, length) =>
      start >= 0 && length >= 0
        ? sliceOf(vm, text, Math.max(start, 1) - 1, length)
        : sliceOf(vm, text, ...spanOf(lengthOf(vm, text), start, length)),
  }),
  builtin({
    name: "[]=",
    params: ["text: text", "start: int", "length: int", "part: text"],
    returns: "text",
    doc: "The text with such a substring replaced. A start of zero puts the part in front.",
    examples: [],
    run(_, text, start, length, part) {
      const [from, count] = start === 0 ? [0, 0] : spanOf(text.length, start, length);
      return text.slice(0, from).padEnd(from) + part + text.slice(from + count);
    },
  }),
  synonym("LOWCASE", "DOWNCASE", ['LOWCASE("Ab")', "ab"]),
  synonym("LENDP", "DISPLAY.WIDTH", ['LENDP("ab")', "2"]),
  synonym("DISPLAYWIDTH", "DISPLAY.WIDTH", ['DISPLAYWIDTH("ab")', "2"]),
  synonym("LENSDP", "DISPLAY.WIDTHS", ['LENSDP("ab":@VM:"c")', "2]1"]),
  synonym("FMTDP", "FMTDW", ['FMTDP("a", "3*R")', "**a"]),
  synonym("FMTSDP", "FMTDWS", ['FMTSDP("a":@VM:"b", "2*R")', "*a]*b"]),
  synonym("FOLDDP", "FOLDDW", ['FOLDDP("ab cd", 3)', "ab^cd"]),
  synonym("CHARLEN", "LEN", ['CHARLEN("abc")', "3"]),
  synonym("UNICHAR", "ECHAR", ["UNICHAR(65)", "A"]),
  synonym("BYTE", "CHAR", ["BYTE(65)", "A"]),
  synonym("UNISEQ", "SEQ", ['UNISEQ("A")', "65"]),
  eachElement("CHARS", "CHAR", ["CHARS(65:@VM:66)", "A]B"]),
  eachElement("UNICHARS", "ECHAR", ["UNICHARS(65:@VM:66)", "A]B"]),
  eachElement("UNISEQS", "SEQ", ['UNISEQS("A":@VM:"B")', "65]66"]),
  classTest("ISALNUM", /^[\p{L}\p{Nd}]+$/u, "letters and digits", '"a1"'),
  classTest("ISALPHA", /^\p{L}+$/u, "letters", '"ab"'),
  classTest("ISCNTRL", /^\p{Cc}+$/u, "control characters", "CHAR(9)"),
  classTest("ISDIGIT", /^\p{Nd}+$/u, "digits", '"12"'),
  classTest("ISLOWER", /^\p{Ll}+$/u, "in lower case", '"ab"'),
  classTest("ISPRINT", /^[^\p{Cc}\p{Co}]+$/u, "printable", '"a b"'),
  classTest("ISSPACE", /^\s+$/, "white space", '" "'),
  classTest("ISUPPER", /^\p{Lu}+$/u, "in upper case", '"AB"'),
  builtin({
    name: "BYTELEN",
    params: ["text: text"],
    returns: "number",
    doc: "The length of the text in UTF-8, with a mark as one byte.",
    examples: [['BYTELEN("é":@FM)', "3"]],
    run: (_, text) => bytesIn(text),
  }),
  builtin({
    name: "MBLEN",
    params: ["text: text"],
    returns: "number",
    doc: "The number of bytes in the first character.",
    examples: [['MBLEN("éa")', "2"]],
    run: (_, text) => bytesIn([...text.slice(0, 2)][0] ?? ""),
  }),
  builtin({
    name: "BYTEVAL",
    params: ["text: text", "position?: int"],
    returns: "number",
    doc: "The value of one byte of the text in UTF-8, or -1 if there is no such byte.",
    examples: [['BYTEVAL("AB", 2)', "66"]],
    run: (_, text, position = 1) => encodeText(text, "UTF8")[position - 1] ?? -1,
  }),
  builtin({
    name: "ISMB",
    params: [],
    doc: "Whether characters may be several bytes long. A program sees characters and not bytes, so 0.",
    examples: [["ISMB()", "0"]],
    run: () => 0,
  }),
  builtin({
    name: "UTF8",
    params: ["bytes: text"],
    returns: "text",
    doc: "The bytes that stand in UTF-8 for each character.",
    examples: [["LEN(UTF8(CHAR(233)))", "2"]],
    run: (_, text) => Buffer.from(text, "utf8").toString("latin1"),
  }),
  builtin({
    name: "LATIN1",
    params: ["bytes: text"],
    returns: "text",
    doc: "The reverse of UTF8().",
    examples: [["SEQ(LATIN1(UTF8(CHAR(233))))", "233"]],
    run: (_, bytes) => encodeText(bytes, "NULL").toString("utf8"),
  }),
  builtin({
    name: "EXCHANGE",
    params: ["text: text", "old: text", "new: text"],
    returns: "text",
    doc: "Replaces one character with another, each given in hexadecimal. FF for the second deletes the first.",
    examples: [['EXCHANGE("a b", "20", "2D")', "a-b"]],
    run: (_, text, old, fresh) => text.split(fromHex(old)).join(/^FF/i.test(fresh) ? "" : fromHex(fresh)),
  }),
  builtin({
    name: "REGEXP",
    params: ["text: text", "pattern: text", "flags?: int"],
    returns: "number",
    doc: "Matches a POSIX regular expression, which is extended unless flags are given without REGEXP_EXTENDED. Gives the position of the match, or 0 if there is none.",
    examples: [['REGEXP("jBASE Software", "S[^t]*") : REGEXP("b", "^(a|b)$")', "41"]],
    run(_, text, pattern, flags = REGEXP.REGEXP_EXTENDED) {
      const found = posixExpression(pattern, flags)?.exec(text);
      return found ? found.index + 1 : 0;
    },
  }),
  builtin({
    name: "SCAN",
    params: ["text: text", "characters: text"],
    returns: "number",
    doc: "The position of the first of some characters, which are given with marks between them, or of a mark. Otherwise 0.",
    examples: [['SCAN("ab,c", ";":@AM:",")', "3"]],
    run: (_, text, wanted) =>
      text.split("").findIndex((one) => wanted.includes(one) || /[\xfc-\xfe]/.test(one)) + 1,
  }),
  builtin({
    name: "OCCURS",
    params: ["array: text", "count: int"],
    returns: "text",
    doc: "The fields, or if there are none the values, that occur at least that many times in a row.",
    examples: [['OCCURS("a":@AM:"a":@AM:"b", 2)', "a"]],
    run(_, array, count) {
      const mark = array.includes(FM) ? FM : VM;
      let run = 0;
      const items = splitOn(array, mark);
      return items
        .filter((item, at) => (run = item === items[at - 1] ? run + 1 : 1) === Math.max(count, 1))
        .join(mark);
    },
  }),
  builtin({
    name: "CHECKSUM",
    params: ["text: text"],
    returns: "number",
    doc: "The sum of each character's code times its position. UniVerse's own is a CRC that is not published.",
    examples: [['CHECKSUM("AB")', "197"]],
    run: (_, text) => text.split("").reduce((sum, one, at) => sum + one.charCodeAt(0) * (at + 1), 0),
  }),
  builtin({
    name: "UNIQUEKEY",
    params: [],
    returns: "text",
    doc: "Sixteen characters that no other call gives.",
    examples: [["LEN(UNIQUEKEY())", "16"]],
    run: () => nodeCrypto().randomBytes(12).toString("base64").replaceAll("+", "^").replaceAll("/", "_"),
  }),
  functionVariant({
    name: "SEQ",
    params: ["SEQ.255: mode"],
    doc: "As QM's, but under the mode SEQ.255 a null string gives 255.",
    examples: [['$MODE SEQ.255\nCRT SEQ("")', "255"]],
    isUsual: (_, high) => high === false,
    run: (_, usual, high) => (high && usual.get("text") === "" ? 255 : usual.run()),
  }),
  functionVariant({
    name: "NUM",
    params: ["NUMERIC.SIGNS: mode"],
    doc: "As QM's, but under the mode NUMERIC.SIGNS a lone sign or point is a number.",
    examples: [['$MODE NUMERIC.SIGNS\nCRT NUM("-")', "1"]],
    isUsual: (_, lax) => lax === false,
    run: (_, usual, lax) => (lax && ["+", "-", "."].includes(usual.get("value")) ? 1 : usual.run()),
  }),
];

export const sorting = builtin({
  name: "SORT",
  params: ["array: text"],
  returns: "text",
  doc: "The elements in ascending order, as text. In jBASE they become fields; elsewhere the highest level is sorted.",
  examples: [['SORT("b":@AM:"a")', "a^b"]],
  run({ vm }, array) {
    if (vm.dialect === "JBASE")
      return array
        .split(/[\xfb-\xff]/)
        .sort(compareText)
        .join(FM);
    const mark = [FM, VM].find((each) => array.includes(each)) ?? "\xfc";
    return array.split(mark).sort(compareText).join(mark);
  },
});

/** The null value is a character here, and does not spread through expressions. */
export const nullValue: Builtin[] = [
  atCell({
    name: "@NULL",
    aliases: ["@NULL.STR"],
    constant: true,
    initial: SQL_NULL,
    doc: "SQL's null value, as it is stored: CHAR(128).",
    examples: [["SEQ(@NULL)", "128"]],
  }),
  builtin({
    name: "ISNULL",
    aliases: ["ISNV"],
    params: ["value: value"],
    returns: "number",
    doc: "Whether the value is @NULL.",
    examples: [['ISNULL(@NULL) : ISNULL("")', "10"]],
    run: (_, value) => flag(value === SQL_NULL),
  }),
  builtin({
    name: "ISNULLS",
    aliases: ["ISNVS"],
    params: ["array: text"],
    returns: "text",
    doc: "ISNULL() of each element.",
    examples: [['ISNULLS(@NULL:@VM:"a")', "1]0"]],
    run: (_, array) => mapElements(array, (item) => `${flag(item === SQL_NULL)}`),
  }),
];
