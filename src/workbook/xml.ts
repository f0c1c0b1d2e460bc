// The XML of a workbook's parts.
import { CommandError } from "../errors/command-error";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace's prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  close?(name: string): void;
  /** Its entities are decoded. An element's text may come in pieces. */
  text?(text: string): void;
}

/** The parser keeps what it has not finished with, so one endless tag would fill memory. */
const MAX_TOKEN_LENGTH = 4 * 2 ** 20;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** With the underscore of what would be read as an escape, and halves of characters. */
const NEEDS_ESCAPE = /[&<>"\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\dA-Fa-f]{4})|\p{Cs}/gu;

export const damaged = (cause: string): CommandError => new CommandError(`The workbook is damaged: ${cause}`);

/** A workbook writes what XML cannot hold as _x000D_. */
export const unescapeText = (text: string): string =>
  text.includes("_x")
    ? text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;

export const escapeText = (text: string): string =>
  text.replace(NEEDS_ESCAPE, (character) => {
    const name = Object.keys(ENTITIES).find((name) => ENTITIES[name] === character);
    return name ? `&${name};` : `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
  });

const localName = (name: string): string => (name.includes(":") ? name.slice(name.indexOf(":") + 1) : name);

/** Pauses after each piece, so that the caller can pass on what the handler has gathered. */
export function* parseXml(part: string, pieces: Iterable<string>, handler: XmlHandler): Iterable<void> {
  const { SaxesParser } = require("saxes") as typeof import("saxes");
  const parser = new SaxesParser({ xmlns: false, position: false });
  let unfinished = 0;
  parser.on("opentag", ({ name, attributes }) => {
    unfinished = 0;
    handler.open?.(localName(name), attributes);
  });
  parser.on("closetag", ({ name }) => handler.close?.(localName(name)));
  for (const event of ["text", "cdata"] as const) parser.on(event, (text) => handler.text?.(text));
  parser.on("error", ({ message }) => {
    throw damaged(`${part} is not sound XML: ${message}`);
  });
  for (const piece of pieces) {
    if (unfinished > MAX_TOKEN_LENGTH) throw damaged(`${part} has a text that is longer than any cell`);
    unfinished += piece.length;
    parser.write(piece);
    yield;
  }
  parser.close();
  yield;
}
