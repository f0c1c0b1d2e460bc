// Sort variables, and the functions that take the same rules.
import { programError } from "../../errors/errors";
import { SelectList } from "../../session/lists/select-list";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { FM, splitOn } from "../../values/marks";
import { Matrix } from "../../values/matrices/matrix";
import { type Order, orderOf, SortRule } from "../../values/sort-rules";
import { Resource, type Value } from "../../values/value";
import { builtin, statement } from "../declare";

const MAX_KEYS = 32;
/** STATUS() when a sort has no more to give. */
const EXHAUSTED = 1;

interface Entry {
  keys: string[];
  data: string;
}

class SortVariable extends Resource {
  readonly typeName = "sort variable";
  readonly vartype = 16;
  private entries: Entry[] = [];
  /** Once reading has begun the entries are last first, so that taking one is quick. */
  private reading = false;
  private readonly orders: Order[];

  constructor(readonly rules: number[]) {
    super();
    this.orders = rules.map(orderOf);
  }

  add(entry: Entry): void {
    if (this.reading) throw programError("RANGE", "Nothing can be added to a sort once it is being read");
    this.entries.push(entry);
  }

  next(): Entry | undefined {
    if (!this.reading) {
      const unique = this.rules.some((rule) => rule & SortRule.UNIQUE);
      this.entries = this.entries
        .sort((a, b) => this.compare(a, b))
        .filter((entry, at, all) => !unique || at === 0 || this.compare(all[at - 1]!, entry) !== 0)
        .reverse();
      this.reading = true;
    }
    return this.entries.pop();
  }

  override dispose(): void {
    this.entries = [];
    this.reading = false;
  }

  private compare(a: Entry, b: Entry): number {
    let order = 0;
    for (let at = 0; order === 0 && at < this.orders.length; at++)
      order = this.orders[at]!(a.keys[at]!, b.keys[at]!);
    return order;
  }
}

function toSort(value: Value): SortVariable {
  if (value instanceof SortVariable) return value;
  throw programError("DATATYPE.INVALID", "A sort variable, made by SORT(), is needed here");
}

/** One for each key: the elements of a matrix, the fields of a dynamic array, or for one key the whole text. */
function perKey({ vm }: Session, value: Value, count: number): string[] {
  if (value instanceof Matrix)
    return Array.from({ length: count }, (_, at) => vm.text(value.peek(at + 1) ?? ""));
  const fields = count === 1 ? [vm.text(value)] : vm.text(value).split(FM);
  return Array.from({ length: count }, (_, at) => fields[at] ?? "");
}

export function startSort(session: Session, count: number, rules: Value): Value {
  if (count < 1 || count > MAX_KEYS)
    throw programError("RANGE", `A sort has from 1 to ${MAX_KEYS} keys, not ${count}`);
  return new SortVariable(perKey(session, rules, count).map((rule) => session.vm.int(rule)));
}

function giveKeys(target: Cell, keys: string[]): void {
  const held = target.peek();
  if (held instanceof Matrix) keys.slice(0, held.size).forEach((key, at) => held.put(at + 1, key));
  else target.set(keys.join(FM));
}

/** The ML$ numbers of KEYS.H. */
const Merge = { OPERATION: 24, INTERSECTION: 8, UNION: 16, DIFFERENCE: 24 } as const;

function mergeLists(session: Session, first: Value, second: Value, modes: number): string {
  const operation = modes & Merge.OPERATION;
  if (operation === 0)
    throw programError("RANGE", "MERGELIST() needs ML$INTER, ML$UNION or ML$DIFF in its modes");
  const order = orderOf(modes & ~Merge.OPERATION);
  const [left = [], right = []] = [first, second].map((list) => {
    const entries = list instanceof SelectList ? list.copy().take() : splitOn(session.vm.text(list), FM);
    // Sorting what is in order costs one pass, and a list that only claims to be would give a wrong answer.
    return entries.sort(order);
  });
  const merged: string[] = [];
  for (let [a, b] = [0, 0]; a < left.length || b < right.length;) {
    const side = a === left.length ? 1 : b === right.length ? -1 : order(left[a]!, right[b]!);
    const isWanted = operation === Merge.UNION || (operation === Merge.INTERSECTION ? side === 0 : side < 0);
    if (isWanted) merged.push(side > 0 ? right[b]! : left[a]!);
    if (side <= 0) a++;
    if (side >= 0) b++;
  }
  return merged.join(FM);
}

