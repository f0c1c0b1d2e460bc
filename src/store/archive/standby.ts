// A read-only account that follows an archive, until it is promoted.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { removeFile, statOf, syncPath } from "../../host/files";
import type { Progress } from "../../host/progress";
import { dataPath } from "../account";
import { standbyPath } from "../log/modes";
import { Archive } from "./archive";
import { readJson, writeJson } from "./json-file";
import { LogReader } from "./log-reader";
import { type Position, positionOf, Replica } from "./replica";
import type { Rolled } from "./roll-forward";

export const readStandby = (directory: string): { archive?: string } | undefined =>
  readJson(standbyPath(path.dirname(dataPath(directory))), (value) => typeof value === "object");

export class Standby {
  private readonly replica: Replica;
  private readonly mark: string;
  private archive: Archive | undefined;
  private lastPosition: Position | undefined;
  private reader: LogReader | undefined;

  /** @param directory With no links in it. */
  constructor(readonly directory: string) {
    this.mark = standbyPath(path.dirname(dataPath(directory)));
    if (!statOf(this.mark))
      throw new FileError(
        Status.PARAMS,
        `${directory} is not a standby. fieldmark restore --standby makes one`,
      );
    this.replica = new Replica(directory);
  }

  /** Another process may promote it at any moment, and the store then forgets. */
  get position(): Position {
    return (this.lastPosition = positionOf(this.replica.log) ?? this.lastPosition ?? this.replica.position);
  }

  get isPromoted(): boolean {
    return !this.replica.isStandby;
  }

  /** With no directory, it is the archive that was last followed. Gives undefined if there is none. */
  follow(directory = readStandby(this.directory)?.archive): Archive | undefined {
    if (directory === undefined) return undefined;
    this.archive = new Archive(directory, this.position.history);
    this.exclusively(() => writeJson(this.mark, { archive: directory }));
    return this.archive;
  }

  /** Applies some of what is new. Gives whether there may be more. */
  step(): boolean {
    const { replica } = this;
    const advance = () => {
      const next = replica.position.number + 1;
      // Another follower may have moved it on.
      if (this.reader?.next !== next) this.reader = new LogReader(this.archive!, next);
      return replica.advance(this.reader);
    };
    try {
      return this.exclusively(advance) ?? false;
    } finally {
      replica.log.upkeep!.tick(false);
      replica.log.refresh();
    }
  }

  /** Takes all that the archive can still give. In a disaster that may be nothing, which is no reason to refuse. */
  promote(archive: string | undefined, progress?: Progress): Rolled {
    const { replica } = this;
    const notices: string[] = [];
    // One that is named must be right.
    if (archive !== undefined) this.follow(archive);
    try {
      const followed = this.archive ?? this.follow();
      while (followed && this.step()) progress?.("Replaying entry", this.position.number, followed.reaches());
      notices.push(followed?.endsAt(this.position.number) ?? "");
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      notices.push(`There may have been later entries. ${error.message}`);
    }
    const position = this.exclusively(() => {
      const reached = replica.position;
      replica.shared.sync();
      removeFile(this.mark);
      syncPath(path.dirname(this.mark));
      replica.shared.findModes();
      replica.setPosition(undefined);
      return reached;
    });
    if (!position) throw new FileError(Status.PARAMS, `${this.directory} has just been promoted`);
    return { position, notices: notices.filter(Boolean) };
  }

  close(): void {
    this.replica.close();
  }

  /** Does nothing once the account has been promoted. */
  private exclusively<T>(action: () => T): T | undefined {
    const { replica } = this;
    return replica.shared.intending.hold(() => {
      if (!replica.isStandby || !statOf(this.mark)) return undefined;
      replica.finishPending();
      return action();
    });
  }
}
