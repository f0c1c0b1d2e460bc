// Copies a QM account's directory tree, so that files which the VOC does not name come over too.
import fs from "node:fs";
import path from "node:path";
import { isWithin, statOf, syncPath, withOsFaults, writeFile } from "../../host/files";
import { copyOwnership } from "../../host/ownership";
import { createPart } from "../../session/files/file-creation";
import { STORE_FOLDER } from "../../store/account";
import type { DataFile } from "../../store/store";
import { swapMarks } from "../../values/marks";
import { failureOf, isIllegalId, isQmObject, using, withoutCompiledTail } from "../account-work";
import { InputFile } from "../input-file";
import { isQmHashedFile, QmHashedFile, type QmIndex } from "./hashed-file";
import type { ImportJob } from "./job";
import { isQmAccount } from "./places";
import { looksLikeUtf8 } from "./text";

const PROGRESS_INTERVAL = 5000;
const REJECTS = "IMPORT.REJECTS";

export const holdsQmObject = (file: string): boolean =>
  using(new InputFile(file), (input) => isQmObject(input.read(0, 2).toString("latin1")));

export class FileCopier {
  /** The number of records that look like UTF-8 text, by file. */
  readonly utf8Records = new Map<string, number>();
  private readonly copied: string[] = [];
  private rejected = 0;

  /**
   * @param dictionaries Pathnames in the new account.
   * @param leftOut Paths in the source.
   */
  constructor(
    private readonly job: ImportJob,
    private readonly dictionaries: ReadonlySet<string>,
    private readonly leftOut: ReadonlySet<string>,
  ) {}

  /** @param above The real directories that led here, by which a loop of links is known. */
  copy(source: string, pathname: string, above: string[] = []): void {
    const stats = statOf(source);
    if (stats?.isFile()) return this.copyFile(source, pathname, stats);
    if (!stats?.isDirectory())
      return this.note(pathname, "was left out: it is neither a file nor a directory");
    if (isQmHashedFile(source)) return this.copyHashed(source, pathname);
    const real = fs.realpathSync.native(source);
    if ([...above, this.job.session.account.directory].some((directory) => isWithin(directory, real))) {
      return this.note(pathname, "was left out: it links to a directory above itself");
    }
    if (above.length > 0 && isQmAccount(source)) {
      return this.note(pathname, "was left out: it is another account. Import it by itself");
    }
    this.copyDirectory(source, pathname, [...above, real]);
  }

  sync(): void {
    this.copied.forEach(syncPath);
  }

  private targetOf(pathname: string): string {
    return path.join(this.job.session.account.directory, pathname);
  }

  private note(pathname: string, text: string): void {
    this.job.report.attention.push(`${swapMarks(pathname)} ${text}`);
  }

  private copyDirectory(source: string, pathname: string, above: string[]): void {
    const { session, report } = this.job;
    if (above.length === 2) this.job.progress(`Copying ${swapMarks(pathname)}`);
    if (pathname !== "") report.counts["Directory files"]++;
    createPart(session.store, this.targetOf(pathname), { directory: true });
    withOsFaults(`copy ${source}`, () => copyOwnership(this.targetOf(pathname), fs.statSync(source)));
    this.copied.push(this.targetOf(pathname));
    for (const name of withOsFaults(`list ${source}`, () => fs.readdirSync(source)).sort()) {
      const entry = path.join(source, name);
      if (name !== STORE_FOLDER && !this.leftOut.has(entry))
        this.copy(entry, path.join(pathname, name), above);
    }
  }

  private copyFile(source: string, pathname: string, { uid, gid, mode, atime, mtime }: fs.Stats): void {
    const target = this.targetOf(pathname);
    if (/\.OUT$/i.test(path.dirname(pathname)) && holdsQmObject(source))
      return void this.job.objects.set(target, source);
    withOsFaults(`copy ${source}`, () => {
      fs.copyFileSync(source, target);
      // The source may be a read-only copy of an account that is meant to be written to.
      copyOwnership(target, { uid, gid, mode: mode | 0o600 });
      fs.utimesSync(target, atime, mtime);
    });
    this.copied.push(target);
    this.job.report.counts["Files in them"]++;
  }

  private copyHashed(source: string, pathname: string): void {
    const { session, report, hashedFiles } = this.job;
    using(new QmHashedFile(source), (from) => {
      createPart(session.store, this.targetOf(pathname), { noCase: from.noCase });
      const count = using(session.store.open(this.targetOf(pathname))!, (to) =>
        this.copyRecords(from, to, pathname),
      );
      if ((from.statedCount ?? count) !== count) {
        this.note(
          pathname,
          `has ${count} record(s), where QM's own count is ${from.statedCount}. Was QM writing to it?`,
        );
      }
      report.counts["Hashed files"]++;
      report.counts["Records in them"] += count;
      hashedFiles.push({ pathname, trigger: from.trigger, indices: this.indicesOf(from, pathname) });
    });
  }

  private copyRecords(from: QmHashedFile, to: DataFile, pathname: string): number {
    const { job, utf8Records } = this;
    const step = `Copying ${swapMarks(pathname)}`;
    const isDictionary = this.dictionaries.has(pathname);
    let count = 0;
    job.progress(step);
    for (const [id, stored] of from.records()) {
      const record = isDictionary ? withoutCompiledTail(stored) : stored;
      if (job.encoding === undefined && looksLikeUtf8(record))
        utf8Records.set(pathname, (utf8Records.get(pathname) ?? 0) + 1);
      const refusal = refusalToAdd(to, job.decode(id), job.decode(record));
      if (refusal) this.setAside(pathname, id, record, refusal);
      if (++count % PROGRESS_INTERVAL === 0) job.progress(step, count);
    }
    return count;
  }

  private setAside(pathname: string, id: string, record: string, reason: string): void {
    const kept = path.join(REJECTS, `${++this.rejected}`);
    createPart(this.job.session.store, this.targetOf(REJECTS), { directory: true });
    writeFile(this.targetOf(kept), Buffer.from(record, "latin1"));
    this.copied.push(this.targetOf(kept));
    this.note(pathname, `record ${JSON.stringify(id)} ${reason}. Its bytes are in ${kept}`);
  }

  private indicesOf(from: QmHashedFile, pathname: string): QmIndex[] {
    const indices: QmIndex[] = [];
    for (const number of from.indexSubfiles) {
      const failure = failureOf(() => indices.push(from.index(number)));
      if (failure) this.note(pathname, `has an index that must be made again with MAKE.INDEX. ${failure}`);
    }
    return indices;
  }
}

function refusalToAdd(file: DataFile, id: string, record: string): string | undefined {
  if (file.read(id) !== undefined) return "has the id of another record";
  try {
    file.write(id, record);
    return undefined;
  } catch (error) {
    if (isIllegalId(error)) return "has an id that no record may have";
    throw error;
  }
}
