// Between bytes and text. With no encoding named, bytes are UTF-8 with the marks as the raw bytes FB to FF.
import { isAscii, isUtf8 } from "node:buffer";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { FM, swapMarks } from "../marks";
import { PACKED_LENGTH, runsOf } from "../memory";

type IconvLite = typeof import("iconv-lite");

/** A way of storing text, without its byte order mark. */
export interface Codec {
  /** Whether `encode` would refuse the text, as a code page does if it has marks. */
  losesMarks?(text: string): boolean;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
  /** Bytes to a code unit. */
  readonly width: 1 | 2;
  /** Set if each ASCII byte is known to stand for itself. */
  readonly keepsAscii?: true;
  /** Empty if it has none. */
  readonly byteOrderMark: readonly number[];
}

/** A codec as one file uses it. */
export interface TextForm {
  codec: Codec;
  /** Whether the file starts with the byte order mark. */
  marked: boolean;
}

const MARK = /[\xfb-\xff]/;
const MARKS = /([\xfb-\xff]+)/;
const WIDE_OR_ACCENTED = /[^\x00-\x7f\xfb-\xff]/;
/** Well-formed UTF-8 characters, in bytes that were read one to a character. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;
const UTF8_RUNS = new RegExp(`(?:${UTF8_SEQUENCE.source}){1,4096}`, "g");

/** A byte that is no part of a UTF-8 character stands for itself, which is what makes FB to FF the marks. */
function decodeUtf8(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return swapMarks(bytes.toString("utf8"));
  let text = "";
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + PACKED_LENGTH;
    // A character has up to three bytes after its first.
    for (let extra = 0; extra < 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80; extra++) end++;
    text += bytes
      .toString("latin1", start, end)
      .replace(UTF8_RUNS, (run) => swapMarks(Buffer.from(run, "latin1").toString("utf8")));
  }
  return text;
}

const encodeUtf8 = (text: string): Buffer => Buffer.from(swapMarks(text), "utf8");

function encodeUtf8WithRawMarks(text: string): Buffer {
  if (!WIDE_OR_ACCENTED.test(text)) return Buffer.from(text, "latin1");
  if (!MARK.test(text)) return encodeUtf8(text);
  return Buffer.concat(Array.from(runsOf(text), encodeMixed));
}

const encodeMixed = (text: string): Buffer =>
  Buffer.concat(
    text.split(MARKS).map((part, index) => (index % 2 ? Buffer.from(part, "latin1") : encodeUtf8(part))),
  );

const PLAIN: Codec = {
  decode: decodeUtf8,
  encode: encodeUtf8WithRawMarks,
  keepsAscii: true,
  width: 1,
  byteOrderMark: [0xef, 0xbb, 0xbf],
};

const UTF8: Codec = { ...PLAIN, encode: encodeUtf8 };

/** A character to a byte. Text that holds wider characters goes as UTF-8, so that none is lost. */
const BYTES: Codec = {
  decode: (bytes) => bytes.toString("latin1"),
  encode: (text) => (/[^\x00-\xff]/.test(text) ? PLAIN.encode(text) : Buffer.from(text, "latin1")),
  width: 1,
  byteOrderMark: [],
};

/** What an 8-bit system wrote stays 8-bit for as long as that reads back as the same text. */
const EIGHT_BIT: Codec = {
  ...PLAIN,
  encode: (text) => (UTF8_SEQUENCE.test(text) ? PLAIN : BYTES).encode(text),
};

const UTF16_LOW_FIRST: Codec = {
  decode: (bytes) => swapMarks(bytes.toString("utf16le")),
  encode: (text) => Buffer.from(swapMarks(text), "utf16le"),
  width: 2,
  byteOrderMark: [0xff, 0xfe],
};

const UTF16_HIGH_FIRST: Codec = {
  decode: (bytes) => UTF16_LOW_FIRST.decode(Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16()),
  encode: (text) => UTF16_LOW_FIRST.encode(text).swap16(),
  width: 2,
  byteOrderMark: [0xfe, 0xff],
};

