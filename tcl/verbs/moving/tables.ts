// The verbs that move records to and from CSV and JSON Lines.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { replaceFile, statOf, syncPath } from "../../../src/host/files";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { DATE_ORDERS } from "../../../src/transfer/tables/cell-values";
import { readCsv } from "../../../src/transfer/tables/csv";
import { type Decoded, readTextFile } from "../../../src/transfer/tables/decode";
import { importTable, type TableOptions, type Target } from "../../../src/transfer/tables/import-records";
import { importJsonLines, recordAsLine } from "../../../src/transfer/tables/json-lines";
import { upcase } from "../../../src/values/characters/letter-case";
import { type Arguments, type Verb, verb } from "../../verb";
import { takeChosenIds } from "./tape-files";

const IMPORT_OPTIONS =
  "{OVERWRITING} {ID column} {ENCODING name} {DATE.ORDER DMY | MDY | YMD} {DECIMAL point}";
const COMMON_SETTINGS = ["ID", "ENCODING", "DATE.ORDER", "DECIMAL"];

/** Takes `{DICT} file`. A name that is not in the VOC is that of a file to be made. */
function takeTarget(session: Session, args: Arguments, overwriting: boolean): Target {
  const word = args.peek();
  const isNew = word && !word.text.includes(",") && !session.files.vocEntry(word.text);
  return isNew
    ? { name: args.next()!.text, file: undefined, dict: false, overwriting }
    : { ...args.takeFile(), overwriting };
}

/** Takes the rest of the command as keywords, each with its value. */
function takeSettings(args: Arguments, keywords: string[]): Map<string, string> {
  const settings = new Map<string, string>();
  for (let keyword; (keyword = keywords.find((each) => args.takeKeyword(each)));)
    settings.set(keyword, args.require(`a value for ${keyword}`));
  args.expectEnd();
  return settings;
}

function tableOptions(settings: Map<string, string>, note: (text: string) => void): TableOptions {
  const [dateOrder, decimalPoint] = [settings.get("DATE.ORDER")?.toUpperCase(), settings.get("DECIMAL")];
  if (dateOrder !== undefined && !DATE_ORDERS.includes(dateOrder))
    throw new CommandError(`DATE.ORDER takes one of ${DATE_ORDERS.join(", ")}`);
  if (decimalPoint !== undefined && !/^[.,]$/.test(decimalPoint))
    throw new CommandError('DECIMAL takes "." or ","');
  return { idColumn: settings.get("ID"), dateOrder, ...(decimalPoint && { decimalPoint }), note };
}

type Importer = (
  target: Target,
  decoded: Decoded,
  options: TableOptions,
  settings: Map<string, string>,
) => number;

/** Remarks wait for the end, so that an import that fails shows only why. */
function runImport(session: Session, args: Arguments, keywords: string[], importer: Importer): number {
  const overwriting = args.takeOption("OVERWRITING");
  const path = osPath(session, args.require("a pathname"));
  const target = takeTarget(session, args, overwriting);
  const settings = takeSettings(args, keywords);
  const notes = target.file ? [] : [`Created file ${target.name}`];
  const options = tableOptions(settings, (text) => void notes.push(text));
  const decoded = session.outside(() => readTextFile(path, settings.get("ENCODING")));
  if (decoded.guessed)
    notes.push(`Read as ${decoded.guessed}, since it is not UTF-8. ENCODING names another`);
  const count = importer(target, decoded, options, settings);
  for (const line of [...notes, `${count} record(s) imported into ${target.name}`])
    session.terminal.writeLine(line);
  return count;
}

