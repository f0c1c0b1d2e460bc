// Finds places for the files on a tape. Whatever their names, they stay inside the account.
import path from "node:path";
import { CommandError } from "../../errors/command-error";
import { isWithin, statOf } from "../../host/files";
import { addMissing, ensurePart, type FileKind, idItem } from "../../session/files/file-creation";
import { osPath } from "../../session/files/file-paths";
import { dataPaths, FileField, partNames, readVocEntry } from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import { fileNameOf } from "../../store/file-names";
import { canonical } from "../../store/open-accounts";
import type { DataFile } from "../../store/store";
import { FM, swapMarks, VM } from "../../values/marks";
import { joinFields } from "../account-work";
import { fromUtf8 } from "../bytes";

/** The VOC and the private catalogue are never a restore's to write to. */
const RESERVED = ["", "VOC", "cat", "gcat"];
const MAX_CLASHES = 100;

/** A name from a tape, without what would make it a path, a multifile's part or no id at all. */
export const safeName = (bytes: string): string =>
  fromUtf8(bytes).replace(/[/\\,\0-\x1f\xfb-\xff]/g, "-") || "-";

const pathnameOf = (name: string): string => swapMarks(fileNameOf(name));

export class RestoredFile {
  readonly name: string;
  private readonly fields: string[];

  /** @param parts The names of the parts of a multifile, and otherwise none. */
  constructor(
    private readonly session: Session,
    wanted: string,
    private readonly parts: string[],
  ) {
    const names = [
      wanted,
      ...Array.from({ length: MAX_CLASHES }, (_, at) => `QM-CLASH${at === 0 ? "" : at + 1}.${wanted}`),
    ];
    const name = names.find((candidate) => this.canTake(candidate));
    if (name === undefined) throw new CommandError(`No name is free for the file ${wanted}`);
    this.name = name;
    this.fields = readVocEntry(session.files.voc, name)?.fields ?? ["F", "", "", ""];
  }

  openDictionary(): DataFile {
    const file = this.open((this.fields[FileField.DICT] ||= `${pathnameOf(this.name)}.DIC`), {});
    addMissing(this.session.store, file.path, [idItem(this.name)]);
    return file;
  }

  openData(part: string, kind: FileKind): DataFile {
    const { fields } = this;
    if (this.parts.length === 0) return this.open((fields[FileField.DATA] ||= pathnameOf(this.name)), kind);
    const [names, pathnames] = [partNames(fields), dataPaths(fields)];
    if (!names.includes(part)) {
      ensurePart(this.session.store, osPath(this.session, pathnameOf(this.name)), { directory: true });
      names.push(part);
      pathnames.push(`${pathnameOf(this.name)}/${pathnameOf(part)}`);
      fields[FileField.DATA] = pathnames.join(VM);
      fields[FileField.PARTS] = names.join(VM);
    }
    return this.open(pathnames[names.indexOf(part)]!, kind);
  }

  private open(pathname: string, kind: FileKind): DataFile {
    const { session } = this;
    const file = osPath(session, pathname);
    if (!this.isInside(pathname)) throw new CommandError(`File ${this.name} would lie outside the account`);
    ensurePart(session.store, file, kind);
    session.files.voc.write(this.name, joinFields(this.fields.join(FM).split(FM)));
    return session.store.open(file)!;
  }

  private isInside(pathname: string): boolean {
    const account = canonical(this.session.account.directory);
    const file = osPath(this.session, pathname);
    if (!path.isAbsolute(file)) return false;
    return isWithin(canonical(file), account) && !RESERVED.includes(path.relative(account, canonical(file)));
  }

  private isFree(pathname: string): boolean {
    const file = osPath(this.session, pathname);
    return this.isInside(pathname) && !this.session.store.kindOf(file) && !statOf(file);
  }

  private canTake(name: string): boolean {
    const entry = readVocEntry(this.session.files.voc, name);
    const { type = "F", fields = [] } = entry ?? {};
    const [data, dictionary] = [dataPaths(fields), fields[FileField.DICT]];
    if (type !== "F" || !(dictionary ? this.isInside(dictionary) : this.isFree(`${pathnameOf(name)}.DIC`)))
      return false;
    if (data.length === 0) return this.isFree(pathnameOf(name));
    return (
      data.every((pathname) => this.isInside(pathname)) &&
      partNames(fields).length > 0 === this.parts.length > 0
    );
  }
}
