// LOCATE, FIND and FINDSTR.
import { programError } from "../../errors/errors";
import type { Session } from "../../session/session";
import { type Order } from "../../values/arrays/item-search";
import { locateIn } from "../../values/arrays/locate";
import { NO_LEVEL, outermostLevel } from "../../values/arrays/split-array";
import type { Cell } from "../../values/cell";
import { upcase } from "../../values/characters/letter-case";
import { FM_CODE, SM_CODE, VM_CODE } from "../../values/marks";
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
  const direction = code.charAt(0);
  const descending = direction === "D" || direction === "d";
  if (!descending && direction !== "A" && direction !== "a") return undefined;
  const orders = descending ? DESCENDING : ASCENDING;
  if (code.length < 2 || (code[1] !== "R" && code[1] !== "r")) return orders.left;
  return asStrings ? orders.right : orders.numeric;
}

/** Zeros at the end of a position name no level. */
function significant(positions: number[]): number[] {
  for (let level = 1; level < positions.length; level++)
    if (positions[level] === 0) return positions.slice(0, level);
  return positions;
}

function locate(
  { vm }: Session,
  item: string,
  array: Cell,
  positions: number[],
  order: Order | undefined,
  noCase: boolean,
): number {
  if (positions.length > 3) throw programError("RANGE", "LOCATE cannot search inside a subvalue");
  return locateIn(vm, array, item, positions, order, noCase);
}

/** The positions at which to start searching inside a container. */
function inside(container: number[], start: number): number[] {
  if (container.length === 0) return [start];
  return significant(container.length === 1 ? [container[0]!, start] : [...container, start]);
}

function report(found: number, setting: Cell): boolean {
  setting.set(Math.abs(found));
  return found > 0;
}

/** The field, value and subvalue that an offset is in. */
function placeOf(text: string, offset: number): [number, number, number] {
  let [field, value, subvalue] = [1, 1, 1];
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code < SM_CODE || code > FM_CODE) continue;
    subvalue = code === SM_CODE ? subvalue + 1 : 1;
    if (code !== SM_CODE) value = code === VM_CODE ? value + 1 : 1;
    if (code === FM_CODE) field++;
  }
  return [field, value, subvalue];
}

const partsElements = (code: number): boolean => code >= SM_CODE && code <= FM_CODE;
const isEdge = (text: string, at: number): boolean =>
  at < 0 || at >= text.length || partsElements(text.charCodeAt(at));

/** The offset of an occurrence that lies within one element, or -1. A null string is once in every element. */
function find(text: string, item: string, occurrence: number, isWhole: boolean): number {
  if (text === "" || occurrence < 1 || outermostLevel(item) !== NO_LEVEL) return -1;
  for (let from = 0; from <= text.length;) {
    const at = text.indexOf(item, from);
    if (at < 0) break;
    const startsElement = isEdge(text, at - 1);
    const counts = isWhole ? startsElement && isEdge(text, at + item.length) : startsElement || item !== "";
    if (counts && --occurrence === 0) return at;
    from = at + (counts ? item.length || 1 : 1);
  }
  return -1;
}

const findStatement = (name: string, doc: string, example: string, isWhole: boolean) =>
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
      const offset = find(noCase ? upcase(array) : array, wanted, occurrence, isWhole);
      if (offset < 0) return false;
      const place = placeOf(array, offset);
      field.set(place[0]);
      value?.set(place[1]);
      subvalue?.set(place[2]);
      return true;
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
  findStatement("FIND", "Finds a whole element at any level of a dynamic array.", "oak", true),
  findStatement("FINDSTR", "Finds the element of a dynamic array that contains some text.", "oa", false),
];
