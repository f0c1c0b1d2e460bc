// Functions of the structure of a dynamic array.
import { delimitedPart } from "../arrays/dynamic-array";
import { Translation } from "../characters/translate";
import { FM, FM_CODE, IM, SM, SM_CODE, TM, VM, VM_CODE } from "../marks";
import { trimEnd } from "./trim";

const LOWER_MARKS = TM + SM + VM + FM;
const HIGHER_MARKS = SM + VM + FM + IM;

const RAISING = new Translation(LOWER_MARKS, HIGHER_MARKS);
const LOWERING = new Translation(HIGHER_MARKS, LOWER_MARKS);

export const raiseMarks = (text: string): string => RAISING.apply(text);
export const lowerMarks = (text: string): string => LOWERING.apply(text);

/** Changes each part, then drops the null ones at the end. */
const cropParts = (text: string, mark: number, change: (part: string) => string): string =>
  trimEnd(text.split(String.fromCharCode(mark)).map(change).join(String.fromCharCode(mark)), mark);

/** CROP() */
export const crop = (text: string): string =>
  cropParts(text, FM_CODE, (field) => cropParts(field, VM_CODE, (value) => trimEnd(value, SM_CODE)));

/** VSLICE(). A position below one gives the whole array. */
export const valueSlice = (text: string, position: number): string =>
  position < 1 ? text : cropParts(text, FM_CODE, (field) => delimitedPart(field, VM, position));
