// Setting up print units from a program.
import { QmError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { recordDestination } from "../../session/printing/destinations";
import { defaultSettings, type PrinterSettings, PrintMode } from "../../session/printing/settings";
import type { Session } from "../../session/session";
import type { Scalar } from "../../values/value";
import { builtin, statement } from "../declare";
import { LPTR_KEYS, PU_KEYS, subjectOf } from "./printer-keys";

/** PRINTER.SETTING()'s values that are not values. */
const USE_DEFAULT = "-1";
const ONLY_ASK = "-2";

function getKey(session: Session, key: number, unit: number): Scalar {
  session.status = key in PU_KEYS ? 0 : Status.BAD_KEY;
  return PU_KEYS[key]?.get(subjectOf(session, unit)) ?? 0;
}

function setKey(session: Session, key: number, unit: number, value: string): void {
  const subject = subjectOf(session, unit);
  const done = PU_KEYS[key]?.set?.(subject, value);
  session.status = done ? 0 : done === false ? Status.PARAMS : Status.BAD_KEY;
  if (!done) return;
  const { terminal } = session;
  if (subject.printer) subject.printer.defined = true;
  else if (subject.settings.width !== terminal.width) terminal.width = subject.settings.width;
  else if (subject.settings.depth !== terminal.depth) terminal.depth = subject.settings.depth;
}

function printerSetting(session: Session, unit: number, setting: number, value: string): Scalar {
  const key = LPTR_KEYS[setting - 1];
  if (!key) throw new QmError("SYS.PRINTER.INVALID_KEY", `Unrecognised printer setting key ${setting}`);
  const usual = () =>
    PU_KEYS[key]!.get({ ...subjectOf(session, unit), settings: defaultSettings(session, unit) });
  if (value !== ONLY_ASK) setKey(session, key, unit, value === USE_DEFAULT ? `${usual()}` : value);
  return getKey(session, key, unit);
}

function redirect(session: Session, unit: number, change: Partial<PrinterSettings>): boolean {
  const printer = session.printer.printer(unit);
  printer.redefine({ ...printer.settings, ...change });
  session.status = 0;
  return true;
}

const HELD = 'OPEN "$HOLD" TO F THEN READ R FROM F, "OUT" THEN CRT R';
const HOLD_UNIT_0 = 'EXECUTE "SETPTR 0,80,66,0,0,3,AS OUT,BRIEF"';

export const printers = [
  statement({
    name: "PRINTER ON",
    syntax: "PRINTER ON",
    params: [],
    doc: "Sends what is printed on unit 0 to its printer instead of the screen, until PRINTER OFF or the end of the command.",
    examples: [[`${HOLD_UNIT_0}\nPRINTER ON\nPRINT "held"\nPRINTER CLOSE\n${HELD}`, "held"]],
    run({ printer }) {
      printer.on = true;
    },
  }),
  statement({
    name: "PRINTER OFF",
    syntax: "PRINTER OFF",
    params: [],
    doc: "Sends what is printed on unit 0 to the screen again. The print job stays open.",
    examples: [['PRINTER ON\nPRINTER OFF\nPRINT "seen"', "seen"]],
    run({ printer }) {
      printer.on = false;
    },
  }),
  statement({
    name: "PRINTER CLOSE",
    syntax: "PRINTER CLOSE {ON unit}",
    params: ["unit?: int", "PRCLOSE.DEFAULT.0: mode"],
    doc: "Ends a unit's print job and hands it to its destination. With no unit it ends them all, or under $MODE PRCLOSE.DEFAULT.0 only that of unit 0.",
    examples: [
      [`EXECUTE "SETPTR 1,80,66,0,0,3,AS OUT,BRIEF"\nPRINT ON 1 "held"\nPRINTER CLOSE ON 1\n${HELD}`, "held"],
    ],
    run({ printer, terminal }, unit, onlyZero) {
      if (unit === -1) terminal.display.close();
      else if (unit !== undefined || onlyZero) printer.printer(unit ?? 0).close();
      else for (const each of printer.printers()) each.close();
    },
  }),
  statement({
    name: "PRINTER RESET",
    syntax: "PRINTER RESET",
    params: [],
    doc: "Does PRINTER OFF, drops the screen's heading and footing, and starts its paging afresh at page 1.",
    examples: [['HEADING "unseen"\nPRINTER RESET\nPRINT "plain"', "plain"]],
    run({ printer, terminal }) {
      printer.on = false;
      terminal.display.abandonPage();
      terminal.display.paging = true;
    },
  }),
  statement({
    name: "PRINTER DISPLAY",
    syntax: "PRINTER DISPLAY {ON unit} {THEN ...} {ELSE ...}",
    params: ["unit?: int"],
    doc: "Sends a unit's output to the screen.",
    examples: [['PRINTER DISPLAY ON 8\nPRINT ON 8 "seen"', "seen"]],
    run: (session, unit = 0) => redirect(session, unit, { mode: PrintMode.DISPLAY }),
  }),
  statement({
    name: "PRINTER FILE",
    syntax: "PRINTER FILE {ON unit} file.name, id {THEN ...} {ELSE ...}",
    params: ["unit?: int", "name: text", "id: text"],
    doc: "Sends a unit's output to a record. ELSE is taken if the file cannot be opened.",
    examples: [
      [
        'PRINTER FILE ON 9 "BP", "OUT"\nPRINT ON 9 "held"\nPRINTER CLOSE\nCRT TRANS("BP", "OUT", 1, "X")',
        "held",
      ],
    ],
    run(session, unit = 0, name, id) {
      const destination = recordDestination(session, name, id);
      return destination !== undefined && redirect(session, unit, destination);
    },
  }),
  statement({
    name: "PRINTER NAME",
    syntax: "PRINTER NAME {ON unit} name {THEN ...} {ELSE ...}",
    params: ["unit?: int", "name: text"],
    doc: "Sends a unit's output to a printer of the operating system.",
    examples: [['PRINTER NAME ON 10 "laser"\nCRT GETPU(1017, 10)', "laser"]],
    run: (session, unit = 0, printerName) =>
      redirect(session, unit, { mode: PrintMode.PRINTER, printerName }),
  }),
  statement({
    name: "PRINTER SETTING",
    syntax: "PRINTER SETTING {ON unit} key, value",
    params: ["unit?: int", "key: int", "value: text"],
    doc: "Changes a setting of a print unit, as PRINTER.SETTING() does.",
    examples: [["PRINTER SETTING ON 11 1, 132\nCRT GETPU(2, 11)", "132"]],
    run: (session, unit = 0, key, value) => void printerSetting(session, unit, key, value),
  }),
  builtin({
    name: "PRINTER.SETTING",
    params: ["unit: int", "key: int", "value: text"],
    doc: "Changes the setting of a print unit that an LPTR$ key of KEYS.H names, and gives its value. A value of -1 restores the default, and -2 changes nothing.",
    examples: [["PRINTER.SETTING(12, 2, -2)", "66"]],
    run: printerSetting,
  }),
  builtin({
    name: "GETPU",
    params: ["key: int", "unit: int"],
    doc: "Gives the setting or state of a print unit that a PU$ key of KEYS.H names. Unit -1 is the screen. An unknown key sets STATUS() to ER$BAD.KEY.",
    examples: [["GETPU(2, 12)", "80"]],
    run: getKey,
  }),
  statement({
    name: "SETPU",
    syntax: "SETPU key, unit, value",
    params: ["key: int", "unit: int", "value: text"],
    doc: "Changes the setting of a print unit that a PU$ key of KEYS.H names. STATUS() is 0 if it could.",
    examples: [["SETPU 3, 13, 40\nCRT GETPU(3, 13)", "40"]],
    run: setKey,
  }),
];
