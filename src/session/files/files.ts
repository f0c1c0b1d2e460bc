import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { fileNameOf } from "../../store/file-names";
import type { DataFile, OpenOptions } from "../../store/store";
import { isVirtualPath } from "../../store/virtual-path";
import { upcase } from "../../values/characters/letter-case";
import { FM, swapMarks } from "../../values/marks";
import { AccountAccess } from "../accounts/account-access";
import { keywordName } from "../accounts/keywords";
import { StandardFiles } from "../accounts/standard-files";
import type { Session } from "../session";
import { addMissing, ensurePart, type FileKind, idItem } from "./file-creation";
import { type FileLocation, locateFile, splitDictionary, splitFileName } from "./file-location";
import { osPath, systemDirectory } from "./file-paths";
import { FileStatistics } from "./file-statistics";
import { TranslationFiles } from "./lookup";
import { VocCache } from "./voc-cache";
import { readVocEntry, type VocEntry } from "./voc-entries";

export interface Files {
  /** The current account's VOC. The session keeps it open. */
  readonly voc: DataFile;
  /** Looks a word up as typed, then in upper case, then with dots for hyphens. */
  vocEntry(word: string): Readonly<VocEntry> | undefined;
  /** As locateFile, and quick for a file that the account's own VOC describes. */
  locate(name: string, dict: boolean): FileLocation | number;
  /** The usual name of the keyword that the VOC makes of a word, such as "DET.SUP" for "det-supp". */
  keyword(word: string): string | undefined;
  /**
   * Opens a file by its VOC name, following Q-pointers; "NAME,PART" is part of a multifile.
   * The caller closes it. Gives undefined, with STATUS() set, if it cannot be opened.
   */
  open(name: string, options?: OpenOptions & { dict?: boolean }): DataFile | undefined;
  /** As open, for a file of the QMSYS account. */
  openSystem(name: string): DataFile | undefined;
  /** Makes a file, its dictionary and its VOC entry. */
  create(
    name: string,
    options?: { directory?: boolean; noCase?: boolean; collection?: boolean; dictionary?: boolean },
  ): void;
  /** Lets go of what belongs to the current account, before LOGTO or logout. */
  leaveAccount(): void;
}

/** Gives undefined, with STATUS() set, for a file that was not found or is not there. */
export function openLocation(
  session: Session,
  location: FileLocation | number,
  options: OpenOptions = {},
): DataFile | undefined {
  if (typeof location === "number") {
    session.status = location;
    return undefined;
  }
  const rights = session.state(AccountAccess).rightsTo(location.path);
  if (rights === "none") return openLocation(session, Status.PERM);
  return openUnchecked(session, location, rights === "read" ? { ...options, readOnly: true } : options);
}

type AllOptions = OpenOptions & FileLocation["options"];

function openUnchecked(session: Session, location: FileLocation, options: OpenOptions): DataFile | undefined {
  const listed = location.options;
  // What the caller leaves unsaid does not undo what the VOC says. Spelling these out is far quicker than spreading.
  const merged: AllOptions & Record<keyof AllOptions, unknown> = {
    readOnly: options.readOnly || listed.readOnly,
    nonTransactional: options.nonTransactional || listed.nonTransactional,
    untriggered: options.untriggered,
    name: options.name || undefined,
    account: options.account || listed.account,
    encoding: options.encoding || listed.encoding,
    markMapping: options.markMapping ?? listed.markMapping,
    synchronous: listed.synchronous,
    translateIds: listed.translateIds,
    lineEnd: listed.lineEnd,
  };
  session.state(StandardFiles).fill(location.path);
  const file = session.store.open(location.path, merged);
  // A virtual file that cannot be opened has its own reason.
  if (!file && !isVirtualPath(location.path)) session.status = Status.FNF;
  return file && session.state(FileStatistics).counting(file);
}

class AccountFiles implements Files {
  private openVoc: DataFile | undefined;
  private readonly entries = new VocCache((word) => this.findEntry(word));
  private readonly dataParts = new VocCache((name) => this.ownLocation(name, false));
  private readonly dictionaries = new VocCache((name) => this.ownLocation(name, true));

  constructor(private readonly session: Session) {}

  get voc(): DataFile {
    const { store, account } = this.session;
    this.openVoc ??= store.open(path.join(account.directory, "VOC"), { nonTransactional: true });
    if (!this.openVoc)
      throw new FileError(Status.FNF, `${account.directory} is not an account: it has no VOC`);
    return this.openVoc;
  }

  vocEntry(word: string): Readonly<VocEntry> | undefined {
    return this.entries.get(this.voc, word);
  }

  locate(name: string, dict: boolean): FileLocation | number {
    return (
      (dict ? this.dictionaries : this.dataParts).get(this.voc, name) ?? locateFile(this.session, name, dict)
    );
  }

  keyword(word: string): string | undefined {
    const entry = this.vocEntry(word);
    return entry?.type === "K" ? keywordName(parseInt(entry.fields[1] ?? "")) : undefined;
  }

  open(name: string, options: OpenOptions & { dict?: boolean } = {}): DataFile | undefined {
    const [fileName, prefixed] = splitDictionary(name);
    return openLocation(
      this.session,
      this.locate(fileName, options.dict || prefixed),
      Object.assign({}, options, { name }),
    );
  }

  openSystem(name: string): DataFile | undefined {
    const { session } = this;
    const location = locateFile(session, name, false, systemDirectory(session.home));
    return typeof location === "number"
      ? openLocation(session, location)
      : openUnchecked(session, location, {});
  }

  create(name: string, { dictionary = true, ...kind }: FileKind & { dictionary?: boolean } = {}): void {
    const { session } = this;
    const existing = readVocEntry(this.voc, name);
    if (existing && existing.type !== "F") {
      throw new FileError(
        Status.VNF,
        `Cannot create file ${name}: the VOC has another kind of entry by that name`,
      );
    }
    const fields = existing?.fields ?? ["F"];
    const pathname = swapMarks(fileNameOf(name));
    ensurePart(session.store, osPath(session, (fields[1] ||= pathname)), kind);
    if (dictionary) {
      const dictionaryPath = osPath(session, (fields[2] ||= `${pathname}.DIC`));
      ensurePart(session.store, dictionaryPath);
      addMissing(session.store, dictionaryPath, [idItem(name, kind)]);
    }
    this.voc.write(name, fields.join(FM));
  }

  leaveAccount(): void {
    this.session.state(TranslationFiles).close();
    this.openVoc?.close();
    this.openVoc = undefined;
  }

  private findEntry(word: string): VocEntry | undefined {
    const upper = upcase(word);
    for (const id of new Set([word, upper, upper.replaceAll("-", ".")])) {
      const entry = readVocEntry(this.voc, id);
      if (entry) return entry;
    }
    return undefined;
  }

  /** Undefined if the answer depends on more than this VOC, as a Q-pointer's or a qualified name's does. */
  private ownLocation(name: string, dict: boolean): FileLocation | number | undefined {
    const isOwn = !name.includes(":") && readVocEntry(this.voc, splitFileName(name)[0])?.type === "F";
    return isOwn ? locateFile(this.session, name, dict) : undefined;
  }
}

export const createFiles = (session: Session): Files => new AccountFiles(session);
