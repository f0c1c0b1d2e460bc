// Works out how a text file was saved.
import { isUtf8 } from "node:buffer";
import { CommandError } from "../../errors/command-error";
import { decodeText, formOf } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";
import { using } from "../account-work";
import { InputFile } from "../input-file";
import { lineAt, refusal } from "./table";

/** An import is one transaction, and so is held in memory. */
const MAX_FILE_SIZE = 256 * 2 ** 20;
const SAMPLE_LENGTH = 400;

/** The bytes of the value and subvalue marks, where the letters ý and ü would make no word. */
const SURELY_MARKS = /(?<![A-Za-z\xfb-\xff])(?:\xfd|\xfc(?![A-Za-z]))|[\xfc\xfd][\d\xfd]/;

/**
 * Bytes that Windows-1252 does not use, more accented letters in a row than its languages have, or a sign in the
 * middle of a word, where DOS, the Macintosh and Central Europe have letters.
 */
const NOT_WESTERN =
  /[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{5}|[A-Za-z][\x82-\x84\x86-\x89\x8b\x98\x9b\xa1-\xa6\xaf\xb3\xb9\xbc-\xbf][a-z]|[a-z][\x8a\x8c\x8e\x9f]|[A-Z][\x8a\x8c\x8e\x9f][a-z]/;

/** Text that was copied from Markdown with its fence. */
const FENCED = /^```\w*\n([^]*\n)```\n*$/;

export interface Decoded {
  /** Its lines end in LF. If the first did so in the file, a CR on its own, or within quotes, may be data. */
  text: string;
  /** The encoding, if nothing in the file states it. */
  guessed?: string;
  doubtfulMarks?: boolean;
}

/** UTF-16 without a byte order mark shows in the NULs that are half of each ASCII character. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const nulsAt = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  return nulsAt(1) > sample.length / 8 ? "UTF16LE" : nulsAt(0) > sample.length / 8 ? "UTF16BE" : undefined;
}

/** A byte to a character, and without the raw marks that a report may have. */
const linesOf = (bytes: Buffer): string[] =>
  bytes
    .toString("latin1")
    .replace(/[\xfb-\xfd]/g, " ")
    .split(/\r\n?|\n/);

const isText = (line: string): boolean => isUtf8(Buffer.from(line, "latin1"));

function requireUtf8(lines: string[], cause: string): void {
  const faulty = lines.findIndex((line) => !isText(line));
  if (faulty >= 0)
    throw refusal(`Line ${faulty + 1}`, `${cause}. Save the file again as UTF-8, or name its ENCODING`);
}

/** Bytes that are not UTF-8 are Windows-1252, or else the raw marks of a report that Fieldmark or QM wrote. */
function decodeEightBit(bytes: Buffer): Decoded {
  const characters = bytes.toString("latin1");
  const lines = linesOf(bytes);
  const hasUtf8 = lines.some((line) => /[^\0-\x7f]/.test(line) && isText(line));
  if (hasUtf8) requireUtf8(lines, "it is not UTF-8, though other lines are");
  // Reports end their lines with LF alone, and hardly ever have subvalues without values.
  const couldBeReport =
    lines.every(isText) &&
    (hasUtf8 ||
      (!characters.includes("\r\n") && (characters.includes("\xfd") || SURELY_MARKS.test(characters))));
  if (couldBeReport) return { text: decodeText(bytes), doubtfulMarks: !SURELY_MARKS.test(characters) };
  const foreign = lines.findIndex((line) => NOT_WESTERN.test(line));
  if (foreign >= 0)
    throw refusal(
      `Line ${foreign + 1}`,
      "it is neither UTF-8 nor likely to be Windows-1252. Name its ENCODING, such as MACINTOSH, CP850, CP1250, CP1251 or GBK",
    );
  return { text: decodeText(bytes, "CP1252"), guessed: "Windows-1252" };
}

function decode(bytes: Buffer, encoding: string | undefined): Decoded {
  const { marked, codec } = formOf(bytes);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(bytes.toString("latin1", 0, 4)))
    throw new CommandError("The file is UTF-32. Save it as UTF-8");
  if (codec.width === 2 || (marked && isUtf8(bytes))) return { text: decodeText(bytes) };
  const stated = encoding ?? unmarkedUtf16(bytes);
  if (/^UTF-?8$/i.test(stated ?? "")) requireUtf8(linesOf(bytes), "it is not UTF-8");
  if (stated !== undefined) return { text: decodeText(bytes, stated) };
  return isUtf8(bytes) ? { text: decodeText(bytes) } : decodeEightBit(bytes);
}

const readInput = (path: string): Buffer =>
  using(new InputFile(path), (input) => {
    if (input.size > MAX_FILE_SIZE)
      throw new CommandError(
        `${swapMarks(path)} is larger than ${MAX_FILE_SIZE / 2 ** 20} MB. Import it in parts`,
      );
    return input.read(0, input.size);
  });

export function readTextFile(path: string, encoding: string | undefined): Decoded {
  const bytes = readInput(path);
  const start = bytes.toString("latin1", 0, 4);
  if (/^(PK\x03\x04|\xd0\xcf\x11\xe0)/.test(start))
    throw new CommandError(
      `${swapMarks(path)} is a workbook or an archive. Use IMPORT.XLSX, or save the sheet as CSV`,
    );
  if (start.startsWith("\x1f\x8b"))
    throw new CommandError(`${swapMarks(path)} is compressed. Unpack it with gunzip`);
  const decoded = decode(bytes, encoding);
  const isUnix = /^[^\r\n]*\n/.test(decoded.text);
  // Files that were joined end to end have a byte order mark at each join, and DOS ended a file with Ctrl-Z.
  const text = (isUnix ? decoded.text : decoded.text.replace(/\r\n?/g, "\n"))
    .replace(/(?<=^|\n)\ufeff+/g, "")
    .replace(/\x1a\n?$/, "")
    .replace(FENCED, "\n$1");
  if (text.includes("\0"))
    throw refusal(
      lineAt(text, text.indexOf("\0")),
      "it has a NUL character, so this is not a text file, or is cut short",
    );
  if (
    encoding !== undefined &&
    text.includes("\ufffd") &&
    !isUtf8(bytes) &&
    formOf(bytes, encoding).codec.width === 1
  )
    throw refusal(lineAt(text, text.indexOf("\ufffd")), `it has bytes that are not text in ${encoding}`);
  return { ...decoded, text };
}
