// What a kind of file supplies to the DataFile layer, and what the store needs of its session.
import type { FileChanges } from "./file-changes";
import type {
  DataFile,
  FileDesign,
  FileDriver,
  HandlerAnswers,
  Index,
  LockMode,
  Message,
  OpenOptions,
  TextOptions,
  Trigger,
} from "./store";

/** One opening of a file. Hashed and directory files use their account's locks; others may bring their own. */
export interface Backend extends Pick<DataFile, "kind" | "path" | "readOnly" | "noCase" | "collection"> {
  /** The same for every opening of the file, if its path may not be. */
  readonly identity?: string;
  readonly driver: FileDriver;
  readonly locks: FileLocks;
  readonly committer: Committer;
  readonly trigger?: Trigger;
  readonly design?: FileDesign;
  readonly answers?: HandlerAnswers;
  updates?(): number;
  indices?(): ReadonlyMap<string, Index>;
  /** Throws if the record could not be written, so that a transaction finds out before it commits. */
  checkWrite?(id: string): void;
}

export const identityOf = (file: Backend): string => file.identity ?? file.path;

/** The id under which the lock on a whole file is taken, always for update. */
export const WHOLE_FILE = "";

/** Locks between sessions. The DataFile layer decides when each is freed. */
export interface FileLocks {
  /** Gives 0 once the lock is held, or else, if not to wait, the user number of whoever is in the way. */
  acquire(id: string, mode: LockMode, wait: boolean, holdsOthers?: boolean): number;
  release(id: string): void;
  /** The strongest lock on the record, or on the whole file, this session's own before any other. */
  holder(id: string): { mode: LockMode | "file"; user: number; own: boolean } | undefined;
}

export interface Change {
  file: Backend;
  id: string;
  /** Undefined deletes it. */
  record: string | undefined;
  options: TextOptions | undefined;
}

/** Files can be changed by one transaction only if they have the same committer. */
export interface Committer {
  /** For messages: "the account /srv/SALES". */
  readonly name: string;
  /** Makes all the changes or none. */
  commit(changes: Change[]): void;
  /** The same, with no list of them in memory. Gives false, having done nothing, if it needs one. */
  commitMany?(files: FileChanges[]): boolean;
}

export type KeyFunction = (id: string, record: string) => string;

export interface TriggerCall {
  name: string;
  mode: number;
  id: string;
  record: string;
  onError: boolean;
  /** Closing it does nothing. */
  file: DataFile;
  fileName?: string;
}

export interface StoreHost {
  readonly home: string;
  /** Makes the function that gives a record's value for a dictionary item. */
  compileKey(definition: string, dictionaryPath: string | undefined): KeyFunction;
  /** Gives the record as the trigger left it, and whether it refused. */
  callTrigger(call: TriggerCall): { record: string; refused: boolean };
  /** Called again and again during a wait for a lock or a mutex. Throws for the break key. */
  whileWaiting(mayHoldMutex?: boolean): void;
  /** Tells the user at once of another session that is in the way. */
  warn(notice: string): void;
  /** A sync has failed, so nothing that came after its writes may be shown. */
  writesLost(): void;
  /** That of the user's key, for an encrypted account. */
  keyFile?(): string | undefined;
  /** A key from the vault. Throws if the user may not have it. */
  namedKey?(name: string): Buffer;
  /** The name of the running program, or else of the verb. */
  program?(): string;
  /** Acts on a request from another session. */
  receive(request: Message): void;
  /** Opens a path that starts with "VFS:". `homeLocks` gives a path locks that hold within the Fieldmark home. */
  openVirtual?(
    path: string,
    options: OpenOptions,
    homeLocks: (path: string) => FileLocks,
  ): Backend | undefined;
}
