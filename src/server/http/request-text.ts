// The text of a request, made fit for a program. Whatever the client sends, none of it becomes a mark.
import { decodeText, isKnownEncoding } from "../../values/characters/encodings";
import { FM, swapMarks, VM } from "../../values/marks";
import type { Call, Pairs, Part } from "./messages";
import { Refusal } from "./statuses";

export const MAX_PARAMETERS = 10_000;
const FORM = /^application\/x-www-form-urlencoded\b/i;
const NOT_ASCII = /[^\x00-\x7f]/;

/** Unicode as internal text. The five private characters that would be marks cannot be kept. */
export const asText = (text: string): string =>
  NOT_ASCII.test(text) ? swapMarks(text.replace(/[\uf8fb-\uf8ff]/g, "\ufffd")) : text;

/** Bytes as internal text. Those that are not UTF-8 are read as Latin-1. */
export function decodeBytes(bytes: string, charset = "UTF8"): string {
  if (charset === "UTF8" && !NOT_ASCII.test(bytes)) return bytes;
  if (!isKnownEncoding(charset)) throw new Refusal(415, `There is no character encoding "${charset}"`);
  const unmarked = bytes.replace(/\xef\xa3[\xbb-\xbf]/g, (found) =>
    /^UTF-?8$/i.test(charset) ? "\xef\xbf\xbd" : found,
  );
  return decodeText(Buffer.from(unmarked, "latin1"), charset).replace(/[\xfb-\xff]+/g, swapMarks);
}

export const isTextual = (type: string): boolean =>
  /^text\/|^[^;]*\b(json|xml|javascript|x-www-form-urlencoded)\b|;\s*charset=/i.test(type);

export const isJson = (type: string): boolean => /^application\/([\w.-]+\+)?json\b/i.test(type);

/** The value of `name=value` in a header such as Content-Type. */
export function parameterOf(header: string, name: string): string | undefined {
  if (!header.includes("=")) return undefined;
  const [, quoted, bare] = new RegExp(`;\\s*${name}=(?:"([^"]*)"|([^;\\s]+))`, "i").exec(header) ?? [];
  return quoted ?? bare;
}

/** @param name In lower case. */
function headerValues(headers: Pairs, name: string): string[] {
  const values: string[] = [];
  for (let at = 0; at < headers.length; at += 2) {
    if (headers[at]!.length === name.length && headers[at]!.toLowerCase() === name)
      values.push(headers[at + 1]!);
  }
  return values;
}

export const headerOf = (headers: Pairs, name: string): string => headerValues(headers, name)[0] ?? "";

export function splitAt(text: string, delimiter: string): [before: string, after: string] {
  const at = text.indexOf(delimiter);
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + delimiter.length)];
}

/** Names in field 1, and their values in field 2. */
export function associate(pairs: Pairs, decode: (text: string) => string = String): string {
  if (pairs.length === 0) return "";
  let names = decode(pairs[0]!);
  let values = decode(pairs[1]!);
  for (let at = 2; at < pairs.length; at += 2) {
    names += VM + decode(pairs[at]!);
    values += VM + decode(pairs[at + 1]!);
  }
  return names + FM + values;
}

const percentDecode = (text: string): string =>
  text.replace(/\+|%[\da-f]{2}/gi, (code) =>
    code === "+" ? " " : String.fromCharCode(parseInt(code.slice(1), 16)),
  );

export const tooManyParameters = (): Refusal =>
  new Refusal(413, `The request has more than ${MAX_PARAMETERS} parameters`);

function partsOf(text: string, delimiter: string): string[] {
  const parts = text.split(delimiter, MAX_PARAMETERS + 1);
  if (parts.length <= MAX_PARAMETERS) return parts;
  throw tooManyParameters();
}

export function parseQuery(query: string, charset?: string): Pairs {
  if (query === "") return [];
  return partsOf(query, "&")
    .flatMap((pair) => (pair === "" ? [] : splitAt(pair, "=")))
    .map((text) => decodeBytes(percentDecode(text), charset));
}

export const parseCookies = (headers: Pairs): Pairs =>
  headerValues(headers, "cookie")
    .flatMap((header) => header.split(";"))
    .flatMap((cookie) => (cookie.trim() === "" ? [] : splitAt(cookie, "=")))
    .map((text) => decodeBytes(text).trim());

/** A body that is not text has a character for each byte, with the displaced letters for bytes 251 to 255. */
export function bodyText(body: string, type: string): string {
  if (type !== "" && !isTextual(type)) return swapMarks(body);
  const text = decodeBytes(body, parameterOf(type, "charset"));
  // JPARSE() would make marks of these escapes.
  return isJson(type)
    ? text.replace(/\\\\|\\uf8f[b-f]/gi, (found) => (found[1] === "u" ? "\\ufffd" : found))
    : text;
}

export interface Form {
  fields: Pairs;
  /** For a multipart form: beside each field, the name of the file that it holds, if any. */
  fileNames?: string[];
}

function formOfParts(parts: Part[]): Form {
  const fields = parts.flatMap(({ name, fileName, bytes }) => [
    asText(name),
    fileName === undefined ? decodeBytes(bytes) : swapMarks(bytes),
  ]);
  return { fields, fileNames: parts.map(({ fileName }) => asText(fileName ?? "")) };
}

export function parseForm({ body, parts }: Call, type: string): Form {
  if (parts) return formOfParts(parts);
  return { fields: FORM.test(type) ? parseQuery(body, parameterOf(type, "charset")) : [] };
}
