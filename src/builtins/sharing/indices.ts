import { toFile } from "../../session/files/file-variable";
import { makeList } from "../../session/lists/select-lists";
import type { Session } from "../../session/session";
import { keysIn, unbuiltIndex } from "../../store/index-scan";
import type { DataFile, Index } from "../../store/store";
import type { Cell } from "../../values/cell";
import { FM, VM } from "../../values/marks";
import type { Value } from "../../values/value";
import { type Builtin, builtin, statement } from "../declare";
import { select } from "../files/lists";

/** STATUS() after a statement that names no index, or that steps off the end of one. */
const FAILED = 1;

type Side = "LEFT" | "RIGHT";

/** Where a scan stands: at a key, which need not exist, or beyond one end. */
type Position = { key: string } | { end: Side };

/** Each opening of a file has a position in each index. */
class ScanPositions {
  private readonly byFile = new WeakMap<DataFile, Map<string, Position>>();

  in(file: DataFile): Map<string, Position> {
    let positions = this.byFile.get(file);
    if (!positions) this.byFile.set(file, (positions = new Map()));
    return positions;
  }
}

/** Sets STATUS(). */
function findIndex(session: Session, fileVariable: Value, name: string) {
  const file = toFile(fileVariable);
  const index = file.indices().get(name);
  if (index && !index.built) throw unbuiltIndex(name);
  session.status = index ? 0 : FAILED;
  return index && { index, positions: session.state(ScanPositions).in(file) };
}

function selectIndex(session: Session, name: string, key: string | undefined, file: Value): string[] {
  const found = findIndex(session, file, name);
  if (!found) return [];
  const { index, positions } = found;
  positions.set(name, key === undefined ? { end: "LEFT" } : { key });
  if (key !== undefined) return [...index.ids(key)];
  return Array.from(keysIn(index), ([each]) => each);
}

function nextKey(index: Index, position: Position, side: Side): string | undefined {
  if ("end" in position && position.end === side) return undefined;
  const from = "key" in position ? position.key : undefined;
  const [entry] = index.entries({ from, after: true, descending: side === "LEFT" });
  return entry?.[0];
}

function step(session: Session, side: Side, name: string, file: Value, setting: Cell | undefined): string[] {
  const found = findIndex(session, file, name);
  const key = found && nextKey(found.index, found.positions.get(name) ?? { end: "LEFT" }, side);
  found?.positions.set(name, key === undefined ? { end: side } : { key });
  setting?.set(key ?? "");
  if (key === undefined) session.status = FAILED;
  return key === undefined ? [] : [...found!.index.ids(key)];
}

/** Field 1 of the dictionary item gives way to the state of the index. */
function describeIndex(index: Index, number: number): string {
  const [type = "", ...rest] = index.definition.split(FM);
  const blankOr = (condition: boolean) => (condition ? "1" : "");
  const letter = type.slice(0, 1).toUpperCase();
  if (letter !== "A" && letter !== "S") {
    // Fields 5 and 6 say how the index was made.
    rest[3] = index.rightJustified ? "R" : "L";
    rest[4] = index.multivalued ? "M" : "S";
  }
  const state = [letter, blankOr(!index.built), blankOr(index.noNulls), blankOr(index.built)];
  return [[...state, number, "L", ""].join(VM), ...rest].join(FM);
}

const withIndex = (...lines: string[]): string =>
  [
    "EXECUTE 'CREATE.FILE PETS' CAPTURING JUNK",
    "OPEN 'DICT', 'PETS' TO D ELSE STOP",
    "WRITE 'D':@FM:1:@FM:@FM:@FM:'8L':@FM:'S' TO D, 'KIND'",
    "EXECUTE 'MAKE.INDEX PETS KIND' CAPTURING JUNK",
    "OPEN 'PETS' TO F ELSE STOP",
    "WRITE 'cat' TO F, 'TOM' ; WRITE 'dog' TO F, 'REX'",
    ...lines,
  ].join("\n");

