// A collection to JSON, with no white space and with names in order.
import { swapMarks } from "../marks";
import { parseNumber } from "../numbers";
import { addDecimals } from "../text/decimals";
import type { Value } from "../value";
import { Collection, Container, JsonLiteral, MAX_COLLECTION_DEPTH } from "./collection";

/** The JB$ names in KEYS.H. */
const BuildMode = {
  INVALID: 1,
  NULL: 2,
  NUM: 4,
  SQUOTE_NAME: 8,
  NOQUOTE_NAME: 16,
  SQUOTE_VALUE: 32,
  NOQUOTE_VALUE: 64,
} as const;

/** Its message says what could not be built. */
export class NoJsonForm extends Error {}

/** Marks are written as escapes of the characters that stand for them outside, so the JSON holds none. */
const escape = (text: string): string =>
  JSON.stringify(text)
    .slice(1, -1)
    .replace(/[\xfb-\xff]/g, (mark) => `\\u${swapMarks(mark).charCodeAt(0).toString(16)}`);

function quote(text: string, single: number, bare: number): string {
  const escaped = escape(text);
  return bare ? escaped : single ? `'${escaped.replaceAll("'", "\\'")}'` : `"${escaped}"`;
}

/** @param writeNumber How a finite number is written. */
export function buildJson(root: Container, modes: number, writeNumber: (number: number) => string): string {
  function string(text: string): string {
    if (modes & BuildMode.NULL && text === "") return "null";
    // Adding zero spells "+007.50" as JSON must, and keeps every digit.
    if (modes & BuildMode.NUM && parseNumber(text) !== undefined) return addDecimals(text, "0");
    return quote(text, modes & BuildMode.SQUOTE_VALUE, modes & BuildMode.NOQUOTE_VALUE);
  }

  function container(from: Container, depth: number): string {
    if (depth > MAX_COLLECTION_DEPTH) {
      throw new NoJsonForm(`a collection that holds itself or is over ${MAX_COLLECTION_DEPTH} levels deep`);
    }
    const built = (name: string) => element(from.get(name)!, depth);
    if (!(from instanceof Collection)) return `[${from.names().map(built).join(",")}]`;
    const member = (name: string) =>
      `${quote(name, modes & BuildMode.SQUOTE_NAME, modes & BuildMode.NOQUOTE_NAME)}:${built(name)}`;
    return `{${from.names().map(member).join(",")}}`;
  }

  function element(value: Value, depth: number): string {
    if (typeof value === "string") return string(value);
    if (typeof value === "number" && Number.isFinite(value)) return writeNumber(value);
    if (value instanceof JsonLiteral) return value.json;
    if (value instanceof Container) return container(value, depth + 1);
    if (modes & BuildMode.INVALID) return "null";
    throw new NoJsonForm(
      typeof value === "number" ? "a number that is not finite" : `this ${value.typeName}`,
    );
  }

  return container(root, 1);
}
