// Sends each reference to the globals that its environment names: an account's, or the MultiValue files.
import path from "node:path";
import { AccountAccess } from "../../session/accounts/account-access";
import type { Account } from "../../session/accounts/accounts";
import { accountDirectory } from "../../session/files/file-location";
import { fail } from "../errors/m-error";
import { FileGlobals, isFileEnvironment } from "../multivalue/file-globals";
import { textFromM } from "../multivalue/values";
import type { MProcess } from "../runtime/process";
import type { Numeric } from "../values/decimal";
import type { VariableName } from "../values/names";
import { toBytes } from "../values/utf8";
import type { Key, Value } from "../values/value";
import type { Direction } from "../variables/tree";
import type { Globals } from "./globals";
import { TriggeredGlobals } from "./triggers/triggered-globals";

export class Database implements Globals {
  /** What $ZGBLDIR has been set to. A null string is the session's account. */
  private chosen = "";
  /** What follows is forgotten after LOGTO. */
  private account: Account | undefined = undefined;
  private current: TriggeredGlobals | undefined = undefined;
  private readonly byEnvironment = new Map<string, TriggeredGlobals>();

  constructor(private readonly m: MProcess) {}

  /** $ZGBLDIR */
  get directory(): string {
    return this.chosen || toBytes(this.m.session.account.directory);
  }

  set directory(environment: string) {
    const { directory } = this.open(environment).table.account;
    this.chosen = environment && toBytes(directory);
    this.current = undefined;
  }

  /** Those of the account that an extended reference names, or else of $ZGBLDIR. */
  accountOf(environment: string | undefined): TriggeredGlobals {
    if (this.account !== this.m.session.account) {
      this.account = this.m.session.account;
      this.byEnvironment.clear();
      this.current = undefined;
    }
    return environment ? this.open(environment) : (this.current ??= this.open(this.chosen));
  }

  get(name: VariableName): Value | undefined {
    return this.holding(name).get(name);
  }

  set(name: VariableName, value: Value): void {
    this.changing(name).set(name, value);
  }

  kill(name: VariableName): void {
    this.changing(name).kill(name);
  }

  zkill(name: VariableName): void {
    this.changing(name).zkill(name);
  }

  data(name: VariableName): number {
    return this.holding(name).data(name);
  }

  order(name: VariableName, direction: Direction): Key {
    return this.holding(name).order(name, direction);
  }

  query(name: VariableName, direction: Direction): readonly Key[] | undefined {
    return this.holding(name).query(name, direction);
  }

  increment(name: VariableName, by: Numeric): Numeric {
    return this.changing(name).increment(name, by);
  }

  walk(name: VariableName, visit: (keys: readonly Key[], value: Value) => void): void {
    this.holding(name).walk(name, visit);
  }

  private holding({ environment }: VariableName): Globals {
    return isFileEnvironment(environment) ? this.m.state(FileGlobals) : this.accountOf(environment);
  }

  private changing({ environment }: VariableName): Globals {
    return isFileEnvironment(environment)
      ? this.m.state(FileGlobals)
      : this.accountOf(environment).writable();
  }

  private open(environment: string): TriggeredGlobals {
    const known = this.byEnvironment.get(environment);
    if (known) return known;
    const { m } = this;
    for (const directory of this.candidates(environment)) {
      const table = directory === undefined ? undefined : m.session.store.globals(directory);
      if (!table) continue;
      const rights = m.session.state(AccountAccess).rightsTo(path.join(table.account.directory, "VOC"));
      if (rights === "none") fail("ZGBLDIRACC", `this user may not use ${environment}`);
      const globals = new TriggeredGlobals(m, table, rights === "read");
      this.byEnvironment.set(environment, globals);
      return globals;
    }
    return fail("ZGBLDIRACC", environment);
  }

  /** An account's name or path. So that GT.M's programs run, it may also be a global directory in or named as one. */
  private *candidates(environment: string): Generator<string | undefined> {
    const { m } = this;
    const { session } = m;
    if (environment === "" || environment === m.environment.gtmgbldir) yield session.account.directory;
    const name = environment.replace(/\.gld$/, "");
    if (!name.includes("/")) yield accountDirectory(session, textFromM(name));
    const file = m.pathOf(name);
    yield file;
    if (name !== environment && path.basename(file) === "mumps") yield path.dirname(file);
  }
}
