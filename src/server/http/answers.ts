// Checks what a handler has given, and turns it into bytes.
import { encodeText, isKnownEncoding, losesMarks } from "../../values/characters/encodings";
import { FM, swapMarks } from "../../values/marks";
import type { Answer, Pairs } from "./messages";
import { headerOf, isTextual, parameterOf } from "./request-text";
import { Refusal, standardAnswer } from "./statuses";

const DEFAULT_TYPE = "text/html";
const MAX_BODY_CHARACTERS = 64 * 2 ** 20;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL_OR_MARK = /[\x00-\x08\x0a-\x1f\x7f\xfb-\xff]/;
/** How the message is carried is the server's business. */
const FRAMING = /^(content-length|transfer-encoding|connection|keep-alive|trailer|upgrade)$/i;
const NOT_ASCII = /[^\x00-\x7f]/;
/** The displaced letters stand for bytes 251 to 255, as they do in a request. */
const NOT_BYTE = /[^\x00-\xff\uf8fb-\uf8ff]/;

const fault = (what: string, text: string, why: string): Refusal =>
  new Refusal(500, `The handler's ${what} "${swapMarks(text.slice(0, 60))}" ${why}`);

function statusOf(text: string): number {
  if (text === "" || text === "0") return 200;
  if (/^[2-5]\d\d$/.test(text)) return Number(text);
  throw fault("status", text, "is not from 200 to 599");
}

const textBytes = (text: string, charset?: string): string =>
  charset === undefined && !NOT_ASCII.test(text) ? text : encodeText(text, charset).toString("latin1");

function checkHeaders(given: Pairs): Pairs {
  const headers: Pairs = [];
  for (let at = 0; at < given.length; at += 2) {
    const [name, value] = [given[at]!.trim(), given[at + 1]!];
    if (!HEADER_NAME.test(name)) throw fault("header", name, "does not have a valid name");
    if (CONTROL_OR_MARK.test(value)) throw fault("header", name, "holds a control character or a mark");
    if (!FRAMING.test(name)) headers.push(name, textBytes(value.trim()));
  }
  return headers;
}

function bodyBytes(content: string, type: string): string {
  if (content.length > MAX_BODY_CHARACTERS)
    throw new Refusal(500, `The handler's content is longer than ${MAX_BODY_CHARACTERS} characters`);
  if (!isTextual(type) && !NOT_BYTE.test(content)) return Buffer.from(content, "latin1").toString("latin1");
  const charset = parameterOf(type, "charset");
  if (charset === undefined || /^UTF-?8$/i.test(charset)) return textBytes(content);
  if (!isKnownEncoding(charset)) throw fault("charset", charset, "is not known");
  // A page is only shown, so a mark is no reason to refuse it.
  return textBytes(losesMarks(content, charset) ? content.replace(/[\xfb-\xff]/g, "?") : content, charset);
}

/** @param options.lines Whether the fields of text content are its lines. */
export function makeAnswer(
  statusText: string,
  given: Pairs,
  content: string,
  { lines }: { lines: boolean },
): Answer {
  const status = statusOf(statusText);
  const all = checkHeaders(given);
  const type = headerOf(all, "content-type") || DEFAULT_TYPE;
  const headers = all.filter((_, at) => all[at & ~1]!.toLowerCase() !== "content-type");
  if (status >= 400 && content === "") {
    const standard = standardAnswer(status);
    return { ...standard, headers: [...headers, ...standard.headers.slice(0, 2)] };
  }
  headers.push("Content-Type", /^text\/[^;]*$/i.test(type) ? `${type}; charset=utf-8` : type);
  const body = bodyBytes(lines && isTextual(type) ? content.replaceAll(FM, "\r\n") : content, type);
  return { status, headers, body };
}
