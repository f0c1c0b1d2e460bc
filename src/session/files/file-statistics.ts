// FSTAT's counts. A file that is being counted has a log in QMSYS, to which every session adds its own.
import fs from "node:fs";
import path from "node:path";
import { checksum } from "../../bytecode/object-format";
import { makeDirectory, readBytes, removeFile, statOf, withOsFaults } from "../../host/files";
import type { DataFile } from "../../store/store";
import type { Session } from "../session";
import { systemDirectory } from "./file-paths";

export const ACTIVITIES = ["Opens", "Reads", "Writes", "Deletes", "Clears", "Selects"] as const;
type Activity = (typeof ACTIVITIES)[number];

const COUNTED_METHODS: Readonly<Record<string | symbol, Activity | undefined>> = {
  read: "Reads",
  write: "Writes",
  delete: "Deletes",
  clear: "Clears",
  ids: "Selects",
  records: "Selects",
};

/** How far behind one session's view of another may be. It keeps system calls out of OPEN and READ. */
const INTERVAL_MS = 1000;

export interface Statistics {
  path: string;
  since: number;
  /** In the order of ACTIVITIES. */
  counts: number[];
}

export class FileStatistics {
  private logs: string[] = [];
  private due = 0;
  private readonly unsaved = new Map<string, number[]>();

  constructor(private readonly session: Session) {}

  /** The file itself, unless it is being counted. */
  counting(file: DataFile): DataFile {
    this.catchUp();
    if (this.logs.length === 0) return file;
    const log = this.logOf(file.path);
    if (!this.logs.includes(log)) return file;
    this.count(log, "Opens");
    return new Proxy(file, {
      get: (_, name) => {
        const member: unknown = Reflect.get(file, name);
        if (typeof member !== "function" || name === "constructor") return member;
        return (...args: unknown[]) => {
          const activity = COUNTED_METHODS[name];
          if (activity) this.count(log, activity);
          return member.apply(file, args) as unknown;
        };
      },
    });
  }

  /** Starts from zero. */
  start(pathname: string): void {
    const log = this.logOf(pathname);
    makeDirectory(this.directory);
    this.unsaved.delete(log);
    const heading = JSON.stringify({ path: pathname, since: Date.now() });
    withOsFaults(`write ${log}`, () => fs.writeFileSync(log, `${heading}\n`));
    this.due = 0;
  }

  stop(pathname: string): void {
    removeFile(this.logOf(pathname));
    this.due = 0;
  }

  all(): Statistics[] {
    this.due = 0;
    this.catchUp();
    return this.logs.flatMap((log) => {
      const [heading = "", ...lines] = readBytes(log)?.toString().split("\n") ?? [];
      if (lines.length === 0) return [];
      const rows = lines.map((line) => line.split(" "));
      const counts = ACTIVITIES.map((_, at) => rows.reduce((sum, row) => sum + (Number(row[at]) || 0), 0));
      return { ...(JSON.parse(heading) as Omit<Statistics, "counts">), counts };
    });
  }

  /** Saves this session's counts. */
  close(): void {
    for (const [log, counts] of this.unsaved) {
      try {
        // Without O_CREAT, a count that has been stopped stays so.
        const descriptor = fs.openSync(log, fs.constants.O_WRONLY | fs.constants.O_APPEND);
        try {
          fs.writeSync(descriptor, `${counts.join(" ")}\n`);
        } finally {
          fs.closeSync(descriptor);
        }
      } catch {
        // Statistics must never be the reason that a program fails.
      }
    }
    this.unsaved.clear();
  }

  reset(): void {
    this.close();
  }

  private get directory(): string {
    return path.join(systemDirectory(this.session.home), "fstat");
  }

  private logOf(pathname: string): string {
    return path.join(this.directory, `${checksum(Buffer.from(pathname)).toString(36)}.counts`);
  }

  private count(log: string, activity: Activity): void {
    const counts = this.unsaved.get(log) ?? ACTIVITIES.map(() => 0);
    counts[ACTIVITIES.indexOf(activity)]!++;
    this.unsaved.set(log, counts);
    this.catchUp();
  }

  private catchUp(): void {
    if (Date.now() < this.due) return;
    this.due = Date.now() + INTERVAL_MS;
    this.close();
    const { directory } = this;
    const names = statOf(directory) ? fs.readdirSync(directory) : [];
    this.logs = names.filter((name) => name.endsWith(".counts")).map((name) => path.join(directory, name));
  }
}
