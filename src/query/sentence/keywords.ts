// Every keyword that starts a clause, the actions that it is for, and how its clause is read.
// To any other action the word is a record id, as it is in QM.
import { CommandError } from "../../errors/command-error";
import { HIGHEST_LIST } from "../../session/lists/select-lists";
import { isKnownEncoding } from "../../values/characters/encodings";
import type { Action, Export, Flag, Query } from "../query";
import { parseCaption, takeBreakpoint, takeSummary } from "./columns";
import { requireField, withSynonym } from "./fields";
import type { SentenceParser } from "./parse-sentence";
import type { Word, Words } from "./words";

type Reader = (context: { query: Query; words: Words; word: Word; parser: SentenceParser }) => void;

const DEFAULT_SAMPLE = 10;
const MAX_SPACING = 1000;
const HIGHEST_PRINT_UNIT = 255;

const flags = (...names: Flag[]): Record<string, Reader> =>
  Object.fromEntries(names.map((name): [string, Reader] => [name, ({ query }) => query.flags.add(name)]));

const each = (names: string[], reader: Reader): Record<string, Reader> =>
  Object.fromEntries(names.map((name) => [name, reader]));

function inRange(number: number | undefined, lowest: number, highest: number, message: string): number {
  if (number === undefined || number < lowest || number > highest) throw new CommandError(message);
  return number;
}

const sampleSize = (words: Words, message: string): number =>
  inRange(words.takeNumber() ?? DEFAULT_SAMPLE, 1, Infinity, message);

const readSortKey: Reader = ({ query, words, word }) => {
  const field = withSynonym(
    words,
    requireField(words, () => "Sort item cannot be a literal value"),
  );
  query.sortKeys.push({ field, descending: word.keyword!.endsWith("DSND") });
  if (!word.keyword!.startsWith("BY.EXP")) return;
  if (query.exploded) throw new CommandError("Only one exploded sort item is allowed");
  query.exploded = field;
};

/** B keeps Pick from starting on a new page, which a report here never does. */
const PICK_OPTIONS: Readonly<Record<string, string>> = {
  B: "",
  C: "COL.HDR.SUPP",
  D: "DET.SUP",
  H: "HDR.SUP",
  I: "ID.SUP",
  N: "NO.PAGE",
  P: "LPTR",
};

/** As in Pick, a letter that means nothing to this verb is passed over. */
const readPickOptions: Reader = (context) => {
  const { query, words } = context;
  const letters = words.takeOptionLetters();
  if (letters === undefined) query.ids.push("(");
  for (const letter of letters ?? "") {
    const keyword = PICK_OPTIONS[letter];
    if (keyword === undefined)
      throw new CommandError(
        `There is no option (${letter}. The options are ${Object.keys(PICK_OPTIONS).join(", ")}`,
      );
    readerFor(query.action, keyword)?.(context);
  }
};

const SELECTION: Record<string, Reader> = {
  ...flags("ABSENT.NULL", "COUNT.SUP", "LOCKING", "NO.INDEX", "REQUIRE.INDEX", "REQUIRE.SELECT"),
  ...each(["BY", "BY.DSND", "BY.EXP", "BY.EXP.DSND"], readSortKey),
  WITH: ({ parser }) => parser.readClause("WITH"),
  WHEN: ({ parser }) => parser.readClause("WHEN"),
  USING: ({ parser }) => parser.readUsing(),
  FROM({ query, words }) {
    if (query.fromList !== undefined)
      throw new CommandError("More than one source select list specification");
    query.fromList = inRange(
      words.takeNumber(),
      0,
      HIGHEST_LIST,
      "Source select list number missing or invalid",
    );
  },
  SAMPLE: ({ query, words }) => (query.sample = sampleSize(words, "Invalid sample record count")),
  SAMPLED: ({ query, words }) => (query.sampleInterval = sampleSize(words, "Invalid sample interval")),
  "(": readPickOptions,
  ")"() {
    throw new CommandError("Unexpected close bracket");
  },
};

const LIST_MAKING: Record<string, Reader> = {
  TO({ query, words }) {
    query.toList = inRange(
      words.takeNumber(),
      0,
      HIGHEST_LIST,
      "Target select list number missing or invalid",
    );
  },
};

const SAVING: Record<string, Reader> = {
  SAVING({ query, words }) {
    const unique = words.take("UNIQUE");
    const multivalued = words.take("MULTI.VALUE");
    const field = requireField(words, () => "Field name required in SAVING clause");
    query.saving = { field, unique, multivalued, noNulls: words.take("NO.NULLS") };
  },
};

const PRINTING: Record<string, Reader> = {
  ...flags("HDR.SUP", "COL.SUP", "ID.SUP", "ID.ONLY", "NO.PAGE", "DBL.SPC", "COL.HDG.ID"),
  "COL.HDR.SUPP": ({ query }) => query.flags.add("HDR.SUP").add("COL.SUP"),
  LPTR({ query, words }) {
    query.printUnit = inRange(words.takeNumber() ?? 0, 0, HIGHEST_PRINT_UNIT, "Invalid print unit number");
  },
};

