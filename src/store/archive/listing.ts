// All that can be read of an account's past, from its archive or else from what its own log still has.
import path from "node:path";
import type { CommitLog } from "../log/commit-log";
import { historyOf } from "../log/format";
import { Archive } from "./archive";
import { type Happening, History, type Unsealer } from "./history";
import { liveLog, LogReader, type LogSource } from "./log-reader";
import { captionsIn } from "./notes";
import { LogGap } from "./piece";
import { isAfter, type Moment } from "./roll-forward";
import { readArchiving } from "./settings";

export interface Listing {
  archive?: string;
  from?: Moment;
  until?: Moment;
  unseal: Unsealer;
  /** Is told of what is known not to be there. */
  notice(text: string): void;
}

const isBefore = (entry: { number: number; time: number }, { number, time }: Moment): boolean =>
  number === undefined ? entry.time < time : entry.number < number;

function sourceFor(log: CommitLog | undefined, { archive, notice }: Listing): LogSource {
  log?.seeAll();
  log?.shared?.sync();
  const directory = archive ?? readArchiving(path.dirname(log!.stored.path))?.directory;
  if (directory === undefined) {
    notice("The account is not being archived, so only its very latest entries are there to list");
    return liveLog(log!);
  }
  log?.shared?.keeper?.drain();
  return new Archive(directory);
}

/** @param log It may be left out if an archive is named. */
export function* happenings(log: CommitLog | undefined, listing: Listing): Generator<Happening, void> {
  const { from, until } = listing;
  const source = sourceFor(log, listing);
  const isOwn = log !== undefined && historyOf(log.stored) === source.history;
  const history = new History(isOwn ? captionsIn(log) : new Map(), listing.unseal);
  const pieces = source.pieces();
  let first = (pieces.findLast((piece) => piece.first <= (from?.number ?? 0)) ?? pieces[0])?.first;
  while (first !== undefined) {
    const reader = new LogReader(source, first, until?.number);
    try {
      for (const entry of reader.entries()) {
        if (until && isAfter(entry, until)) return;
        const happening = history.tell(entry);
        if (!from || !isBefore(entry, from)) yield happening;
      }
      return;
    } catch (error) {
      const ending = error instanceof LogGap && source instanceof Archive && source.endsAt(reader.next - 1);
      if (!ending) throw error;
      listing.notice(ending);
      first = source.pieces().find((piece) => piece.first > reader.next)?.first;
    }
  }
}
