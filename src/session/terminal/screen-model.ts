// Works out what a screen shows from what it has been sent.
import { displayWidth } from "../../values/characters/display-width";
import { moveTo, OUTPUT_PARTS, TAB_STOP } from "./codes";

const PLAIN = "\x1b[m";

/** Which attribute an SGR number sets or clears. Any other number is an attribute of its own. */
function attributeOf(number: number): number {
  if ((number >= 30 && number <= 39) || (number >= 90 && number <= 97)) return 30;
  if ((number >= 40 && number <= 49) || (number >= 100 && number <= 107)) return 40;
  return number === 2 || number === 22 ? 1 : number >= 23 && number <= 29 ? number - 20 : number;
}

export class ScreenModel {
  /** Each cell is its style and its character. The one after a wide character is a null string. */
  private readonly cells: string[][];
  private row = 0;
  private column = 0;
  private readonly attributes = new Map<number, number>();
  private style = PLAIN;

  constructor(
    private readonly columns: number,
    private readonly rows: number,
    output: string,
  ) {
    this.cells = Array.from({ length: rows }, () => []);
    for (const [part, parameters = "", letter] of output.matchAll(OUTPUT_PARTS)) {
      if (letter) this.obey(letter, parameters.split(";").map(Number));
      else for (const character of part) this.put(character);
    }
  }

  /** What puts the cursor and the attributes back as they are. */
  get state(): string {
    return moveTo(this.column, this.row) + this.style;
  }

  /** What draws a rectangle again. */
  picture(left: number, top: number, width: number, height: number): string {
    let picture = "";
    for (let row = top; row < Math.min(top + height, this.rows); row++) {
      picture += moveTo(left, row);
      for (let column = left; column < Math.min(left + width, this.columns); column++) {
        picture += this.cells[row]![column] ?? `${PLAIN} `;
      }
    }
    return picture + PLAIN;
  }

  private put(character: string): void {
    if (character === "\n") this.newLine();
    else if (character === "\r") this.column = 0;
    else if (character === "\b") this.go(this.row, this.column - 1);
    else if (character === "\t") this.go(this.row, this.column + TAB_STOP - (this.column % TAB_STOP));
    if (character < " ") return;
    const width = displayWidth(character);
    if (this.column + width > this.columns) this.newLine();
    const line = this.cells[this.row]!;
    line[this.column++] = this.style + character;
    if (width === 2) line[this.column++] = "";
  }

  private newLine(): void {
    this.column = 0;
    if (this.row < this.rows - 1) this.row++;
    else this.deleteLine(0);
  }

  private deleteLine(row: number): void {
    this.cells.splice(row, 1);
    this.cells.push([]);
  }

  private go(row: number, column: number): void {
    this.row = Math.max(Math.min(row, this.rows - 1), 0);
    this.column = Math.max(Math.min(column, this.columns - 1), 0);
  }

  private obey(letter: string, numbers: number[]): void {
    const { row, column, cells } = this;
    const count = numbers[0] || 1;
    const lines = Math.min(count, this.rows);
    if (letter === "H") this.go(count - 1, (numbers[1] || 1) - 1);
    else if (letter === "G") this.go(row, count - 1);
    else if (letter === "A" || letter === "B") this.go(letter === "A" ? row - count : row + count, column);
    else if (letter === "C" || letter === "D") this.go(row, letter === "D" ? column - count : column + count);
    else if (letter === "K" || letter === "J") cells[row]!.splice(column);
    else if (letter === "P") cells[row]!.splice(column, count);
    else if (letter === "M") for (let done = 0; done < lines; done++) this.deleteLine(row);
    else if (letter === "L") for (let done = 0; done < lines; done++) cells.splice(row, 0, []);
    else if (letter === "m") this.setStyle(numbers);
    if (letter === "J") for (const line of cells.slice(numbers[0] === 2 ? 0 : row + 1)) line.length = 0;
    cells.length = this.rows;
  }

  private setStyle(numbers: number[]): void {
    for (const number of numbers) {
      if (number === 0) this.attributes.clear();
      else this.attributes.set(attributeOf(number), number);
    }
    this.style = `\x1b[${[0, ...this.attributes.values()].join(";")}m`;
  }
}
