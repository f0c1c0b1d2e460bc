// The keys of GETPU(), SETPU and PRINTER.SETTING(), with the numbers of KEYS.H.
import type { PrintUnit } from "../../session/printing/print-units";
import type { PrinterUnit } from "../../session/printing/printer-unit";
import { isPrintMode, MAX_PAGE_SIZE, PrinterSettings, PrintMode } from "../../session/printing/settings";
import type { Session } from "../../session/session";
import { parseNumber } from "../../values/numbers";
import { flag, type Scalar } from "../../values/value";

/** A unit as it prints now, which may be the display, and as it is set up. */
export interface Subject {
  unit: PrintUnit;
  printer: PrinterUnit | undefined;
  settings: PrinterSettings;
}

export interface PrinterKey {
  get(subject: Subject): Scalar;
  /** Returns false if the value will not do. */
  set?(subject: Subject, value: string): boolean;
}

type NamesOf<T> = {
  [K in keyof PrinterSettings]: T extends PrinterSettings[K] ? K : never;
}[keyof PrinterSettings];

export function subjectOf({ printer, terminal }: Session, number: number): Subject {
  if (number !== -1) {
    const unit = printer.printer(number);
    return { unit, printer: unit, settings: unit.settings };
  }
  const { width, depth } = terminal;
  const settings = Object.assign(new PrinterSettings(), { width, depth, mode: PrintMode.DISPLAY });
  return { unit: terminal.display, printer: undefined, settings };
}

function wholeNumber(text: string): number | undefined {
  const number = parseNumber(text);
  return number !== undefined && number >= 0 && number <= MAX_PAGE_SIZE ? Math.trunc(number) : undefined;
}

const count = (name: NamesOf<number>, allows = (_: number) => true): PrinterKey => ({
  get: ({ settings }) => settings[name],
  set({ settings }, value) {
    const number = wholeNumber(value);
    if (number === undefined || !allows(number)) return false;
    settings[name] = number;
    return true;
  },
});

const text = (name: NamesOf<string>): PrinterKey => ({
  get: ({ settings }) => settings[name],
  set({ settings }, value) {
    settings[name] = value;
    return true;
  },
});

const reading = (
  name: "linesLeft" | "headingLines" | "footingLines" | "dataLines" | "lineNumber",
): PrinterKey => ({
  // A page with no end has as many lines as its depth says.
  get: ({ unit }) => Math.min(unit[name], name === "lineNumber" ? Infinity : unit.depth),
});

const FLAGS = { unformatted: 4, numbered: 8, keepOpen: 32, landscape: 64 } as const;
/** Jobs always reach the print command as they were written. */
const RAW_FLAG = 16;
const DUPLEX_FLAGS = { "": 0, long: 0x4000, short: 0x8000 } as const;
const FLAG_NAMES = Object.keys(FLAGS) as (keyof typeof FLAGS)[];

const flags: PrinterKey = {
  get: ({ settings }) =>
    FLAG_NAMES.reduce<number>(
      (sum, name) => sum + (settings[name] ? FLAGS[name] : 0),
      RAW_FLAG + DUPLEX_FLAGS[settings.duplex],
    ),
  set({ settings }, value) {
    const bits = parseNumber(value) ?? 0;
    for (const name of FLAG_NAMES) settings[name] = (bits & FLAGS[name]) !== 0;
    settings.duplex = bits & DUPLEX_FLAGS.long ? "long" : bits & DUPLEX_FLAGS.short ? "short" : "";
    return true;
  },
};

const pageNumber: PrinterKey = {
  get: ({ unit }) => unit.pageNumber,
  set({ unit }, value) {
    unit.pageNumber = wholeNumber(value) ?? unit.pageNumber;
    return wholeNumber(value) !== undefined;
  },
};

const fileName: PrinterKey = {
  get: ({ settings: { path, file, record } }) => path || (record && `${file} ${record}`),
  set({ settings }, value) {
    const record = /^\$HOLD (.*)/.exec(value)?.[1];
    Object.assign(settings, { file: "$HOLD", record: record ?? "", path: record ? "" : value });
    return true;
  },
};

const printerName = text("printerName");
const destination = ({ settings }: Subject) =>
  settings.mode === PrintMode.HOLD_FILE ? fileName : printerName;

const location: PrinterKey = {
  get: (subject) => destination(subject).get(subject),
  set: (subject, value) => destination(subject).set!(subject, value),
};

export const PU_KEYS: Readonly<Record<number, PrinterKey>> = {
  0: { get: ({ printer }) => flag(printer?.defined ?? true) },
  1: count("mode", isPrintMode),
  2: count("width"),
  3: count("depth"),
  4: count("topMargin"),
  5: count("bottomMargin"),
  6: count("leftMargin"),
  7: flags,
  9: text("form"),
  10: text("banner"),
  11: location,
  12: count("copies"),
  15: pageNumber,
  1002: reading("linesLeft"),
  1003: reading("headingLines"),
  1004: reading("footingLines"),
  1005: reading("dataLines"),
  1006: text("options"),
  1007: text("prefix"),
  1008: text("spooler"),
  1016: text("newline"),
  1017: printerName,
  1018: fileName,
  2000: reading("lineNumber"),
};

/** The PU$ key for each LPTR$ key, from 1. */
export const LPTR_KEYS: readonly number[] = [
  2, 3, 4, 5, 6, 1005, 1003, 1004, 1, 11, 7, 2000, 15, 1002, 12, 10,
];
