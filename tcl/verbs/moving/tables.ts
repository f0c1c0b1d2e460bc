// The verbs that move records to and from CSV, workbooks and JSON Lines.
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { replaceFile, statOf, syncPath } from "../../../src/host/files";
import { osPath } from "../../../src/session/files/file-paths";
import { type Verb, verb } from "../../verb";
import { takeChosenIds } from "./tape-files";

const IMPORT_OPTIONS = "{OVERWRITING} {TRIAL} {ID column} {DATE.ORDER DMY | MDY | YMD} {DECIMAL point}";
const SHEET_OPTIONS = `${IMPORT_OPTIONS} {HEADER row | COL.SUP} {FOOTER rows} {VERBATIM}`;

const imports = () => require("./table-imports") as typeof import("./table-imports");

export const tableVerbs: Verb[] = [
  verb({
    name: "IMPORT.CSV",
    syntax: `IMPORT.CSV pathname {DICT} file ${SHEET_OPTIONS} {ENCODING name} {DELIMITER character}`,
    doc:
      "Stores each row of a CSV file as a record, in a file that it makes if need be. Each name in the header is " +
      "matched to a dictionary item, whose conversion is applied, or becomes a new one. The encoding, delimiter, " +
      "header, footer and id column are found unless they are given, and COL.SUP says that there is no header. " +
      "OVERWRITING updates records that exist. VERBATIM keeps an apostrophe before a formula. If any row is wrong or " +
      "ambiguous, nothing is stored. TRIAL checks every row, shows the columns and the first records, and stores nothing.",
    example: "IMPORT.CSV /tmp/customers.csv CUSTOMERS DATE.ORDER DMY",
    run: ({ session, args }) => imports().importCsv(session, args),
  }),
  verb({
    name: "IMPORT.XLSX",
    syntax: `IMPORT.XLSX pathname {DICT} file ${SHEET_OPTIONS} {SHEET name | number}`,
    doc:
      "As IMPORT.CSV, from a sheet of an Excel workbook: the one named, or the first that " +
      "has a table. A formula gives the value that was saved with it. A cell with an error stops the import.",
    example: 'IMPORT.XLSX /tmp/prices.xlsx STOCK OVERWRITING SHEET "Spring"',
    run: ({ session, args }) => imports().importWorkbook(session, args),
  }),
  verb({
    name: "IMPORT.JSONL",
    syntax: `IMPORT.JSONL pathname {DICT} file ${IMPORT_OPTIONS} {ENCODING name}`,
    doc:
      "Stores each line of a JSON Lines file as a record, in a file that it makes if need be. Lines that EXPORT.JSONL " +
      "wrote come back exactly. The members of other objects are taken as IMPORT.CSV takes columns, with arrays as " +
      "multivalues. If any line is wrong, nothing is stored.",
    example: "IMPORT.JSONL /tmp/orders.jsonl ORDERS OVERWRITING",
    run: ({ session, args }) => imports().importJson(session, args),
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
      const { recordAsLine } =
        require("../../../src/transfer/tables/json-lines") as typeof import("../../../src/transfer/tables/json-lines");
      const lines: Buffer[] = [];
      for (const id of takeChosenIds(session, args) ?? file.ids()) {
        const line = recordAsLine(file, id, binary);
        if (line === undefined) session.terminal.error(`Record '${id}' not found`);
        else lines.push(Buffer.from(`${line}\n`));
        session.tick();
      }
      session.outside(() => {
        session.store.changeFile(path, () => replaceFile(path, Buffer.concat(lines)));
        syncPath(path);
      });
      session.terminal.writeLine(`${lines.length} record(s) exported to ${pathname}`);
      return lines.length;
    },
  }),
];
