// One published file: its records and its dictionary's items, as they are at the moment.
import { CommandError } from "../errors/command-error";
import { Status } from "../errors/status";
import { splitDictionary } from "../session/files/file-location";
import { TranslationFiles } from "../session/files/lookup";
import type { Session } from "../session/session";
import { type DataFile, TriggerMode } from "../store/store";
import { upcase } from "../values/characters/letter-case";
import { type Computed, type Item, itemsOf } from "./items";
import { type Layout, layOut } from "./layout";
import type { Origin } from "./places";
import type { SourceAccounts, StoredFile } from "./stores";
import type { Records } from "./writer";

export interface SourceContext {
  session: Session;
  accounts: SourceAccounts;
  computed: Computed;
  follow: boolean;
  say(notice: string): void;
}

/** What was found of a file. */
export interface Sight {
  origin: Origin;
  /** Undefined unless it is a hashed file. */
  stored?: StoredFile;
  isMissing?: boolean;
  records(): Records;
}

/** The name as the VOC has it. */
export function resolveName({ files }: Session, given: string): string {
  if (/^postgres(ql)?:/i.test(given)) throw new CommandError("Give one URL, and then the names of files");
  if (splitDictionary(given)[1])
    throw new CommandError(`${given} is a dictionary, which cannot be published`);
  for (const name of [given, upcase(given)]) {
    const file = files.open(name, { readOnly: true });
    file?.close();
    if (file) return name;
  }
  throw new CommandError(`File not found: ${given}`, Status.FNF);
}

export class Source {
  items: Item[] = [];
  private noCase = false;
  /** Tells one state of the dictionary from another. */
  private stamp: string | undefined;
  private laidOut: Layout | undefined;
  private readonly warnings = new Set<string>();

  constructor(
    readonly name: string,
    private readonly context: SourceContext,
  ) {}

  /** A file that has been deleted keeps the items that it had. */
  look(): Sight {
    const { session, accounts, follow } = this.context;
    const unlogged = { account: session.account.directory };
    // A name that TRANS() uses may have come to mean another file.
    session.state(TranslationFiles).close();
    const found = this.using({}, ({ kind, path, noCase, trigger }) => ({ kind, path, noCase, trigger }));
    const stored = found?.kind === "hashed" ? accounts.fileAt(found.path) : undefined;
    if (!found || (found.kind === "hashed" && !stored))
      return { origin: unlogged, isMissing: true, records: () => [] };
    if (!stored && follow)
      throw new CommandError(
        `${this.name} is a ${found.kind === "vfs" ? "PostgreSQL or other virtual" : "directory"} file, whose changes ` +
          "need not pass through the commit log, so it cannot be followed. Publish it without --follow",
      );
    if ((found.trigger?.modes ?? 0) & TriggerMode.READ)
      this.warn("its READ trigger is not called: records are published as they are stored");
    this.noCase = stored?.file.noCase ?? false;
    this.readDictionary();
    if (stored)
      return { origin: stored.account.originOf(stored.file), stored, records: () => stored.file.records() };
    this.warn("it is not a hashed file, so it is read a record at a time, and not at one moment");
    return { origin: unlogged, records: () => this.liveRecords() };
  }

  layout(several: string[]): Layout {
    const { laidOut } = this;
    if (laidOut?.noCase === this.noCase && JSON.stringify(laidOut.several) === JSON.stringify(several))
      return laidOut;
    return (this.laidOut = layOut(this.name, this.noCase, this.items, several));
  }

  warn(notice: string): void {
    if (!this.warnings.has(notice)) this.context.say(`${this.name}: ${notice}`);
    this.warnings.add(notice);
  }

  private readDictionary(): void {
    const { session, accounts, computed } = this.context;
    const found = this.using({ dict: true }, (file) =>
      file.kind === "hashed" ? file.path : [...file.records()],
    );
    const stored = typeof found === "string" ? accounts.fileAt(found) : undefined;
    const stamp = stored ? `${stored.file.identity} ${stored.file.updates()}` : JSON.stringify(found ?? []);
    if (stamp === this.stamp) return;
    const definitions = new Map(stored ? stored.file.records() : typeof found === "string" ? [] : found);
    this.items = itemsOf(session, definitions, computed, (notice) => this.warn(notice));
    [this.stamp, this.laidOut] = [stamp, undefined];
    if (this.items.length === 0)
      this.warn("its dictionary describes no stored field, so only ids are published");
  }

  private *liveRecords(): Records {
    const file = this.context.session.files.open(this.name, { readOnly: true, untriggered: true });
    try {
      yield* file?.records() ?? [];
    } finally {
      file?.close();
    }
  }

  private using<T>(options: { dict?: boolean }, use: (file: DataFile) => T): T | undefined {
    const file = this.context.session.files.open(this.name, { ...options, readOnly: true });
    try {
      return file && use(file);
    } finally {
      file?.close();
    }
  }
}
