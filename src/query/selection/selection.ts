// The rows of a query: records that meet its criteria, exploded and sorted as it asks.
import type { SelectList } from "../../session/lists/select-list";
import { listOfIds, workDirectory } from "../../session/lists/select-lists";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { VM } from "../../values/marks";
import { searchable } from "../../values/text/search";
import type { Scalar } from "../../values/value";
import { areAssociated, dataLocation, type Field, UNASSOCIATED } from "../dictionary/field";
import { type Query, type SortKey, testsOf } from "../query";
import {
  type Candidate,
  entriesOf,
  explodedEntry,
  fieldsExplodedBy,
  readEntries,
  readIds,
  readIndexed,
} from "./candidates";
import { compileCriterion } from "./criteria";
import { type Plan, planQuery } from "./plan";
import {
  compileWhen,
  narrow,
  type Position,
  positionsIn,
  splitValues,
  subjectOf,
  ValueSplitter,
} from "./positions";
import { Progress } from "./progress";
import { isRightJustified, sortKeyOf, type Ordering } from "./sort-order";
import { Sorter } from "./sorter";

export interface Row {
  id: string;
  record: string;
  /** The only values to be used, in the fields that the selection narrows. */
  positions: readonly Position[] | undefined;
}

export type RowFilter = (rows: Iterable<Row>) => Iterable<Row>;

/** A scan gives no order that means anything, so ids settle what the BY clauses leave tied. */
export function sortKeysOf({ action, sortKeys, sortsById, idField }: Query, plan: Plan): SortKey[] {
  if (action === "count" || action === "sum") return [];
  const isUnordered = plan.kind === "scan" || plan.kind === "index";
  const byId = sortsById || (sortKeys.length > 0 && isUnordered);
  return byId ? [...sortKeys, { field: idField, descending: false }] : sortKeys;
}

/** Whether anything is done with a record once it has been selected and sorted. */
const showsRecords = ({ action, columns, saving }: Query): boolean =>
  action === "items" ||
  saving !== undefined ||
  (action !== "select" && action !== "search" && columns.some(({ field }) => dataLocation(field) !== 0));

function needsRecords(query: Query): boolean {
  const tested = [query.with, query.when].flatMap((criterion) => (criterion ? testsOf(criterion) : []));
  const operands = [...tested, ...query.sortKeys].map(({ field }) => field);
  const others = tested.flatMap((test) => test.operands).filter((operand) => typeof operand !== "string");
  const usesData = [...operands, ...others].some((field) => dataLocation(field) !== 0);
  return usesData || showsRecords(query) || query.searchStrings !== undefined;
}

function searchTest({ searchStrings, flags }: Query): ((record: string) => boolean) | undefined {
  if (!searchStrings) return undefined;
  const noCase = flags.has("NO.CASE");
  const strings = searchStrings.map((string) => searchable(string, noCase));
  return (record) => {
    const text = searchable(record, noCase);
    const isFound = (string: string) => text.includes(string);
    return flags.has("ALL.MATCH") ? strings.every(isFound) : strings.some(isFound) !== flags.has("NO.MATCH");
  };
}

/** A key of the sentence's BY clauses. */
export interface RowKey {
  ordering: Ordering;
  read(row: Row): string;
}

export class Selection {
  /** How many records have been selected. An exploded one counts once. */
  count = 0;
  /** Ids that were named or listed, and are not on file. */
  readonly missing: string[] = [];
  private readonly plan: Plan;
  private readonly entries: string[] | undefined;
  private readonly exploded: Field | undefined;
  private readonly narrows: (field: Field) => boolean;
  private readonly counter: Cell;

  /** Takes any select list that the query is to use. */
  constructor(
    private readonly session: Session,
    private readonly query: Query,
  ) {
    this.plan = planQuery(session, query);
    this.entries = entriesOf(session, query, this.plan);
    this.exploded = ["count", "sum", "items"].includes(query.action) ? undefined : query.exploded;
    this.narrows = this.narrowedFields();
    this.counter = session.vm.at("@NI");
  }

  /** @param firstPass Sees every row, and may replace them, before the first is given. */
  rows(firstPass?: RowFilter): Iterable<Row> {
    const keys = sortKeysOf(this.query, this.plan);
    const rows = this.unsorted();
    return keys.length > 0 || firstPass ? this.sorted(keys, firstPass?.(rows) ?? rows) : rows;
  }

  /** Forgets what rows() has counted, so that it can be called again. */
  restart(): void {
    this.count = this.missing.length = 0;
  }

  keys(): RowKey[] {
    return this.query.sortKeys.map((key) => ({
      ordering: this.orderingOf(key),
      read: this.keyReader(key.field),
    }));
  }

  /** The rows as the entries of a select list. */
  listEntries(): SelectList {
    const { exploded } = this;
    const keys = sortKeysOf(this.query, this.plan);
    const entryOf = ({ id, positions }: Row) => (exploded ? explodedEntry(id, positions![0]!, exploded) : id);
    if (keys.length === 0) return listOfIds(this.session, this.unsortedEntries(entryOf));
    const sorter = this.newSorter<string>(keys);
    try {
      this.fill(sorter, keys, this.unsorted(), entryOf);
      return listOfIds(this.session, sorter.sorted());
    } finally {
      sorter.close();
    }
  }

