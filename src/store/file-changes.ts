import type { Backend, Change } from "./backend";

/** From here on a change is kept as its bare record, which in an import saves a quarter of the memory. */
const MANY = 1000;

/** A transaction's changes to one file, by id as the file compares them. */
export class FileChanges {
  readonly byId = new Map<string, Change | string>();
  /** Once there are many: the change whose file and options the bare records share. */
  model: Change | undefined = undefined;

  constructor(readonly file: Backend) {}

  get(id: string): Change | undefined {
    const kept = this.byId.get(id);
    return kept === undefined ? undefined : this.whole(id, kept);
  }

  /** It is not given a Change: V8 would see that the first ones last, and make all the rest in its old generation. */
  set(key: string, file: Backend, id: string, record: string | undefined, options: Change["options"]): void {
    const { model, byId } = this;
    if (model?.file === file && model.options === options && id === key && record !== undefined)
      return void byId.set(key, record);
    const change = { file, id, record, options };
    if (byId.set(key, change).size >= MANY) this.model ??= change;
  }

  passTo(outer: FileChanges): void {
    this.forEach(({ file, id, record, options }, key) => outer.set(key, file, id, record, options));
  }

  forEach(action: (change: Change, id: string) => void): void {
    for (const [id, kept] of this.byId) action(this.whole(id, kept), id);
  }

  addTo(all: Change[]): void {
    if (this.model) return this.forEach((change) => all.push(change));
    // Small transactions are the ones that must be quick.
    for (const kept of this.byId.values()) if (typeof kept !== "string") all.push(kept);
  }

  private whole(id: string, kept: Change | string): Change {
    if (typeof kept !== "string") return kept;
    const { file, options } = this.model!;
    return { file, id, record: kept, options };
  }
}