/** The first heading wins, so that one in the sentence overrides one in the default phrase. */
const PAGES: Record<string, Reader> = {
  ...PRINTING,
  ...flags("FORCE", "NEW.PAGE", "NO.SPLIT", "PAN", "SCROLL", "VERTICALLY"),
  HEADING({ query, words }) {
    const text = words.requireLiteral("Literal heading text not found where expected");
    query.heading ??= text;
  },
  FOOTING({ query, words }) {
    const text = words.requireLiteral("Literal footing text not found where expected");
    query.footing ??= text;
  },
  MARGIN: ({ query, words }) =>
    (query.margin = inRange(words.takeNumber(), 0, MAX_SPACING, "Margin width required")),
  STYLE: ({ query, words }) => (query.style = words.requireName("Style name required")),
  OVERLAY: ({ query, words }) => (query.overlay = words.requireName("Overlay subroutine name required")),
  PAGESEQ({ query, words }) {
    if (query.pageSequence) throw new CommandError("Multiple specification of page sequence");
    const file = words.requireName("Page sequence control file name required");
    query.pageSequence = { file, id: words.requireName("Page sequence control record id required") };
  },
  BOXED() {
    throw new CommandError("BOXED needs a PCL printer, which Fieldmark does not drive");
  },
};

const SUMMARIES = each(
  ["TOTAL", "AVERAGE", "MAX", "MIN", "ENUMERATE", "PERCENT", "CUMULATIVE", "CALC"],
  ({ parser, words, word }) => parser.addColumn(takeSummary(words, word)),
);

const BREAKS: Record<string, Reader> = {
  ...flags("DET.SUP"),
  ...each(["BREAK.ON", "BREAK.SUP"], ({ query, words, word }) =>
    query.columns.push(takeBreakpoint(words, query, word.keyword === "BREAK.SUP")),
  ),
};

const TOTALS: Record<string, Reader> = {
  ...flags("REPEATING"),
  ...SUMMARIES,
  ...BREAKS,
  "GRAND.TOTAL"({ query, words }) {
    query.grandTotal = parseCaption(
      words.requireLiteral("Literal grand total text not found where expected"),
    );
  },
  "COL.SPACES"({ query, words }) {
    query.columnGap = inRange(words.takeNumber() ?? 1, 0, MAX_SPACING, "Invalid column spacing");
  },
};

/** `<tab>` is a tab, and `^nnn` the character with that code. */
function delimiterText(text: string): string {
  return text.replace(/<tab>|\^(\d{3})/gi, (_, code: string | undefined) =>
    code ? String.fromCharCode(inRange(Number(code), 0, 255, "Invalid ^nnn character reference")) : "\t",
  );
}

function setExport(query: Query, format: Export): void {
  if (query.export) throw new CommandError("Multiple use of DELIMITER or CSV options");
  query.export = format;
}

function setDestination(query: Query, destination: Query["destination"]): void {
  if (query.destination) throw new CommandError("Multiple specification of output filename");
  query.destination = destination;
}

const EXPORTING: Record<string, Reader> = {
  ...flags("APPENDING", "NO.QUERY", "TYPED", "VERBATIM"),
  CSV({ query, words }) {
    const mode = /^[12]$/.test(words.peek()?.text ?? "") ? words.takeNumber() : undefined;
    const delimiter = words.peek()?.quoted ? delimiterText(words.takeLiteral()!) : ",";
    if (delimiter.length !== 1 || delimiter === '"') {
      throw new CommandError("CSV delimiter must be a single character other than a double quote");
    }
    setExport(query, { kind: "csv", delimiter, quoteText: mode === 2 });
  },
  DELIMITER({ query, words }) {
    const delimiter = delimiterText(words.requireLiteral("Literal delimiter text not found where expected"));
    setExport(query, { kind: "delimited", delimiter, quoteText: false });
  },
  XLSX: ({ query }) => setExport(query, { kind: "xlsx" }),
  JSON: ({ query }) => setExport(query, { kind: "json" }),
  TO: ({ query, words }) => setDestination(query, { path: words.requireName("Output filename required") }),
  AS({ query, words }) {
    const file = words.requireName("Output filename required");
    setDestination(query, { file, id: words.requireName("Output record id required") });
  },
  ENCODING({ query, words }) {
    query.encoding = words.requireName("Encoding name required");
    if (!isKnownEncoding(query.encoding))
      throw new CommandError(`There is no character encoding "${query.encoding}"`);
  },
};

const LABELS: Record<string, Reader> = {
  LABEL({ query, words }) {
    if (query.labelTemplate !== undefined) throw new CommandError("Multiple label templates specified");
    const word = words.peekName();
    const isDefault = word && !word.quoted && words.session.files.keyword(word.text) === "NO.DEFAULT";
    const name = words.requireName("Label template name required");
    query.labelTemplate = isDefault ? "" : name;
  },
};

const SHOWING: Record<string, Reader> = {
  MIN: ({ query, words }) =>
    (query.atLeast = inRange(words.takeNumber(), 0, Infinity, "Item limit required in MIN")),
  MAX: ({ query, words }) =>
    (query.atMost = inRange(words.takeNumber(), 1, Infinity, "Item limit required in MAX")),
};

const CLAUSES: Readonly<Record<Action, readonly Record<string, Reader>[]>> = {
  list: [PAGES, TOTALS, EXPORTING],
  items: [PAGES, TOTALS],
  labels: [PRINTING, LABELS],
  sum: [PAGES, EXPORTING],
  count: [],
  select: [LIST_MAKING, SAVING],
  search: [LIST_MAKING, SAVING, flags("ALL.MATCH", "NO.MATCH", "NO.CASE")],
  show: [LIST_MAKING, SHOWING, flags("ID.SUP", "ID.ONLY", "HDR.SUP", "COL.SUP", "COL.HDG.ID")],
  reformat: [
    SUMMARIES,
    BREAKS,
    { TO: ({ query, words }) => (query.target = words.requireName("File name required")) },
  ],
};

export const readerFor = (action: Action, keyword: string): Reader | undefined =>
  [SELECTION, ...CLAUSES[action]].find((readers) => keyword in readers)?.[keyword];
