// Tells the records of a sheet from its totals and its small print. Where it cannot, it stops the import.
import { shapeOf } from "./header";
import { isFilled, type Note, quoted, refusal, type SheetRow } from "./table";

const TOTAL = String.raw`(?:grand |sub[- ]?|gesamt|zwischen|sous-)?(?:totals?|sum|summe|gesamt|ergebnis|totaal|totale|totalt|totaux|summa|somme|suma|razem|итого|всего|合計|合计|总计)(?: général| general)?`;
const TOTAL_ALONE = new RegExp(String.raw`^[\s*]*${TOTAL}[\s*:]*$`, "iu");
const TOTAL_OF = new RegExp(String.raw`^${TOTAL}[ :(]| ${TOTAL}:?$`, "iu");
const STATISTIC = /^(?:average|mean|count|min|max|minimum|maximum):?$/i;
const SMALL_PRINT =
  /^(?:(?:#+|\/\/|\*+) |\*+\p{L}+ |©|\(?\d+ (?:rows?|records?|items?|record\(s\)|row\(s\))\b|page \d|end of |(?:printed|generated|exported|created|prepared|downloaded|report|source|notes?|copyright|confidential)(?:[ :]|$))|:$/iu;
const RULE = /^\s*[-=_+|: ]*[-=_]{3}[-=_+|: ]*$/;
const FIGURE = /^[^\p{L}\d]*(?:[A-Z]{3} ?)?\d[^\p{L}]*(?:[A-Z]{2,3}|cr|db)?$/u;
const SAY_WHICH = "FOOTER gives the number of rows at the end to pass over, and FOOTER 0 takes every row";

/** Good enough to see whether a total adds up. Three digits after the last separator are taken as thousands. */
function roughNumber(cell: string): number | undefined {
  if (!FIGURE.test(cell)) return undefined;
  const size = Number(
    cell
      .replace(/[.,](?=\d\d?\D*$|\d{4})/, "\0")
      .replace(/[^\d\0]/g, "")
      .replace("\0", "."),
  );
  return /[-(<]|cr$/i.test(cell) ? -size : size;
}

export class RecordFinder {
  private records = 0;
  /** The fewest cells that a record has had, and has had filled. */
  private narrowest = Infinity;
  private sparsest = Infinity;
  /** Of the first cells of the records. */
  private hasSpacedIds = false;
  private hasWordIds = false;
  /** An empty row comes before each record, and so sets nothing apart. */
  private isDoubleSpaced = false;
  /** By column: the sum so far, the sums at earlier totals, and how many cells were figures. */
  private readonly sums: number[] = [];
  private readonly marks: number[][] = [[]];
  private readonly figures: number[] = [];
  private isUnderTotal = false;
  private totals = 0;
  private lastId: string | undefined;

  constructor(
    private readonly width: number,
    private lastNumber: number,
    private readonly note: Note,
  ) {}

  isRecord(row: SheetRow): boolean {
    const filled = row.cells.filter(isFilled);
    const hasGap = row.number > this.lastNumber + 1;
    const isApart = hasGap && !this.isDoubleSpaced;
    this.lastNumber = row.number;
    if (filled.every((cell) => RULE.test(cell))) return false;
    if (this.records > 0 && this.isTotal(row, filled)) {
      if (++this.totals <= 3) this.note(`${row.place} is a total, and was passed over`);
      else this.note("So were the totals after those");
      this.marks.splice(1, this.marks.length - 8);
      this.marks.push([...this.sums]);
      this.isUnderTotal = true;
      return false;
    }
    if (
      hasGap &&
      this.isAnotherHeader(row) &&
      filled.length >= this.sparsest &&
      !SMALL_PRINT.test(filled[0]!)
    )
      throw refusal(row.place, `it looks like the header of another table. ${SAY_WHICH}`);
    if (this.isSmallPrint(row, filled, isApart || (hasGap && filled.length === 1))) {
      this.note(`${row.place} is not a record, and was passed over: ${quoted(filled[0]!.trim())}`);
      return false;
    }
    this.isDoubleSpaced = hasGap && (this.records === 0 || this.isDoubleSpaced);
    this.add(row, filled);
    return true;
  }

  private isTotal(row: SheetRow, filled: string[]): boolean {
    const label = filled[0]!.trim();
    const isSparse = filled.length < this.sparsest;
    const isBare = TOTAL_ALONE.test(label);
    const hasLabel = isBare || TOTAL_OF.test(label) || (isSparse && STATISTIC.test(label));
    if (!hasLabel && isFilled(row.cells[0])) return false;
    if (!hasLabel) return isSparse && filled.every((cell) => FIGURE.test(cell)) && this.addsUp(row);
    const hasOnlyFigures = filled.slice(1).every((cell) => FIGURE.test(cell) || RULE.test(cell));
    if (
      this.addsUp(row) &&
      (isSparse || (isBare && hasOnlyFigures) || (this.records > 1 && (isBare || hasOnlyFigures)))
    )
      return true;
    if (isBare && isSparse && hasOnlyFigures && /total/i.test(label)) return true;
    if (isSparse && this.isUnderTotal) return true;
    if (isSparse || (isBare && hasOnlyFigures))
      throw refusal(row.place, `${quoted(label)} could be a total or a record. ${SAY_WHICH}`);
    return false;
  }

  /** Whether a figure is the sum of its column, from the top or from an earlier total. */
  private addsUp({ cells }: SheetRow): boolean {
    return cells.some((cell, at) => {
      const figure = roughNumber(cell);
      return (
        figure && this.marks.some((mark) => Math.abs((this.sums[at] ?? 0) - (mark[at] ?? 0) - figure) < 0.015)
      );
    });
  }

  private isSmallPrint(row: SheetRow, filled: string[], isApart: boolean): boolean {
    const text = filled[0]!.trim();
    const isSparse = filled.length < Math.min(this.sparsest, this.width);
    const isAlone = isSparse && filled.length === 1;
    if (this.records === 0) return isAlone && text.startsWith("# ");
    const standsOut = isApart || this.isUnderTotal;
    const isProse = text.includes(" ") && !this.hasSpacedIds;
    const isWord = !/\d/.test(text);
    const isUnlikeIds = isProse || (isWord && !this.hasWordIds);
    const isWorded = SMALL_PRINT.test(text);
    if (isWorded && ((isSparse && standsOut) || (isAlone && isUnlikeIds))) return true;
    if (isAlone && (row.spans ? isApart || text.includes(" ") : isProse && this.isUnderTotal)) return true;
    const isRagged = row.cells.length < this.narrowest;
    const isDoubtful = isUnlikeIds
      ? standsOut || (isAlone && isProse) || (isSparse && (isRagged || isWorded || this.addsUp(row)))
      : isAlone && (standsOut ? shapeOf(text) !== shapeOf(this.lastId ?? "") || isWord : isRagged && isWord);
    if (isDoubtful) throw refusal(row.place, `${quoted(text)} could be a remark or a record. ${SAY_WHICH}`);
    return false;
  }

  /** Whether it has words in every column that has had nothing but figures, and no figures. */
  private isAnotherHeader({ cells }: SheetRow): boolean {
    const numeric = cells.filter((_, at) => this.records > 1 && this.figures[at] === this.records);
    return numeric.some(isFilled) && cells.every((cell) => !/\d/.test(cell));
  }

  private add({ cells }: SheetRow, filled: string[]): void {
    this.records++;
    this.isUnderTotal = false;
    this.narrowest = Math.min(this.narrowest, cells.length);
    // A row that only adds a value to the record above it is not what records look like.
    if (cells[0] !== this.lastId) this.sparsest = Math.max(2, Math.min(this.sparsest, filled.length));
    this.lastId = cells[0];
    this.hasWordIds ||= !/\d/.test(filled[0]!);
    this.hasSpacedIds ||= filled[0]!.trim().includes(" ");
    cells.forEach((cell, at) => {
      const figure = roughNumber(cell);
      if (figure === undefined) return;
      this.sums[at] = (this.sums[at] ?? 0) + figure;
      this.figures[at] = (this.figures[at] ?? 0) + 1;
    });
  }
}
