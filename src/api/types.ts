// What users of the package see. Nothing here names an internal type, so the declarations stand alone.

export type Scalar = string | number;

/** A record as fields, each of which may be an array of values, each of which may be an array of subvalues. */
export type Fields = readonly (Scalar | readonly (Scalar | readonly Scalar[])[])[];

/** A dynamic array: text that may hold marks, or nested arrays whose text may not. */
export type Data = Scalar | Fields;

/** A multivalued column is an array, and an association is an array of objects. */
export type Datum = string | Datum[] | Row;
export interface Row {
  [column: string]: Datum;
}

/** In a typed row, dates and times are text in ISO 8601, and an empty number, date or time is null. */
export type TypedDatum = string | number | boolean | null | TypedDatum[] | TypedRow;
export interface TypedRow {
  [column: string]: TypedDatum;
}

export interface AccountOptions {
  /** Where QMSYS and DEMO live. By default FIELDMARK_HOME, or else the user's data directory. */
  home?: string;
  /** Whether to run the MASTER.LOGIN and LOGIN paragraphs, and ON.EXIT at the end. By default they are not run. */
  login?: boolean;
  /** Is given what subroutines, triggers and login paragraphs print. By default that is dropped. */
  onOutput?: (text: string) => void;
}

export interface LockOptions {
  /** A shared lock, as READL takes, in place of an update lock. */
  shared?: boolean;
  /** How many milliseconds to wait for the lock. By default there is no limit. */
  timeout?: number;
}

export interface CommandResult {
  /** All that the command printed. */
  output: string;
  /** @SYSTEM.RETURN.CODE, which for a query is the number of records. */
  returnCode: number;
}

/**
 * A session in an account. Every method is synchronous, and throws a FieldmarkError if it fails. When one
 * returns, its writes are on disk, unless it was called inside `transaction` or `batch`.
 */
export interface Account {
  readonly name: string;
  readonly directory: string;
  /** As LISTU and LIST.READU show it. */
  readonly userNumber: number;

  /** Opens a file by its VOC name, such as "ORDERS" or "DICT ORDERS", or gives the one that is open already. */
  file(name: string): DataFile;

  /** A node of an M global, such as `global("^stock", 7)`. It need not exist. */
  global(name: string, ...subscripts: Scalar[]): Global;
  readonly m: M;

  /** Stores all of the body's writes, or if it throws, none. Locks taken in it are freed at its end. */
  transaction<T>(body: () => T): T;
  /** Groups the body's writes, which is far quicker for many. They are on disk when it ends, even by throwing. */
  batch<T>(body: () => T): T;

  /** Calls a catalogued subroutine, and gives its arguments as it left them. */
  call<Arguments extends Data[]>(name: string, ...args: Arguments): { [Position in keyof Arguments]: string };
  /** Calls a catalogued function. */
  evaluate(name: string, ...args: Data[]): string;
  /** Runs a TCL command. `input` has the replies to its prompts. */
  execute(command: string, options?: { input?: readonly string[] }): CommandResult;
  /** The rows of a LIST or SORT sentence. They are read as they are asked for. */
  query<Shape = Row>(sentence: string, options?: { typed?: false }): IterableIterator<Shape>;
  /** With `typed`, each value has the type of its dictionary item. */
  query<Shape = TypedRow>(sentence: string, options: { typed: boolean }): IterableIterator<Shape>;

  /** As the functions of the same names, but under the session's settings, and with T and U conversions. */
  oconv(value: Scalar, code: string): string;
  iconv(value: Scalar, code: string): string;
  fmt(value: Scalar, format: string): string;

  /** Logs out, which frees every lock. */
  close(): void;
}

export interface DataFile {
  readonly name: string;
  /** Undefined if there is no such record. */
  read(id: string): string | undefined;
  /** As WRITE and DELETE do, these two wait for no lock and free the record's. In a transaction they take it. */
  write(id: string, record: Data): void;
  delete(id: string): void;
  /** Locks, reads, writes and unlocks. If `change` gives undefined, nothing is written. */
  update(
    id: string,
    change: (record: string | undefined) => Data | undefined,
    options?: Pick<LockOptions, "timeout">,
  ): void;

  /** Gives false if the time runs out first. The record need not exist. */
  lock(id: string, options?: LockOptions): boolean;
  unlock(id: string): void;

  /** Both stream, and stay valid while the file is changed. */
  ids(): IterableIterator<string>;
  records(): IterableIterator<[id: string, record: string]>;

  /** Frees the locks that were taken through it. */
  close(): void;
}

export interface Global {
  readonly name: string;
  readonly subscripts: readonly Scalar[];
  /** A descendant. */
  at(...subscripts: Scalar[]): Global;
  /** Undefined if it has no value. */
  get(): string | undefined;
  set(value: Scalar): void;
  /** Removes it and its descendants. */
  kill(): void;
  /** 1 if it has a value, plus 10 if it has descendants. */
  data(): number;
  /** Adds to it in one step, and gives the sum. */
  increment(by?: Scalar): string;
  /** The subscripts of its children, in M's order. They are read as they are asked for. */
  keys(options?: { after?: Scalar; descending?: boolean }): IterableIterator<string>;
}

/** An error in M is thrown with an `exception` such as "M.UNDEF". */
export interface M {
  /** The value of an extrinsic function, such as "total^ORDERS". */
  call(entryref: string, ...args: Scalar[]): string;
  /** As DO. */
  run(entryref: string, ...args: Scalar[]): void;
  /** Runs a line, and gives what it wrote. */
  execute(line: string): string;
}
