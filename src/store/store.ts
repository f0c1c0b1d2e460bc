// One session's view of stored data. Faults are thrown as FileError.
import type { GlobalTable } from "./globals/global-table";
import type { FilePart, OsFile } from "./os-file";
import type { Cipher } from "./encryption/cipher";

/** How a directory file's bytes become text. Other kinds of file ignore these. */
export interface TextOptions {
  encoding?: string;
  /** False after MARK.MAPPING OFF: records are bytes. */
  markMapping?: boolean;
}

/** The one interface that every kind of file implements. Locks, transactions and triggers sit above it. */
export interface FileDriver {
  /** Undefined if there is no such record, or if the id could not be that of one. */
  read(id: string, options?: TextOptions): string | undefined;
  write(id: string, record: string, options?: AccessOptions): void;
  delete(id: string, options?: AccessOptions): void;
  clear(): void;
  /** Both scans stream, and stay valid while the file is changed. */
  ids(): Iterable<string>;
  records(): Iterable<[id: string, record: string]>;
  count?(): number;
  /** For a driver that makes changes at once but syncs them later: whether any wait, and what puts them on disk. */
  readonly unsynced?: boolean;
  sync?(): void;
  close(): void;
}

export interface AccessOptions extends TextOptions {
  /** The statement has ON ERROR, which a trigger is told. */
  onError?: boolean;
  /** The record's lock is freed straight after the change, which a virtual file's handler may do in one step. */
  unlocking?: boolean;
}

/** What the handler of a virtual file answers for itself. Undefined leaves the answer to the caller. */
export interface HandlerAnswers {
  fileInfo(key: number): string | undefined;
  /** INDICES() */
  indices(name: string | undefined): string | undefined;
  /** READV. The value is undefined if there is no such record. */
  readField(id: string, field: number): { value: string | undefined } | undefined;
}

export type LockMode = "update" | "shared";

/** An open file, as programs and verbs use it. Closing it frees the locks taken through it. */
export interface DataFile extends FileDriver {
  readonly kind: "hashed" | "directory" | "vfs";
  /** Absolute. A hashed file has a path in its account, though no such directory exists. */
  readonly path: string;
  readonly readOnly: boolean;
  readonly noCase: boolean;
  /** Whether its records are data collections. */
  readonly collection: boolean;
  readonly trigger: Trigger | undefined;

  /** None of these takes or frees a lock. */
  read(id: string, options?: AccessOptions): string | undefined;
  write(id: string, record: string, options?: AccessOptions): void;
  delete(id: string, options?: AccessOptions): void;
  clear(options?: AccessOptions): void;
  count(): number;
  /** A number that grows whenever anyone changes the file. For a hashed file it is exact, and cheap. */
  updates(): number;

  /** Gives 0 once the lock is held, or else, if not to wait, the user number of whoever is in the way. */
  lock(id: string, mode: LockMode, wait: boolean): number;
  unlock(id: string): void;
  lockFile(wait: boolean): number;
  /** Gives false if this session did not have the file lock. */
  unlockFile(): boolean;
  /** Frees every lock that was taken through this opening of the file. */
  unlockAll(): void;
  /** RECORDLOCKED()'s code, and the holder's user number. */
  lockState(id: string): { state: number; user: number };

  /** The alternate key indices, by name. */
  indices(): ReadonlyMap<string, Index>;
  /** Only hashed and PostgreSQL files have one. */
  readonly design: FileDesign | undefined;
  readonly answers: HandlerAnswers | undefined;
}

/** The events that a trigger can be called for. Its modes are a sum of these. */
export const TriggerMode = {
  "PRE.WRITE": 1,
  "PRE.DELETE": 2,
  "POST.WRITE": 4,
  "POST.DELETE": 8,
  READ: 16,
  "PRE.CLEAR": 32,
  "POST.CLEAR": 64,
} as const;

export interface Trigger {
  name: string;
  modes: number;
}

export type IndexDefinition = Pick<
  Index,
  "name" | "definition" | "multivalued" | "rightJustified" | "noNulls"
> & {
  /** The dictionary that an expression's names come from. */
  dictionaryPath?: string;
};

/** Changes a file's trigger and indices. Others may have the file open, and be writing to it. */
export interface FileDesign {
  setTrigger(trigger: Trigger | undefined): void;
  createIndex(definition: IndexDefinition): void;
  /** Gives the number of records, and tells `progress` now and then how many are done. */
  buildIndex(name: string, progress?: (done: number) => void): number;
  deleteIndex(name: string): void;
  /** Undefined if it is not encrypted, and a null string if that is with its account's key. */
  readonly keyName?: string;
  /** Seals its records with a key from the vault, and gives how many there are. */
  encrypt?(keyName: string, progress?: (done: number) => void): number;
}

export interface Index {
  readonly name: string;
  /** The dictionary item, as it was when the index was created. */
  readonly definition: string;
  readonly built: boolean;
  readonly multivalued: boolean;
  /** Such an index orders numbers as numbers. */
  readonly rightJustified: boolean;
  readonly noNulls: boolean;
  /** The records that have this key, this session's own changes included. */
  ids(key: string): Iterable<string>;
  /**
   * Entries in key order, from one bound to the other inclusive: `from` is the higher when descending.
   * Right-justified order is the null string, then numbers, then other text by length and character.
   */
  entries(range?: KeyRange): Iterable<[key: string, id: string]>;
}

export interface KeyRange {
  from?: string;
  to?: string;
  descending?: boolean;
  /** Leaves out the entries whose key is `from`. */
  after?: boolean;
}

