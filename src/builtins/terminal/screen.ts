// Cursor movement, attributes and saved screens.
import { programError } from "../../errors/errors";
import {
  background,
  CLEAR_SCREEN,
  CLEAR_TO_END_OF_LINE,
  CLEAR_TO_END_OF_SCREEN,
  foreground,
  moveDown,
  moveRight,
  moveTo,
  moveUp,
  repeated,
} from "../../session/terminal/codes";
import { ScreenModel } from "../../session/terminal/screen-model";
import { Resource } from "../../values/value";
import { builtin, statement } from "../declare";

const MAX_REPEAT = 32_767;

/** @(-n), by n. A function takes the second argument, which is 1 if left out. */
const CONTROLS: Readonly<Record<number, string | ((argument: number) => string)>> = {
  1: CLEAR_SCREEN,
  2: "\x1b[H",
  3: CLEAR_TO_END_OF_SCREEN,
  4: CLEAR_TO_END_OF_LINE,
  5: "\x1b[5m",
  6: "\x1b[25m",
  9: (count) => "\b".repeat(count),
  10: moveUp,
  11: "\x1b[2m",
  12: "\x1b[22m",
  13: "\x1b[7m",
  14: "\x1b[27m",
  15: "\x1b[4m",
  16: "\x1b[24m",
  17: repeated("L"),
  18: repeated("M"),
  19: repeated("@"),
  22: repeated("P"),
  23: "\x1b[5i",
  24: "\x1b[4i",
  29: "\x1b[?3l",
  30: "\x1b[?3h",
  31: "\x1b[?25h",
  32: "\x1b[?25l",
  33: moveDown,
  34: moveRight,
  37: foreground,
  38: background,
  54: "\x1b[?7l",
  55: "\x1b[?7h",
  58: "\x1b[1m",
  59: "\x1b[22m",
  107: "\x1b[6n",
};

class ScreenImage extends Resource {
  readonly typeName = "screen image";
  readonly vartype = 10;

  constructor(
    readonly picture: string,
    readonly state: string,
  ) {
    super();
  }
}

export const screen = [
  builtin({
    name: "@",
    params: ["column: int", "row?: int"],
    returns: "text",
    doc: "Gives what moves the cursor to a column and row, counted from 0, and stops the wait between pages for the rest of the command. A negative number gives a screen control instead, named IT$... in KEYS.H: -1 clears the screen, -4 the rest of the line, -13 and -14 start and end reverse video, -37 and -38 set colours.",
    examples: [
      ["@(4, 2)[2, 9]", "[3;5H"],
      ["@(-4)[2, 9]", "[K"],
    ],
    run({ terminal }, column, row) {
      if (column >= 0) {
        terminal.stopPaging();
        return moveTo(column, row === undefined ? row : Math.max(row, 0));
      }
      const control = CONTROLS[-column] ?? "";
      if (column === -1) terminal.display.noteReply(false);
      return typeof control === "string" ? control : control(Math.min(Math.max(row ?? 1, 0), MAX_REPEAT));
    },
  }),
  builtin({
    name: "SAVE.SCREEN",
    params: ["column: int", "row: int", "width: int", "height: int"],
    doc: "Gives an image of a rectangle of the screen, for RESTORE.SCREEN. It holds what has been shown since the screen was last cleared, but not the output of operating system commands.",
    examples: [["VARTYPE(SAVE.SCREEN(0, 0, 10, 2))", "10"]],
    run({ terminal }, column, row, width, height) {
      if (!terminal.interactive) return new ScreenImage("", "");
      terminal.flush();
      const { columns, rows } = terminal.device.size() ?? { columns: terminal.width, rows: terminal.depth };
      const model = new ScreenModel(columns, rows, terminal.output.recent);
      return new ScreenImage(
        model.picture(Math.max(column, 0), Math.max(row, 0), width, height),
        model.state,
      );
    },
  }),
  statement({
    name: "RESTORE.SCREEN",
    syntax: "RESTORE.SCREEN image, restore.state",
    params: ["image: value", "restoreState: bool"],
    doc: "Draws again what SAVE.SCREEN() saved. If restore.state is true, the cursor and attributes also go back to what they were.",
    examples: [['IMAGE = SAVE.SCREEN(0, 0, 10, 2)\nRESTORE.SCREEN IMAGE, 1\nCRT "back"', "back"]],
    run({ terminal }, image, restoreState) {
      if (!(image instanceof ScreenImage)) {
        throw programError("DATATYPE.NOT_IMAGE", "RESTORE.SCREEN needs an image from SAVE.SCREEN()");
      }
      terminal.write(image.picture + (restoreState ? image.state : ""));
    },
  }),
];
