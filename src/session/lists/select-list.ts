import { FileError, programError } from "../../errors/errors";
import { type Extent, SpillFile } from "../../host/spill-file";
import { IM } from "../../values/marks";
import { release, Resource, retain } from "../../values/value";

/** How many of a file's ids a list keeps in memory. The rest wait on disk, in batches. */
const KEPT = 20_000;
const BATCH = 2000;

/** The later batches of a list, which its copies share. */
class Spool extends Resource {
  readonly typeName = "select list";
  readonly vartype = 11;
  /** Where there is no room for it on disk, a batch stays in memory. */
  private readonly batches: (Extent | string)[] = [];
  private file: SpillFile<string> | undefined;
  private hasRoom = true;

  constructor(private readonly directory: string) {
    super();
  }

  add(ids: string[]): void {
    const text = ids.join(IM);
    try {
      if (this.hasRoom)
        return void this.batches.push((this.file ??= new SpillFile(this.directory)).write(text));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.hasRoom = false;
    }
    this.batches.push(text);
  }

  read(index: number): string[] {
    const batch = this.batches[index]!;
    return (typeof batch === "string" ? batch : this.file!.read(batch)).split(IM);
  }

  override dispose(): void {
    this.file?.close();
    this.file = undefined;
  }
}

/** A list being read: a numbered one, or the value of a select list variable. */
export class SelectList extends Resource {
  readonly typeName = "select list";
  readonly vartype = 11;
  private position = 0;
  private turned = false;
  private spool: Spool | undefined = undefined;
  private nextBatch = 0;
  private spooled = 0;

  constructor(private entries: string[] = []) {
    super();
  }

  /**
   * A list of any length, in little memory. It is read to its end at once, because a program that goes on to write
   * to the file must not meet its own new records.
   */
  static ofIds(ids: Iterable<string>, workDirectory: () => string): SelectList {
    const list = new SelectList();
    let batch: string[] = [];
    try {
      for (const id of ids) {
        if (list.entries.length < KEPT) list.entries.push(id);
        else if (batch.push(id) === BATCH) {
          list.spill(batch, workDirectory);
          batch = [];
        }
      }
      if (batch.length > 0) list.spill(batch, workDirectory);
    } catch (error) {
      list.clear();
      throw error;
    }
    return list;
  }

  get count(): number {
    return this.entries.length - this.position + this.spooled;
  }

  next(): string | undefined {
    if (this.position === this.entries.length && !this.readBatch()) return undefined;
    return this.entries[this.position++];
  }

  /** The entry before the one last given. At the end of the list, the last entry is first given again. */
  previous(): string | undefined {
    this.turned = !this.turned && this.count === 0;
    if (!this.turned && this.position <= 1 && this.nextBatch > 0) {
      throw programError("RANGE", `READPREV cannot go back so far in a list of over ${KEPT} ids`);
    }
    if (!this.turned) this.position = Math.max(this.position - 1, 0);
    return this.entries[this.position - 1];
  }

  /** A list of what is left, to be read on its own. */
  copy(): SelectList {
    const copy = new SelectList(this.entries.slice(this.position));
    retain((copy.spool = this.spool));
    copy.nextBatch = this.nextBatch;
    copy.spooled = this.spooled;
    return copy;
  }

  /** Takes all that is left. */
  take(): string[] {
    const rest = this.position === 0 ? this.entries : this.entries.slice(this.position);
    while (this.readBatch()) for (const entry of this.entries) rest.push(entry);
    this.clear();
    return rest;
  }

  clear(): void {
    this.entries = [];
    this.position = 0;
    this.dispose();
  }

  override dispose(): void {
    release(this.spool);
    this.spool = undefined;
    this.spooled = 0;
  }

  private spill(batch: string[], workDirectory: () => string): void {
    if (!this.spool) retain((this.spool = new Spool(workDirectory())));
    this.spool.add(batch);
    this.spooled += batch.length;
  }

  private readBatch(): boolean {
    if (!this.spool) return false;
    this.entries = this.spool.read(this.nextBatch++);
    this.position = 0;
    this.spooled -= this.entries.length;
    if (this.spooled === 0) this.dispose();
    return true;
  }
}
