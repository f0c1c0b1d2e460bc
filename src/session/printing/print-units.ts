import type { PrinterUnit } from "./printer-unit";

/** Unit -1 is the display. So is unit 0, unless PRINTER ON is in force. */
export interface PrintUnits {
  /** PRINTER ON */
  on: boolean;
  unit(number: number): PrintUnit;
  /** A unit from 0 to 255 as SETPTR sees it, whether or not PRINTER ON is in force. */
  printer(number: number): PrinterUnit;
  /** The printers that have been used or set up, in order. */
  printers(): PrinterUnit[];
  /** For EXECUTE. The returned function ends the jobs that the command began, and restores PRINTER ON. */
  enterCommand(): () => void;
  /** Ends the print jobs and headings of a command. */
  endCommand(): void;
  /** At the end of a session, also ends the jobs that were kept open. */
  close(): void;
}

export interface PrintUnit {
  readonly width: number;
  readonly depth: number;
  readonly linesLeft: number;
  pageNumber: number;
  /** Of the line to be printed next, counted from 1 below the heading. */
  readonly lineNumber: number;
  readonly headingLines: number;
  readonly footingLines: number;
  /** What a page holds between its heading and its footing. */
  readonly dataLines: number;
  write(text: string): void;
  writeLine(text?: string): void;
  /** Both take QM's quoted options, such as 'P' and 'L'. A heading starts a page unless told not to. */
  setHeading(text: string, options?: { eject?: boolean }): void;
  setFooting(text: string): void;
  newPage(number?: number): void;
  /** Finishes the page and drops the heading and footing, so that what follows starts page 1. */
  endReport(): void;
  /** Finishes the last page and hands the job to its destination. */
  close(): void;
}
