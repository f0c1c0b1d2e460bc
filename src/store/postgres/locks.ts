import { type FileLocks, WHOLE_FILE } from "../backend";
import type { LockMode } from "../store";
import type { PostgresLink } from "./link";

/** Another session holds, or waits for, the lock on an id. */
type Claim = [id: string, shared: boolean, granted: boolean, user: number];

const AWAITED = "awaited";

/** One file's locks, kept by the server so that they hold across hosts and end with a dead session. */
export class PostgresLocks implements FileLocks {
  constructor(
    private readonly link: PostgresLink,
    private readonly file: number,
  ) {}

  acquire(id: string, mode: LockMode, wait: boolean): number {
    const { link, file } = this;
    const shared = mode === "shared";
    let obstacle = this.attempt(id, shared);
    while (obstacle !== null) {
      if (wait) obstacle = this.attemptAfter(obstacle, id, shared);
      else {
        const rival = this.claims(id).find(([claimed]) => claimed === obstacle);
        if (rival) return rival[3];
        obstacle = this.attempt(id, shared);
      }
    }
    // The server counts how often a lock is taken, so one that was held already is given back.
    const earlier = link.locks.get(this.keyOf(id));
    link.locks.set(this.keyOf(id), mode);
    if (earlier && earlier !== mode) link.host.store.sync();
    if (earlier) link.run("unlock", file, id, earlier === "shared");
    link.host.store.lockTaken();
    return 0;
  }

  release(id: string): void {
    const { link } = this;
    const mode = link.locks.get(this.keyOf(id));
    if (!mode) return;
    try {
      // Writes to local files that were made under the lock are on disk before anyone else can have it.
      link.host.store.sync();
    } finally {
      link.runToFree("unlock", this.file, id, mode === "shared");
      link.locks.delete(this.keyOf(id));
    }
  }

  holder(id: string): ReturnType<FileLocks["holder"]> {
    const { locks, host } = this.link;
    // Asking first shows that the connection, and so any lock of this session, is still there.
    const held = this.claims(id).filter(([, , granted]) => granted);
    const ownMode = locks.has(this.keyOf(WHOLE_FILE)) ? "file" : locks.get(this.keyOf(id));
    if (ownMode) return { mode: ownMode, user: host.store.userNumber, own: true };
    const claim = held.find(([claimed, shared]) => claimed !== WHOLE_FILE || !shared);
    if (!claim) return undefined;
    const [claimed, shared, , user] = claim;
    return { mode: claimed === WHOLE_FILE ? "file" : shared ? "shared" : "update", user, own: false };
  }

  private keyOf(id: string): string {
    return `${this.file} ${id}`;
  }

  private claims(id: string): Claim[] {
    return this.link.run<Claim>("claims", this.file, id);
  }

  /** Gives null once the lock is held, or else the id of the lock that is in the way. */
  private attempt(id: string, shared: boolean): string | null {
    return this.link.run<[string | null]>("tryLock", this.file, id, shared)[0]![0];
  }

  /** Waits for the record or for its file, but never while it has the other: that could make a false deadlock. */
  private attemptAfter(obstacle: string, id: string, shared: boolean): string | null {
    const { link } = this;
    const key = [this.file, obstacle, obstacle !== id || shared];
    link.host.store.sync();
    // It counts as a lock, so that the link does not reconnect between taking it and freeing it.
    link.locks.set(AWAITED, "update");
    try {
      link.run("awaitKey", ...key);
      return this.attempt(id, shared);
    } finally {
      // Even a wait that was broken off may have been granted at the last moment.
      link.runToFree("freeKey", ...key);
      link.locks.delete(AWAITED);
    }
  }
}
