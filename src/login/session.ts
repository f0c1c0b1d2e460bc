import { createCommandProcessor } from "../../tcl/processor";
import { library } from "../dialects/library";
import type { TerminalDevice } from "../host/terminal/terminal-device";
import type { Account } from "../session/accounts/accounts";
import type { CommandProcessor } from "../session/commands/command-processor";
import { type Config, loadConfig } from "../session/config";
import { createFiles, type Files } from "../session/files/files";
import { HeapWatch } from "../session/heap-watch";
import { createSelectLists, type SelectLists } from "../session/lists/select-lists";
import { createPrintUnits } from "../session/printing";
import type { PrintUnits } from "../session/printing/print-units";
import { ActivityNotice } from "../session/processes/activity";
import { writeProcessDump } from "../session/processes/process-dump";
import { type Catalogue, createCatalogue } from "../session/programs/catalogue";
import type { Session } from "../session/session";
import { createTerminal } from "../session/terminal";
import type { Terminal } from "../session/terminal/terminal";
import { createStore } from "../store/create-store";
import type { Store } from "../store/store";
import type { OptionName } from "../values/options";
import type { Engine, Machine } from "../vm/machine";
import { createMachine } from "../vm/virtual-machine";
import { storeHost } from "./store-host";
import { allVerbTopics } from "./verbs";

/** Runs every step, even if some throw. The first error is thrown at the end. */
function runAll(steps: (() => void)[]): void {
  const errors: unknown[] = [];
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

export class LoginSession implements Session {
  status = 0;
  osError = 0;
  inmat: string | number = 0;
  onTick: (() => void) | undefined = undefined;
  readonly library = library;
  readonly options = new Set<OptionName>();
  config: Config;
  readonly store: Store;
  terminal: Terminal;
  printer: PrintUnits;
  readonly files: Files;
  readonly lists: SelectLists;
  readonly catalogue: Catalogue;
  readonly vm: Machine;
  readonly commands: CommandProcessor;
  private readonly states = new Map<unknown, { close?(): void; reset?(): void }>();
  private readonly atLogin: { account: Account; config: Config };
  private readonly heap = new HeapWatch(this);
  private closed = false;

  constructor(
    readonly home: string,
    public account: Account,
    device: TerminalDevice,
    engine: Engine,
  ) {
    this.atLogin = { account, config: loadConfig(home) };
    this.config = this.atLogin.config.copy();
    this.store = createStore(storeHost(this));
    this.terminal = createTerminal(this, device);
    this.printer = createPrintUnits(this);
    this.files = createFiles(this);
    this.lists = createSelectLists();
    this.catalogue = createCatalogue(this);
    this.vm = createMachine(this, library, engine);
    this.commands = createCommandProcessor(this, allVerbTopics);
  }

  state<T extends object>(type: new (session: Session) => T): T {
    let state = this.states.get(type);
    if (!state) this.states.set(type, (state = new type(this)));
    return state as T;
  }

  outside<T>(action: () => T): T {
    this.store.sync();
    this.terminal.flush();
    try {
      return action();
    } finally {
      this.store.refresh();
    }
  }

  tick(): void {
    this.store.tick();
    this.state(ActivityNotice).postIfDue();
    this.terminal.suspendIfTold();
    this.terminal.tick();
    this.heap.tick();
    this.onTick?.();
  }

  dump(): void {
    writeProcessDump(this);
  }

  /**
   * Makes the session as it was at login, far more quickly than logging in again, and with its programs still
   * translated. Open transactions are rolled back, and other writes put on disk. The device must have a bridge.
   */
  reset(): void {
    const { store, vm, lists } = this;
    this.rollBack();
    vm.onStatement = undefined;
    vm.close();
    this.printer.close();
    store.sync();
    this.resetStates();
    this.rollBack();
    store.unlockAll();
    store.locks.unlockTasks();
    store.sync();
    this.terminal.flush();

    this.options.clear();
    this.config = this.atLogin.config.copy();
    this.status = this.osError = this.inmat = 0;
    for (const list of lists.activeNumbers()) lists.clear(list);
    this.terminal = createTerminal(this, this.terminal.device);
    this.printer = createPrintUnits(this);
    if (this.account !== this.atLogin.account) this.returnToFirstAccount();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    // Objects in common blocks run DESTROY.OBJECT, which may need any other part, so they go first.
    runAll([
      () => this.vm.close(),
      () => this.printer.close(),
      () => this.lists.activeNumbers().forEach((list) => this.lists.clear(list)),
      () => runAll([...this.states.values()].reverse().map((state) => () => state.close?.())),
      () => this.files.leaveAccount(),
      () => this.terminal.close(),
      () => this.store.close(),
    ]);
  }

  /** Those that stay come last, since the others may give them back what they have borrowed. */
  private resetStates(): void {
    for (const [type, state] of this.states) {
      if (state.reset) continue;
      this.states.delete(type);
      state.close?.();
    }
    for (const state of this.states.values()) state.reset?.();
  }

  private rollBack(): void {
    const { transactions } = this.store;
    while (transactions.level > 0) transactions.rollback();
  }

  private returnToFirstAccount(): void {
    this.files.leaveAccount();
    this.account = this.atLogin.account;
    this.store.users.describe({ account: this.account.name });
    this.vm.forgetPrograms();
  }
}
