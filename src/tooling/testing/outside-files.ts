// The VOC of a scratch account must lead only to copies: not to other accounts, servers or the original itself.
import fs from "node:fs";
import path from "node:path";
import { QmError } from "../../errors/errors";
import { isWithin, statOf } from "../../host/files";
import { installPath } from "../../host/install-path";
import { accountDirectory, splitFileName } from "../../session/files/file-location";
import { resolvePath, systemDirectory } from "../../session/files/file-paths";
import {
  dataPaths,
  FileField,
  parseVocEntry,
  partNames,
  type VocEntry,
} from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import { canonical } from "../../store/open-accounts";
import type { DataFile } from "../../store/store";
import { isVirtualPath } from "../../store/virtual-path";
import { FM, swapMarks, VM } from "../../values/marks";
import { triggerOf } from "../definition/survey";

const COPIES_FOLDER = ".outside";
const MAX_POINTERS = 10;

/** The records of a directory file are the files at its top. */
export function copyRecordFiles(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const name of fs.readdirSync(from)) {
    if (statOf(path.join(from, name))?.isFile()) fs.copyFileSync(path.join(from, name), path.join(to, name));
  }
}

/** The F-type entry that an entry is or leads to, and the account that has it. */
function fileEntry(real: Session, first: VocEntry): { fields: string[]; directory: string } | undefined {
  let [entry, directory, part]: [VocEntry | undefined, string | undefined, string?] = [
    first,
    real.account.directory,
  ];
  for (let followed = 0; entry?.type === "Q" && followed < MAX_POINTERS; followed++) {
    const [, account, target, server]: (string | undefined)[] = entry.fields;
    if (account) directory = accountDirectory(real, account);
    if (directory === undefined || server) return undefined;
    const [id, named] = splitFileName(target || "VOC");
    const voc = real.store.open(path.join(directory, "VOC"), { readOnly: true });
    [entry, part] = [parseVocEntry(id, voc?.read(id)), part ?? named];
    voc?.close();
  }
  if (entry?.type !== "F" || directory === undefined) return undefined;
  const fields = [...entry.fields];
  const parts = partNames(fields);
  if (part !== undefined && parts.length > 0) {
    fields[FileField.DATA] = dataPaths(fields)[parts.indexOf(part)] ?? "";
    fields[FileField.PARTS] = "";
  } else if (entry.id !== first.id && parts.includes(entry.id)) {
    // The part that has the file's own name is the one that a name alone opens.
    fields[FileField.DATA] += VM + dataPaths(fields)[parts.indexOf(entry.id)];
    fields[FileField.PARTS] += VM + first.id;
  }
  return { fields, directory };
}

class Importer {
  /** The pathname in the copy, by the path of the original. */
  private readonly copied = new Map<string, string>();
  /** Indices are built last, since their expressions may read any file. */
  readonly finishing: (() => void)[] = [];

  constructor(
    private readonly real: Session,
    private readonly copy: Session,
  ) {}

  /** What is to stand in the copy's VOC for a pathname in the VOC of the account in `directory`. */
  pathnameFor(pathname: string, directory: string, dictionary = ""): string {
    const { home, account } = this.real;
    if (pathname === "" || /^@(QMSYS|FIELDMARK|TMP)(\/|$)/i.test(pathname)) return pathname;
    const given = resolvePath(home, directory, pathname);
    const file = isVirtualPath(given) ? given : canonical(given);
    if (isWithin(file, installPath("accounts"))) return swapMarks(file);
    for (const [root, prefix] of [
      [account.directory, ""],
      [systemDirectory(home), "@QMSYS/"],
    ] as const) {
      const relative = path.relative(canonical(root), file) || ".";
      const isCopied = () =>
        this.copy.store.kindOf(
          resolvePath(this.copy.home, this.copy.account.directory, swapMarks(prefix + relative)),
        );
      // An account within the account is not copied with it.
      if (
        !isVirtualPath(file) &&
        isWithin(file, canonical(root)) &&
        (isCopied() || !this.real.store.kindOf(file))
      )
        return swapMarks(prefix + relative);
    }
    if (!this.copied.has(file)) {
      this.copied.set(file, `${COPIES_FOLDER}/${this.copied.size + 1}`);
      this.copyFile(file, directory, this.inCopy(this.copied.get(file)!), dictionary);
    }
    return this.copied.get(file)!;
  }

  private inCopy(pathname: string): string {
    return resolvePath(this.copy.home, this.copy.account.directory, pathname);
  }

  /** A file that cannot be opened is missing from the copy too. */
  private copyFile(from: string, account: string, to: string, dictionary: string): void {
    if (!isVirtualPath(from) && statOf(from)?.isDirectory()) return copyRecordFiles(from, to);
    let source: DataFile | undefined;
    try {
      source = this.real.store.open(from, { readOnly: true, untriggered: true, account });
    } catch (error) {
      if (!(error instanceof QmError)) throw error;
    }
    if (!source) return;
    const { store } = this.copy;
    fs.mkdirSync(path.dirname(to), { recursive: true });
    store.createHashedFile(to, { noCase: source.noCase, collection: source.collection });
    const target = store.open(to)!;
    for (const [id, record] of source.records()) {
      target.write(id, record);
      this.copy.vm.poll();
    }
    const indices = source.design ? [...source.indices().values()] : [];
    const dictionaryPath = dictionary === "" ? undefined : this.inCopy(dictionary);
    target.design!.setTrigger(triggerOf(this.real, from));
    for (const { name, definition, multivalued, rightJustified, noNulls, built } of indices) {
      target.design!.createIndex({ name, definition, multivalued, rightJustified, noNulls, dictionaryPath });
      if (built) this.finishing.push(() => target.design!.buildIndex(name));
    }
    source.close();
  }
}

export function bringFilesIn(real: Session, copy: Session): void {
  const importer = new Importer(real, copy);
  const { voc } = copy.files;
  for (const [id, record] of [...voc.records()]) {
    const entry = parseVocEntry(id, record)!;
    if (id === "$PRIVATE.CATALOGUE" && entry.fields[1]) {
      voc.write(
        id,
        entry.fields.with(1, importer.pathnameFor(entry.fields[1], real.account.directory)).join(FM),
      );
    }
    const staysInside = entry.type === "Q" && ["", "QMSYS"].includes(entry.fields[1] ?? "");
    const found = staysInside ? undefined : fileEntry(real, entry);
    if (!found) {
      // What it leads to is missing now, but a test must not be the one to make it.
      if (entry.type === "Q" && !staysInside) voc.delete(id);
      continue;
    }
    const { fields, directory } = found;
    const dictionary = importer.pathnameFor(fields[FileField.DICT] ?? "", directory);
    if (dictionary !== "") fields[FileField.DICT] = dictionary;
    fields[FileField.DATA] = dataPaths(fields)
      .map((pathname) => importer.pathnameFor(pathname, directory, dictionary))
      .join(VM);
    if (fields.join(FM) !== record) voc.write(id, fields.join(FM));
  }
  for (const finish of importer.finishing) finish();
}
