// Functions of the structure of a dynamic array.
import { delimitedPart, endOfPart } from "../arrays/dynamic-array";
import { Translation } from "../characters/translate";
import { FM, IM, SM, SM_CODE, TM, VM } from "../marks";
import { trimEnd } from "./trim";

const LOWER_MARKS = TM + SM + VM + FM;
const HIGHER_MARKS = SM + VM + FM + IM;

const RAISING = new Translation(LOWER_MARKS, HIGHER_MARKS);
const LOWERING = new Translation(HIGHER_MARKS, LOWER_MARKS);

export const raiseMarks = (text: string): string => RAISING.apply(text);
export const lowerMarks = (text: string): string => LOWERING.apply(text);

/** Changes each part, then drops the null ones at the end. */
function cropParts(text: string, mark: string, change: (part: string) => string): string {
  let result = "";
  let marks = "";
  for (let start = 0, end; start <= text.length; start = end + 1, marks += mark) {
    end = endOfPart(text, mark, start, text.length);
    const part = change(text.slice(start, end));
    if (part === "") continue;
    result += marks + part;
    marks = "";
  }
  return result;
}

/** CROP() */
export const crop = (text: string): string =>
  cropParts(text, FM, (field) => cropParts(field, VM, (value) => trimEnd(value, SM_CODE)));

/** VSLICE(). A position below one gives the whole array. */
export const valueSlice = (text: string, position: number): string =>
  position < 1 ? text : cropParts(text, FM, (field) => delimitedPart(field, VM, position));
