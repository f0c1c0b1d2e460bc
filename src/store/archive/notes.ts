// What an archived log says beside its changes, so that each piece can be understood alone, long afterwards.
import { recordsTable, Schema } from "../hashed/schema";
import { FIRST_FILE_TABLE, KEY_SETTING, Table } from "../lmdb/tables";
import type { CommitLog, LogContext } from "../log/commit-log";
import type { Draft } from "../log/draft";
import type { Overlay } from "../log/overlay";

/** The keys of the table of notes. Any other is the number of a table, whose value is a Caption. */
export const Note = {
  /** An Origin, which holds for the later entries of the same user number. */
  ORIGIN: "origin",
  /** An Event. */
  EVENT: "event",
} as const;

/** The name under which M's globals are listed. */
export const GLOBALS = "^";

export type Origin = [user: string, program: string];
/** It is null for the table of an index. `sealed` says whose key its values are sealed with. */
export type Caption = { file: string; number: number; noCase: boolean; sealed?: "account" | "file" } | null;
export type Event = [action: string, file: string, detail?: string];

export class Notes {
  private user: string | undefined;
  private program = "";
  /** What the log was last told, and in which of its files. */
  private told: { program: string; overlay: Overlay | undefined } = { program: "", overlay: undefined };
  private captions = new Map<number, Caption>();
  private captionsOf = "";

  constructor(private readonly context: LogContext) {}

  /** Comes before the log's mutex is taken, as logging in may have to wait. */
  prepare(): void {
    this.user ??= this.context.userName();
    this.program = this.context.program();
  }

  /** Adds to an entry whatever its file of the log has not been told. */
  add(log: CommitLog, draft: Draft, overlay: Overlay | undefined): void {
    const { told, program } = this;
    if (draft.newTables.size > 0)
      for (const table of [...draft.newTables])
        if (table >= FIRST_FILE_TABLE || table === Table.GLOBALS)
          draft.add(Table.NOTES, `${table}`, JSON.stringify(this.captionOf(log, table)));
    if (overlay === undefined || told.overlay !== overlay || told.program !== program)
      draft.add(Table.NOTES, Note.ORIGIN, JSON.stringify([this.user!, program] satisfies Origin));
  }

  published(overlay: Overlay): void {
    this.told.program = this.program;
    this.told.overlay = overlay;
  }

  private captionOf(log: CommitLog, table: number): Caption {
    const version = `${log.version(Table.NAMES)} ${log.version(Table.DESCRIPTORS)}`;
    if (version !== this.captionsOf) [this.captions, this.captionsOf] = [captionsIn(log), version];
    return this.captions.get(table) ?? null;
  }
}

/** By the table that holds each file's records. */
export function captionsIn(log: CommitLog): Map<number, Caption> {
  const sealed = log.get(Table.SETTINGS, KEY_SETTING) === undefined ? undefined : "account";
  const descriptors = new Schema(log).descriptors();
  const captions = new Map<number, Caption>([
    [Table.GLOBALS, { file: GLOBALS, number: Table.GLOBALS, noCase: false, sealed }],
  ]);
  for (const [file, text] of log.scan(Table.NAMES)) {
    const [number, descriptor] = [Number(text), descriptors.get(Number(text))];
    if (descriptor)
      captions.set(recordsTable(number, descriptor), {
        file,
        number,
        noCase: descriptor.noCase,
        sealed: descriptor.key ? "file" : sealed,
      });
  }
  return captions;
}
