// Moves a file between an account and PostgreSQL. Until the copy is whole and checked, the original is the file.
import { CommandError } from "../../errors/command-error";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { DataFile } from "../../store/store";
import { isVirtualPath } from "../../store/virtual-path";
import type { Session } from "../session";
import { parseVirtualPath } from "./names";
import { VirtualFiles } from "./virtual-files";

/** No file's usual pathname has a percent sign before a small m. */
const DRAFT_SUFFIX = "%moving";
const RECORDS_PER_COMMIT = 2000;
const CHARACTERS_PER_COMMIT = 4 * 2 ** 20;

/** Where files can be made, named and deleted. */
interface Shelf {
  create(path: string, kind: Pick<DataFile, "noCase" | "collection">): void;
  rename(path: string, newPath: string): void;
  delete(path: string, updates?: number): void;
}

/** Undefined for a path that belongs to a handler. */
export function shelfOf(session: Session, path: string): Shelf | undefined {
  const { store } = session;
  if (!isVirtualPath(path)) {
    return {
      create: (file, kind) => store.createHashedFile(file, kind),
      rename: (file, newFile) => store.renameFile(file, newFile),
      delete: (file, updates) => store.deleteFile(file, updates),
    };
  }
  const server = session.state(VirtualFiles).postgres(parseVirtualPath(path).server);
  const nameOf = (file: string) => parseVirtualPath(file).qualifier;
  return (
    server && {
      create: (file, kind) => server.createFile(nameOf(file), kind),
      rename: (file, newFile) => server.renameFile(nameOf(file), nameOf(newFile)),
      delete: (file, updates) => server.deleteFile(nameOf(file), updates),
    }
  );
}

export interface MovePlan {
  from: string;
  to: string;
  /** Where the names in the file's index expressions are looked up. */
  dictionaryPath: string | undefined;
  /** Makes the VOC point to the new place. */
  repoint(): void;
}

export class FileMove {
  private readonly opened: DataFile[] = [];
  private readonly draft: string;
  private readonly target: Shelf;

  constructor(
    private readonly session: Session,
    private readonly plan: MovePlan,
  ) {
    this.draft = plan.to + DRAFT_SUFFIX;
    this.target = shelfOf(session, plan.to)!;
  }

  run(): { records: number; indices: number } {
    try {
      return this.move();
    } finally {
      this.session.terminal.progress("");
      for (const file of this.opened) file.close();
    }
  }

  private move(): { records: number; indices: number } {
    const { from, to, repoint } = this.plan;
    if (this.open(to))
      throw new CommandError(`${to} already exists. Use AS to give another name`, Status.EXISTS);
    const source = this.openAlone(from)!;
    this.session.store.sync();
    const updates = source.updates();
    const moved = this.makeDraft(source, updates);
    this.target.rename(this.draft, to);
    repoint();
    this.session.store.sync();
    try {
      shelfOf(this.session, from)!.delete(from, updates);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      throw new CommandError(
        `The file is now ${to}, but ${from} has been kept: ${error.message}`,
        error.status,
      );
    }
    return moved;
  }

  private makeDraft(source: DataFile, updates: number): { records: number; indices: number } {
    const { draft, target } = this;
    // One that nobody has locked was left by a move that was cut short.
    const leftover = this.openAlone(draft);
    if (leftover) target.delete(draft);
    leftover?.close();
    target.create(draft, { noCase: source.noCase, collection: source.collection });
    try {
      const copy = this.openAlone(draft)!;
      const records = this.copyRecords(source, copy);
      const indices = this.copyDesign(copy);
      const isSame = this.agree(source, copy);
      this.session.store.refresh();
      if (source.updates() !== updates)
        throw new CommandError(
          "The file was written to while it was being copied, so it has not been moved",
          Status.IN_USE,
        );
      if (!isSame)
        throw new CommandError("The copy differs from the file, so it has not been moved", Status.IOE);
      return { records, indices };
    } catch (error) {
      this.discardDraft();
      throw error;
    }
  }

  private discardDraft(): void {
    try {
      this.target.delete(this.draft);
    } catch (error) {
      // The server has gone. The first fault is the one to report, and the next move clears the draft away.
      if (!(error instanceof FileError)) throw error;
    }
  }

  private copyRecords(source: DataFile, copy: DataFile): number {
    let count = 0;
    for (const batch of batchesOf(source.records())) {
      const { transactions } = this.session.store;
      transactions.begin();
      try {
        for (const [id, record] of batch) copy.write(id, record);
        transactions.commit();
      } finally {
        if (transactions.level > 0) transactions.rollback();
      }
      this.report(`${(count += batch.length)} records copied`);
    }
    return count;
  }

  private copyDesign(copy: DataFile): number {
    const original = this.open(this.plan.from, false)!;
    const design = copy.design!;
    const indices = [...original.indices().values()];
    for (const { name, definition, multivalued, rightJustified, noNulls, built } of indices) {
      design.createIndex({
        name,
        definition,
        multivalued,
        rightJustified,
        noNulls,
        dictionaryPath: this.plan.dictionaryPath,
      });
      if (built) design.buildIndex(name, (done) => this.report(`${done} records indexed on ${name}`));
    }
    if (original.trigger) design.setTrigger(original.trigger);
    return indices.length;
  }

  /** Both kinds of file scan in the same order. */
  private agree(source: DataFile, copy: DataFile): boolean {
    const copies = copy.records()[Symbol.iterator]();
    let count = 0;
    for (const [id, record] of source.records()) {
      const { done, value } = copies.next();
      if (done || value[0] !== id || value[1] !== record) return false;
      if (++count % RECORDS_PER_COMMIT === 0) this.report(`${count} records checked`);
    }
    return copies.next().done === true;
  }

  private report(progress: string): void {
    this.session.terminal.progress(progress);
    this.session.tick();
  }

  private open(path: string, untriggered = true): DataFile | undefined {
    const file = this.session.store.open(path, { untriggered });
    if (file) this.opened.push(file);
    return file;
  }

  private openAlone(path: string): DataFile | undefined {
    const file = this.open(path);
    const user = file?.lockFile(false);
    if (user) throw new CommandError(`User ${user} has a lock in ${path}`, Status.EXCLUSIVE);
    return file;
  }
}

function* batchesOf(records: Iterable<[string, string]>): Iterable<[string, string][]> {
  const batch: [string, string][] = [];
  let size = 0;
  for (const entry of records) {
    batch.push(entry);
    size += entry[1].length;
    if (batch.length < RECORDS_PER_COMMIT && size < CHARACTERS_PER_COMMIT) continue;
    yield batch.splice(0);
    size = 0;
  }
  yield batch;
}
