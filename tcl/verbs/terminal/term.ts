// TERM and PTERM.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { MAX_PAGE_SIZE } from "../../../src/session/printing/settings";
import { background, COLOURS, foreground } from "../../../src/session/terminal/codes";
import type { Terminal } from "../../../src/session/terminal/terminal";
import { upcase } from "../../../src/values/characters/letter-case";
import { type Arguments, verb } from "../../verb";
import { takeSwitch } from "./modes";

const LEAST = { Width: 20, Depth: 10 };
const USUAL_SIZE = "80,24";
const ANSI_TERMINALS =
  /^(ansi|vt[1-5]\d\d|xterm|linux|screen|tmux|rxvt|putty|konsole|gnome|alacritty|qmterm)/;

function checkedSize(what: keyof typeof LEAST, text: string): number | undefined {
  if (text === "") return undefined;
  const size = Number(text);
  if (size >= LEAST[what] && size <= MAX_PAGE_SIZE) return size;
  throw new CommandError(`${what} must be in range ${LEAST[what]} to ${MAX_PAGE_SIZE}`);
}

function report(terminal: Terminal): void {
  terminal.writeLine(`Page width: ${terminal.width}`);
  terminal.writeLine(`Page depth: ${terminal.depth}`);
  terminal.writeLine(`Device    : ${terminal.type}`);
}

function setSizeAndType(terminal: Terminal, text: string): void {
  // Pick's TERM has more numbers after the depth, for delays and the printer.
  const [, numbers = "", type = ""] = /^([\d, ]*)(.*)$/s.exec(text.toLowerCase())!;
  const [width = "", depth = ""] = numbers.split(",").map((number) => number.trim());
  const [newWidth, newDepth] = [checkedSize("Width", width), checkedSize("Depth", depth)];
  if (type && !ANSI_TERMINALS.test(type) && type !== process.env.TERM) {
    throw new CommandError("Unrecognised terminal name");
  }
  if (newWidth) terminal.width = newWidth;
  if (newDepth) terminal.depth = newDepth;
  if (type) terminal.type = type;
}

function setColours(terminal: Terminal, text: string): void {
  const codes = text.split(",", 2).map((name, index) => {
    const colour = COLOURS.indexOf(upcase(name.trim()));
    if (colour >= 0) return (index === 0 ? background : foreground)(colour);
    if (name.trim() === "") return "";
    throw new CommandError(`Unrecognised colour name (${name.trim()})`);
  });
  if (terminal.interactive) terminal.write(codes.join(""));
}

export const term = verb({
  name: "TERM",
  syntax: "TERM {width}{,depth} {type}\nTERM DEFAULT\nTERM COLOUR {background}{,foreground}",
  doc: "Sets the size of the screen's pages, which otherwise follows the window, and the terminal type, which must be of the ANSI family. With nothing after it, shows them.",
  example: "TERM 132,50",
  run({ session: { terminal }, args }) {
    if (!args.peek()) report(terminal);
    else if (args.takeKeyword("COLOUR") || args.takeKeyword("COLOR")) setColours(terminal, args.rest());
    else setSizeAndType(terminal, args.takeKeyword("DEFAULT") ? USUAL_SIZE : args.rest());
  },
});

function reportModes(terminal: Terminal): void {
  terminal.writeLine(`Break trapping: ${terminal.breakKey.trapped ? "On " : "Off"} (char ^C)`);
  terminal.writeLine("Case inversion: Off");
  terminal.writeLine("Input newline:  CR");
  terminal.writeLine("Output newline: CRLF");
}

/** Settings that are accepted only with the value that they always have. */
const FIXED_MODES: Readonly<Record<string, string>> = {
  CASE: "NOINVERT",
  NEWLINE: "CRLF",
  RETURN: "CR",
  BINARY: "OFF",
  TELNET: "OFF",
};

function takeMode(terminal: Terminal, args: Arguments): void {
  if (args.takeKeyword("DISPLAY")) return reportModes(terminal);
  if (args.takeKeyword("BREAK")) return void (terminal.breakKey.trapped = takeSwitch(args));
  if (args.takeKeyword("RESET")) return terminal.write(terminal.interactive ? "\x1b[!p" : "");
  const option = args.require("an option");
  const fixed = FIXED_MODES[upcase(option)];
  if (!fixed) throw new CommandError(`Unrecognised option (${option})`);
  if (!args.takeKeyword(fixed))
    throw new CommandError(`${upcase(option)} is always ${fixed}`, Status.UNSUPPORTED);
}

export const pterm = verb({
  name: "PTERM",
  syntax: "PTERM {DISPLAY} {BREAK ON | OFF} {CASE NOINVERT} {RESET}",
  doc: "Shows the terminal's modes, or says whether Ctrl-C is the break key or an ordinary character. RESET restores the terminal's attributes. Case is never inverted.",
  example: "PTERM DISPLAY",
  run({ session, args }) {
    while (args.peek()) takeMode(session.terminal, args);
  },
});
