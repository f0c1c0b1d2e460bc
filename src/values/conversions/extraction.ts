// Conversions that take part of the data: groups, characters, and a field, value or subvalue.
import { extract } from "../arrays/dynamic-array";
import { field } from "../text/fields";
import { type CodeParser, textConverter } from "./context";

/** G{skip}delimiter count */
export const groupExtraction: CodeParser = (code) => {
  const [, skipped, delimiter, taken] = /^G(\d*)(\D)(\d+)/i.exec(code) ?? [];
  const skip = Number(skipped);
  const count = Number(taken);
  if (!delimiter || count === 0) return undefined;
  return textConverter((text) => field(text, delimiter, skip + 1, count));
};

/** Tstart,length, or Tlength for the last characters. */
export const textExtraction: CodeParser = (code) => {
  const [, first, second] = /^T(\d+)(?:,(\d+))?$/i.exec(code) ?? [];
  if (!first) return undefined;
  const length = Number(second ?? first);
  if (!second) return textConverter((text) => text.slice(Math.max(text.length - length, 0)));
  const start = Math.max(Number(first) - 1, 0);
  return textConverter((text) => text.slice(start, start + length));
};

/** <field{,value{,subvalue}}> */
export const fieldExtraction: CodeParser = (code) => {
  const [, position, value = 0, subvalue = 0] = /^<(\d+)(?:,(\d+)(?:,(\d+))?)?>$/.exec(code) ?? [];
  if (!position) return undefined;
  return textConverter((text) => extract(text, Number(position) || 1, Number(value), Number(subvalue)));
};
