// Chooses the files of an account that a save takes, and writes them.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { type Account, isAccount } from "../../session/accounts/accounts";
import { osPath } from "../../session/files/file-paths";
import { dataPaths, FileField, optionsOfEntry, partNames, vocTypeOf } from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { FM } from "../../values/marks";
import { inAccount, using, withoutCompiledTail } from "../account-work";
import { toUtf8 } from "../bytes";
import { AccountWriter } from "./account-stream";
import { toPickItem } from "./pick-items";
import { needsUtf8, type RecordForm, recordsForTape } from "./records";
import type { TapeWriter } from "./writer";

/** Of an F-type entry: D saves only the dictionary, E nothing, and I all. */
const SAVE_FLAGS = 4;

export interface SaveOptions {
  binary: boolean;
  /** Whether to take the remote files that have no flag of their own. */
  remote: boolean;
  /** Told each name as it is saved. Files are at level 2, and their data at level 3. */
  list(level: number, name: string): void;
}

interface Part {
  name: string;
  open(): DataFile | undefined;
}

interface SavedFile {
  name: string;
  dictionary: Part | undefined;
  data: Part[];
}

const isSystemPath = (pathname: string): boolean => /^@(QMSYS|FIELDMARK)/i.test(pathname);
const isRemotePath = (pathname: string): boolean => /[/\\]/.test(pathname);

function chooseParts(
  session: Session,
  name: string,
  fields: string[],
  remote: boolean,
): SavedFile | undefined {
  const flags = upcase(fields[SAVE_FLAGS] ?? "");
  const flagged = /[DI]/.test(flags);
  if (flags.includes("E") || (name.startsWith("$") && !flagged)) return undefined;
  const isWanted = (pathname: string) =>
    pathname !== "" && !isSystemPath(pathname) && (flagged || remote || !isRemotePath(pathname));
  const part = (partName: string, pathname: string, dict: boolean): Part => ({
    name: partName,
    open: () => session.store.open(osPath(session, pathname), optionsOfEntry(fields, dict)),
  });
  const names = partNames(fields);
  const pathnames = flags.includes("D") ? [] : dataPaths(fields);
  const data = pathnames.flatMap((pathname, at) => {
    // The parts of a multifile lie in a subdirectory, and that does not make them remote.
    const place =
      names.length > 0 && !isSystemPath(pathname) ? pathname.replace(/(?<=.)\/[^/]*$/, "") : pathname;
    return isWanted(place) ? part(names[at] ?? name, pathname, false) : [];
  });
  const dictionaryPath = fields[FileField.DICT] ?? "";
  const dictionary = isWanted(dictionaryPath) ? part(name, dictionaryPath, true) : undefined;
  const isLeftOut = data.length === 0 && (pathnames.length > 0 || !dictionary);
  return isLeftOut ? undefined : { name, dictionary, data };
}

const isFileEntry = (record: string): boolean => vocTypeOf(record) === "F";

/** In order of name, but with the VOC last. */
function chooseFiles(session: Session, remote: boolean): SavedFile[] {
  const files = [...session.files.voc.records()]
    .filter(([, record]) => isFileEntry(record))
    .flatMap(([name, record]) => chooseParts(session, name, record.split(FM), remote) ?? []);
  return [...files.filter(({ name }) => name !== "VOC"), ...files.filter(({ name }) => name === "VOC")];
}

class AccountSaver {
  private readonly files: SavedFile[];
  private readonly form: RecordForm;
  private readonly stream: AccountWriter;

  constructor(
    private readonly session: Session,
    writer: TapeWriter,
    private readonly options: SaveOptions,
  ) {
    this.files = chooseFiles(session, options.remote);
    const parts = this.files.flatMap(({ dictionary, data }) => (dictionary ? [dictionary, ...data] : data));
    const utf8 =
      needsUtf8(session, session.files.voc) ||
      parts.some((part) => using(part.open(), (file) => file && needsUtf8(session, file)));
    this.form = { utf8, binary: options.binary };
    this.stream = new AccountWriter(writer, toUtf8(session.account.name), utf8);
  }

  run(): void {
    const { session, stream } = this;
    for (const file of this.files) this.saveFile(file);
    for (const [id, record] of recordsForTape(session, session.files.voc, this.form)) {
      if (!isFileEntry(record)) stream.record(stream.accountKey, id, record);
    }
    stream.end();
  }

  private saveFile({ name, dictionary, data }: SavedFile): void {
    const { stream } = this;
    this.options.list(2, name);
    const key = stream.part({ kind: "dictionary", name: toUtf8(name), directory: false, indices: [] });
    for (const part of data) this.withPart(part, name, (file) => this.saveData(part.name, file));
    if (!dictionary) return;
    this.withPart(dictionary, `DICT ${name}`, (file) => {
      for (const [id, item] of recordsForTape(this.session, file, { ...this.form, binary: false }))
        stream.record(key, id, toPickItem(withoutCompiledTail(item)));
    });
  }

  private withPart(part: Part, title: string, save: (file: DataFile) => void): void {
    using(part.open(), (file) =>
      file ? save(file) : this.warn(`${title} cannot be opened, and was not saved`),
    );
  }

  private saveData(name: string, file: DataFile): void {
    const { session, stream, form } = this;
    const directory = file.kind === "directory";
    this.options.list(3, name);
    if (file.collection) this.warn(`${name} is a collection file: its records are saved as JSON text`);
    const key = stream.part({
      kind: "data",
      name: toUtf8(name),
      directory,
      indices: [...file.indices().keys()].map(toUtf8),
    });
    let altered = 0;
    for (const [id, record] of recordsForTape(session, file, form)) {
      if (directory && !form.binary && record.includes("\0")) altered++;
      stream.record(key, id, record);
    }
    if (altered > 0 && !name.endsWith(".OUT"))
      this.warn(`${name} has ${altered} binary record(s), which only the BINARY option saves exactly`);
  }

  private warn(text: string): void {
    this.session.terminal.error(`Warning: ${text}`);
  }
}

export function saveAccount(
  session: Session,
  writer: TapeWriter,
  account: Account,
  options: SaveOptions,
): void {
  if (!isAccount(session.store, account.directory))
    throw new CommandError(`Cannot open the VOC of account ${account.name}`, Status.NO_ACC);
  inAccount(session, account, () => new AccountSaver(session, writer, options).run());
}
