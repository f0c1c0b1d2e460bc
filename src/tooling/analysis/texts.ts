import { readBytes, statOf } from "../../host/files";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";

/** No program is so large. */
const MOST_BYTES = 16_000_000;

/** The text of source files: what the editor has, or else what is on disk. Marks are swapped, as in a record. */
export class Texts {
  private readonly edited = new Map<string, string>();
  private readonly saved = new Map<string, { stamp: string; text: string | undefined }>();

  edit(file: string, text: string): void {
    // The compiler drops a byte order mark, which the editor counts.
    this.edited.set(file, swapMarks(text.replace(/^\ufeff/, " ")));
  }

  close(file: string): void {
    this.edited.delete(file);
  }

  get openFiles(): string[] {
    return [...this.edited.keys()];
  }

  read(file: string): string | undefined {
    const edited = this.edited.get(file);
    if (edited !== undefined) return edited;
    const stat = statOf(file);
    if (!stat?.isFile() || stat.size > MOST_BYTES) return undefined;
    const stamp = `${stat.ino} ${stat.size} ${stat.ctimeMs}`;
    if (this.saved.get(file)?.stamp !== stamp) {
      const bytes = readBytes(file);
      this.saved.set(file, { stamp, text: bytes && decodeText(bytes) });
    }
    return this.saved.get(file)!.text;
  }
}