function iconvCodec(name: string): Codec | undefined {
  const iconv = require("iconv-lite") as IconvLite;
  // iconv-lite also lists base64 and hex, and lines of UTF-32 could not be found byte by byte.
  if (/^(BASE64|HEX|UTF32|UCS4)/.test(name) || !iconv.encodingExists(name)) return undefined;
  const decode = (bytes: Buffer) => swapMarks(iconv.decode(bytes, name));
  const encode = (text: string) => iconv.encode(swapMarks(text), name);
  const loses = (text: string) => MARK.test(text) && decode(encode(FM)) !== FM;
  return {
    decode,
    losesMarks: loses,
    encode(text) {
      // A letter that is lost can be seen as "?", but with a mark goes the structure of the record.
      if (!loses(text)) return encode(text);
      throw new FileError(
        Status.FAILED,
        `The encoding ${name} has no character for a mark. Use UTF8, or none`,
      );
    },
    width: 1,
    byteOrderMark: [],
  };
}

/** `name.modes`, in upper case and without the punctuation that names such as UTF-8 are given. */
export function splitEncoding(encoding: string): { name: string; modes: string } {
  const [name = "", modes = ""] = encoding.toUpperCase().split(".");
  return { name: name.replace(/[-_ ]/g, ""), modes };
}

function findCodec(encoding: string): Codec | undefined {
  const { name, modes } = splitEncoding(encoding);
  switch (name) {
    case "":
      return PLAIN;
    case "NULL":
      return BYTES;
    case "UTF8":
      return modes.includes("M") ? PLAIN : UTF8;
    case "UTF16":
    case "UCS2":
      return modes.includes("H") ? UTF16_HIGH_FIRST : UTF16_LOW_FIRST;
    case "UTF16LE":
      return UTF16_LOW_FIRST;
    case "UTF16BE":
      return UTF16_HIGH_FIRST;
    default:
      return iconvCodec(name);
  }
}

export const losesMarks = (text: string, encoding: string): boolean =>
  findCodec(encoding)?.losesMarks?.(text) ?? false;

export const isKnownEncoding = (encoding: string): boolean => findCodec(encoding) !== undefined;

/** How new text is stored under an encoding. */
export function formFor(encoding = ""): TextForm {
  if (encoding === "") return { codec: PLAIN, marked: false };
  const codec = findCodec(encoding);
  if (!codec) throw new FileError(Status.BAD_NAME, `There is no character encoding "${encoding}"`);
  return { codec, marked: splitEncoding(encoding).modes.includes("B") };
}

const hasMarkOf = (codec: Codec, bytes: Buffer): boolean =>
  codec.byteOrderMark.length > 0 && codec.byteOrderMark.every((byte, at) => bytes[at] === byte);

/** FE FF is also a field mark and an item mark, but UTF-16 text comes in pairs of bytes. */
const couldBe = (codec: Codec, bytes: Buffer): boolean =>
  hasMarkOf(codec, bytes) && bytes.length % codec.width === 0;

/** How these bytes are stored. A byte order mark decides if no encoding is named, or with mode A. */
export function formOf(bytes: Buffer, encoding = ""): TextForm {
  const { codec } = formFor(encoding);
  const automatic = encoding === "" || splitEncoding(encoding).modes.includes("A");
  const wide = [UTF16_LOW_FIRST, UTF16_HIGH_FIRST];
  const candidates = automatic ? [PLAIN, ...wide] : codec.width === 2 ? wide : [codec];
  const announced = candidates.find((candidate) => couldBe(candidate, bytes));
  return { codec: announced ?? codec, marked: announced !== undefined };
}

/** The form in which to rewrite a file that has no stated encoding. */
export function formToKeep(bytes: Buffer): TextForm {
  const form = formOf(bytes);
  if (form.marked || isUtf8(bytes)) return form;
  const characters = bytes.toString("latin1");
  const eightBit = WIDE_OR_ACCENTED.test(characters) && !UTF8_SEQUENCE.test(characters);
  return eightBit ? { codec: EIGHT_BIT, marked: false } : form;
}

export function encodeAs({ codec, marked }: TextForm, text: string): Buffer {
  const bytes = codec.encode(text);
  return marked ? Buffer.concat([Buffer.from(codec.byteOrderMark), bytes]) : bytes;
}

/** Drops a byte order mark, and leaves line ends as they are. An unknown encoding throws a FileError. */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const { codec, marked } = formOf(buffer, encoding);
  return codec.decode(marked ? buffer.subarray(codec.byteOrderMark.length) : buffer);
}

export const encodeText = (text: string, encoding?: string): Buffer => encodeAs(formFor(encoding), text);
