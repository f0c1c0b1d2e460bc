import path from "node:path";
import type { CommitLog } from "./log/commit-log";
import { standbyError } from "./log/modes";

/** The bytes that a write changes. With no start, they are those that it adds to the end. */
export interface FilePart {
  start?: number;
  length?: number;
}

/** Refuses a change to an account's ordinary files that could not be followed through. */
export function checkFileChange(log: CommitLog): void {
  if (log.isStandby) throw standbyError(log.shared!.account);
  if (log.shared?.isBehind) log.shared.keeper?.refuseIfFarBehind();
}

/** An operating system file or directory. If it lies in an account, the account's archive must hear of its changes. */
export class OsFile {
  /** @param file With no links in it, but for its last part. */
  constructor(
    private readonly file: string,
    private readonly log: CommitLog | undefined,
  ) {}

  change<T>(action: () => T, part?: FilePart): T {
    const { log } = this;
    if (!log?.shared) return action();
    checkFileChange(log);
    if (!log.isArchived) return action();
    const { recordChange } = require("./archive/file-changes") as typeof import("./archive/file-changes");
    return recordChange(log, path.relative(log.shared.account, this.file), action, part);
  }
}
