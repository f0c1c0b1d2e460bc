// Each vendor's way of walking an index, over the indices that MAKE.INDEX builds.
import { runStatement } from "../../builtins/by-name";
import { type Builtin, statement } from "../../builtins/declare";
import { toFile } from "../../session/files/file-variable";
import { SelectList } from "../../session/lists/select-list";
import type { Session } from "../../session/session";
import type { DataFile, Index } from "../../store/store";
import { Cell } from "../../values/cell";
import { compareText } from "../../values/compare";
import { FM, VM } from "../../values/marks";
import { Resource } from "../../values/value";

type Keys = Pick<Index, "entries" | "ids">;

/** A place among the entries of an index. It holds the ids of one key at a time. */
class Cursor {
  key: string | undefined = undefined;
  ids: string[] = [];
  private at = 0;
  /** The entry that seek() found is given by the next step, in whichever direction. */
  private waiting = false;

  constructor(private readonly index: Keys) {}

  get id(): string {
    return this.ids[this.at]!;
  }

  /** Goes to the first entry at or past a key, or with no key to an end. False if there is none. */
  seek(from: string | undefined, descending: boolean, after = false): boolean {
    const [entry] = this.index.entries({ from, descending, after });
    if (entry) {
      this.key = entry[0];
      this.ids = [...this.index.ids(this.key)];
      this.at = descending ? this.ids.length - 1 : 0;
    }
    return (this.waiting = entry !== undefined);
  }

  /** Leaves it beyond every entry that is on that side of the key. */
  seekOrPass(from: string | undefined, descending: boolean, after = false): boolean {
    if (this.seek(from, descending, after)) return true;
    [this.key, this.ids] = [from, []];
    return false;
  }

  /** Makes this id of the current key the next to be given. */
  waitAt(id: string): void {
    this.at = this.ids.indexOf(id);
  }

  step(descending: boolean, byKey = false): boolean {
    const next = this.at + (descending ? -1 : 1);
    if (!this.waiting && !byKey && this.ids[next] !== undefined) this.at = next;
    else if (!this.waiting && !this.seek(this.key, descending, true)) return false;
    this.waiting = false;
    return true;
  }
}

/** The ids of a file, in order, as if they were an index. */
function idsAsKeys(file: DataFile): Keys {
  const ids = [...file.ids()].sort(compareText);
  return {
    ids: (key) => [key],
    entries({ from, descending, after } = {}) {
      let [low, high] = [0, ids.length];
      // Going down, the entry is the last that is not past the key.
      const isBefore = (id: string) =>
        from === undefined ? !!descending : id < from || (id === from && !after === !!descending);
      while (low < high) {
        const middle = (low + high) >>> 1;
        if (isBefore(ids[middle]!)) low = middle + 1;
        else high = middle;
      }
      const id = ids[descending ? low - 1 : low];
      return id === undefined ? [] : [[id, id]];
    },
  };
}

/** What OPENINDEX and ROOT give. It keeps its file open. */
export class OpenIndex extends Resource {
  readonly typeName = "index variable";
  readonly vartype = 6;
  readonly cursor: Cursor;

  constructor(
    private readonly holder: Cell,
    private readonly index: Index,
  ) {
    super();
    this.cursor = new Cursor(index);
  }

  list(): SelectList {
    const file = toFile(this.holder.get());
    const field = Number(this.index.definition.split(FM)[1]);
    const positionOf = (id: string, key: string) =>
      this.index.multivalued && field > 0
        ? (file.read(id)?.split(FM)[field - 1]?.split(VM).indexOf(key) ?? 0) + 1
        : 1;
    return new SelectList(
      Array.from(this.index.entries(), ([key, id]) => [id, positionOf(id, key), 0, key].join(VM)),
    );
  }

  override dispose(): void {
    this.holder.set(undefined);
  }
}

/** By its name, or as D3 names one, by A and a field number. Only a finished index is given. */
function indexOf(file: DataFile, name: string): Index | undefined {
  const field = /^A;?(\d+)$/i.exec(name)?.[1];
  const all = file.indices();
  const index =
    all.get(name) ??
    all.get(name.toUpperCase()) ??
    [...all.values()].find(({ definition }) => definition.split(FM)[1] === field);
  return index?.built ? index : undefined;
}

