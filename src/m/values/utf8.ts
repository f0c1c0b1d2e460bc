// Strings in M are bytes. In UTF-8 mode the standard functions take them apart into characters.
import { fail } from "../errors/m-error";

const NOT_ASCII = /[^\x00-\x7f]/;
const CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[^]/g;

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

/** JavaScript text as the bytes of its UTF-8. */
export const toBytes = (text: string): string =>
  isAscii(text) ? text : Buffer.from(text).toString("latin1");

/** Bytes as JavaScript text, for a file name or a message. */
export const fromBytes = (bytes: string): string =>
  isAscii(bytes) ? bytes : Buffer.from(bytes, "latin1").toString();

/** The bytes of each character. A byte that belongs to none stands alone. */
export const splitCharacters = (bytes: string): string[] => bytes.match(CHARACTER) ?? [];

export const isBadCharacter = (character: string): boolean => character.length === 1 && character >= "\x80";

export function checkCharacters(characters: readonly string[]): void {
  const bad = characters.find(isBadCharacter);
  if (bad) fail("BADCHAR", `$ZCHAR(${bad.charCodeAt(0)})`);
}

/** Gives -1 for a byte that is no character. */
export const codePointOf = (character: string): number =>
  isBadCharacter(character) ? -1 : fromBytes(character).codePointAt(0)!;

/** Surrogates and Unicode's non-characters are not. */
export const isCodePoint = (code: number): boolean =>
  code <= 0x10ffff &&
  (code < 0xd800 || code > 0xdfff) &&
  (code < 0xfdd0 || code > 0xfdef) &&
  (code & 0xfffe) !== 0xfffe;

/** How many bytes the character that starts with this byte should have. */
export const sequenceLength = (lead: number): number =>
  lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