export interface OpenOptions extends TextOptions {
  readOnly?: boolean;
  /** Its changes take no part in transactions. */
  nonTransactional?: boolean;
  /** Its trigger is not called. */
  untriggered?: boolean;
  /** The VOC name that it was opened by, which its trigger can ask for. */
  name?: string;
  /** The directory of the account whose VOC named it. */
  account?: string;
}

export interface Transactions {
  /** 0 outside a transaction. */
  readonly level: number;
  readonly id: number;
  /** When the innermost began, in milliseconds since 1970. */
  readonly opened: number | undefined;
  begin(): void;
  /** An inner transaction is stored when it commits, unless its changes are passed to the outer one. */
  commit(options?: { toParent?: boolean }): void;
  rollback(): void;
  /** Runs the action as if no transaction were open. */
  suspended<T>(action: () => T): T;
}

/** A live session of this Fieldmark home. */
export interface User {
  number: number;
  /** 0 for a phantom that is still starting. */
  pid: number;
  /** The operating system's name for the user. */
  name: string;
  /** In milliseconds since 1970. */
  loginTime: number;
  account: string;
  /** The user number of whoever started this phantom, or else 0. */
  parent: number;
  /** A phantom's command. */
  phantom?: string;
  activity?: Activity;
}

/** What a session is running. Each part may be a null string. */
export interface Activity {
  command: string;
  /** The program and line. */
  place: string;
}

export interface Message {
  /** "wake", "reply" and "notice" are kept until taken. The rest are requests, acted on at the next tick. */
  kind: "logout" | "dump" | "status" | "wake" | "reply" | "notice";
  from: number;
  text: string;
}

export interface Users {
  readonly self: User;
  /** In order of number. */
  all(): User[];
  /** Logs this session in, if it is not yet, and changes what others see of it. */
  describe(details: Partial<Pick<User, "account" | "name">>): void;
  /** Lets others see what this session is running, if that needs no wait. Gives whether it did. */
  post(activity: Activity): boolean;
  /** Sets a user number aside for a phantom. The phantom passes the ticket to `adopt`. */
  reserve(command: string): { user: User; ticket: string };
  adopt(ticket: string): void;
  /** Gives false if there is no such user. */
  send(user: number, kind: Message["kind"], text?: string): boolean;
  take(kind: Message["kind"]): Message[];
}

export interface LockEntry {
  user: number;
  path: string;
  /** A null string for a file lock. */
  id: string;
  mode: LockMode;
  waiting: boolean;
}

export const TASK_LOCKS = 64;

/** Task locks, and everybody's locks as an administrator sees them. */
export interface LockRegister {
  /** As DataFile's lock. */
  lockTask(number: number, wait: boolean): number;
  /** Gives false if this session did not have it. */
  unlockTask(number: number): boolean;
  /** Frees every task lock of this session. */
  unlockTasks(): void;
  /** The user who has each task lock that is taken. */
  tasks(): Map<number, number>;
  /** The record and file locks in these accounts, and in those that this session has used. */
  list(accountDirectories?: string[]): LockEntry[];
  /** Takes a lock from whoever has it. */
  revoke(lock: LockEntry): void;
  revokeTask(number: number): void;
}

export interface Findings {
  files: number;
  records: number;
  indices: number;
  problems: string[];
}

/** What a session has done so far. */
export interface StoreCounts {
  reads: number;
  writes: number;
  lockWaits: number;
  syncs: number;
}

export interface Store {
  readonly counts: Readonly<StoreCounts>;
  /** Unique among the live sessions of this Fieldmark home. */
  readonly userNumber: number;
  readonly transactions: Transactions;
  readonly users: Users;
  readonly locks: LockRegister;

  /** Makes the directory able to hold hashed files. */
  initialise(accountDirectory: string): void;
  /** A real directory is a directory file; any other path names a hashed file of the account it lies in. */
  kindOf(path: string): DataFile["kind"] | undefined;
  open(path: string, options?: OpenOptions): DataFile | undefined;
  createHashedFile(path: string, options?: { noCase?: boolean; collection?: boolean }): void;
  /** These two take either kind of file. Given `updates`, a hashed file whose count has moved on is refused. */
  deleteFile(path: string, updates?: number): void;
  renameFile(path: string, newPath: string): void;
  /** Any other change to a file or directory that may lie in an account is made through one of these two. */
  changeFile<T>(path: string, action: () => T, part?: FilePart): T;
  osFile(path: string): OsFile;
  /** What seals a file's records, or else those of its account. Whatever keeps their text on disk must use it. */
  cipherOf(path: string): Cipher | undefined;
  /** The paths of the files that this session has open. */
  openPaths(): string[];
  /** Checks every record and index of an account's hashed files. */
  verify(accountDirectory: string): Findings;
  /** The names of an account's hashed files, relative to its directory. */
  hashedFiles(accountDirectory: string): string[];

  /** An account's M globals. Undefined if the directory is no account. */
  globals(accountDirectory: string): GlobalTable | undefined;

  /** Frees every record and file lock of this session. */
  unlockAll(): void;
  /** Frees the space of the account's files that have been cleared or deleted, which otherwise goes by degrees. */
  reclaim(file: string): void;
  /** Whether the session has written or read anything that is not on disk. */
  readonly unsynced: boolean;
  /** Puts all that on disk. Must come before anything leaves the session, and before any wait. */
  sync(): void;
  /** Looks afresh at what others may have changed outside the log. Must follow any wait. */
  refresh(): void;
  /** Must follow taking a lock that the store does not keep: its last holder's writes are then known of. */
  lockTaken(): void;
  /** Syncs and makes checkpoints when they are due, and refreshes. */
  tick(): void;
  close(): void;
}
