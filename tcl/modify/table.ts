// The values of a multivalued field or an association, edited as rows so that they stay in step.
import { cutToWidth, padToWidth } from "../../src/values/characters/display-width";
import { splitOn, VM } from "../../src/values/marks";
import type { Form } from "./form";
import type { Column } from "./layout";
import { Pager, type Screen } from "./screen";

/** Room for a row's number. */
const MARGIN = "     ";

export class Table {
  private readonly rows: string[][];
  private readonly pager: Pager;
  /** What each column held when it was last stored, so that one which is not touched is not padded. */
  private stored: string[];

  constructor(
    private readonly form: Form,
    private readonly screen: Screen,
    private readonly columns: Column[],
  ) {
    const values = columns.map((column) => splitOn(form.field(column), VM));
    const length = Math.max(...values.map((each) => each.length));
    this.rows = Array.from({ length }, (_, row) => values.map((each) => each[row] ?? ""));
    this.pager = new Pager(screen);
    this.stored = this.columnTexts();
  }

  /** Until a null action. */
  edit(): void {
    for (;;) {
      this.show();
      const action = this.screen
        .choose(`Modify item(n/In/Dn/E${this.pager.actions(this.rows.length)}/?): `)
        .toUpperCase();
      if (action === "") return;
      if (action === "E") this.extend();
      else if (!this.pager.turn(action) && !this.actOnRow(action)) {
        this.screen.tell("Item number/Insert/Delete/Extend/Next page/Previous page");
      }
    }
  }

  /** Adds rows until the first value of one is null. */
  extend(): void {
    while (this.insertRow(this.rows.length));
  }

  private actOnRow(action: string): boolean {
    const [, letter, number] = /^([ID]?)(\d+)$/.exec(action) ?? [];
    const at = Number(number) - 1;
    if (!this.rows[at]) return false;
    if (letter === "I") this.insertRow(at);
    else if (letter === "D") this.removeRow(at);
    else this.columns.forEach((_, column) => this.askCell(at, column));
    return true;
  }

  private insertRow(at: number): boolean {
    this.rows.splice(
      at,
      0,
      this.columns.map(() => ""),
    );
    const first = this.askValue(at, 0);
    if (first === "") this.rows.splice(at, 1);
    else
      this.columns.forEach((_, column) =>
        column === 0 ? this.setCell(at, 0, first) : this.askCell(at, column),
      );
    return first !== "";
  }

  private removeRow(at: number): void {
    this.rows.splice(at, 1);
    this.store();
  }

  private askValue(row: number, column: number): string {
    this.pager.reveal(row);
    this.show();
    for (;;) {
      const value = this.form.askValue(this.columns[column]!, this.rows[row]![column]!);
      if (!value.includes(VM)) return value;
      this.screen.tell("A value cannot hold a value mark");
    }
  }

  private askCell(row: number, column: number): void {
    this.setCell(row, column, this.askValue(row, column));
  }

  private setCell(row: number, column: number, value: string): void {
    this.rows[row]![column] = value;
    this.store();
  }

  private columnTexts(): string[] {
    return this.columns.map((_, column) => this.rows.map((row) => row[column]).join(VM));
  }

  private store(): void {
    const texts = this.columnTexts();
    texts.forEach((text, at) => text !== this.stored[at] && this.form.setField(this.columns[at]!, text));
    this.stored = texts;
  }

  private show(): void {
    const { columns, form } = this;
    // A lone field has the whole width.
    const widths = columns.map(({ width }) =>
      columns.length > 1 ? width : this.screen.width - MARGIN.length,
    );
    const heading = columns.map(({ label }, at) => label.padEnd(widths[at]!, "."));
    const cell = (value: string, at: number) =>
      padToWidth(cutToWidth(form.external(columns[at]!, value), widths[at]!), widths[at]!);
    form.showTable([
      MARGIN + heading.join(" "),
      ...this.pager.page(this.rows, (row) => `: ${row.map(cell).join(" ").trimEnd()}`),
    ]);
  }
}