function delimiterOf(typed: string | undefined): string | undefined {
  if (typed === undefined || /^[^"\n]$/.test(typed)) return typed;
  if (upcase(typed) === "TAB") return "\t";
  throw new CommandError("DELIMITER takes one character, or TAB");
}

function rowNumberOf(typed: string | undefined): number | undefined {
  if (typed !== undefined && !/^[1-9]\d*$/.test(typed))
    throw new CommandError("HEADER takes the number of a row");
  return typed === undefined ? undefined : Number(typed);
}

export const tableVerbs: Verb[] = [
  verb({
    name: "IMPORT.CSV",
    syntax: `IMPORT.CSV pathname {DICT} file ${IMPORT_OPTIONS} {DELIMITER character} {HEADER row | COL.SUP}`,
    doc:
      "Stores each row of a CSV file as a record, in a file that it makes if need be. The first column is the id. Each " +
      "name in the header is matched to a dictionary item, whose conversion is applied, or becomes a new one. The " +
      "encoding, delimiter and header row are found unless they are given, and COL.SUP says that there is no header. " +
      "OVERWRITING updates records that exist. If any row is wrong or ambiguous, nothing is stored.",
    example: "IMPORT.CSV /tmp/customers.csv CUSTOMERS DATE.ORDER DMY",
    run({ session, args }) {
      const headless = args.takeOption("COL.SUP");
      return runImport(
        session,
        args,
        [...COMMON_SETTINGS, "DELIMITER", "HEADER"],
        (target, { text, doubtfulMarks }, options, settings) => {
          const headerRow = headless ? 0 : rowNumberOf(settings.get("HEADER"));
          const table = readCsv(text, {
            delimiter: delimiterOf(settings.get("DELIMITER")),
            headerRow,
            note: options.note,
          });
          return importTable(session, target, { ...table, doubtfulMarks }, options);
        },
      );
    },
  }),
  verb({
    name: "IMPORT.JSONL",
    syntax: `IMPORT.JSONL pathname {DICT} file ${IMPORT_OPTIONS}`,
    doc:
      "Stores each line of a JSON Lines file as a record, in a file that it makes if need be. Lines that EXPORT.JSONL " +
      "wrote come back exactly. The members of other objects are taken as IMPORT.CSV takes columns, with arrays as " +
      "multivalues. If any line is wrong, nothing is stored.",
    example: "IMPORT.JSONL /tmp/orders.jsonl ORDERS OVERWRITING",
    run: ({ session, args }) =>
      runImport(session, args, COMMON_SETTINGS, (target, { text }, options) =>
        importJsonLines(session, target, text, options),
      ),
  }),
  verb({
    name: "EXPORT.JSONL",
    syntax: "EXPORT.JSONL {DICT} file pathname {id...} {FROM list} {OVERWRITING} {BINARY}",
    doc:
      "Writes records as JSON Lines, exactly as they are stored: those named, those of a select list, or all. " +
      "OVERWRITING replaces a file that is there. BINARY writes the bytes of a directory file's records as base64.",
    example: "EXPORT.JSONL ORDERS /tmp/orders.jsonl",
    run({ session, args }) {
      const [overwriting, binary] = [args.takeOption("OVERWRITING"), args.takeOption("BINARY")];
      const { name, file } = args.takeFile();
      const pathname = args.require("a pathname");
      const path = osPath(session, pathname);
      if (binary && file.kind !== "directory")
        throw new CommandError(`BINARY is for directory files, and ${name} is not one`, Status.NDIR);
      if (!overwriting && statOf(path)?.isFile())
        throw new CommandError(`${pathname} already exists. OVERWRITING replaces it`, Status.EXISTS);
      const lines: Buffer[] = [];
      for (const id of takeChosenIds(session, args) ?? file.ids()) {
        const line = recordAsLine(file, id, binary);
        if (line === undefined) session.terminal.error(`Record '${id}' not found`);
        else lines.push(Buffer.from(`${line}\n`));
        session.tick();
      }
      session.outside(() => {
        replaceFile(path, Buffer.concat(lines));
        syncPath(path);
      });
      session.terminal.writeLine(`${lines.length} record(s) exported to ${pathname}`);
      return lines.length;
    },
  }),
];