const sorted = (...lines: string[]): string =>
  ["S = SORT(1, 1)", 'SORTADD S, 10, "ten"', 'SORTADD S, 9, "nine"', ...lines].join("\n");

export const sorting = [
  builtin({
    name: "SORT",
    params: ["count: int", "rules: value"],
    doc: "Makes a sort variable with so many keys. The rules, one for each key in a matrix or in fields, are those of SORT.COMPARE(). SRT$UNIQUE in any of them keeps only the first of entries whose keys are all equal.",
    examples: [[sorted("CRT SORTDATA(S)"), "nine^ten"]],
    run: startSort,
  }),
  statement({
    name: "SORTADD",
    syntax: "SORTADD sort, {MAT} keys {, data}",
    params: ["sort: value", "keys: value", "data?: text"],
    doc: "Adds an entry to a sort. Its keys are in a matrix or in fields. With no data, the first key stands for it.",
    examples: [[sorted("SORTADD S, 2", "CRT SORTDATA(S)"), "2^nine^ten"]],
    run(session, variable, given, data) {
      const sort = toSort(variable);
      const keys = perKey(session, given, sort.rules.length);
      sort.add({ keys, data: data ?? keys[0]! });
    },
  }),
  builtin({
    name: "SORTNEXT",
    params: ["sort: value", "keys?: variable"],
    returns: "text",
    doc: "The data of a sort's next entry. Its keys go to a variable, or with MAT to a matrix. After the last, STATUS() is not zero.",
    examples: [[sorted('CRT SORTNEXT(S, KEY) : " " : KEY : " " : STATUS()'), "nine 9 0"]],
    run(session, sort, keys) {
      const entry = toSort(sort).next();
      session.status = entry ? 0 : EXHAUSTED;
      if (entry && keys) giveKeys(keys, entry.keys);
      return entry?.data ?? "";
    },
  }),
  builtin({
    name: "SORTDATA",
    params: ["sort: value", "most?: int"],
    returns: "text",
    doc: "The data of all the entries that a sort has left, or of at most so many, one to a field.",
    examples: [[sorted('CRT SORTDATA(S, 1) : "/" : SORTDATA(S)'), "nine/ten"]],
    run(_, variable, most = 0) {
      const sort = toSort(variable);
      const data: string[] = [];
      for (let entry; (most < 1 || data.length < most) && (entry = sort.next());) data.push(entry.data);
      return data.join(FM);
    },
  }),
  statement({
    name: "SORTCLEAR",
    syntax: "SORTCLEAR sort",
    params: ["sort: value"],
    doc: "Discards the entries of a sort.",
    examples: [[sorted("SORTCLEAR S", "CRT LEN(SORTDATA(S))"), "0"]],
    run: (_, sort) => toSort(sort).dispose(),
  }),
  builtin({
    name: "SORT.COMPARE",
    params: ["a: text", "b: text", "rule: int", "noCase?: bool"],
    returns: "number",
    doc: "Gives -1, 0 or 1 as a sorts before, with or after b. The rule is SRT$LEFT, SRT$RIGHT (whole numbers as numbers), SRT$RIGHT.FLOAT (any numbers), SRT$COMPOUND (runs of digits as numbers) or SRT$STRICT (which also tells 28 from 028), plus SRT$DESCENDING and SRT$NOCASE.",
    examples: [['SORT.COMPARE("GC5", "GC41", 0) : " " : SORT.COMPARE("GC5", "GC41", 2)', "1 -1"]],
    run: (_, a, b, rule, noCase) => orderOf(noCase ? rule | SortRule.NOCASE : rule)(a, b),
  }),
  builtin({
    name: "MERGELIST",
    params: ["first: value", "second: value", "modes: int"],
    returns: "text",
    doc: "Combines two lists of fields, or select list variables, into a sorted one. The modes are ML$INTER, ML$UNION or ML$DIFF, plus an ascending rule of SORT.COMPARE(). The lists need not be in order.",
    examples: [
      [
        '$INCLUDE KEYS.H\nA = 1:@FM:2\nB = 2:@FM:10\nCRT MERGELIST(A, B, ML$UNION + SRT$RIGHT) : " " : MERGELIST(A, B, ML$INTER) : " " : MERGELIST(A, B, ML$DIFF)',
        "1^2^10 2 1",
      ],
    ],
    run: mergeLists,
  }),
];
