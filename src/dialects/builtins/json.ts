// JSON as the vendors write it: with names in the order that they were added.
import { buildJson } from "../../values/collections/builder";
import {
  Collection,
  CollectionArray,
  Container,
  JsonLiteral,
  MAX_COLLECTION_DEPTH,
} from "../../values/collections/collection";
import { programError } from "../../errors/errors";
import { tidyNumber } from "../../builtins/collections/json";
import type { Value } from "../../values/value";

export const namesOf = (container: Container): string[] =>
  container instanceof Collection ? container.namesAsAdded() : container.names();

export const jsonLiteral = (word: "true" | "false" | "null"): JsonLiteral =>
  new JsonLiteral(word, { true: 1, false: 0, null: "" }[word]);

export type JsonType = "object" | "array" | "string" | "number" | "true" | "false" | "null";

export function jsonTypeOf(value: Value): JsonType {
  if (value instanceof Container) return value instanceof Collection ? "object" : "array";
  if (!(value instanceof JsonLiteral)) return typeof value === "number" ? "number" : "string";
  return value.json === "true" || value.json === "false" || value.json === "null" ? value.json : "number";
}

export interface Layout {
  indent: string;
  newline: string;
  afterName: string;
  /** An array's items stay on one line. */
  flatArrays?: boolean;
}

export const COMPACT: Layout = { indent: "", newline: "", afterName: "" };

const leaf = (value: Value): string => buildJson(new CollectionArray([value]), 1, tidyNumber).slice(1, -1);

export function writeJson(value: Value, layout: Layout, depth = 0): string {
  if (!(value instanceof Container))
    return leaf(typeof value === "object" && !(value instanceof JsonLiteral) ? jsonLiteral("null") : value);
  if (depth > MAX_COLLECTION_DEPTH)
    throw programError("DATATYPE.INVALID", "An object that holds itself has no JSON");
  const isObject = value instanceof Collection;
  const parts = namesOf(value).map(
    (name) =>
      (isObject ? `${leaf(name)}:${layout.afterName}` : "") + writeJson(value.get(name)!, layout, depth + 1),
  );
  if (!isObject && layout.flatArrays) return `[${parts.join(", ")}]`;
  const lineAt = (level: number) => layout.newline + layout.indent.repeat(level);
  const inner =
    parts.length === 0 ? "" : `${parts.map((part) => lineAt(depth + 1) + part).join(",")}${lineAt(depth)}`;
  return isObject ? `{${inner}}` : `[${inner}]`;
}

export function cloneOf(value: Value, depth = 0): Value {
  if (!(value instanceof Container)) return value;
  if (depth > MAX_COLLECTION_DEPTH)
    throw programError("DATATYPE.INVALID", "An object that holds itself cannot be copied");
  const copy = value instanceof Collection ? new Collection() : new CollectionArray();
  for (const name of namesOf(value)) copy.set(name, cloneOf(value.get(name)!, depth + 1));
  return copy;
}
