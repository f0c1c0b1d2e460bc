import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { locateFile } from "../../../src/session/files/file-location";
import type { Session } from "../../../src/session/session";
import type { DataFile, TextOptions } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { DECLINED, type Renaming, takeActiveList, takeFileOr, takeRenamings, withLock } from "../../asking";
import { type Arguments, verb } from "../../verb";

export interface NamedFile {
  name: string;
  dict: boolean;
  file: DataFile;
}

interface Rules {
  overwriting?: boolean;
  /** Only records that the target has already are copied. */
  updating?: boolean;
  deleting?: boolean;
  binary?: boolean;
}

export type CopyOutcome = "copied" | "not found" | "exists" | "new";

function hasOwnEncoding(session: Session, { name, dict }: NamedFile): boolean {
  const location = locateFile(session, name, dict);
  return typeof location !== "number" && !!(location.options.encoding ?? location.options.lineEnd);
}

/** Gives the function that copies one record. */
export function copier(session: Session, from: NamedFile, to: NamedFile, rules: Rules) {
  const [source, target] = [from.file, to.file];
  if (source.collection !== target.collection) {
    throw new CommandError("Records cannot be copied between a collection file and a file of another kind");
  }
  // Between two directories the bytes are copied, so that a record need not be text.
  const asBytes = [from, to].every(
    (each) => each.file.kind === "directory" && !hasOwnEncoding(session, each),
  );
  const options: TextOptions | undefined = rules.binary || asBytes ? { markMapping: false } : undefined;
  const isSame = (id: string, newId: string) =>
    source.path === target.path && (source.noCase ? upcase(id) === upcase(newId) : id === newId);

  function copy(id: string, newId: string): CopyOutcome {
    const record = source.read(id, options);
    if (record === undefined) return "not found";
    const exists = rules.overwriting ? undefined : target.read(newId, options) !== undefined;
    if (rules.updating ? !exists : exists) return exists ? "exists" : "new";
    target.write(newId, record, options);
    if (rules.deleting && !isSame(id, newId)) source.delete(id);
    return "copied";
  }

  return (id: string, newId = id): CopyOutcome => {
    session.vm.poll();
    const locked = () => withLock(target, newId, () => copy(id, newId));
    return rules.deleting ? withLock(source, id, locked) : locked();
  };
}

export function reportCopied(session: Session, count: number, deleting: boolean): number {
  session.terminal.writeLine(`${count} record(s) copied${deleting ? " and deleted" : ""}.`);
  return count;
}

function takeSelection(session: Session, args: Arguments, source: DataFile): Renaming[] | undefined {
  const noQuery = args.takeOption("NO.QUERY");
  const all = args.takeOption("ALL");
  if (all) args.expectEnd();
  if (!all && (args.peek() || !session.lists.active(0))) return takeRenamings(args);
  return (all ? [...source.ids()] : takeActiveList(session, noQuery))?.map((id) => [id, undefined]);
}

export const copy = verb({
  name: "COPY",
  syntax:
    "COPY FROM {DICT} source {TO {DICT} target} {id{,new.id} ... | ALL} {OVERWRITING | UPDATING} {DELETING} " +
    "{REPORTING} {BINARY} {NO.QUERY}",
  doc:
    "Copies the named records, all of them, or those of select list 0. A record that the target has is left " +
    "alone unless OVERWRITING is given; UPDATING copies only such records. DELETING moves them.",
  example: "COPY FROM VOC TO $HOLD WHERE,WHERE.COPY",
  run({ session, args }) {
    const { terminal } = session;
    if (!args.takeKeyword("FROM")) throw new CommandError("FROM keyword required");
    const from = takeFileOr(args, () => new CommandError("Source file not found", Status.NVR));
    const to = args.takeKeyword("TO")
      ? takeFileOr(args, () => new CommandError("Target file not found", Status.NVR))
      : from;
    const [overwriting, updating, deleting, binary, reporting] = [
      "OVERWRITING",
      "UPDATING",
      "DELETING",
      "BINARY",
      "REPORTING",
    ].map((name) => args.takeOption(name));
    if (overwriting && updating) throw new CommandError("UPDATING and OVERWRITING cannot be used together");
    const selection = takeSelection(session, args, from.file);
    if (!selection) return DECLINED;
    const copyRecord = copier(session, from, to, { overwriting, updating, deleting, binary });
    let count = 0;
    for (const [id, newId = id] of selection) {
      const outcome = copyRecord(id, newId);
      if (outcome === "copied") count++;
      if (outcome === "not found") terminal.writeLine(`Record '${id}' not found`);
      else if (outcome === "exists")
        terminal.writeLine(`Record '${newId}' already exists - '${id}' not copied.`);
      else if (outcome === "new")
        terminal.writeLine(`Record '${newId}' does not exist - '${id}' not copied.`);
      else if (reporting) terminal.writeLine(`'${id}' copied to '${newId}'`);
    }
    return reportCopied(session, count, deleting === true);
  },
});
