import { DirectoryDriver } from "./directory-driver";
import type { DirectoryIntents } from "./directory-intents";
import type { DirectoryLog } from "./directory-log";
import type { OpenOptions, TextOptions } from "./store";

/** A directory file that sessions share, in which a transaction may have left changes to be made. */
export class AccountDirectory extends DirectoryDriver {
  /** @param intents Gives undefined while the account has no store. */
  constructor(
    directory: string,
    options: OpenOptions,
    log: DirectoryLog | undefined,
    private readonly intents: () => DirectoryIntents | undefined,
  ) {
    super(directory, options, log);
  }

  override read(id: string, options?: TextOptions): string | undefined {
    const change = this.intents()?.unfinished(this.directory, id);
    return change ? change.after : super.read(id, options);
  }

  override write(id: string, record: string, options?: TextOptions): void {
    this.intents()?.finishBeforeChanging(this.directory, id);
    super.write(id, record, options);
  }

  override delete(id: string): void {
    this.intents()?.finishBeforeChanging(this.directory, id);
    super.delete(id);
  }

  override clear(): void {
    this.intents()?.finishBeforeChanging(this.directory);
    super.clear();
  }

  override ids(): string[] {
    this.intents()?.settle();
    return super.ids();
  }
}
