// A file whose records are kept by a handler that somebody wrote, as a QMBasic class or a JavaScript module.
import type { Backend, Change, Committer, FileLocks } from "../backend";
import { checkId, isPossibleId } from "../ids";
import type { AccessOptions, FileDriver, HandlerAnswers, LockMode } from "../store";

export interface LockTaken {
  mode: LockMode;
  wait: boolean;
}

/** One opening of a file by its handler. Faults are thrown as FileError. */
export interface Handler {
  /** @param lock The lock that has just been taken on the record, if one has. */
  read(id: string, lock?: LockTaken): string | undefined;
  readField?(id: string, field: number, lock?: LockTaken): ReturnType<HandlerAnswers["readField"]>;
  /** An undefined record is deleted. Gives whether it freed the record's lock, which it may do unless told to keep it. */
  change(id: string, record: string | undefined, keepLock: boolean): boolean;
  clear(): void;
  ids(): Iterable<string>;
  /** As FileLocks. */
  lock(id: string, lock: LockTaken): number;
  unlock(id: string): void;
  fileInfo(key: number): string | undefined;
  indices?(name: string | undefined): string | undefined;
  close(): void;
}

/** What a session's openings of one server's files have in common. */
export class HandlerServer implements Committer {
  /** By path and id, the opening through which each lock was taken, and so must be changed or freed. */
  readonly lockers = new Map<string, Handler>();

  constructor(readonly name: string) {}

  /** A handler has no transactions, so a commit that it fails partway is undone change by change. */
  commit(changes: Change[]): void {
    const undoing: (() => void)[] = [];
    try {
      for (const { file, id, record } of changes) {
        const { handler } = file.driver as HandlerFile;
        const old = handler.read(id);
        handler.change(id, record, true);
        undoing.push(() => handler.change(id, old, true));
      }
    } catch (error) {
      for (const undo of undoing.reverse()) undo();
      throw error;
    }
  }
}

interface HandlerOpening {
  path: string;
  server: HandlerServer;
  homeLocks: FileLocks;
  /** Closes the handler, now or later. */
  close(): void;
}

/** Locks are taken in the Fieldmark home and then from the handler, which need keep only those of other systems. */
class HandlerFile implements FileDriver, FileLocks {
  /** READU takes a lock and then reads, and a class is told of the one when asked for the other. */
  private lastLock: (LockTaken & { id: string }) | undefined;

  constructor(
    readonly handler: Handler,
    private readonly opening: HandlerOpening,
  ) {}

  read(id: string): string | undefined {
    return isPossibleId(id) ? this.handler.read(id, this.takeLastLock(id)) : undefined;
  }

  readField(id: string, field: number): ReturnType<HandlerAnswers["readField"]> {
    const lock = this.lastLock?.id === id ? this.lastLock : undefined;
    const answer = isPossibleId(id) ? this.handler.readField?.(id, field, lock) : undefined;
    if (answer) this.lastLock = undefined;
    return answer;
  }

  write(id: string, record: string | undefined, options?: AccessOptions): void {
    checkId(id);
    const { lockers } = this.opening.server;
    const isOurs = (lockers.get(this.keyOf(id)) ?? this.handler) === this.handler;
    this.lastLock = undefined;
    if (this.handler.change(id, record, !(options?.unlocking && isOurs))) lockers.delete(this.keyOf(id));
  }

  delete(id: string, options?: AccessOptions): void {
    this.write(id, undefined, options);
  }

  clear(): void {
    this.handler.clear();
  }

  ids(): Iterable<string> {
    return this.handler.ids();
  }

  *records(): Iterable<[id: string, record: string]> {
    for (const id of this.ids()) {
      const record = this.handler.read(id);
      if (record !== undefined) yield [id, record];
    }
  }

  close(): void {
    this.opening.close();
  }

  acquire(id: string, mode: LockMode, wait: boolean): number {
    const { lockers } = this.opening.server;
    const locker = lockers.get(this.keyOf(id));
    let user = this.opening.homeLocks.acquire(id, mode, wait);
    if (user !== 0) return user;
    try {
      user = (locker ?? this.handler).lock(id, { mode, wait });
      if (user === 0) {
        lockers.set(this.keyOf(id), locker ?? this.handler);
        this.lastLock = { id, mode, wait };
      }
      return user;
    } finally {
      if (!lockers.has(this.keyOf(id))) this.opening.homeLocks.release(id);
    }
  }

  release(id: string): void {
    const { lockers } = this.opening.server;
    const locker = lockers.get(this.keyOf(id));
    lockers.delete(this.keyOf(id));
    this.lastLock = undefined;
    try {
      locker?.unlock(id);
    } finally {
      this.opening.homeLocks.release(id);
    }
  }

  holder(id: string): ReturnType<FileLocks["holder"]> {
    return this.opening.homeLocks.holder(id);
  }

  private keyOf(id: string): string {
    return `${this.opening.path}\0${id}`;
  }

  private takeLastLock(id: string): LockTaken | undefined {
    const { lastLock } = this;
    this.lastLock = undefined;
    return lastLock?.id === id ? lastLock : undefined;
  }
}

export function handlerBackend(handler: Handler, opening: HandlerOpening): Backend {
  const file = new HandlerFile(handler, opening);
  return {
    kind: "vfs",
    path: opening.path,
    readOnly: false,
    noCase: false,
    collection: false,
    driver: file,
    locks: file,
    committer: opening.server,
    answers: {
      fileInfo: (key) => handler.fileInfo(key),
      indices: (name) => handler.indices?.(name),
      readField: (id, field) => file.readField(id, field),
    },
    checkWrite: checkId,
  };
}
