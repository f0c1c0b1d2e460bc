// The accounts that published files lie in, each read at one moment. BASIC runs on the session's own view of them.
import path from "node:path";
import { statOf } from "../host/files";
import { storeHost } from "../login/store-host";
import type { Session } from "../session/session";
import { dataPath } from "../store/account";
import { holdLog, type LogHold } from "../store/archive/log-hold";
import { liveLog, type LogEntry, LogReader } from "../store/archive/log-reader";
import { LogGap } from "../store/archive/piece";
import { AccountData } from "../store/hashed/account-data";
import type { HashedFile } from "../store/hashed/hashed-file";
import { CommitLog } from "../store/log/commit-log";
import { historyOf } from "../store/log/format";
import { outsideSession } from "../store/log/outside-session";
import type { Origin } from "./places";

export class SourceAccount {
  readonly files: AccountData;
  /** The first entry that PostgreSQL may not have. */
  private needed = 0;
  private readonly log: CommitLog;
  private readonly hold: LogHold | undefined;
  private reading: { reader: LogReader; history: string } | undefined;
  private endMoment: (() => void) | undefined;

  constructor(session: Session, directory: string, follower: string | undefined) {
    this.log = CommitLog.open(dataPath(directory), outsideSession(), { keepFormat: true });
    this.files = new AccountData(directory, this.log, storeHost(session));
    if (follower !== undefined && this.log.shared) this.hold = holdLog(this.log, follower);
  }

  get hasMoved(): boolean {
    this.log.refresh();
    const moved = this.log.lastNumber + 1 !== this.needed;
    this.log.refresh();
    return moved;
  }

  /** From now until `letGo`, reads see one moment, all of which is on disk. */
  freeze(): void {
    if (this.endMoment) return;
    this.log.refresh();
    this.endMoment = this.log.holdMoment();
    this.log.seeAll();
    this.log.shared?.sync();
  }

  /** @param published Whether PostgreSQL now has that moment. */
  letGo(published: boolean): void {
    if (published) this.needed = this.log.lastNumber + 1;
    this.endMoment?.();
    this.endMoment = undefined;
    this.log.refresh();
  }

  renewHold(): void {
    this.hold?.move(this.needed);
  }

  originOf(file: HashedFile): Required<Origin> {
    return {
      account: this.files.directory,
      history: historyOf(this.log.stored),
      table: file.recordsTable,
      entry: this.log.lastNumber,
      updates: file.updates(),
    };
  }

  /** The entries after this one, up to the moment. */
  *entriesAfter(number: number): Generator<LogEntry, void> {
    const last = this.log.lastNumber;
    if (number >= last) return;
    const source = liveLog(this.log);
    if (this.reading?.reader.next !== number + 1 || this.reading.history !== source.history)
      this.reading = { reader: new LogReader(source, number + 1), history: source.history };
    for (const entry of this.reading.reader.entries()) {
      yield entry;
      if (entry.number === last) return;
    }
    throw new LogGap(`The log of ${this.files.directory} ends before entry ${last}`);
  }

  /** The hold is left to run out, so that a follower that is soon started again goes on from its place. */
  close(): void {
    this.letGo(false);
    this.log.close();
  }
}

export interface StoredFile {
  account: SourceAccount;
  file: HashedFile;
}

export class SourceAccounts {
  private readonly byDirectory = new Map<string, SourceAccount>();

  /** @param follower Names the hold on each log. Without it there is none. */
  constructor(
    private readonly session: Session,
    private readonly follower: string | undefined,
  ) {}

  get all(): SourceAccount[] {
    return [...this.byDirectory.values()];
  }

  /** The hashed file as it is at its account's moment, which starts now if it has not yet. */
  fileAt(filePath: string): StoredFile | undefined {
    const account = this.holding(path.dirname(filePath));
    account?.freeze();
    const file = account?.files.file(path.relative(account.files.directory, filePath));
    return account && file && { account, file };
  }

  private holding(directory: string): SourceAccount | undefined {
    if (!this.byDirectory.has(directory) && statOf(dataPath(directory)))
      this.byDirectory.set(directory, new SourceAccount(this.session, directory, this.follower));
    const parent = path.dirname(directory);
    return this.byDirectory.get(directory) ?? (parent === directory ? undefined : this.holding(parent));
  }
}
