// SETPTR's parameters, read from a command and written back in the same form.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { isPrintMode, MAX_PAGE_SIZE, type PrinterSettings } from "../../../src/session/printing/settings";
import { upcase } from "../../../src/values/characters/letter-case";

/** In the order of the command. */
export const SIZES = ["width", "depth", "topMargin", "bottomMargin", "mode"] as const;

const TEXTS = {
  AT: "printerName",
  BANNER: "banner",
  FORM: "form",
  OPTIONS: "options",
  PREFIX: "prefix",
  SPOOLER: "spooler",
} as const;
const COUNTS = { COPIES: "copies", "LEFT.MARGIN": "leftMargin" } as const;
const SWITCHES = {
  INFORM: "inform",
  "KEEP.OPEN": "keepOpen",
  LANDSCAPE: "landscape",
  NFMT: "unformatted",
} as const;
const NEWLINES: Readonly<Record<string, string>> = { LF: "\n", CR: "\r", CRLF: "\r\n" };
/** They ask for what is so anyway. */
const DEFAULTS = ["PORTRAIT", "RAW", "NODEFAULT", "NO.DEFAULT", "NOEJECT", "NOHEAD", "NHEAD"];
const PAGE_LANGUAGES = [
  "PCL",
  "POSTSCRIPT",
  "GDI",
  "CPI",
  "LPI",
  "WEIGHT",
  "SYMBOL.SET",
  "PAPER.SIZE",
  "OVERLAY",
  "STYLE",
];

const has = <T extends object>(table: T, key: string): key is string & keyof T => Object.hasOwn(table, key);
const unexpected = (word: string) => new CommandError(`Unexpected token (${word})`);

/** The words between commas. A quoted word may hold commas and spaces. */
export function splitParameters(text: string): string[][] {
  const parameters: string[][] = [[]];
  for (const [token, , quoted] of text.matchAll(/(["'])(.*?)\1|,|[^ ,]+/g)) {
    if (token === ",") parameters.push([]);
    else parameters.at(-1)!.push(quoted ?? token);
  }
  return parameters;
}

export function countOf(word: string): number {
  if (!/^\d+$/.test(word)) throw unexpected(word);
  if (Number(word) > MAX_PAGE_SIZE) throw new CommandError(`${word} is over the limit of ${MAX_PAGE_SIZE}`);
  return Number(word);
}

/** AS {NEXT} {id}, or AS PATHNAME path. */
function takeTarget(settings: PrinterSettings, words: string[]): void {
  const kind = upcase(words[0] ?? "");
  if (kind === "NEXT" || kind === "PATHNAME") words.shift();
  const name = words.shift() ?? "";
  if (name === "" && kind !== "NEXT") throw new CommandError("AS needs a name");
  settings.numbered = kind === "NEXT";
  settings[kind === "PATHNAME" ? "path" : "record"] = name;
}

function takeOption(settings: PrinterSettings, words: string[]): void {
  const word = words.shift()!;
  const name = upcase(word).replaceAll("-", ".");
  const value = (): string => {
    if (words.length === 0) throw new CommandError(`${name} needs a value`);
    return words.shift()!;
  };
  if (has(TEXTS, name)) settings[TEXTS[name]] = value();
  else if (has(COUNTS, name)) settings[COUNTS[name]] = countOf(value());
  else if (has(SWITCHES, name)) settings[SWITCHES[name]] = true;
  else if (name === "AS") takeTarget(settings, words);
  else if (name === "DUPLEX") settings.duplex = /^SHORT$/i.test(words[0] ?? "") && value() ? "short" : "long";
  else if (name === "NEWLINE" && has(NEWLINES, upcase(words[0] ?? "")))
    settings.newline = NEWLINES[upcase(value())]!;
  else if (PAGE_LANGUAGES.includes(name))
    throw new CommandError(`${name} is not supported`, Status.UNSUPPORTED);
  else if (!DEFAULTS.includes(name)) throw unexpected(word);
}

/** Applies the parameters after the unit. A size that is left out stays as it is. */
export function applyParameters(settings: PrinterSettings, parameters: string[][]): void {
  parameters.forEach((words, position) => {
    const size = SIZES[position];
    if (size && /^\d/.test(words[0] ?? "")) settings[size] = countOf(words.shift()!);
    while (words.length > 0) takeOption(settings, words);
  });
  if (!isPrintMode(settings.mode)) throw new CommandError("Mode parameter is out of range");
}

const quoted = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);
const asWord = (text: string): string => (/[ ,]/.test(text) ? quoted(text) : text);

/** The options that would set a unit up as it is, in alphabetical order. */
export function describeOptions(settings: PrinterSettings): string[] {
  const { path, record, numbered, copies, leftMargin, duplex, newline } = settings;
  const target = path ? ["PATHNAME", asWord(path)] : [numbered ? "NEXT" : "", asWord(record)].filter(Boolean);
  const options = [
    target.length > 0 && `AS ${target.join(" ")}`,
    copies > 1 && `COPIES ${copies}`,
    leftMargin > 0 && `LEFT.MARGIN ${leftMargin}`,
    duplex && (duplex === "short" ? "DUPLEX SHORT" : "DUPLEX"),
    newline !== "\n" && `NEWLINE ${newline === "\r" ? "CR" : "CRLF"}`,
    ...Object.entries(TEXTS).map(
      ([name, key]) => settings[key] && `${name} ${(name === "AT" ? asWord : quoted)(settings[key])}`,
    ),
    ...Object.entries(SWITCHES).map(([name, key]) => settings[key] && name),
  ];
  return options.flatMap((option) => option || []).sort();
}

/** All that follows the unit in a SETPTR command. */
export const describeParameters = (settings: PrinterSettings): string =>
  [...SIZES.map((size) => settings[size]), ...describeOptions(settings)].join(",");
