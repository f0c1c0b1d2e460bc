import path from "node:path";
import { dataPath, STORE_FOLDER } from "../account";
import { gatePath } from "../log/shared-log";
import { SESSIONS_FOLDER } from "../open-accounts";
import { GateSnapshot, snapshotOfTable, type TableSnapshot } from "./snapshots";

export interface Thresholds {
  /** Seconds. */
  lockWait: number;
  /** Megabytes. */
  free: number;
  /** Hours. With none, a backup is never overdue. */
  backupAge?: number;
}

/** One part of the report. */
export interface Section {
  /** Members of the JSON object. */
  data: Record<string, unknown>;
  /** A title and its text. */
  lines: [title: string, ...text: string[]][];
  /** What needs attention, each in a sentence that says what to do. */
  problems: string[];
}

/** What the sections of one report look at. None of it waits for a session, or changes the store. */
export class Survey {
  readonly folder: string;
  private readonly tables = new Map<string, TableSnapshot>();
  private logGate: GateSnapshot | undefined;

  constructor(
    readonly directory: string,
    private readonly home: string,
    readonly thresholds: Thresholds,
  ) {
    this.folder = path.join(directory, STORE_FOLDER);
  }

  get log(): GateSnapshot {
    return (this.logGate ??= new GateSnapshot(gatePath(dataPath(this.directory))));
  }

  /** The sessions of the whole Fieldmark home. */
  get users(): TableSnapshot {
    return this.table(path.join(this.home, SESSIONS_FOLDER), "users");
  }

  locksOf(directory = this.directory): TableSnapshot {
    return this.table(directory, "locks");
  }

  private table(directory: string, name: string): TableSnapshot {
    const file = path.join(directory, STORE_FOLDER, name);
    if (!this.tables.has(file)) this.tables.set(file, snapshotOfTable(file));
    return this.tables.get(file)!;
  }
}
