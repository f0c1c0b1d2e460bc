// What the verbs that import a table do.
import { CommandError } from "../../../src/errors/command-error";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { using } from "../../../src/transfer/account-work";
import { InputFile } from "../../../src/transfer/input-file";
import { DATE_ORDERS } from "../../../src/transfer/tables/cells/dates";
import { readCsv } from "../../../src/transfer/tables/csv";
import { readTextFile } from "../../../src/transfer/tables/decode";
import { importTable, type TableOptions } from "../../../src/transfer/tables/import-table";
import { importJsonLines } from "../../../src/transfer/tables/json-lines";
import type { Target } from "../../../src/transfer/tables/store-records";
import { Trial } from "../../../src/transfer/tables/trial";
import { readWorkbook } from "../../../src/transfer/tables/xlsx";
import { upcase } from "../../../src/values/characters/letter-case";
import type { Arguments } from "../../verb";

const COMMON_KEYWORDS = ["ID", "DATE.ORDER", "DECIMAL", "TRIAL"];
const SHEET_KEYWORDS = ["HEADER", "FOOTER", "VERBATIM"];
const WITHOUT_VALUES = ["TRIAL", "VERBATIM"];
const MAX_NOTES = 30;

type Settings = Map<string, string>;

interface Job {
  path: string;
  target: Target;
  settings: Settings;
  options: TableOptions;
}

/** Takes `{DICT} file`. A name that is not in the VOC is that of a file to be made. */
function takeTarget(session: Session, args: Arguments, overwriting: boolean): Target {
  const word = args.peek();
  const isNew = word && !word.text.includes(",") && !session.files.vocEntry(word.text);
  return isNew
    ? { name: args.next()!.text, file: undefined, dict: false, overwriting }
    : { ...args.takeFile(), overwriting };
}

/** Takes the rest of the command as keywords, each with its value. */
function takeSettings(args: Arguments, keywords: string[]): Settings {
  const settings = new Map<string, string>();
  for (let keyword; (keyword = keywords.find((each) => args.takeKeyword(each)));)
    settings.set(keyword, WITHOUT_VALUES.includes(keyword) ? "" : args.require(`a value for ${keyword}`));
  args.expectEnd();
  return settings;
}

function tableOptions(settings: Settings, note: (text: string) => void): TableOptions {
  const [dateOrder, decimalPoint] = [settings.get("DATE.ORDER")?.toUpperCase(), settings.get("DECIMAL")];
  if (dateOrder !== undefined && !DATE_ORDERS.includes(dateOrder))
    throw new CommandError(`DATE.ORDER takes one of ${DATE_ORDERS.join(", ")}`);
  if (decimalPoint !== undefined && !/^[.,]$/.test(decimalPoint))
    throw new CommandError('DECIMAL takes "." or ","');
  const verbatim = settings.has("VERBATIM");
  return { idColumn: settings.get("ID"), dateOrder, ...(decimalPoint && { decimalPoint }), verbatim, note };
}

/** Remarks wait for the end, so that an import that fails shows only why. */
function runImport(
  session: Session,
  args: Arguments,
  keywords: string[],
  importer: (job: Job) => number,
): number {
  const { terminal } = session;
  const overwriting = args.takeOption("OVERWRITING");
  const path = osPath(session, args.require("a pathname"));
  const target = takeTarget(session, args, overwriting);
  const settings = takeSettings(args, [...COMMON_KEYWORDS, ...keywords]);
  const trial = settings.has("TRIAL") ? new Trial((line) => terminal.writeLine(line)) : undefined;
  const notes = new Set(target.file || trial ? [] : [`Created file ${target.name}`]);
  const options = tableOptions(settings, (text) => void notes.add(text));
  if (trial) {
    target.trial = (id, record) => trial.showRecord(id, record);
    options.showLayout = (layout) => trial.showLayout(layout);
  }
  const count = importer({ path, target, settings, options });
  const lines = [...notes];
  // The last are about the dictionary.
  if (lines.length > MAX_NOTES) lines.splice(MAX_NOTES - 3, lines.length - MAX_NOTES, "...");
  for (const line of lines) terminal.writeLine(line);
  terminal.writeLine(
    trial
      ? `${count} record(s) would be imported into ${target.file ? "" : "a new file "}${target.name}. Nothing was changed`
      : `${count} record(s) imported into ${target.name}`,
  );
  return count;
}

function textOf(session: Session, { path, settings, options }: Job) {
  const decoded = session.outside(() => readTextFile(path, settings.get("ENCODING")));
  if (decoded.guessed)
    options.note(`Read as ${decoded.guessed}, since it is not UTF-8. ENCODING names another`);
  return decoded;
}

function delimiterOf(typed: string | undefined): string | undefined {
  if (typed === undefined || /^[^"\n]$/.test(typed)) return typed;
  if (upcase(typed) === "TAB") return "\t";
  throw new CommandError("DELIMITER takes one character, or TAB");
}

function sheetOptions({ settings, options: { note, verbatim } }: Job, headless: boolean) {
  const numberOf = (keyword: string, form: RegExp, what: string) => {
    const typed = settings.get(keyword);
    if (typed !== undefined && !form.test(typed)) throw new CommandError(`${keyword} takes ${what}`);
    return typed === undefined ? undefined : Number(typed);
  };
  const headerRow = headless ? 0 : numberOf("HEADER", /^[1-9]\d*$/, "the number of a row");
  return { headerRow, footerRows: numberOf("FOOTER", /^\d+$/, "a number of rows"), note, verbatim };
}

export function importCsv(session: Session, args: Arguments): number {
  const headless = args.takeOption("COL.SUP");
  return runImport(session, args, [...SHEET_KEYWORDS, "ENCODING", "DELIMITER"], (job) => {
    const options = { ...sheetOptions(job, headless), delimiter: delimiterOf(job.settings.get("DELIMITER")) };
    const { text, doubtfulMarks } = textOf(session, job);
    return importTable(
      session,
      job.target,
      (knows) => ({ ...readCsv(text, { ...options, knows }), doubtfulMarks }),
      job.options,
    );
  });
}

export function importWorkbook(session: Session, args: Arguments): number {
  const headless = args.takeOption("COL.SUP");
  return runImport(session, args, [...SHEET_KEYWORDS, "SHEET"], (job) => {
    const options = {
      ...sheetOptions(job, headless),
      sheet: job.settings.get("SHEET"),
      tick: () => session.tick(),
    };
    return using(
      session.outside(() => new InputFile(job.path)),
      (file) =>
        importTable(session, job.target, (knows) => readWorkbook(file, { ...options, knows }), job.options),
    );
  });
}

export const importJson = (session: Session, args: Arguments): number =>
  runImport(session, args, ["ENCODING"], (job) =>
    importJsonLines(session, job.target, textOf(session, job).text, job.options),
  );
