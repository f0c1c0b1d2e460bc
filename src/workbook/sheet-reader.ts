// Makes rows of the XML of a sheet.
import type { CellValue, NumberReader } from "./numbers";
import { columnLetters, columnOf, MAX_COLUMNS, rowOf } from "./references";
import { cellText, RichText, type SharedStrings } from "./shared-strings";
import { type Attributes, damaged, type XmlHandler } from "./xml";

export const ERROR_VALUE = /^#(?:N\/A|(?:REF|VALUE|DIV\/0|NUM|NULL|SPILL|CALC|ERROR)!|NAME\?)$/;

const NO_VALUE =
  "has a formula whose value was not saved. Open the workbook in a spreadsheet, and save it again";
const MERGE = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+\d+):([A-Z]+\d+)["']/g;

export interface WorkbookRow {
  /** From 1. */
  number: number;
  /** By column. Empty cells are missing. */
  cells: (CellValue | undefined)[];
  /** Whether one of its cells is merged across columns. */
  spans: boolean;
}

export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** What the cells of every sheet refer to. */
export interface Book {
  strings: SharedStrings;
  numberReader(style: number): NumberReader;
  /** It was made by a program that puts 0 for every formula, and leaves them to whoever opens it. */
  uncalculated: boolean;
}

/** They are listed after the rows, so they take a reading of their own. Searching is far quicker than parsing. */
export function findMerges(pieces: Iterable<string>): Merge[] {
  const merges: Merge[] = [];
  let rest = "";
  for (const piece of pieces) {
    const text = rest + piece;
    const end = Math.max(text.lastIndexOf("<"), text.length - 200, 0);
    rest = text.slice(end);
    if (!text.includes("mergeCell")) continue;
    for (const [, from = "", to = ""] of text.slice(0, end).matchAll(MERGE))
      merges.push({ top: rowOf(from), bottom: rowOf(to), left: columnOf(from), right: columnOf(to) });
  }
  return merges.sort((a, b) => a.top - b.top);
}

export class SheetReader implements XmlHandler {
  /** The rows so far that are not empty. The caller takes them away. */
  readonly rows: WorkbookRow[] = [];
  private row: WorkbookRow = { number: 0, cells: [], spans: false };
  private column = -1;
  private cell: Attributes | undefined;
  private value: string | undefined;
  private isInValue = false;
  private hasFormula = false;
  private readonly inline = new RichText();
  private nextMerge = 0;
  private spanning: (Merge & { value: CellValue | undefined })[] = [];

  constructor(
    private readonly book: Book,
    private readonly merges: Merge[],
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === "c") {
      const cell = (this.cell = attributes);
      this.column = cell.r ? columnOf(cell.r) : this.column + 1;
      this.value = undefined;
      this.hasFormula = false;
    } else if (name === "row") {
      const number = Number(attributes.r ?? this.row.number + 1);
      if (!(number > this.row.number)) throw damaged(`the row after row ${this.row.number} is out of order`);
      this.row = { number, cells: [], spans: false };
      this.column = -1;
    } else if (!this.cell) return;
    else if (name === "v") [this.isInValue, this.value] = [true, ""];
    else if (name === "f") this.hasFormula = true;
    else this.inline.open(name);
  }

  text(text: string): void {
    if (this.isInValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (name === "v") this.isInValue = false;
    else if (name === "c") this.endCell();
    else if (name === "row") this.endRow();
    else this.inline.close(name);
  }

  private endCell(): void {
    const { column, row } = this;
    if (column < 0 || column >= MAX_COLUMNS) throw damaged(`row ${row.number} has a cell outside the sheet`);
    const value = this.cellValue(this.cell!);
    if (value.fault) value.fault = `cell ${columnLetters(column)}${row.number} ${value.fault}`;
    if (value.text !== "") row.cells[column] = value;
    this.cell = undefined;
  }

  private cellValue({ t: type = "n", s: style }: Attributes): CellValue {
    const { value = "", hasFormula, book } = this;
    if (type === "inlineStr") return { text: this.inline.take() || cellText(value) };
    if (type === "e" || (hasFormula && ERROR_VALUE.test(value)))
      return { text: value || "#", fault: `has the error ${value}` };
    const isText = type === "str" && this.value !== undefined;
    if (hasFormula && !isText && (value === "" || (book.uncalculated && value === "0")))
      return { text: "=", fault: NO_VALUE };
    if (type === "str") return { text: cellText(value) };
    if (value.trim() === "") return { text: "" };
    if (type === "s") return { text: book.strings.get(Number(value)) };
    if (type === "b") return { text: /^(1|true)$/i.test(value) ? "TRUE" : "FALSE" };
    if (type === "d") return { text: value.replace(/^T|T00:00:00(\.0+)?Z?$|Z$/g, "").replace("T", " ") };
    const number = Number(value);
    return Number.isFinite(number)
      ? book.numberReader(Number(style ?? 0))(number)
      : { text: value, fault: `has ${value} for a number` };
  }

  /** A cell that is merged down the sheet belongs to each of its rows. */
  private endRow(): void {
    const { row, merges } = this;
    const { number, cells } = row;
    for (let merge; (merge = merges[this.nextMerge]) && merge.top <= number; this.nextMerge++)
      this.spanning.push({ ...merge, value: merge.top === number ? cells[merge.left] : undefined });
    if (this.spanning.length > 0) this.spanning = this.spanning.filter(({ bottom }) => bottom >= number);
    // LibreOffice keeps what a merge covers.
    for (const { top, left, right } of this.spanning)
      cells.fill(undefined, top === number ? left + 1 : left, right + 1);
    if (!cells.some((cell) => cell && cell.text.trim() !== "")) return;
    for (const { left, right, value } of this.spanning) {
      if (value) cells[left] = value;
      row.spans ||= value !== undefined && right > left;
    }
    this.rows.push(row);
  }
}
