// The records of one file, as T.DUMP writes them and T.LOAD reads them.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { FM, IM, TM } from "../../values/marks";
import type { TapeReader } from "./reader";
import type { TapeRecord } from "./records";
import type { TapeWriter } from "./writer";

const END_OF_RECORD = FM + TM;
const END_OF_DUMP = `${IM}X`;

export function writeDump(
  writer: TapeWriter,
  records: Iterable<TapeRecord>,
  written: (record: TapeRecord) => void,
): void {
  for (const [id, record] of records) {
    const entry = id + FM + record;
    if (entry.includes(END_OF_RECORD)) {
      throw new CommandError(
        `Record ${id} has a field that starts with a text mark, which would end it on this tape. Use ACCOUNT.SAVE or EXPORT.JSONL`,
      );
    }
    writer.write(entry + END_OF_RECORD);
    written([id, record]);
  }
  writer.write(END_OF_DUMP);
  writer.endStream(TM);
  writer.fileMark();
  writer.fileMark();
}

/** The stream has been started. */
export function* readDump(reader: TapeReader): Iterable<TapeRecord> {
  while (!reader.skip(END_OF_DUMP)) {
    if (reader.skip(IM))
      throw new CommandError(
        "The tape has an account at this point, not a T.DUMP. Use ACCOUNT.RESTORE or SEL.RESTORE",
        Status.IOE,
      );
    const entry = reader.takeUntil(END_OF_RECORD);
    const split = entry.indexOf(FM);
    yield split < 0 ? [entry, ""] : [entry.slice(0, split), entry.slice(split + 1)];
  }
  reader.skipFile();
}
