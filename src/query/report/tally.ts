// What a column has come to over a group of rows.
import { endOfElement } from "../../values/arrays/elementwise";
import { compareValues } from "../../values/compare";
import { parseNumber } from "../../values/numbers";
import type { Scalar } from "../../values/value";
import type { Sums } from "../dictionary/running-totals";
import type { Column } from "../query";

export interface Figures {
  sum: number;
  count: number;
  /** For MAX and MIN. */
  extreme: string | undefined;
}

export class Tally {
  readonly figures: Figures = { sum: 0, count: 0, extreme: undefined };
  /** For CALC. */
  sums: Sums | undefined;

  constructor(private readonly column: Column) {}

  /** Takes in each value and subvalue of a multivalued field. What is not a number adds nothing to the sum. */
  add(text: string): void {
    if (!this.column.field.multivalued) return this.addOne(text);
    for (let start = 0, end; start <= text.length; start = end + 1) {
      end = endOfElement(text, start);
      this.addOne(text.slice(start, end));
    }
  }

  addFigures({ sum, count, extreme }: Figures): void {
    this.figures.sum += sum;
    this.figures.count += count;
    if (extreme !== undefined) this.consider(extreme);
  }

  addSums(sums: Sums): void {
    const own = (this.sums ??= new Map());
    for (const [place, sum] of sums) own.set(place, (own.get(place) ?? 0) + sum);
  }

  result(): Scalar {
    const { sum, count, extreme } = this.figures;
    switch (this.column.summary) {
      case "AVERAGE":
        return count && sum / count;
      case "ENUMERATE":
        return count;
      case "MAX":
        return extreme || 0;
      case "MIN":
        return extreme ?? 0;
      default:
        return sum;
    }
  }

  private addOne(value: string): void {
    const { summary, noNulls } = this.column;
    if (noNulls && value === "") return;
    this.figures.count++;
    if (summary === "MAX" || summary === "MIN") this.consider(value);
    else this.figures.sum += parseNumber(value) ?? 0;
  }

  private consider(value: string): void {
    const { figures } = this;
    const better = this.column.summary === "MAX" ? 1 : -1;
    if (figures.extreme === undefined || compareValues(value, figures.extreme) === better)
      figures.extreme = value;
  }
}
