// One column of a running report: its values, converted, and its totals at each level.
import { prepareOconv } from "../../session/conversions/convert";
import { mapElements } from "../../values/arrays/elementwise";
import { parseNumber } from "../../values/numbers";
import type { Scalar } from "../../values/value";
import type { Dictionary } from "../dictionary/dictionary";
import type { Field } from "../dictionary/field";
import { typeOf, type ValueType } from "../dictionary/value-types";
import type { Column } from "../query";
import type { Row } from "../selection/selection";
import { type Figures, Tally } from "./tally";

/** Makes a change apply to each value of a multivalued field, and to the whole of any other. */
export const perValue = (
  { multivalued }: Field,
  change: (value: string) => string,
): ((text: string) => string) => (multivalued ? (text) => mapElements(text, change) : change);

/** A column that is added up is one of numbers, whatever its format. */
export function columnType({ field, summary }: Column): ValueType {
  const type = typeOf(field);
  const isAdded = summary !== undefined && !["MAX", "MIN", "ENUMERATE"].includes(summary);
  return isAdded && type.kind === "text" && field.conversion === "" ? { kind: "number" } : type;
}

export const totalType = (column: Column): ValueType =>
  column.summary === "ENUMERATE" ? { kind: "number" } : columnType(column);

export class ReportColumn {
  readonly convert: (text: string) => string;
  /** The grand total, then one for each break from the outermost in. */
  private readonly tallies: Tally[];
  /** For PERCENT: the total of all the rows, known before the first is shown. */
  private readonly whole: Tally;

  /** @param typed Only text is converted. */
  constructor(
    private readonly dictionary: Dictionary,
    readonly column: Column,
    readonly read: (row: Row) => string,
    breaks: number,
    typed: boolean,
  ) {
    const { field, summary } = column;
    this.convert =
      field.conversion && !(typed && columnType(column).kind !== "text")
        ? perValue(field, prepareOconv(dictionary.session, field.conversion))
        : String;
    this.tallies = summary ? Array.from({ length: breaks + 1 }, () => new Tally(column)) : [];
    this.whole = new Tally(column);
  }

  preview(row: Row): void {
    this.whole.add(this.read(row));
  }

  /** Adds a row to the totals, and gives its value for a detail line, not yet converted. */
  take(row: Row): string {
    const { summary, field } = this.column;
    if (summary === "CALC") {
      const { value, sums } = this.dictionary.totals.gather(() => this.read(row));
      for (const tally of this.tallies) tally.addSums(sums);
      return value;
    }
    const value = this.read(row);
    if (summary === "CUMULATIVE")
      return perValue(field, (one) => this.text(this.add(one).figures.sum))(value);
    if (summary) this.add(value);
    return summary === "PERCENT"
      ? perValue(field, (one) => this.percentage(parseNumber(one) ?? 0))(value)
      : value;
  }

  takeFigures(figures: Figures): void {
    for (const tally of this.tallies) tally.addFigures(figures);
  }

  /** The converted figure for a total line. That level then starts afresh. */
  close(level: number, last: Row): string | undefined {
    const tally = this.tallies[level];
    if (!tally) return undefined;
    this.tallies[level] = new Tally(this.column);
    switch (this.column.summary) {
      case "CALC":
        return this.convert(
          this.dictionary.totals.replay(tally.sums!, () => this.read({ ...last, positions: undefined })),
        );
      case "ENUMERATE":
        return this.text(tally.result());
      case "PERCENT":
        return level === 0
          ? this.percentage(tally.figures.sum)
          : this.convert(this.percentage(tally.figures.sum));
      default:
        return this.convert(this.text(tally.result()));
    }
  }

  /** Gives the innermost tally. */
  private add(value: string): Tally {
    for (const tally of this.tallies) tally.add(value);
    return this.tallies.at(-1)!;
  }

  private percentage(part: number): string {
    const { sum } = this.whole.figures;
    return this.text(sum && (100 * part) / sum);
  }

  private text(value: Scalar): string {
    return this.dictionary.session.vm.text(value);
  }
}
