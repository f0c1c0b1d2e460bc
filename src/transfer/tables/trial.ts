// What a trial of an import shows.
import { displayWidth } from "../../values/characters/display-width";
import { FM } from "../../values/marks";
import type { Layout } from "./columns";

const RECORDS_SHOWN = 5;

export class Trial {
  private shown = 0;

  constructor(private readonly writeLine: (line: string) => void) {}

  showLayout({ id, fields, computed }: Layout): void {
    const lines = [
      ["Column", "Field", "Item", "Conversion"],
      ...[id, ...fields].map(({ title, location, item, conversion, newItem }) => [
        title.replaceAll("\n", " "),
        location === 0 ? "id" : `${location}`,
        newItem ? `${item} (new)` : item,
        conversion,
      ]),
      ...computed.map((title) => [title, "none", "", ""]),
    ];
    const widths = lines[0]!.map((_, at) => Math.max(...lines.map((cells) => displayWidth(cells[at]!))));
    for (const cells of lines)
      this.writeLine(
        cells
          .map((cell, at) => cell + " ".repeat(widths[at]! - displayWidth(cell)))
          .join("  ")
          .trimEnd(),
      );
    this.writeLine("");
  }

  showRecord(id: string, record: string): void {
    if (++this.shown > RECORDS_SHOWN) return;
    this.writeLine(id);
    for (const [at, field] of record.split(FM).entries())
      if (field !== "") this.writeLine(`${`${at + 1}`.padStart(3, "0")}: ${field}`);
    this.writeLine("");
  }
}
