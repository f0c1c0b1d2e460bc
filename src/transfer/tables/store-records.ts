// Stores imported records: all of them, or none.
import { CommandError } from "../../errors/command-error";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { fileNameOf } from "../../store/file-names";
import { checkId } from "../../store/ids";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { failureOf, using } from "../account-work";
import { quoted, refusal } from "./table";

const RECORDS_PER_TICK = 1000;

export interface Target {
  name: string;
  /** Undefined if the file is yet to be made. */
  file: DataFile | undefined;
  dict: boolean;
  overwriting: boolean;
  /** Records of a directory file are bytes. */
  binary?: boolean;
  /** A file that is made is a collection file. */
  collection?: boolean;
  /** Is shown each record, and then nothing is stored. */
  trial?: (id: string, record: string) => void;
}

export interface Incoming {
  place: string;
  id: string;
  /** Gives the record, from the one that it replaces if there is one. */
  record(old: string | undefined): string;
}

/** They may be read again, and need not be in memory. */
type Records = () => Iterable<Incoming>;

/** Checks each record, and passes it on. Gives their number. */
function checkAll(
  session: Session,
  target: Target,
  records: Records,
  use: (id: string, record: string) => void,
): number {
  const { name, file, overwriting, binary } = target;
  const keyOf = file?.noCase ? upcase : String;
  // Otherwise the file itself shows an id that is repeated, and the memory is saved.
  const seen = overwriting || target.trial ? new Set<string>() : undefined;
  let count = 0;
  const firstPlaceOf = (key: string) => {
    for (const { id, place } of records()) if (keyOf(id) === key) return place;
  };
  try {
    for (const { place, id, record } of records()) {
      if (id === "") throw refusal(place, "it has no id");
      const illegal = failureOf(() => checkId(id));
      if (illegal) throw refusal(place, illegal);
      const old = file?.read(id, binary ? { markMapping: false } : undefined);
      const isTaken = old !== undefined && !overwriting;
      const first = isTaken || seen?.has(keyOf(id)) ? firstPlaceOf(keyOf(id)) : place;
      if (first !== place)
        throw refusal(place, `the id ${quoted(id)} is repeated from ${first?.toLowerCase()}`);
      if (isTaken)
        throw refusal(place, `${name} already has a record ${quoted(id)}. OVERWRITING replaces it`);
      seen?.add(keyOf(id));
      const text = record(old);
      if (file?.kind === "directory" && !binary && text.includes("\n"))
        throw refusal(place, "it has a line break, which in a directory file would start a new field");
      const failure = failureOf(() => use(id, text));
      if (failure) throw refusal(place, failure);
      if (++count % RECORDS_PER_TICK !== 0) continue;
      session.terminal.progress(`${count} records`);
      session.tick();
    }
  } finally {
    session.terminal.progress("");
  }
  return count;
}

function writeAll(session: Session, file: DataFile, target: Target, records: Records): number {
  const { transactions } = session.store;
  const options = target.binary ? { markMapping: false } : undefined;
  file.lockFile(true);
  transactions.begin();
  let count: number;
  try {
    count = checkAll(session, { ...target, file }, records, (id, record) => file.write(id, record, options));
  } catch (error) {
    transactions.rollback();
    throw error;
  }
  transactions.commit({ toParent: true });
  return count;
}

/** Gives their number. */
export function storeRecords(session: Session, target: Target, records: Records): number {
  const { files, store } = session;
  if (target.trial) return checkAll(session, target, records, target.trial);
  if (target.file) return writeAll(session, target.file, target, records);
  const data = osPath(session, swapMarks(fileNameOf(target.name)));
  const paths = [data, `${data}.DIC`];
  const taken = paths.find((path) => store.kindOf(path));
  if (taken) throw new CommandError(`Cannot create file ${target.name}: ${swapMarks(taken)} already exists`);
  files.create(target.name, { collection: target.collection });
  try {
    return using(files.open(target.name)!, (file) => writeAll(session, file, target, records));
  } catch (error) {
    files.voc.delete(target.name);
    for (const path of paths) store.deleteFile(path);
    throw error;
  }
}
