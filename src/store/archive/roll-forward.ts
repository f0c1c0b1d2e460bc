import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Progress } from "../../host/progress";
import { standbyPath } from "../log/modes";
import { Archive } from "./archive";
import { writeJson } from "./json-file";
import { type LogEntry, LogReader } from "./log-reader";
import { type Position, Replica } from "./replica";

/** An entry's number, or a time in milliseconds since 1970. */
export type Moment = { number: number; time?: never } | { time: number; number?: never };

export const isAfter = (entry: { number: number; time: number }, { number, time }: Moment): boolean =>
  number === undefined ? entry.time > time : entry.number > number;

export interface Rolling {
  archive?: string;
  until?: Moment;
  standby?: boolean;
  progress?: Progress;
}

export interface Rolled {
  position: Position;
  /** What the user should know of where it stopped. */
  notices: string[];
}

/** Finds out what can be, before a backup is copied. */
export function checkRolling(start: Position, { archive, until }: Rolling): void {
  if (archive !== undefined) new Archive(archive, start.history).reaches();
  if (!until || !isAfter(start, until)) return;
  const moment = `entry ${start.number}, at ${new Date(start.time).toISOString()}`;
  throw new FileError(
    Status.PARAMS,
    `The backup was taken after that moment (at ${moment}). Use an earlier backup`,
  );
}

function replay(replica: Replica, archive: Archive, { until, progress }: Rolling): string[] {
  const first = replica.position.number + 1;
  const reader = new LogReader(archive, first, until?.number);
  const total = (until?.number ?? archive.reaches()) - first + 1;
  let isPassed = false;
  const isWanted = (entry: LogEntry) => !(isPassed = until !== undefined && isAfter(entry, until));
  while (replica.advance(reader, isWanted)) progress?.("Replaying entry", reader.next - first, total);
  const { number } = replica.position;
  if (isPassed || number === until?.number) return [];
  if (until?.number !== undefined)
    throw new FileError(
      Status.FNF,
      `The archive ${archive.directory} ends at entry ${number}, before ${until.number}`,
    );
  const ending = archive.endsAt(number);
  if (ending) return [ending];
  if (archive.reaches() < first - 1)
    return [`The archive ends at entry ${archive.reaches()}, before the backup was taken`];
  return until ? ["The archive has nothing later"] : [];
}

/** Brings a copy that nobody is using yet from its backup's moment to another. */
export function rollForward(directory: string, start: Position, rolling: Rolling): Rolled {
  const replica = new Replica(directory);
  try {
    replica.setPosition(start);
    const { archive, standby } = rolling;
    const notices =
      archive === undefined ? [] : replay(replica, new Archive(archive, start.history), rolling);
    const { position } = replica;
    // One that was stopped short on purpose must not be taken further when it is promoted.
    if (standby) writeJson(standbyPath(replica.shared.folder.path), rolling.until ? {} : { archive });
    else replica.setPosition(undefined);
    return { position, notices };
  } finally {
    replica.close();
  }
}
