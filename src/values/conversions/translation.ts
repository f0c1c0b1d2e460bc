// Tfile;action{value};input field;output field looks the data up as a record id.
import { Status } from "../../errors/status";
import { extract } from "../arrays/dynamic-array";
import { mapElements } from "../arrays/elementwise";
import { type ConversionContext, type Converter, textConverter } from "./context";

const CODE =
  /^T *(DICT +|\*)?(?:"([^"]*)"|'([^']*)'|([^;]*));([A-Z]?)(\d*)(?:;(-?\d*)(?:;(-?\d*)(?:;.*)?)?)?$/is;
const MARKS = /[\xfb-\xff]/g;
const VALUE_MARKS = /[\xfc\xfd]/g;

/** Field 0 is the id, and a negative field is the whole record. */
function pick(record: string, id: string, field: number, value: number): string {
  if (field === 0) return id;
  return field < 0 ? record : extract(record, field, value);
}

export function translation(code: string, output: boolean): Converter | undefined {
  const match = CODE.exec(code);
  if (!match) return undefined;
  const [, dict, doubleQuoted, singleQuoted, bare, letter = "", value, inputField, outputField] = match;
  const file = doubleQuoted ?? singleQuoted ?? bare!.trim();
  const field = output ? outputField : inputField;
  const action = letter.toUpperCase();
  // Where there is nothing to give, C gives the id and V warns. I is V on input and C on output; O is the reverse.
  const givesId = action === "C" || action === (output ? "I" : "O");
  const warns = action === "V" || action === (output ? "O" : "I");
  if (!field) return (data) => data;

  function translate(id: string, context: ConversionContext): string {
    const record = context.readRecord(file, dict !== undefined, id);
    if (context.status === Status.NVR) return "";
    const found = record === undefined ? "" : pick(record, id, Number(field), Number(value));
    if (found !== "") return found.replace(MARKS, " ");
    if (warns) context.warn(`TRANS record '${id}' not found`);
    return givesId ? id : "";
  }

  return textConverter((ids, context) =>
    mapElements(ids, (id) => translate(id, context)).replace(VALUE_MARKS, " "),
  );
}
