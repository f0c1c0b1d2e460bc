// Writes a workbook a row at a time. Only the packed bytes are kept.
import type { Zip, ZipDeflate } from "fflate";
import { CommandError } from "../errors/command-error";
import { displayWidth } from "../values/characters/display-width";
import { otherParts, type Role, sheetEnd, sheetPart, sheetStart, type Style } from "./parts";
import { columnLetters, MAX_COLUMNS, MAX_ROWS } from "./references";
import { escapeText } from "./xml";

type Fflate = typeof import("fflate");

const MAX_TEXT_LENGTH = 32_767;
const MAX_NAME_LENGTH = 31;
/** Widths come before the rows in the file, so they are taken from this many. */
const MEASURED_ROWS = 1000;
const MAX_WIDTH = 60;
/** A number that does not fit shows as ####, so one that is not measured has room for a large amount. */
const UNMEASURED_WIDTH = 16;
const PIECE_LENGTH = 1 << 16;
/** What a part of an archive can hold without ZIP64. */
const MAX_PART_SIZE = 2 ** 32 - 2 ** 24;

/** Text, or a number with the Excel format to show it in. */
export type OutCell = string | boolean | { number: string; pattern: string } | undefined;

export interface OutRow {
  role: Role;
  cells: OutCell[];
}

export interface OutColumn {
  heading: string;
  /** The least, in characters. */
  width: number;
  right: boolean;
}

export interface WorkbookOptions {
  name: string;
  columns: OutColumn[];
  hasHeading: boolean;
  rowsPerSheet?: number;
}

function widthOf(cell: OutCell): number {
  if (typeof cell !== "object")
    return Math.max(...`${cell ?? ""}`.split("\n").map((line) => displayWidth(line)));
  const { format } = require("numfmt") as typeof import("numfmt");
  return format(cell.pattern, Number(cell.number), { throws: false }).length + 1;
}

