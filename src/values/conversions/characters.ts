// The MC conversions that change case or pick out kinds of character. They are the same in both directions.
import { isAsciiLetter, isDigit, isLetter } from "../characters/character-class";
import { SCRATCH, SCRATCH_SIZE } from "../characters/code-units";
import { downcase, upcase } from "../characters/letter-case";
import { inRuns, PACKED_LENGTH, packedOnto } from "../memory";
import { type Converter, textConverter } from "./context";

const isAlphanumeric = (code: number): boolean => isDigit(code) || isLetter(code);

const CLASSES = new Map([
  ["A", isLetter],
  ["N", isDigit],
  ["AN", isAlphanumeric],
]);

const UNPRINTABLE = /[\x00-\x1f\x7f-\xff]/g;

function keepOnly(text: string, inClass: (code: number) => boolean, wanted: boolean): string {
  let kept = "";
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (inClass(text.charCodeAt(at)) === wanted) continue;
    if (at > start) kept += text.slice(start, at);
    start = at + 1;
  }
  return kept + text.slice(start);
}

const SPACE = 32;

/** Gives undefined for text that is long or not ASCII. */
function capitaliseAscii(text: string, onlyAfterSpace: boolean): string | undefined {
  if (text.length > SCRATCH_SIZE) return undefined;
  const { units } = SCRATCH;
  let startsWord = true;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127) return undefined;
    const isAlphabetic = isAsciiLetter(code);
    units[at] = !isAlphabetic ? code : startsWord ? code & ~32 : code | 32;
    startsWord = onlyAfterSpace ? code === SPACE : !isAlphabetic;
  }
  return SCRATCH.text(text.length);
}

function capitalise(text: string, onlyAfterSpace: boolean): string {
  const upper = upcase(text);
  const lower = downcase(text);
  let done = "";
  let result = "";
  for (let at = 0; at < text.length; at++) {
    const startsWord =
      at === 0 || (onlyAfterSpace ? text[at - 1] === " " : !isLetter(text.charCodeAt(at - 1)));
    result += startsWord ? upper[at] : lower[at];
    if (result.length > PACKED_LENGTH) [done, result] = [packedOnto(done, result), ""];
  }
  return done + result;
}

const titleCase = textConverter((text, context) => {
  const onlyAfterSpace = context.option("SPACE.MCT");
  return capitaliseAscii(text, onlyAfterSpace) ?? capitalise(text, onlyAfterSpace);
});

/** As in QM, an MC code that is not known leaves the data alone. */
export function characterConversion(code: string): Converter {
  const options = code.slice(2).toUpperCase();
  if (options.startsWith("U")) return textConverter(upcase);
  if (options.startsWith("L")) return textConverter(downcase);
  if (options === "T") return titleCase;
  if (options === "P") return textConverter((text) => text.replace(UNPRINTABLE, "."));
  const wanted = !options.startsWith("/");
  const inClass = CLASSES.get(wanted ? options : options.slice(1));
  return inClass
    ? textConverter((text) => inRuns(text, (run) => keepOnly(run, inClass, wanted)))
    : (value) => value;
}
