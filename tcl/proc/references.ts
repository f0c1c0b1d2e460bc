// References to buffers: %n input, #n output, &b.n file buffer, &n fast buffer, !n select list.
import { iconv, oconv } from "../../src/session/conversions/convert";
import { splitOn } from "../../src/values/marks";
import { BadLine, checkPosition, setElement } from "./buffers";
import type { Proc } from "./state";

/** Its last number may itself be a reference, as in %%2 or &1.%3. */
export const REFERENCE = String.raw`(?:[%#!]|&(?:\d\.)?){1,8}\d+`;
const QUOTED = String.raw`"[^"]*"|'[^']*'|\\[^\\]*\\`;
/** ;code; is an input conversion and :code: an output one. */
const CONVERSION = String.raw`;[^;]+;|:[^:]+:`;
export const VALUE = String.raw`(?:${QUOTED}|${REFERENCE})(?:${CONVERSION})?`;

const WHOLE_VALUE = new RegExp(`^(${QUOTED}|${REFERENCE})(${CONVERSION})?$`);

export interface Place {
  /** "%", "#", "!", "&" or "&n." */
  buffer: string;
  position: number;
}

export function placeOf(proc: Proc, reference: string): Place {
  const [, buffer = "", inner = ""] = /^(&\d\.|.)(.*)/.exec(reference)!;
  const position = /^\d/.test(inner) ? inner : readPlace(proc, placeOf(proc, inner));
  if (!/^\d+$/.test(position)) throw new BadLine(`Indirect reference failed: ${reference}`);
  return { buffer, position: checkPosition(Number(position)) };
}

const fileBufferOf = (proc: Proc, buffer: string) => proc.fileBuffer(Number(buffer[1] ?? 0));

export function readPlace(proc: Proc, { buffer, position }: Place): string {
  if (buffer === "%") return position === 0 ? proc.primary.text : proc.primary.parameter(position);
  if (buffer === "#") return proc.output.split(proc.delimiter)[position - 1] ?? "";
  if (buffer === "!") return proc.session.lists.next(position) ?? "";
  const { id, fields } = fileBufferOf(proc, buffer);
  return position === 0 ? id : (fields[position - 1] ?? "");
}

export function writePlace(proc: Proc, { buffer, position }: Place, value: string): void {
  if (buffer === "!") throw new BadLine("A select list cannot be assigned to");
  if (buffer === "%") setElement(proc.primary.parameters, position, value);
  else if (buffer === "#") {
    const parameters = splitOn(proc.output, proc.delimiter);
    setElement(parameters, position, value);
    proc.output = parameters.join(proc.delimiter);
  } else if (position === 0) fileBufferOf(proc, buffer).id = value;
  else setElement(fileBufferOf(proc, buffer).fields, position, value);
}

/** Empties a buffer from a place on. */
export function truncateAt(proc: Proc, { buffer, position }: Place): void {
  const kept = Math.max(position - 1, 0);
  if (buffer === "%") proc.primary.parameters.splice(kept);
  else if (buffer === "#")
    proc.output = proc.output.split(proc.delimiter).slice(0, kept).join(proc.delimiter);
  else if (buffer !== "!") fileBufferOf(proc, buffer).fields.splice(kept);
}

/** The value of a quoted string or a reference, after any conversion. Undefined for other text. */
function valueOf(proc: Proc, text: string): string | undefined {
  const [, source, conversion] = WHOLE_VALUE.exec(text) ?? [];
  if (source === undefined) return undefined;
  const value = /^["'\\]/.test(source) ? source.slice(1, -1) : readPlace(proc, placeOf(proc, source));
  if (conversion === undefined) return value;
  return `${(conversion[0] === ";" ? iconv : oconv)(proc.session, value, conversion.slice(1, -1))}`;
}

export const valueOrText = (proc: Proc, text: string): string => valueOf(proc, text) ?? text;

/** In H and IH, quotes are part of the text, and only PQN knows references. */
export const referenceOrText = (proc: Proc, text: string): string =>
  proc.type === "PQN" && /^[%#&!]/.test(text) ? valueOrText(proc, text) : text;

/** As valueOf, or the character that In gives in decimal or Xn in hexadecimal. */
export function elementValue(proc: Proc, text: string): string {
  const code = /^I\d{1,3}$/i.test(text)
    ? Number(text.slice(1))
    : /^X[\dA-F]{1,2}$/i.test(text) && parseInt(text.slice(1), 16);
  const value = code === false ? valueOf(proc, text) : String.fromCharCode(code);
  if (value === undefined) throw new BadLine();
  return value;
}

const LIST_PIECE = new RegExp(String.raw`${VALUE}|\([^()]*\)|.`, "gs");

/** Splits at a separator that is outside quotes, brackets and conversions. */
export function splitList(list: string, separator = ","): string[] {
  const elements = [""];
  for (const [piece] of list.matchAll(LIST_PIECE)) {
    if (piece === separator) elements.push("");
    else elements[elements.length - 1] += piece;
  }
  return elements.map((element) => element.trim());
}