function sheetName(name: string, index: number): string {
  const suffix = index === 0 ? "" : ` (${index + 1})`;
  const allowed = name.replace(/[\\/?*[\]:'\0-\x1f]/g, "-").replace(/^(history)?$/i, "$1-");
  return allowed.slice(0, MAX_NAME_LENGTH - suffix.length) + suffix;
}

export class WorkbookWriter {
  private readonly fflate = require("fflate") as Fflate;
  private readonly zip: Zip;
  private readonly bytes: Buffer[] = [];
  private readonly letters: string[];
  private readonly styles: Style[] = [{ role: "detail", pattern: "General" }];
  private readonly styleNumbers = new Map<string, number>();
  private readonly sheetNames: string[] = [];
  /** The first rows, until the widths are known. */
  private held: OutRow[][] | undefined = [];
  private widths: number[] = [];
  private part: ZipDeflate | undefined;
  private partSize = 0;
  private xml = "";
  private rows = 0;

  constructor(private readonly options: WorkbookOptions) {
    if (options.columns.length > MAX_COLUMNS)
      throw new CommandError(`A sheet has at most ${MAX_COLUMNS} columns`);
    this.letters = options.columns.map((_, at) => columnLetters(at));
    this.zip = new this.fflate.Zip((error, piece) => {
      if (error) throw error;
      this.bytes.push(Buffer.from(piece));
    });
  }

  /** Rows that are added together stay on one sheet, if any can hold them. */
  add(rows: OutRow[]): void {
    const { held, options } = this;
    if (held) {
      if (held.push(rows) === MEASURED_ROWS) this.measure(held, UNMEASURED_WIDTH);
      return;
    }
    const { rowsPerSheet = MAX_ROWS } = options;
    if (this.rows + rows.length > rowsPerSheet && rows.length < rowsPerSheet) this.startSheet();
    for (const row of rows) {
      if (this.rows === rowsPerSheet || this.partSize > MAX_PART_SIZE) this.startSheet();
      this.writeRow(row);
    }
  }

  finish(): Buffer {
    if (this.held) this.measure(this.held, 0);
    this.endSheet();
    for (const [name, xml] of otherParts(this.sheetNames, this.styles, this.options.hasHeading))
      this.startPart(name).push(Buffer.from(xml), true);
    this.zip.end();
    return Buffer.concat(this.bytes.splice(0));
  }

  private measure(held: OutRow[][], leastForNumbers: number): void {
    const rows = held.flat();
    this.widths = this.options.columns.map(({ heading, width }, at) => {
      let widest = Math.max(width, widthOf(heading));
      for (const { cells } of rows)
        widest = Math.max(widest, widthOf(cells[at]), typeof cells[at] === "object" ? leastForNumbers : 0);
      // Capitals and bold are wider than the digit by which a width is reckoned.
      return Math.ceil(Math.min(widest, MAX_WIDTH) * 1.1) + 2;
    });
    this.held = undefined;
    this.startSheet();
    for (const together of held) this.add(together);
  }

  private startPart(name: string): ZipDeflate {
    const part = new this.fflate.ZipDeflate(name, { level: 2 });
    this.zip.add(part);
    return part;
  }

  private startSheet(): void {
    const { name, columns, hasHeading } = this.options;
    if (this.part) this.endSheet();
    this.part = this.startPart(`xl/${sheetPart(this.sheetNames.length)}`);
    this.sheetNames.push(sheetName(name, this.sheetNames.length));
    [this.xml, this.rows, this.partSize] = [sheetStart(this.widths, hasHeading), 0, 0];
    if (hasHeading) this.writeRow({ role: "heading", cells: columns.map(({ heading }) => heading) });
  }

  private endSheet(): void {
    this.part!.push(Buffer.from(this.xml + sheetEnd(this.widths, this.rows)), true);
  }

  private writeRow({ role, cells }: OutRow): void {
    const number = `${++this.rows}`;
    let xml = `<row r="${number}">`;
    for (const [at, letters] of this.letters.entries())
      xml += this.cellXml(letters + number, cells[at], role, at);
    this.xml += `${xml}</row>`;
    if (this.xml.length < PIECE_LENGTH) return;
    const piece = Buffer.from(this.xml);
    this.part!.push(piece);
    this.partSize += piece.length;
    this.xml = "";
  }

  /** Text is written in the cell, since a table of shared texts would have to stay in memory. It is never a formula. */
  private cellXml(reference: string, cell: OutCell, role: Role, at: number): string {
    const start = (pattern: string, right?: boolean, wraps?: boolean) =>
      `<c r="${reference}" s="${this.styleNumber({ role, pattern, right, wraps })}"`;
    if (cell === undefined || cell === "") return role === "detail" ? "" : `${start("General")}/>`;
    if (typeof cell === "object") return `${start(cell.pattern)}><v>${cell.number}</v></c>`;
    if (typeof cell === "boolean") return `${start("General", true)} t="b"><v>${Number(cell)}</v></c>`;
    const { heading, right } = this.options.columns[at]!;
    if (cell.length > MAX_TEXT_LENGTH)
      throw new CommandError(
        `Cell ${reference}, under ${heading}, would have ${cell.length} characters, and a workbook allows ${MAX_TEXT_LENGTH}`,
      );
    const wraps = cell.length > MAX_WIDTH || cell.includes("\n");
    // Excel shows long text as #### if it has the text format.
    const text = `<t${/^\s|\s$|\n/.test(cell) ? ' xml:space="preserve"' : ""}>${escapeText(cell)}</t>`;
    return `${start(cell.length > 255 ? "General" : "@", right, wraps)} t="inlineStr"><is>${text}</is></c>`;
  }

  private styleNumber(style: Style): number {
    const key = `${style.role} ${style.right} ${style.wraps} ${style.pattern}`;
    let number = this.styleNumbers.get(key);
    if (number === undefined) this.styleNumbers.set(key, (number = this.styles.push(style) - 1));
    return number;
  }
}
