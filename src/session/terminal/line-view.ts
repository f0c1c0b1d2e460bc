import { displayWidth } from "../../values/characters/display-width";
import { CLEAR_TO_END_OF_SCREEN, moveDown, moveLeft, moveRight, moveUp } from "./codes";
import type { Terminal } from "./terminal";

interface Place {
  row: number;
  column: number;
}

const ZERO_WIDTH = /[\p{Mn}\u200b-\u200d]/u;
const CONTROL = /[\x00-\x1f\x7f-\x9f]/g;

/**
 * Draws a line that is being typed, wrapping it if it is long. The cursor is only ever moved from where it
 * is, so that what a program has drawn around the line stays as it is.
 */
export class LineView {
  private shown = "";
  private cursor = 0;

  /** @param margin The column in which the line starts. */
  constructor(
    private readonly terminal: Terminal,
    private readonly margin = 0,
  ) {}

  show(line: string, cursor = line.length): void {
    const text = line.replace(CONTROL, "?");
    const columns = this.columns();
    const place = (part: string) => this.placeAfter(part, columns);
    const typedOn = this.cursor === this.shown.length && text.startsWith(this.shown);
    const kept = typedOn ? this.shown : "";
    const surplus = Math.max(displayWidth(this.shown) - displayWidth(text), 0);
    const written = text + " ".repeat(surplus);
    let codes = this.move(place(this.shown.slice(0, this.cursor)), place(kept));
    if (!typedOn && place(this.shown).row > 0) codes += CLEAR_TO_END_OF_SCREEN;
    codes += written.slice(kept.length);
    const end = place(written);
    // After the last column the cursor lingers there until something more is written.
    if (end.column === 0 && written.length > kept.length) codes += " \r";
    this.terminal.output.draw(codes + this.move(end, place(text.slice(0, cursor))));
    this.shown = text;
    this.cursor = cursor;
  }

  /** The cursor has been taken to a new line, where the next show starts afresh. */
  forget(): void {
    this.shown = "";
    this.cursor = 0;
  }

  private columns(): number {
    return this.terminal.device.size()?.columns ?? this.terminal.width;
  }

  private placeAfter(text: string, columns: number): Place {
    let row = 0;
    let column = this.margin % columns;
    for (const character of text) {
      const width = ZERO_WIDTH.test(character) ? 0 : displayWidth(character);
      // A wide character does not fit in the last column, and goes whole to the next row.
      if (column + width > columns) [row, column] = [row + 1, 0];
      column += width;
      if (column === columns) [row, column] = [row + 1, 0];
    }
    return { row, column };
  }

  private move(from: Place, to: Place): string {
    const [down, across] = [to.row - from.row, to.column - from.column];
    return moveUp(-down) + moveDown(down) + moveLeft(-across) + moveRight(across);
  }
}
