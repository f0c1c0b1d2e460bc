// Finds the table in a sheet of a workbook.
import { CommandError } from "../../errors/command-error";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { type SheetName, WorkbookReader } from "../../workbook/workbook-reader";
import type { InputFile } from "../input-file";
import { type Knows, MAX_TITLE_ROWS } from "./header";
import { type Sheet, type SheetOptions, tableIn } from "./sheet";
import { firstOf, isFilled, quoted, type Table } from "./table";

export interface WorkbookOptions extends SheetOptions {
  /** Its name or number. */
  sheet?: string;
  tick(): void;
}

const nameOf = ({ name }: SheetName): string => quoted(swapMarks(name));

function rowsOf(workbook: WorkbookReader, sheet: SheetName): Sheet {
  const read = workbook.open(sheet);
  return function* () {
    let width = 0;
    for (const { number, cells: values, spans } of read()) {
      width = Math.max(width, values.length);
      const cells: string[] = [];
      const numbers: (string | undefined)[] = [];
      let fault: string | undefined;
      for (let at = 0; at < width; at++) {
        cells.push(swapMarks(values[at]?.text ?? ""));
        numbers.push(values[at]?.number);
        fault ??= values[at]?.fault;
      }
      yield { number, place: `Row ${number}`, cells, numbers, spans, fault };
    }
  };
}

function namedSheet({ sheets }: WorkbookReader, wanted: string): SheetName {
  const sheet =
    sheets.find(({ name }) => upcase(swapMarks(name).trim()) === upcase(wanted.trim())) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  throw new CommandError(
    `The workbook has no sheet ${quoted(wanted)}. It has ${sheets.map(nameOf).join(", ")}`,
  );
}

/** A cover, or a page of notes, has one column, or none of the dictionary's names where another sheet has them. */
function likeliest(workbook: WorkbookReader, sheets: SheetName[], knows: Knows) {
  let best: { sheet: SheetName; rows: Sheet; score: number } | undefined;
  for (const sheet of sheets) {
    const rows = rowsOf(workbook, sheet);
    const sample = firstOf(rows(), MAX_TITLE_ROWS).map(({ cells }) => cells.filter(isFilled));
    const isNamed = sample.some((cells) => cells.filter((cell) => knows(cell.trim())).length >= 2);
    const score = sample.length === 0 ? 0 : isNamed ? 3 : sample.some(({ length }) => length > 1) ? 2 : 1;
    if (score > (best?.score ?? 0)) best = { sheet, rows, score };
    if (isNamed) break;
  }
  return best;
}

export function readWorkbook(file: InputFile, options: WorkbookOptions): Table {
  const workbook = new WorkbookReader(file, options.tick);
  if (options.sheet !== undefined)
    return tableIn(rowsOf(workbook, namedSheet(workbook, options.sheet)), options);
  const visible = workbook.sheets.filter(({ hidden }) => !hidden);
  const found = likeliest(workbook, visible, options.knows);
  if (!found) throw new CommandError("The workbook has no rows");
  const others = visible.filter((other) => other !== found.sheet).map(nameOf);
  if (others.length > 0)
    options.note(`Only the sheet ${nameOf(found.sheet)} was read. SHEET names another: ${others.join(", ")}`);
  return tableIn(found.rows, options);
}