function openIndex(session: Session, name: string, indexName: string, target: Cell): boolean {
  const file = new Cell();
  const index = runStatement(session, "OPEN", { name, file }) && indexOf(toFile(file.get()), indexName);
  if (index) target.set(new OpenIndex(file, index));
  else file.set(undefined);
  return !!index;
}

/** Where each opening of a file stands, and in which index. */
class Scans {
  readonly byFile = new WeakMap<DataFile, { name: string; cursor: Cursor }>();
}

/** The STATUS() of UniData's statements: the index or the key was not found. */
const NO_INDEX = 2;
const NO_KEY = 1;

const withPets = (...lines: string[]): string =>
  [
    "EXECUTE 'CREATE.FILE PETS' CAPTURING JUNK",
    "OPEN 'DICT', 'PETS' TO D ELSE STOP",
    "WRITE 'D':@FM:1:@FM:@FM:@FM:'8L':@FM:'S' TO D, 'KIND'",
    "EXECUTE 'MAKE.INDEX PETS KIND' CAPTURING JUNK",
    "OPEN 'PETS' TO F ELSE STOP",
    "WRITE 'cat' TO F, 'TOM' ; WRITE 'dog' TO F, 'REX'",
    ...lines,
  ].join("\n");

const reading = (name: string): Builtin =>
  statement({
    name,
    syntax: `${name} ${name.includes("X") ? "" : "variable "}{FROM file} {LOCKED ...} {THEN ...} {ELSE ...}`,
    params: ["target?: variable", "file: value", "LOCKED: clause"],
    doc: `Moves ${name.includes("FWD") ? "on" : "back"} through the index that SETINDEX chose, and sets @ID.${name.includes("X") ? "" : " It reads that record."}`,
    examples: [[withPets("SETINDEX 'KIND', 'd' ON F", `${name} R FROM F THEN CRT @ID`), "REX"]],
    run(session, target, file, hasLocked) {
      const cursor = session.state(Scans).byFile.get(toFile(file))?.cursor;
      const backwards = name.includes("BCK");
      if (!cursor?.step(backwards)) return false;
      session.vm.at("@ID").set(cursor.id);
      if (name.includes("X")) return true;
      return runStatement(session, `READ${/[LU]$/.exec(name)?.[0] ?? ""}`, {
        target: target ?? new Cell(),
        file,
        id: cursor.id,
        LOCKED: hasLocked,
      });
    },
  });

function findKey(cursor: Cursor, operator: string, key: string, id: string): boolean {
  const isThere = cursor.key === key && cursor.id === id;
  if ("NPV".includes(operator) && !isThere) {
    const descending = operator === "P";
    if (!cursor.seekOrPass(key, descending)) return false;
    const hasId = cursor.key === key && cursor.ids.includes(id);
    if (hasId) cursor.waitAt(id);
    if (hasId) cursor.step(descending);
    if (operator === "V") return hasId;
  }
  if ("NP".includes(operator)) return cursor.step(operator === "P");
  if (operator === "V") return true;
  const found = cursor.seekOrPass(key, false) && cursor.step(false);
  return found && (operator === "C" || (operator === "X" ? cursor.key === key : cursor.key!.startsWith(key)));
}

