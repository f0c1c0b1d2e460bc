const MAX_ENTRIES = 2000;

/** Longer keys are rare, and keeping them could hold a great deal of memory. */
const MAX_KEY_LENGTH = 1000;

/** Remembers what was made from each text, and starts afresh when it is full. */
export class BoundedCache<T> {
  private readonly entries = new Map<string, T>();

  constructor(private readonly make: (key: string) => T) {}

  get(key: string): T {
    return this.entries.get(key) ?? this.add(key);
  }

  clear(): void {
    this.entries.clear();
  }

  private add(key: string): T {
    if (this.entries.has(key)) return this.entries.get(key) as T;
    const made = this.make(key);
    if (this.entries.size >= MAX_ENTRIES) this.entries.clear();
    if (key.length <= MAX_KEY_LENGTH) this.entries.set(key, made);
    return made;
  }
}
