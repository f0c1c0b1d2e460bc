// Finds the table in a sheet of a workbook.
import { CommandError } from "../../errors/command-error";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { type SheetName, WorkbookReader } from "../../workbook/workbook-reader";
import { type Sheet, type SheetOptions, tableIn } from "./sheet";
import { firstOf, quoted, type Table } from "./table";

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

/** With no sheet named, it is the first that is neither hidden nor empty. */
export function readWorkbook(bytes: Buffer, options: WorkbookOptions): Table {
  const workbook = new WorkbookReader(bytes, options.tick);
  if (options.sheet !== undefined)
    return tableIn(rowsOf(workbook, namedSheet(workbook, options.sheet)), options);
  const visible = workbook.sheets.filter(({ hidden }) => !hidden);
  for (const sheet of visible) {
    const rows = rowsOf(workbook, sheet);
    if (firstOf(rows(), 1).length === 0) continue;
    const others = visible.filter((other) => other !== sheet).map(nameOf);
    if (others.length > 0)
      options.note(`Only the sheet ${nameOf(sheet)} was read. SHEET names another: ${others.join(", ")}`);
    return tableIn(rows, options);
  }
  throw new CommandError("The workbook has no rows");
}
