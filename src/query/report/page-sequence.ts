import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { FM } from "../../values/marks";

/** PAGESEQ: field 1 of a control record is the next page number, so that numbering runs on between reports. */
export class PageSequence {
  readonly first: number;
  private readonly file: DataFile;
  private readonly fields: string[];

  constructor(
    session: Session,
    name: string,
    private readonly id: string,
  ) {
    const file = session.files.open(name);
    if (!file) throw new CommandError("Page sequence control file not found");
    file.lock(id, "update", true);
    this.file = file;
    this.fields = (file.read(id) ?? "").split(FM);
    if (!/^\d{0,9}$/.test(this.fields[0]!)) {
      file.close();
      throw new CommandError("Page sequence control record data is non numeric");
    }
    this.first = Number(this.fields[0]) || 1;
  }

  close(next: number): void {
    try {
      this.file.write(this.id, this.fields.with(0, `${next}`).join(FM));
    } finally {
      this.file.close();
    }
  }
}
