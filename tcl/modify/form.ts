// One record on MODIFY's screens.
import { iconv, oconv } from "../../src/session/conversions/convert";
import type { Session } from "../../src/session/session";
import { displayWidth, padToWidth } from "../../src/values/characters/display-width";
import { FM, splitOn, VM } from "../../src/values/marks";
import { EditError } from "../ed/command";
import { decode, typeable } from "../ed/notation";
import type { Column, Item } from "./layout";
import { Pager, type Screen } from "./screen";
import { Table } from "./table";

/** Each value or subvalue is converted by itself. */
const PART = /[^\xfc\xfd]+/g;

export class Form {
  changed = false;
  private readonly fields: string[];
  private readonly pager: Pager;

  /** @param heading The line that names the record. */
  constructor(
    private readonly session: Session,
    private readonly screen: Screen,
    private readonly items: Item[],
    private readonly heading: string,
    record: string,
  ) {
    this.fields = splitOn(record, FM);
    this.pager = new Pager(screen);
  }

  get record(): string {
    return this.fields.join(FM);
  }

  /** Asks for every item in turn, as for a new record. */
  fillIn(): void {
    this.items.forEach((_, at) => this.editItem(at, true));
  }

  /** Edits items until the user files or quits. */
  edit(): "FI" | "Q" | "X" {
    for (;;) {
      this.showItems();
      const action = this.screen
        .choose(`Action(n/FI/Q${this.pager.actions(this.items.length)}/?): `)
        .toUpperCase();
      if (action === "FI" || action === "Q" || action === "X") return action;
      if (/^\d+$/.test(action) && this.items[Number(action) - 1]) this.editItem(Number(action) - 1, false);
      else if (action !== "" && !this.pager.turn(action))
        this.screen.tell("Item number/File/Quit/Next page/Previous page");
    }
  }

  private showItems(): void {
    const labels = this.items
      .filter((item) => !item.multivalued)
      .map(({ columns }) => displayWidth(columns[0]!.label));
    const width = Math.max(0, ...labels);
    const describe = ({ columns, multivalued }: Item): string => {
      const column = columns[0]!;
      if (multivalued) return `> ${columns.map(({ label }) => label).join(", ")}`;
      return `: ${padToWidth(column.label, width)}=${this.external(column, this.field(column))}`;
    };
    this.screen.show([this.heading, ...this.pager.page(this.items, describe)]);
  }

  private editItem(index: number, extending: boolean): void {
    const { columns, multivalued } = this.items[index]!;
    this.pager.reveal(index);
    if (multivalued) return this.editTable(columns, extending);
    const column = columns[0]!;
    this.showItems();
    this.setField(column, this.askValue(column, this.field(column)));
  }

  private editTable(columns: Column[], extending: boolean): void {
    const table = new Table(this, this.screen, columns);
    if (extending) table.extend();
    table.edit();
  }

  showTable(lines: string[]): void {
    this.screen.show([this.heading, ...lines]);
  }

  field({ location }: Column): string {
    return this.fields[location - 1] ?? "";
  }

  setField(column: Column, text: string): void {
    if (text === this.field(column)) return;
    while (this.fields.length < column.location) this.fields.push("");
    this.fields[column.location - 1] = text;
    this.changed = true;
  }

  external({ conversion }: Column, value: string): string {
    const convert = (part: string) =>
      splitOn(conversion, VM).reduce((text, code) => oconv(this.session, text, code), part);
    return typeable(value.replace(PART, convert));
  }

  /** Asks until the reply converts. A value that is left as it was shown keeps its stored form exactly. */
  askValue(column: Column, value: string): string {
    const shown = this.external(column, value);
    for (;;) {
      const reply = this.screen.ask(`${column.label}: `, shown);
      try {
        return reply === shown ? value : this.internal(column, reply);
      } catch (error) {
        if (!(error instanceof EditError)) throw error;
        this.screen.tell(error.message);
      }
    }
  }

  private internal({ conversion }: Column, reply: string): string {
    const text = decode(reply);
    if (text.includes(FM)) throw new EditError("A value cannot hold a field mark");
    const undo = (part: string, code: string): string => {
      const converted = iconv(this.session, part, code);
      if (this.session.status !== 0) throw new EditError("Conversion error");
      return converted;
    };
    return text.replace(PART, (part) => splitOn(conversion, VM).reduceRight(undo, part));
  }
}
