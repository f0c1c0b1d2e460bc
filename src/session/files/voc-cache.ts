import type { DataFile } from "../../store/store";
import { BoundedCache } from "../../values/bounded-cache";

/** Remembers what was worked out from a VOC alone, until anyone changes that VOC. */
export class VocCache<T> {
  private readonly answers: BoundedCache<T>;
  private voc: DataFile | undefined = undefined;
  private updates = 0;

  constructor(private readonly make: (key: string) => T) {
    this.answers = new BoundedCache(make);
  }

  get(voc: DataFile, key: string): T {
    // Other kinds of file do not count their changes, and a trigger may answer differently each time.
    if (voc.kind !== "hashed" || voc.trigger) return this.make(key);
    const updates = voc.updates();
    if (voc !== this.voc || updates !== this.updates) {
      this.answers.clear();
      this.voc = voc;
      this.updates = updates;
    }
    return this.answers.get(key);
  }
}
