// An F-type VOC entry, as the verbs that make, rename and delete files change it.
import { osPath } from "../../../src/session/files/file-paths";
import { TranslationFiles } from "../../../src/session/files/lookup";
import { dataPaths, FileField, partNames } from "../../../src/session/files/voc-entries";
import type { Session } from "../../../src/session/session";
import { fileNameOf } from "../../../src/store/file-names";
import { FM, swapMarks, VM } from "../../../src/values/marks";
import type { Arguments } from "../../verb";

/** The pathname that a file of this name has unless another is asked for. */
export const usualPathname = (name: string): string => swapMarks(fileNameOf(name));

/** An optional DATA or DICT before a file's name limits a verb to that portion. */
export function takePortions(args: Arguments): { data: boolean; dict: boolean } {
  if (args.takeKeyword("DATA")) return { data: true, dict: false };
  return { data: !args.takeKeyword("DICT"), dict: true };
}

export class FileEntry {
  /** The pathname of the data, or of each part of a multifile. */
  data: string[];
  /** Empty unless it is a multifile. */
  parts: string[];
  dictionary: string;

  constructor(
    private readonly session: Session,
    public name: string,
    private readonly fields = ["F"],
  ) {
    this.data = dataPaths(fields);
    this.parts = partNames(fields);
    this.dictionary = fields[FileField.DICT] ?? "";
    // Names are about to change their meaning.
    session.state(TranslationFiles).close();
  }

  pathOf(pathname: string): string {
    return osPath(this.session, pathname);
  }

  exists(pathname: string | undefined): boolean {
    return !!pathname && this.session.store.kindOf(this.pathOf(pathname)) !== undefined;
  }

  save(): void {
    const fields = [...this.fields];
    fields[FileField.DATA] = this.data.join(VM);
    fields[FileField.DICT] = this.dictionary;
    fields[FileField.PARTS] = this.parts.join(VM);
    while (fields.at(-1) === "") fields.pop();
    this.session.files.voc.write(this.name, fields.join(FM));
  }
}
