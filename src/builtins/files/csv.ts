import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import { FM } from "../../values/marks";
import { matParse } from "../../values/matrices/matrix-text";
import { parseNumber } from "../../values/numbers";
import { splitCsv, csvItem } from "../../values/text/csv";
import { type Builtin, builtin, statement } from "../declare";
import { withSequential } from "./examples";
import { readLine } from "./sequential";
import { canBeSequential, type SequentialFile, toSequential } from "./sequential-file";
import { elseOnRefusal } from "./sequential-opening";

const QUOTE_IF_NEEDED = 1;
const QUOTE_TEXT = 2;
const QUOTE_ALL = 3;

/** What CSV.MODE has set. */
class CsvStyle {
  mode = QUOTE_IF_NEEDED;
  delimiter = ",";
}

const wantsQuotes = (item: string, { mode }: CsvStyle): boolean =>
  mode === QUOTE_ALL || (mode === QUOTE_TEXT && item !== "" && parseNumber(item) === undefined);

/** A line as WRITECSV and PRINTCSV make it. Each field of an item is an item of its own. */
export function csvLine(session: Session, items: string[]): string {
  const style = session.state(CsvStyle);
  return items
    .flatMap((item) => item.split(FM))
    .map((item) => csvItem(item, style.delimiter, wantsQuotes(item, style)))
    .join(style.delimiter);
}

/** Whether a quoted item is still open at the end of the line. A quote opens one only at an item's start. */
function endsInQuotes(line: string, delimiter: string, quoted: boolean): boolean {
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) {
    if (!quoted) quoted = at === 0 || line[at - 1] === delimiter;
    else if (line[at + 1] === '"') at++;
    else quoted = false;
  }
  return quoted;
}

/** A quoted item may go on over several lines. One that is never closed ends with its own line. */
function readItems(
  session: Session,
  file: SequentialFile,
  encoding: string | undefined,
): string[] | undefined {
  const first = readLine(session, file, encoding);
  if (first === undefined) return undefined;
  const { delimiter } = session.state(CsvStyle);
  const { stream, line } = file;
  const afterFirst = stream!.position;
  const lines = [first];
  while (endsInQuotes(lines.at(-1)!, delimiter, lines.length > 1)) {
    const next = file.readLine(encoding);
    if (next === undefined) {
      stream!.seek(afterFirst);
      file.line = line;
      return splitCsv(first, delimiter);
    }
    lines.push(next);
  }
  return splitCsv(lines.join("\n"), delimiter);
}

const CLAUSES = "{ON ERROR ...} {THEN ...} {ELSE ...}";
const withLine = (...lines: string[]): string =>
  withSequential(`WRITESEQ '7,"Leeds, West"' TO S ELSE STOP`, "SEEK S ELSE STOP", ...lines);
const showingLine = (...lines: string[]): string =>
  withSequential(...lines, "SEEK S ELSE STOP", "READSEQ LINE FROM S THEN CRT LINE");

export const csv: Builtin[] = [
  builtin({
    name: "FORMCSV",
    doc: "The fields of a dynamic array as a line of CSV, quoted as WRITECSV would quote them.",
    examples: [["FORMCSV(7:@FM:'Leeds, West')", '7,"Leeds, West"']],
    params: ["fields: text"],
    returns: "text",
    run: (session, fields) => csvLine(session, [fields]),
  }),
  statement({
    name: "WRITECSV",
    syntax: `WRITECSV item {, item ...} {ENCODING name} TO file ${CLAUSES}`,
    doc: "Writes a line of comma-separated items to a sequential file. Each field of an item is an item.",
    examples: [[showingLine("WRITECSV 7, 'Leeds, West' TO S ELSE STOP"), '7,"Leeds, West"']],
    params: ["items: text[]", "encoding?: text", "file: value"],
    run: (session, items, encoding, file) =>
      elseOnRefusal(session, () => toSequential(file).writeLine(csvLine(session, items), encoding)),
  }),
  statement({
    name: "READCSV",
    syntax: `READCSV {ENCODING name} FROM file TO target {, target ...} ${CLAUSES}`,
    doc: "Reads the items of the next CSV line. Targets that are left over are emptied. ELSE is taken at the end.",
    examples: [[withLine("READCSV FROM S TO A, B THEN CRT B"), "Leeds, West"]],
    params: ["encoding?: text", "file: value", "targets: variable[]"],
    run(session, encoding, file, targets) {
      if (!canBeSequential(session, file)) return false;
      const items = readItems(session, toSequential(file), encoding);
      if (items) targets.forEach((target, index) => target.set(items[index] ?? ""));
      return items !== undefined;
    },
  }),
  statement({
    name: "MATREADCSV",
    syntax: `MATREADCSV matrix {ENCODING name} FROM file ${CLAUSES}`,
    doc: "As READCSV, into the elements of a matrix. INMAT() is the number of items, or 0 if there were too many.",
    examples: [[withLine("DIM M(3)", "MATREADCSV M FROM S THEN CRT INMAT():' ':M(1)"), "2 7"]],
    params: ["matrix: matrix", "encoding?: text", "file: value"],
    run(session, matrix, encoding, file) {
      if (!canBeSequential(session, file)) return false;
      const items = readItems(session, toSequential(file), encoding);
      if (items) session.inmat = matParse(matrix, items.join(FM), FM);
      return items !== undefined;
    },
  }),
  statement({
    name: "CSV.MODE",
    syntax: "CSV.MODE mode {, delimiter}",
    doc:
      "Says which items WRITECSV and PRINTCSV quote: 1 those that need it, 2 all but numbers and null strings, " +
      "3 all. The delimiter applies to READCSV too. Both last until this program returns.",
    examples: [[showingLine("CSV.MODE 2, ';'", "WRITECSV 7, 'York' TO S ELSE STOP"), '7;"York"']],
    params: ["mode: int", "delimiter?: text"],
    run(session, mode, delimiter) {
      if (mode < QUOTE_IF_NEEDED || mode > QUOTE_ALL)
        throw programError("RANGE", "CSV.MODE must be 1, 2 or 3");
      const style = session.state(CsvStyle);
      const earlier = { ...style };
      session.vm.onReturn(() => Object.assign(style, earlier));
      Object.assign(style, { mode, delimiter: delimiter?.[0] ?? "," });
    },
  }),
  statement({
    name: "MATWRITECSV",
    syntax: `MATWRITECSV matrix {ENCODING name} TO file ${CLAUSES}`,
    doc: "As WRITECSV, with an item for every element of a matrix.",
    examples: [
      [
        showingLine("DIM M(3)", "MAT M = ''", "M(1) = 'Leeds, West'", "MATWRITECSV M TO S ELSE STOP"),
        '"Leeds, West",,',
      ],
    ],
    params: ["matrix: matrix", "encoding?: text", "file: value"],
    run(session, matrix, encoding, file) {
      const items = Array.from({ length: matrix.size }, (_, at) =>
        session.vm.text(matrix.peek(at + 1) ?? ""),
      );
      return elseOnRefusal(session, () => toSequential(file).writeLine(csvLine(session, items), encoding));
    },
  }),
];
