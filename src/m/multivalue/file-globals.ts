// The environment "MV", in which ^ORDERS(id) is a record of the file ORDERS. In "MV:name", any global is that file.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Globals } from "../database/globals";
import { fail } from "../errors/m-error";
import type { MProcess } from "../runtime/process";
import { add } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { formatName, type VariableName } from "../values/names";
import { type Key, toNumber, toText, type Value } from "../values/value";
import type { Direction } from "../variables/tree";
import { FileView } from "./file-view";
import { textFromM, textToM } from "./values";

const PREFIX = "MV:";

export const isFileEnvironment = (environment: string | undefined): boolean =>
  environment !== undefined && (environment === "MV" || environment.startsWith(PREFIX));

export class FileGlobals implements Globals {
  /** By account and name. */
  private readonly views = new Map<string, FileView>();

  constructor(private readonly m: MProcess) {}

  /** @param name As the VOC has it. */
  open(name: string): FileView {
    const { session } = this.m;
    const key = `${session.account.directory}\0${name}`;
    let view = this.views.get(key);
    if (view) return view;
    const file = session.files.open(name);
    if (!file)
      throw new FileError(Status.FNF, `Cannot open the file ${name}`, 0, "SYS.FILESYS.FILE_NOT_FOUND");
    this.views.set(key, (view = new FileView(this.m, file)));
    return view;
  }

  get(name: VariableName): Value | undefined {
    const view = this.viewOf(name);
    const record = name.keys.length === 1 ? view.read(this.idOf(name)) : undefined;
    return record === undefined ? undefined : textToM(record);
  }

  set(name: VariableName, value: Value): void {
    this.viewOf(name).change(this.idOf(name), () => textFromM(value));
  }

  kill(name: VariableName): void {
    this.viewOf(name).change(this.idOf(name), () => undefined);
  }

  zkill(name: VariableName): void {
    this.kill(name);
  }

  data(name: VariableName): number {
    const view = this.viewOf(name);
    if (name.keys.length === 0) return view.next("", 1) === "" ? 0 : 10;
    return name.keys.length === 1 && view.read(this.idOf(name)) !== undefined ? 1 : 0;
  }

  order(name: VariableName, direction: Direction): Key {
    if (name.keys.length === 0) fail("MVRECORD", formatName(name));
    return name.keys.length === 1 ? this.viewOf(name).next(name.keys[0]!, direction) : "";
  }

  query(name: VariableName, direction: Direction): readonly Key[] | undefined {
    if (name.keys.length === 0 && direction === -1) return undefined;
    const key = this.viewOf(name).next(name.keys[0] ?? "", direction);
    return key === "" ? undefined : [key];
  }

  increment(name: VariableName, by: Numeric): Numeric {
    let sum = by;
    this.viewOf(name).change(this.idOf(name), () => toText((sum = add(toNumber(this.get(name) ?? 0), by))));
    return sum;
  }

  walk(name: VariableName, visit: (keys: readonly Key[], value: Value) => void): void {
    const visitRecord = (keys: readonly Key[], below: readonly Key[]) => {
      const record = this.get({ name: name.name, environment: name.environment, keys });
      if (record !== undefined) visit(below, record);
    };
    if (name.keys.length > 0) return visitRecord(name.keys, []);
    const view = this.viewOf(name);
    for (let key = view.next("", 1); key !== ""; key = view.next(key, 1)) visitRecord([key], [key]);
  }

  lockFor(name: VariableName): { place: FileView; id: string } {
    return { place: this.viewOf(name), id: name.keys.length === 0 ? "" : this.idOf(name) };
  }

  close(): void {
    for (const { file } of this.views.values()) file.close();
    this.views.clear();
  }

  private viewOf({ name, environment = "" }: VariableName): FileView {
    return this.open(environment === "MV" ? name.slice(1) : textFromM(environment.slice(PREFIX.length)));
  }

  private idOf(name: VariableName): string {
    return name.keys.length === 1 && name.keys[0] !== ""
      ? textFromM(name.keys[0]!)
      : fail("MVRECORD", formatName(name));
  }
}
