import { Status } from "../errors/status";
import { waitUntil } from "../session/processes/requests";
import type { DataFile as StoredFile } from "../store/store";
import { decodeCollection } from "../values/collections/text";
import { swapMarks } from "../values/marks";
import { dataIn, synchronously, textIn } from "./boundary";
import type { Connection } from "./connection";
import { FieldmarkError } from "./error";
import type { Data, DataFile, LockOptions } from "./types";

export class OpenedFile implements DataFile {
  closed = false;

  constructor(
    readonly name: string,
    private readonly file: StoredFile,
    private readonly connection: Connection,
  ) {}

  read(id: string): string | undefined {
    const record = this.enter(() => this.file.read(textIn(id)));
    return record === undefined ? undefined : swapMarks(record);
  }

  write(id: string, record: Data): void {
    this.change(id, (key) => {
      const text = dataIn(record);
      // Programs could not read anything else from such a file.
      if (this.file.collection) decodeCollection(text);
      this.file.write(key, text);
    });
  }

  delete(id: string): void {
    this.change(id, (key) => this.file.delete(key));
  }

  update(
    id: string,
    change: (record: string | undefined) => Data | undefined,
    { timeout }: LockOptions = {},
  ): void {
    this.enter(() => {
      if (!this.lock(id, { timeout }))
        throw new FieldmarkError(`Record ${id} of ${this.name} is locked by another user`, {
          status: Status.LCK,
        });
      try {
        const record = synchronously(() => change(this.read(id)));
        if (record !== undefined) this.write(id, record);
      } finally {
        this.unlock(id);
      }
    });
  }

  lock(id: string, { shared = false, timeout = Infinity }: LockOptions = {}): boolean {
    if (!(timeout >= 0)) throw new TypeError("The timeout must be a number of milliseconds");
    const take = (wait: boolean) => this.file.lock(textIn(id), shared ? "shared" : "update", wait) === 0;
    return this.enter(
      () => take(timeout === Infinity) || waitUntil(this.connection.session, () => take(false), timeout),
    );
  }

  unlock(id: string): void {
    this.enter(() => this.file.unlock(textIn(id)));
  }

  ids(): IterableIterator<string> {
    return this.scan(() => this.file.ids(), swapMarks);
  }

  records(): IterableIterator<[id: string, record: string]> {
    return this.scan(
      () => this.file.records(),
      ([id, record]) => [swapMarks(id), swapMarks(record)],
    );
  }

  close(): void {
    if (!this.closed && !this.connection.closed) this.enter(() => this.file.close());
    this.closed = true;
  }

  private enter<T>(action: () => T): T {
    if (this.closed) throw new FieldmarkError(`The file ${this.name} has been closed`);
    return this.connection.enter(action);
  }

  private change(id: string, make: (key: string) => void): void {
    this.enter(() => {
      const key = textIn(id);
      if (this.connection.session.store.transactions.level > 0) this.file.lock(key, "update", true);
      make(key);
      this.file.unlock(key);
    });
  }

  private scan<T>(start: () => Iterable<T>, external: (item: T) => T): IterableIterator<T> {
    const items = this.enter(start);
    return this.connection.iterate(function* () {
      for (const item of items) yield external(item);
    });
  }
}
