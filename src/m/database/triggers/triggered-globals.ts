// An account's globals with their triggers. An update and all that its triggers do are one transaction.
import type { GlobalTable } from "../../../store/globals/global-table";
import { Table } from "../../../store/lmdb/tables";
import { fail } from "../../errors/m-error";
import type { MProcess } from "../../runtime/process";
import { add } from "../../values/arithmetic";
import type { Numeric } from "../../values/decimal";
import type { VariableName } from "../../values/names";
import { toBytes } from "../../values/utf8";
import { toNumber, toText, type Value } from "../../values/value";
import { StoredGlobals } from "../stored-globals";
import { atomically } from "../transaction";
import type { TriggerCommand } from "./definition";
import { storedTriggers, Trigger, type Update } from "./firing";

export class TriggeredGlobals extends StoredGlobals {
  private version = -1;
  private triggers = new Map<string, Trigger[]>();

  constructor(
    m: MProcess,
    table: GlobalTable,
    private readonly readOnly: boolean,
  ) {
    super(m, table);
  }

  writable(): this {
    if (this.readOnly || this.table.data.readOnly) fail("DBPRIVERR", toBytes(this.table.account.directory));
    return this;
  }

  override set(name: VariableName, value: Value): void {
    const triggers = this.matching(name, "S");
    if (!triggers) return super.set(name, value);
    atomically(this.m, () => this.setAndFire(name, toText(value), triggers));
  }

  override increment(name: VariableName, by: Numeric): Numeric {
    const triggers = this.matching(name, "S");
    if (!triggers) return super.increment(name, by);
    let stored = "";
    atomically(this.m, () => {
      stored = this.setAndFire(name, toText(add(toNumber(this.get(name) ?? 0), by)), triggers);
    });
    return toNumber(stored);
  }

  override kill(name: VariableName): void {
    this.fireBefore(name, "K", () => super.kill(name));
  }

  override zkill(name: VariableName): void {
    this.fireBefore(name, "ZK", () => super.zkill(name));
  }

  /** ZTRIGGER */
  pull(name: VariableName): void {
    this.fireBefore(name, "ZTR", () => {});
  }

  private setAndFire(name: VariableName, value: string, triggers: Trigger[]): string {
    const old = this.get(name);
    const update: Update = { name, command: "S", data: old === undefined ? 0 : 1, old: old ?? "", value };
    super.set(name, value);
    for (const trigger of triggers) trigger.fire(update);
    if (update.value !== value) super.set(name, update.value);
    return update.value;
  }

  private fireBefore(name: VariableName, command: TriggerCommand, change: () => void): void {
    const triggers = this.matching(name, command);
    if (!triggers) return change();
    atomically(this.m, () => {
      const data = this.data(name);
      if (command === "K" ? data === 0 : command === "ZK" && data % 2 === 0) return;
      const update: Update = { name, command, data, old: this.get(name) ?? "", value: "" };
      for (const trigger of triggers) trigger.fire(update);
      change();
    });
  }

  /** Undefined if there are none. */
  private matching(name: VariableName, command: TriggerCommand): Trigger[] | undefined {
    const version = this.table.data.version(Table.GLOBAL_TRIGGERS);
    if (version !== this.version) this.load(version);
    if (this.triggers.size === 0) return undefined;
    const matching = this.triggers.get(name.name)?.filter((trigger) => trigger.matches(name, command));
    return matching?.length ? matching : undefined;
  }

  private load(version: number): void {
    this.triggers = new Map();
    for (const [global, { definitions }] of storedTriggers(this.table))
      this.triggers.set(
        global,
        definitions.map((definition) => new Trigger(this.m, definition)),
      );
    this.version = version;
  }
}
