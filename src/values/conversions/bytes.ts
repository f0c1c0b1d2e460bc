// Conversions to and from strings of bytes: B64, BS, and the packed numbers IS, IL and IF.
import { encodeText } from "../characters/encodings";
import { parsePaddedNumber, truncate } from "../numbers";
import { type Converter, textConverter } from "./context";

const BEYOND_BYTE = /[^\x00-\xff]/;

export const isByteString = (text: string): boolean => !BEYOND_BYTE.test(text);

/** A byte for each character. Text that has characters too big for that is taken as UTF-8. */
export const toBytes = (text: string): Buffer =>
  isByteString(text) ? Buffer.from(text, "latin1") : encodeText(text);

export const base64Output: Converter = textConverter((text) => toBytes(text).toString("base64"));

export const base64Input: Converter = textConverter((text) =>
  Buffer.from(text.replace(/[^\w+/=-]/g, ""), "base64").toString("latin1"),
);

const PACKED_CODE = /^I([SLF])([HL]|$)/i;

/** BS{H|L} gives each character as two bytes. Like the packed numbers, it puts the low byte first by default. */
export function byteStringOutput(code: string): Converter {
  const highFirst = /^BSH/i.test(code);
  return textConverter((text) => {
    const bytes = Buffer.from(text, "utf16le");
    return (highFirst ? bytes.swap16() : bytes).toString("latin1");
  });
}

export function byteStringInput(code: string): Converter {
  const highFirst = /^BSH/i.test(code);
  return textConverter((text, context) => {
    if (text.length % 2 !== 0 || !isByteString(text)) return context.reject();
    const bytes = Buffer.from(text, "latin1");
    return (highFirst ? bytes.swap16() : bytes).toString("utf16le");
  });
}

function parsePackedCode(code: string): { size: number; highFirst: boolean } | undefined {
  const [, type, order] = PACKED_CODE.exec(code.toUpperCase()) ?? [];
  return type ? { size: type === "S" ? 2 : type === "L" ? 4 : 8, highFirst: order === "H" } : undefined;
}

export function packedOutput(code: string): Converter | undefined {
  const packed = parsePackedCode(code);
  if (!packed) return undefined;
  const { size, highFirst } = packed;
  return textConverter((text, context) => {
    if (text === "") return "";
    if (text.length !== size || !isByteString(text)) return context.keep(text);
    const bytes = Buffer.from(text, "latin1");
    if (highFirst) bytes.reverse();
    const number = size === 8 ? bytes.readDoubleLE() : bytes.readIntLE(0, size);
    return Number.isFinite(number) ? number : context.keep(text);
  });
}

export function packedInput(code: string): Converter | undefined {
  const packed = parsePackedCode(code);
  if (!packed) return undefined;
  const { size, highFirst } = packed;
  return (value, context) => {
    const number = typeof value === "number" ? value : value === "" ? 0 : parsePaddedNumber(value);
    if (number === undefined) return context.reject();
    const bytes = Buffer.alloc(8);
    if (size === 8) bytes.writeDoubleLE(number);
    else bytes.writeInt32LE(truncate(number) | 0);
    const kept = bytes.subarray(0, size);
    return (highFirst ? kept.reverse() : kept).toString("latin1");
  };
}
