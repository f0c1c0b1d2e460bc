// LOCATE, FIND and FINDSTR.
import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import { endOfElement } from "../../values/arrays/elementwise";
import { comparesAsNumber, type Order } from "../../values/arrays/item-search";
import { splitToRead } from "../../values/arrays/variable-text";
import type { Cell } from "../../values/cell";
import { upcase } from "../../values/characters/letter-case";
import { FM_CODE, IM, SM_CODE, TM, VM_CODE } from "../../values/marks";
import { countOf } from "../../values/text/search";
import { builtin, statement } from "../declare";

const ordersOf = (descending: boolean) =>
  ({
    left: { descending, justify: "left" },
    right: { descending, justify: "right" },
    numeric: { descending, justify: "numeric" },
  }) satisfies Record<string, Order>;

/** Made once, since a search knows an order that it has met by its identity. */
const ASCENDING = ordersOf(false);
const DESCENDING = ordersOf(true);

function parseOrder(code: string, asStrings: boolean): Order | undefined {
  const direction = code[0];
  const descending = direction === "D" || direction === "d";
  if (!descending && direction !== "A" && direction !== "a") return undefined;
  const orders = descending ? DESCENDING : ASCENDING;
  if (code[1] !== "R" && code[1] !== "r") return orders.left;
  return asStrings ? orders.right : orders.numeric;
}

/** Zeros at the end of a position name no level. */
function significant(positions: number[]): number[] {
  const zero = positions.length < 2 ? -1 : positions.indexOf(0, 1);
  return zero < 0 ? positions : positions.slice(0, zero);
}

/**
 * Searches the level that the last position is in, from there on.
 * Gives the position of the item, or minus the position it would take.
 */
function locate(
  { vm }: Session,
  item: string,
  array: Cell,
  positions: number[],
  order: Order | undefined,
  noCase: boolean,
): number {
  if (positions.length > 3) throw programError("RANGE", "LOCATE cannot search inside a subvalue");
  const whole = splitToRead(vm, array);
  let items = whole;
  const start = Math.max(positions[positions.length - 1] ?? 1, 1);
  let endsText = true;
  for (let level = 0; level < positions.length - 1; level++) {
    const position = Math.max(positions[level]!, 1);
    if (position > items.count) return -start;
    endsText &&= position === items.count;
    items = items.inner(position);
  }
  const { count } = items;
  if (start === count && items.item(count - 1) === "") {
    // There is nothing to search. Even a null string is not found after a mark that ends the text.
    return item === "" && (!endsText || whole.length === 0) ? start : -start;
  }
  const search = items.searcher();
  const found = order ? search.findInOrder(item, start, order, noCase) : search.find(item, start, noCase);
  if (found > 0) return found;
  // A null item at the very end is a place waiting to be filled, unless it has been taken for a zero.
  const isVacant = found === -(count + 1) && start <= count && endsText && items.item(count - 1) === "";
  return isVacant && !comparesAsNumber(item, order) ? -count : found;
}

/** The positions at which to start searching inside a container. */
const inside = (container: number[], start: number): number[] => significant([...container, start]);

function report(found: number, setting: Cell): boolean {
  setting.set(Math.abs(found));
  return found > 0;
}

/** @param hits How many times the item is in an element. */
function find(text: string, occurrence: number, hits: (element: string) => number): number[] | undefined {
  let [field, value, subvalue] = [1, 1, 1];
  for (let start = 0, left = occurrence; left > 0 && start <= text.length && text !== "";) {
    let end = endOfElement(text, start);
    while (text[end] === TM || text[end] === IM) end = endOfElement(text, end + 1);
    left -= hits(text.slice(start, end));
    if (left <= 0) return [field, value, subvalue];
    const mark = text.charCodeAt(end);
    if (mark === FM_CODE) [field, value, subvalue] = [field + 1, 1, 1];
    else if (mark === VM_CODE) [value, subvalue] = [value + 1, 1];
    else if (mark === SM_CODE) subvalue++;
    start = end + 1;
  }
  return undefined;
}