export const indices: Builtin[] = [
  statement({
    name: "OPENINDEX",
    syntax: "OPENINDEX file.name, index.name TO variable {THEN ...} {ELSE ...}",
    params: ["name: text", "index: text", "target: variable"],
    doc: "Opens an index, for SELECT and READNEXT KEY.",
    examples: [
      [
        withPets("OPENINDEX 'PETS', 'KIND' TO X ELSE STOP", "SELECT X", "READNEXT KEY K, ID THEN CRT K:ID"),
        "catTOM",
      ],
    ],
    run: openIndex,
  }),
  statement({
    name: "ROOT",
    syntax: "ROOT file.name, code TO variable {THEN ...} {ELSE ...}",
    params: ["name: text", "index: text", "target: variable"],
    doc: "Opens an index for KEY. The code is the index's name, or A and the number of its field.",
    examples: [[withPets("ROOT 'PETS', 'A1' TO X THEN CRT 'open'"), "open"]],
    run: openIndex,
  }),
  statement({
    name: "KEY",
    syntax: "KEY(operator, root, key, id {, value}) {THEN ...} {ELSE ...}",
    params: ["operator: text", "root: value", "key: variable", "id: variable", "value?: variable"],
    doc: "Finds an entry. C: at or after the key. L and R: starting with it. N and P: next and previous. V: this one. X: all of the key's ids.",
    examples: [
      [
        withPets(
          "ROOT 'PETS', 'A1' TO X ELSE STOP",
          "K = 'cat' ; ID = 'TOM'",
          "KEY('N', X, K, ID) THEN CRT K:ID",
        ),
        "dogREX",
      ],
    ],
    run({ vm }, written, root, key, id, value) {
      const operator = written.toUpperCase()[0] ?? "C";
      if (
        !(root instanceof OpenIndex) ||
        !findKey(root.cursor, operator, vm.text(vm.load(key)), vm.text(id.peek() ?? ""))
      )
        return false;
      key.set(root.cursor.key);
      id.set(operator === "X" ? root.cursor.ids.join(FM) : root.cursor.id);
      value?.set(1);
      return true;
    },
  }),
  statement({
    name: "SETINDEX",
    syntax: "SETINDEX index {, {relation} key {, id}} {ON file}",
    params: ["index: text", "bounds: text[]", "file: value", "buffer?: value", "validate?: value"],
    doc: "Chooses an index, and a place in it for READFWD and READBCK. STATUS() is 1 if no key fits, and 2 if there is no such index.",
    examples: [[withPets("SETINDEX 'KIND', GT 'cat' ON F", "READFWD R FROM F THEN CRT R"), "dog"]],
    run(session, name, [written = "GE", key, id], file) {
      const index = indexOf(toFile(file), name);
      const { byFile } = session.state(Scans);
      session.status = NO_INDEX;
      if (!index) return void byFile.delete(toFile(file));
      const relation = written.toUpperCase();
      const cursor = new Cursor(index);
      byFile.set(toFile(file), { name, cursor });
      const found = cursor.seekOrPass(
        key,
        /^(L[TE]|LAST)/.test(relation),
        relation === "GT" || relation === "LT",
      );
      if (id !== undefined && cursor.key === key && cursor.ids.includes(id)) cursor.waitAt(id);
      session.status = found && (relation !== "EQ" || cursor.key === key) ? 0 : NO_KEY;
    },
  }),
  ...["FWD", "BCK"].flatMap((way) =>
    [`READ${way}`, `READ${way}L`, `READ${way}U`, `READX${way}`].map(reading),
  ),
  statement({
    name: "BSCAN",
    syntax: "BSCAN key {, data} {FROM file {, start}} {USING index} {RESET} {BY order} {THEN ...} {ELSE ...}",
    params: [
      "target: variable",
      "ids?: variable",
      "file: value",
      "key?: text",
      "index?: text",
      "reset: bool",
      "order?: text",
    ],
    doc: "Gives the next key of an index, with its ids. With no index it gives the next id in order, with its record.",
    examples: [[withPets("BSCAN K, IDS FROM F, 'd' USING 'KIND' THEN CRT K:IDS"), "dogREX"]],
    run(session, target, data, variable, start, name = "", reset, order = "A") {
      const file = toFile(variable);
      const { byFile } = session.state(Scans);
      const known = byFile.get(file);
      const keys =
        known?.name === name && !reset ? undefined : name === "" ? idsAsKeys(file) : indexOf(file, name);
      const cursor = keys ? new Cursor(keys) : known?.name === name ? known.cursor : undefined;
      session.status = cursor ? 0 : NO_INDEX;
      if (!cursor) return false;
      byFile.set(file, { name, cursor });
      const descending = /^D/i.test(order);
      if (start !== undefined) cursor.seekOrPass(start, descending);
      session.status = cursor.step(descending, true) ? 0 : NO_KEY;
      if (session.status !== 0) return false;
      target.set(cursor.key);
      data?.set(name === "" ? (file.read(cursor.id) ?? "") : cursor.ids.join(FM));
      return true;
    },
  }),
];
