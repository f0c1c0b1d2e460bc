import path from "node:path";
import { DirectoryDriver } from "./directory-driver";
import type { DirectoryIntents } from "./directory-intents";
import type { DirectoryLog } from "./directory-log";
import type { OpenOptions, TextOptions } from "./store";
import type { CommitLog } from "./log/commit-log";
import { checkFileChange } from "./os-file";

/** A directory file that sessions share, in which a transaction may have left changes to be made. */
export class AccountDirectory extends DirectoryDriver {
  /** @param intents Gives undefined while the account has no store. */
  constructor(
    directory: string,
    options: OpenOptions,
    log: DirectoryLog | undefined,
    private readonly intents: () => DirectoryIntents | undefined,
    private readonly data: CommitLog | undefined,
  ) {
    super(directory, options, log);
  }

  override read(id: string, options?: TextOptions): string | undefined {
    const change = this.intents()?.unfinished(this.directory, id);
    return change ? change.after : super.read(id, options);
  }

  override write(id: string, record: string, options?: TextOptions): void {
    this.beforeChanging(id);
    super.write(id, record, options);
  }

  override delete(id: string): void {
    this.beforeChanging(id);
    super.delete(id);
  }

  override clear(): void {
    this.beforeChanging();
    super.clear();
  }

  override ids(): string[] {
    this.intents()?.settle();
    return super.ids();
  }

  protected override unlogged(file: string): void {
    if (!this.data?.isArchived) return;
    const { recordDirectory, recordState } =
      require("./archive/file-changes") as typeof import("./archive/file-changes");
    const name = path.relative(this.data.shared!.account, file);
    if (file === this.directory) recordDirectory(this.data, name, "clear");
    else recordState(this.data, name);
  }

  private beforeChanging(id?: string): void {
    if (this.data) checkFileChange(this.data);
    this.intents()?.finishBeforeChanging(this.directory, id);
  }
}
