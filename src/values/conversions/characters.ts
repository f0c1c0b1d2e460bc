// The MC conversions that change case or pick out kinds of character. They are the same in both directions.
import { isDigit, isLetter } from "../characters/character-class";
import { downcase, upcase } from "../characters/letter-case";
import { type ConversionContext, type Converter, textConverter } from "./context";

const isAlphanumeric = (code: number): boolean => isDigit(code) || isLetter(code);

const CLASSES = new Map([
  ["A", isLetter],
  ["N", isDigit],
  ["AN", isAlphanumeric],
]);

const UNPRINTABLE = /[\x00-\x1f\x7f-\xff]/g;

function keepOnly(text: string, inClass: (code: number) => boolean, wanted: boolean): string {
  let kept = "";
  for (let at = 0; at < text.length; at++) if (inClass(text.charCodeAt(at)) === wanted) kept += text[at];
  return kept;
}

function capitalise(text: string, context: ConversionContext): string {
  const onlyAfterSpace = context.option("SPACE.MCT");
  const upper = upcase(text);
  const lower = downcase(text);
  let result = "";
  for (let at = 0; at < text.length; at++) {
    const startsWord =
      at === 0 || (onlyAfterSpace ? text[at - 1] === " " : !isLetter(text.charCodeAt(at - 1)));
    result += startsWord ? upper[at] : lower[at];
  }
  return result;
}

/** As in QM, an MC code that is not known leaves the data alone. */
export function characterConversion(code: string): Converter {
  const options = code.slice(2).toUpperCase();
  if (options.startsWith("U")) return textConverter(upcase);
  if (options.startsWith("L")) return textConverter(downcase);
  if (options === "T") return textConverter(capitalise);
  if (options === "P") return textConverter((text) => text.replace(UNPRINTABLE, "."));
  const wanted = !options.startsWith("/");
  const inClass = CLASSES.get(wanted ? options : options.slice(1));
  return inClass ? textConverter((text) => keepOnly(text, inClass, wanted)) : (value) => value;
}
