// A query sentence, parsed.
import type { DataFile } from "../store/store";
import type { Dictionary } from "./dictionary/dictionary";
import type { Field } from "./dictionary/field";

/** What is done with the records. Verbs that differ only in sorting by id share an action. */
export type Action =
  "list" | "items" | "labels" | "sum" | "count" | "select" | "search" | "show" | "reformat";

export type Relation = "EQ" | "NE" | "LT" | "LE" | "GT" | "GE";
export type Operator = Relation | "BETWEEN" | "LIKE" | "UNLIKE" | "SAID";

/** A literal, in internal form where that applies, or another field. */
export type Operand = string | Field;

export interface Test {
  kind: "test";
  field: Field;
  operator: Operator;
  /** Two for BETWEEN, otherwise one. */
  operands: Operand[];
  /** Whether all of a multivalued field's values must pass, and not just one. */
  every: boolean;
  noCase: boolean;
}

export type Criterion = Test | { kind: "and" | "or"; parts: Criterion[] } | { kind: "not"; part: Criterion };

export interface SortKey {
  field: Field;
  descending: boolean;
}

export type Summary = "TOTAL" | "AVERAGE" | "MAX" | "MIN" | "ENUMERATE" | "PERCENT" | "CUMULATIVE" | "CALC";

/** The text of a break or of the grand total, and the option letters that it had in quotes. */
export interface Caption {
  /** The text on each side of each V option. */
  pieces: string[];
  options: Set<string>;
  /** Which 'Bn' of a heading shows the break's value. */
  headingSlot?: number;
}

export interface Column {
  field: Field;
  /** What AS called it, or else the field's name. */
  name: string;
  /** Whether COL.HDG was given. */
  titled?: boolean;
  summary?: Summary;
  noNulls?: boolean;
  breakpoint?: Caption;
  /** BREAK.SUP */
  hidden?: boolean;
}

export type Export =
  { kind: "csv" | "delimited"; delimiter: string; quoteText: boolean } | { kind: "json" } | { kind: "xlsx" };

/** Where an export goes instead of the screen. */
export type Destination = { path: string } | { file: string; id: string };

/** A keyword that stands alone. */
export type Flag =
  | "ABSENT.NULL"
  | "ALL.MATCH"
  | "APPENDING"
  | "COL.HDG.ID"
  | "COL.SUP"
  | "COUNT.SUP"
  | "DBL.SPC"
  | "DET.SUP"
  | "FORCE"
  | "HDR.SUP"
  | "ID.ONLY"
  | "ID.SUP"
  | "LOCKING"
  | "NEW.PAGE"
  | "NO.CASE"
  | "NO.INDEX"
  | "NO.MATCH"
  | "NO.PAGE"
  | "NO.QUERY"
  | "NO.SPLIT"
  | "PAN"
  | "REPEATING"
  | "REQUIRE.INDEX"
  | "REQUIRE.SELECT"
  | "SCROLL"
  | "TYPED"
  | "VERBATIM"
  | "VERTICALLY";

export interface Query {
  action: Action;
  /** As typed, for the default heading. */
  sentence: string;
  fileName: string;
  file: DataFile;
  dictionary: Dictionary;
  idField: Field;
  flags: Set<Flag>;

  ids: string[];
  fromList?: number;
  with?: Criterion;
  when?: Criterion;
  /** What SEARCH looks for. */
  searchStrings?: string[];
  sample?: number;
  sampleInterval?: number;

  sortKeys: SortKey[];
  /** Whether the verb is one that sorts by id. */
  sortsById: boolean;
  /** The BY.EXP field. */
  exploded?: Field;

  toList?: number;
  saving?: { field: Field; unique: boolean; multivalued: boolean; noNulls: boolean };
  /** The file that REFORMAT writes to. */
  target?: string;
  /** How many records SHOW must have chosen. */
  atLeast?: number;
  atMost?: number;

  columns: Column[];
  heading?: string;
  footing?: string;
  grandTotal?: Caption;
  columnGap?: number;
  margin?: number;
  printUnit?: number;
  labelTemplate?: string;
  style?: string;
  overlay?: string;
  pageSequence?: { file: string; id: string };

  export?: Export;
  destination?: Destination;
  encoding?: string;
}

/** The tests of a criterion, from left to right. */
export function testsOf(criterion: Criterion): Test[] {
  if (criterion.kind === "test") return [criterion];
  return criterion.kind === "not" ? testsOf(criterion.part) : criterion.parts.flatMap(testsOf);
}

export function combine(kind: "and" | "or", parts: Criterion[]): Criterion {
  if (parts.length === 1) return parts[0]!;
  return { kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : [part])) };
}
