import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { encodeText } from "../../../src/values/characters/encodings";
import { FM, splitOn } from "../../../src/values/marks";
import { DECLINED, namedOrListed, takeFileOr, takeIdOrAll } from "../../asking";
import { type Arguments, verb } from "../../verb";

const BYTES_A_LINE = 16;
const MARK_SYMBOLS: Readonly<Record<number, string>> = { 0xfc: "\\", 0xfd: "]", 0xfe: "^" };

export interface Destination {
  /** A print unit, instead of the terminal. */
  printer: number | undefined;
  noPage: boolean;
}

/** Takes `{LPTR {unit}} {NO.PAGE}`, which must end the command. */
export function takeDestination(args: Arguments): Destination {
  const noPage = args.takeOption("NO.PAGE");
  const printer = args.takeKeyword("LPTR") ? (args.takeNumber() ?? 0) : undefined;
  args.expectEnd();
  return { printer, noPage };
}

export function showing(
  session: Session,
  { printer, noPage }: Destination,
  produce: (show: (line: string) => void) => void,
): void {
  const wasOn = session.printer.on;
  if (noPage) session.terminal.stopPaging();
  if (printer === 0) session.printer.on = true;
  const output = printer === undefined ? session.terminal : session.printer.unit(printer);
  try {
    produce((line) => {
      session.vm.poll();
      output.writeLine(line);
    });
  } finally {
    session.printer.on = wasOn;
  }
}

function* numberedFields(record: string, hex: boolean): Iterable<string> {
  const fields = splitOn(record, FM);
  const width = `${fields.length}`.length;
  for (const [at, field] of fields.entries()) {
    yield `${`${at + 1}`.padStart(width, "0")}: ${hex ? encodeText(field, "NULL").toString("hex").toUpperCase() : field}`;
  }
}

/** A terminal has no picture of a mark, so the values of a field would seem to run together. */
const withVisibleMarks = (line: string): string =>
  line.replace(/[\xfc\xfd]/g, (mark) => MARK_SYMBOLS[mark.charCodeAt(0)]!);

function* dumpLines(record: string): Iterable<string> {
  const bytes = encodeText(record, "NULL");
  for (let at = 0; at < bytes.length; at += BYTES_A_LINE) {
    const row = [...bytes.subarray(at, at + BYTES_A_LINE)];
    const hex = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
    const text = row.map((byte) =>
      byte >= 32 && byte < 127 ? String.fromCharCode(byte) : (MARK_SYMBOLS[byte] ?? "."),
    );
    yield `${at.toString(16).padStart(8, "0")}: ${hex.padEnd(BYTES_A_LINE * 3)}| ${text.join("")}`;
  }
}

function takeIdsAndPrinter(args: Arguments, file: DataFile): [ids: string[], printer: number | undefined] {
  const groups: string[][] = [];
  let printer: number | undefined;
  while (args.peek()) {
    if (args.takeKeyword("LPTR")) printer = args.takeNumber() ?? 0;
    else groups.push(takeIdOrAll(args, file));
  }
  return [groups.flat(), printer];
}

function showRecords(session: Session, args: Arguments, dump: boolean): number {
  const { name, dict, file } = takeFileOr(args, () => new CommandError("File not found", Status.NVR));
  const binary = args.takeOption("BINARY") || dump;
  const [hex, noPage, noQuery] = [
    args.takeOption("HEX"),
    args.takeOption("NO.PAGE"),
    args.takeOption("NO.QUERY"),
  ];
  const [named, printer] = takeIdsAndPrinter(args, file);
  const ids = namedOrListed(session, named, { noQuery, missing: "Record name(s) required" });
  if (!ids) return DECLINED;
  const onScreen = printer === undefined && session.terminal.output.onScreen;
  showing(session, { printer, noPage }, (show) => {
    for (const id of ids) {
      const record = file.read(id, binary ? { markMapping: false } : undefined);
      show(record === undefined ? `Record '${id}' not found` : `${dict ? "DICT " : ""}${name} ${id}`);
      for (const line of binary ? dumpLines(record ?? "") : numberedFields(record ?? "", hex))
        show(onScreen ? withVisibleMarks(line) : line);
    }
  });
  return 0;
}

export const copyToTerminal = verb({
  name: "CT",
  syntax: "CT {DICT} file {id ... | *} {HEX | BINARY} {LPTR {unit}} {NO.PAGE} {NO.QUERY}",
  doc: "Shows the named records, or those of select list 0, as numbered fields. A terminal shows a value mark as ] and a subvalue mark as \\.",
  example: "CT VOC WHERE",
  run: ({ session, args }) => showRecords(session, args, false),
});

export const dump = verb({
  name: "DUMP",
  syntax: "DUMP {DICT} file {id ... | *} {LPTR {unit}} {NO.PAGE} {NO.QUERY}",
  doc: "Shows the bytes of records, in hexadecimal and as text.",
  example: "DUMP VOC WHERE",
  run: ({ session, args }) => showRecords(session, args, true),
});
