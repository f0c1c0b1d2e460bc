// The control sequences of ANSI terminals, which is what every terminal and emulator in use today is.
import { displayWidth } from "../../values/characters/display-width";

export const CLEAR_SCREEN = "\x1b[H\x1b[2J";
export const CLEAR_TO_END_OF_LINE = "\x1b[K";
export const CLEAR_TO_END_OF_SCREEN = "\x1b[J";
export const CLEAR_LINE = `\r${CLEAR_TO_END_OF_LINE}`;
export const BRACKETED_PASTE_ON = "\x1b[?2004h";
export const BRACKETED_PASTE_OFF = "\x1b[?2004l";
export const BELL = "\x07";

/** Columns and rows count from 0. */
export const moveTo = (column: number, row?: number): string =>
  row === undefined ? `\x1b[${column + 1}G` : `\x1b[${row + 1};${column + 1}H`;

export const repeated = (letter: string) => (count: number) => (count > 0 ? `\x1b[${count}${letter}` : "");
export const moveUp = repeated("A");
export const moveDown = repeated("B");
export const moveRight = repeated("C");
export const moveLeft = repeated("D");

export const TAB_STOP = 8;

/** Splits output into control sequences (parameters and letter), control characters and runs of text. */
export const OUTPUT_PARTS = /\x1b\[([\d;?]*)([@-~])|[\0-\x1f]|[^\0-\x1f]+/g;

/** The column of the cursor after some output, on a screen of unlimited width. */
export function columnAfter(output: string, column: number): number {
  for (const [part, parameters = "", letter] of output.matchAll(OUTPUT_PARTS)) {
    const [first, second] = parameters.split(";").map((number) => Number(number) || 1);
    if (letter === "H") column = (second ?? 1) - 1;
    else if (letter === "G") column = first! - 1;
    else if (letter === "C") column += first!;
    else if (letter === "D" || part === "\b") column = Math.max(column - first!, 0);
    else if (part === "\r" || part === "\n") column = 0;
    else if (part === "\t") column += TAB_STOP - (column % TAB_STOP);
    else if (part >= " ") column += displayWidth(part);
  }
  return column;
}

/** QM's colours, by number. */
// prettier-ignore
export const COLOURS: readonly string[] = [
  "BLACK", "BLUE", "GREEN", "CYAN", "RED", "MAGENTA", "BROWN", "WHITE",
  "GREY", "BRIGHT.BLUE", "BRIGHT.GREEN", "BRIGHT.CYAN", "BRIGHT.RED", "BRIGHT.MAGENTA", "YELLOW", "BRIGHT.WHITE",
];

/** ANSI has red where QM has blue. The bright colours are 60 further on. */
const ansiColour = (colour: number): number => [0, 4, 2, 6, 1, 5, 3, 7][colour & 7]! + (colour & 8 ? 60 : 0);

export const foreground = (colour: number): string => `\x1b[${30 + ansiColour(colour)}m`;
export const background = (colour: number): string => `\x1b[${40 + ansiColour(colour)}m`;