  /** Gives a field's value in a row. */
  reader(field: Field): (row: Row) => string {
    const read = this.query.dictionary.reader(field);
    if (!this.narrows(field)) return ({ id, record }) => read(id, record);
    const repeatsOneValue =
      this.exploded && this.session.options.has("PICK.EXPLODE") && field.association === UNASSOCIATED;
    const splitter = new ValueSplitter();
    return ({ id, record, positions }) => {
      const text = read(id, record);
      if (!positions || (repeatsOneValue && !text.includes(VM))) return text;
      return narrow(splitter.split(id, text), positions);
    };
  }

  private shownFields(): Field[] {
    const { query, exploded } = this;
    return [...query.columns.map(({ field }) => field), ...(exploded ? [exploded] : [])];
  }

  private narrowedFields(): (field: Field) => boolean {
    const { query, exploded, entries } = this;
    if (exploded) return (field) => areAssociated(field, exploded);
    const association = query.when && subjectOf(query.when).association;
    if (association) return (field) => field.association === association;
    return entries?.[0]?.includes(VM) ? fieldsExplodedBy(entries[0], query) : () => false;
  }

  private candidates(): Iterable<Candidate> {
    const { query, plan, entries } = this;
    if (entries) return readEntries(query, entries, this.missing);
    if (plan.kind === "index") return readIndexed(query, plan.lookups);
    return needsRecords(query) ? query.file.records() : readIds(query);
  }

  private unsorted(): Iterable<Row> {
    return this.exploded ? this.explode(this.exploded) : this.selected();
  }

  private *unsortedEntries(entryOf: (row: Row) => string): Iterable<string> {
    for (const row of this.unsorted()) yield entryOf(row);
  }

  private *selected(): Iterable<Row> {
    const { session, query, counter } = this;
    const { dictionary, sample = Infinity, sampleInterval = 1 } = query;
    const passes = query.with && compileCriterion(dictionary, query.with);
    const passesAt = query.when && compileWhen(dictionary, query.when, this.shownFields());
    const holdsStrings = searchTest(query);
    const progress = new Progress(session);
    try {
      for (const candidate of this.candidates()) {
        const id = candidate[0];
        const record = candidate[1];
        progress.step(this.count);
        if ((progress.count - 1) % sampleInterval !== 0) continue;
        counter.set(this.count);
        if ((passes && !passes(id, record)) || (holdsStrings && !holdsStrings(record))) continue;
        const positions = passesAt ? passesAt(id, record) : candidate[2] && [candidate[2]];
        if (positions?.length === 0) continue;
        this.count++;
        yield { id, record, positions };
        if (this.count >= sample) return;
      }
    } finally {
      progress.end();
    }
  }

  /** @param keep What of a row is needed once it is sorted. Holding less spares the garbage collector. */
  private fill<T>(sorter: Sorter<T>, keys: SortKey[], rows: Iterable<Row>, keep: (row: Row) => T): void {
    const { orderings } = sorter;
    const readers = keys.map(({ field }) => this.keyReader(field));
    const rowKeys: Scalar[] = [];
    let lastId = "";
    for (const row of rows) {
      for (let at = 0; at < readers.length; at++) rowKeys[at] = sortKeyOf(orderings[at]!, readers[at]!(row));
      // The rows of an exploded record share it.
      sorter.add(keep(row), rowKeys, row.id === lastId ? 0 : row.id.length + row.record.length);
      lastId = row.id;
    }
  }

  private *sorted(keys: SortKey[], rows: Iterable<Row>): Iterable<Row> {
    const sorter = this.newSorter<Row>(keys);
    try {
      this.fill(sorter, keys, rows, (row) => row);
      for (const row of sorter.sorted()) {
        this.session.vm.poll();
        yield row;
      }
    } finally {
      sorter.close();
    }
  }

  private newSorter<T>(keys: SortKey[]): Sorter<T> {
    const orderings = keys.map((key) => this.orderingOf(key));
    return new Sorter(orderings, workDirectory(this.session));
  }

  private orderingOf({ field, descending }: SortKey): Ordering {
    const noCase = this.session.options.has("QUERY.NO.CASE");
    return { rightJustified: isRightJustified(field.format), descending, noCase };
  }

  /** WHEN narrows what is shown, but not what is sorted by. */
  private keyReader(field: Field): (row: Row) => string {
    if (this.exploded) return this.reader(field);
    const read = this.query.dictionary.reader(field);
    return ({ id, record }) => read(id, record);
  }

  /** Makes a row of each value of the exploded field, or of each that a WHEN clause on it lets through. */
  private *explode(exploded: Field): Iterable<Row> {
    const { when, dictionary } = this.query;
    const followsWhen = when && areAssociated(subjectOf(when), exploded);
    const read = dictionary.reader(exploded);
    for (const { id, record, positions } of this.selected()) {
      for (const position of followsWhen ? positions! : positionsIn([splitValues(read(id, record))])) {
        yield { id, record, positions: [position] };
      }
    }
  }
}