function scanStatements(side: Side): Builtin[] {
  const [other, direction, firstKey] =
    side === "LEFT" ? ["RIGHT", "lower", "dog"] : ["LEFT", "higher", "cat"];
  const walk = (start: string, way: string) =>
    withIndex(`SET${start} 'KIND' FROM F`, `SELECT${way} 'KIND' FROM F SETTING KEY`, "CRT KEY");
  return [
    statement({
      name: `SELECT${side}`,
      syntax: `SELECT${side} index FROM file {SETTING key} {TO list}`,
      doc: `Moves to the next ${direction} key of an index and selects its records. At the end STATUS() is not zero.`,
      examples: [[walk(other, side), firstKey]],
      params: ["index: text", "file: value", "key?: variable", "list?: int"],
      run: (session, name, file, key, list = 0) =>
        makeList(session, list, step(session, side, name, file, key)),
    }),
    statement({
      name: `SELECT${side}V`,
      syntax: `SELECT${side}V index FROM file {SETTING key} TO variable`,
      doc: `As SELECT${side}, but to a select list variable.`,
      examples: [
        [
          withIndex(
            `SET${other} 'KIND' FROM F`,
            `SELECT${side}V 'KIND' FROM F SETTING KEY TO L`,
            "CRT KEY:SELECTINFO(L, 3)",
          ),
          `${firstKey}1`,
        ],
      ],
      params: ["index: text", "file: value", "key?: variable", "list: variable"],
      run: (session, name, file, key, list) =>
        select(session, step(session, side, name, file, key), list, true),
    }),
    statement({
      name: `SET${side}`,
      syntax: `SET${side} index FROM file`,
      doc: `Puts the scan of an index beyond its ${side.toLowerCase()} end, ready for SELECT${other}.`,
      examples: [[walk(side, other), side === "LEFT" ? "cat" : "dog"]],
      params: ["index: text", "file: value"],
      run: (session, name, file) => void findIndex(session, file, name)?.positions.set(name, { end: side }),
    }),
  ];
}

export const indices: Builtin[] = [
  statement({
    name: "SELECTINDEX",
    syntax: "SELECTINDEX index {, key} FROM file {TO list}",
    doc: "Selects the records that have a key in an alternate key index. With no key, it selects the keys, in order.",
    examples: [
      [withIndex("SELECTINDEX 'KIND', 'dog' FROM F", "READNEXT ID THEN CRT ID"), "REX"],
      [withIndex("SELECTINDEX 'KIND' FROM F", "READLIST KEYS THEN CRT KEYS"), "cat^dog"],
    ],
    params: ["index: text", "value?: text", "file: value", "list?: int"],
    run: (session, name, key, file, list = 0) =>
      makeList(session, list, selectIndex(session, name, key, file)),
  }),
  statement({
    name: "SELECTINDEXV",
    syntax: "SELECTINDEXV index {, key} FROM file TO variable",
    doc: "As SELECTINDEX, but to a select list variable.",
    examples: [
      [withIndex("SELECTINDEXV 'KIND', 'dog' FROM F TO L", "READNEXT ID FROM L THEN CRT ID"), "REX"],
    ],
    params: ["index: text", "value?: text", "file: value", "list: variable"],
    run: (session, name, key, file, list) =>
      select(session, selectIndex(session, name, key, file), list, true),
  }),
  ...scanStatements("LEFT"),
  ...scanStatements("RIGHT"),
  builtin({
    name: "INDICES",
    doc:
      "The names of a file's indices, one to a field. Given a name, it gives that index's dictionary item, with " +
      "field 1 holding the type, then 1 if it needs building, 1 if it omits nulls, 1 if it is built, and its number.",
    examples: [[withIndex("CRT INDICES(F):' ':INDICES(F, 'KIND')<1,1>"), "KIND D"]],
    params: ["file: value", "index?: text"],
    returns: "text",
    run(_session, file, name) {
      const answer = toFile(file).answers?.indices(name);
      if (answer !== undefined) return answer;
      const all = toFile(file).indices();
      const names = [...all.keys()];
      if (name === undefined) return names.join(FM);
      const index = all.get(name);
      return index ? describeIndex(index, names.indexOf(name)) : "";
    },
  }),
];
