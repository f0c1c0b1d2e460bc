import type { Store } from "../store/store";
import type { Machine, MachineHost } from "../vm/machine";
import type { SessionLibrary } from "./accounts/account-dialect";
import type { Account } from "./accounts/accounts";
import type { CommandProcessor } from "./commands/command-processor";
import type { Config } from "./config";
import type { Files } from "./files/files";
import type { SelectLists } from "./lists/select-lists";
import type { PrintUnits } from "./printing/print-units";
import type { Catalogue } from "./programs/catalogue";
import type { Terminal } from "./terminal/terminal";

/** One login. Builtins and verbs reach everything through it; src/login puts it together. */
export interface Session extends MachineHost {
  /** Where QMSYS and DEMO live. */
  readonly home: string;
  /** LOGTO replaces it. */
  account: Account;
  readonly library: SessionLibrary;
  readonly vm: Machine;
  readonly store: Store;
  readonly files: Files;
  readonly lists: SelectLists;
  readonly catalogue: Catalogue;
  readonly commands: CommandProcessor;
  readonly terminal: Terminal;
  readonly printer: PrintUnits;
  readonly config: Config;
  /** INMAT() */
  inmat: string | number;

  /**
   * A topic's own state, made on first use. If it has a close(), that runs when the session ends. Between web
   * requests it is closed and dropped too, unless it has a reset().
   */
  state<T extends object>(type: new (session: Session) => T): T;

  /** Runs at the end of each tick. Whoever sets it calls the one that was there. */
  onTick: (() => void) | undefined;

  /** Wraps whatever blocks or reaches outside: syncs writes and flushes output before, refreshes after. */
  outside<T>(action: () => T): T;

  close(): void;
}