const findStatement = (
  name: string,
  doc: string,
  example: string,
  hits: (element: string, item: string) => number,
) =>
  statement({
    name,
    syntax: `${name} item IN array {, occurrence} SETTING field {, value {, subvalue}} THEN ... ELSE ...`,
    params: [
      "item: text",
      "array: text",
      "occurrence?: int",
      "field: variable",
      "value?: variable",
      "subvalue?: variable",
      "NOCASE.STRINGS: mode",
    ],
    doc,
    examples: [[`${name} "${example}" IN "ash":@FM:"elm":@VM:"oak" SETTING F, V THEN CRT F:",":V`, "2,2"]],
    run(_session, item, array, occurrence = 1, field, value, subvalue, noCase) {
      const wanted = noCase ? upcase(item) : item;
      const place = find(noCase ? upcase(array) : array, occurrence, (element) => hits(element, wanted));
      if (place) [field, value, subvalue].forEach((cell, level) => cell?.set(place[level]));
      return place !== undefined;
    },
  });

export const searching = [
  statement({
    name: "LOCATE",
    syntax:
      "LOCATE item IN array<field {, value {, subvalue}}> {BY order} SETTING position THEN ... ELSE ...\nLOCATE(item, array {, field {, value}}; position {; order}) THEN ... ELSE ...",
    params: [
      "item: text",
      "array: source",
      "positions: int[]",
      "start?: int",
      "order?: text",
      "setting: variable",
      "UV.LOCATE: mode",
      "STRING.LOCATE: mode",
      "NOCASE.STRINGS: mode",
    ],
    doc: "Searches one level of a dynamic array, starting at the last position given. In the bracketed form, and under $MODE UV.LOCATE, the positions name the item to search inside. The order is AL, AR, DL or DR: ascending or descending, left or right justified. If the item is missing, the position is where it belongs.",
    examples: [
      [
        'L = "ash":@FM:"oak"\nLOCATE "elm" IN L<1> BY "AL" SETTING P ELSE INS "elm" BEFORE L<P>\nCRT L',
        "ash^elm^oak",
      ],
    ],
    run(session, item, array, positions, start, order, setting, namesContainer, asStrings, noCase) {
      const from =
        namesContainer || start !== undefined ? inside(positions, start ?? 1) : significant(positions);
      return report(locate(session, item, array, from, parseOrder(order ?? "", asStrings), noCase), setting);
    },
  }),
  statement({
    name: "LOCATE()",
    syntax: "LOCATE(item, array {, field {, value}}; position {; order}) THEN ... ELSE ...",
    params: [
      "item: text",
      "array: source",
      "positions: int[]",
      "order?: text",
      "setting: variable",
      "STRING.LOCATE: mode",
      "NOCASE.STRINGS: mode",
    ],
    doc: "The Pick form of LOCATE, whose positions name the field or value to search inside.",
    examples: [['LOCATE("b", "x":@FM:"a":@VM:"b", 2; P) THEN CRT P', "2"]],
    run: (session, item, array, positions, order, setting, asStrings, noCase) =>
      report(
        locate(session, item, array, inside(positions, 1), parseOrder(order ?? "", asStrings), noCase),
        setting,
      ),
  }),
  builtin({
    name: "LOCATE",
    params: [
      "item: text",
      "array: source",
      "field: int",
      "value?: int",
      "subvalue?: int",
      "order?: text",
      "STRING.LOCATE: mode",
      "NOCASE.STRINGS: mode",
    ],
    returns: "number",
    doc: "The position that the LOCATE statement would find, or 0 if the item is missing. An order follows a semicolon.",
    examples: [['LOCATE("oak", "ash":@FM:"oak", 1)', "2"]],
    run(session, item, array, field, value = 0, subvalue = 0, order = "", asStrings, noCase) {
      const from = significant([field, value, subvalue]);
      return Math.max(locate(session, item, array, from, parseOrder(order, asStrings), noCase), 0);
    },
  }),
  findStatement("FIND", "Finds a whole element at any level of a dynamic array.", "oak", (element, item) =>
    element === item ? 1 : 0,
  ),
  findStatement(
    "FINDSTR",
    "Finds the element of a dynamic array that contains some text.",
    "oa",
    (element, item) => (item === "" ? 1 : countOf(element, item)),
  ),
];
