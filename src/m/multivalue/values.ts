// Values as they pass between the two languages. Text is UTF-8 in M, and the marks are the bytes 251 to 255, which
// UTF-8 never uses. So a record is the same bytes in either of M's modes.
import { formFor } from "../../values/characters/encodings";
import type { Scalar } from "../../values/value";
import { fromDouble } from "../values/decimal";
import { isAscii, isBadCharacter, splitCharacters } from "../values/utf8";
import { checkLength, type Key, toKey, toText, type Value } from "../values/value";

/** A subscript's bytes that are not UTF-8 come out this much higher, so that the same subscript can go back in. */
const DISPLACEMENT = 0xf700;
const DISPLACED = /([\uf780-\uf7fa])/;

export function textToM(text: string): string {
  const bytes = isAscii(text) ? text : formFor().codec.encode(text).toString("latin1");
  checkLength(bytes.length);
  return bytes;
}

/** A byte that is not UTF-8 is read as Latin-1. */
export function textFromM(value: Value): string {
  const bytes = toText(value);
  return isAscii(bytes) ? bytes : formFor().codec.decode(Buffer.from(bytes, "latin1"));
}

export function toM(scalar: Scalar): Value {
  if (typeof scalar === "string") return textToM(scalar);
  return Number.isSafeInteger(scalar) ? scalar + 0 : fromDouble(scalar);
}

/** A fraction goes as its digits, all of which a double might not hold. */
export const fromM = (value: Value): Scalar => (typeof value === "number" ? value : textFromM(value));

export function keyToM(scalar: Scalar): Key {
  if (typeof scalar === "number") return toM(scalar);
  const parts = scalar.split(DISPLACED);
  return toKey(
    parts
      .map((part, at) => (at % 2 ? String.fromCharCode(part.charCodeAt(0) - DISPLACEMENT) : textToM(part)))
      .join(""),
  );
}

export function keyFromM(key: Key): Scalar {
  if (typeof key !== "string" || isAscii(key)) return fromM(key);
  const shown = (character: string) =>
    isBadCharacter(character) && character < "\xfb"
      ? String.fromCharCode(DISPLACEMENT + character.charCodeAt(0))
      : textFromM(character);
  return splitCharacters(key).map(shown).join("");
}
