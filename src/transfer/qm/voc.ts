// Tells the user's VOC entries from QM's own, and makes their pathnames those of the new account.
import path from "node:path";
import { isWithin, statOf } from "../../host/files";
import { isAccount } from "../../session/accounts/accounts";
import { newVoc } from "../../session/accounts/new-voc";
import { accountDirectory } from "../../session/files/file-location";
import { dataPaths, FileField, vocTypeOf } from "../../session/files/voc-entries";
import { fileNameOf } from "../../store/file-names";
import { canonical } from "../../store/open-accounts";
import { FM, swapMarks, VM } from "../../values/marks";
import { using, withoutCompiledTail } from "../account-work";
import { fromUtf8 } from "../bytes";
import { isQmHashedFile, QmHashedFile } from "./hashed-file";
import type { ImportJob } from "./job";
import { isQmAccount, onDisk, vocOf } from "./places";

/** Entries that describe QM's installation, and mean nothing without it. */
const QM_ONLY = [
  "$FORMS",
  "$MAP",
  "$PRIVATE.CATALOGUE",
  "$RELEASE",
  "$SCREENS",
  "NEWVOC",
  "QM.VOCLIB",
  "SYSCOM",
  "VOC",
];

/** A verb, keyword or sentence of QM itself. */
function isBuiltIn([first = "", second = "", third = ""]: string[]): boolean {
  const type = vocTypeOf(first);
  if (type === "V")
    return second === "IN" || (second === "OS" && third === "") || (second === "CA" && third.startsWith("$"));
  return type === "R" ? second === "QM.VOCLIB" : type === "K" && third !== "";
}

const meaningOf = (fields: string[]): string => [vocTypeOf(fields[0]!), ...fields.slice(1)].join(FM);

export class SourceVoc {
  /** The user's entries, as the new account is to have them. */
  readonly entries = new Map<string, string>();
  /** The dictionary of each data part, and all the dictionaries, by pathname in the new account. */
  readonly dictionaryOf = new Map<string, string>();
  readonly dictionaries = new Set<string>();
  /** Files outside the account that must be copied into it, with their new pathnames. */
  readonly outsiders = new Map<string, string>();
  /** The object code that each locally catalogued name points to. */
  readonly localCatalogue = new Map<string, string>();
  readonly privateCatalogue: string;
  private readonly source = new Map<string, string[]>();
  private readonly standard: Map<string, string>;

  constructor(private readonly job: ImportJob) {
    this.standard = newVoc(job.session.commands.verbs);
    this.read(vocOf(job.source));
    this.privateCatalogue = this.locate(this.source.get("$PRIVATE.CATALOGUE")?.[1] || "cat");
    for (const [id, fields] of this.source)
      if (!isBuiltIn(fields) && !QM_ONLY.includes(id)) this.take(id, fields);
    this.takeSynonyms();
  }

  private read(pathname: string): void {
    const { job, source } = this;
    if (isQmHashedFile(pathname)) {
      return using(new QmHashedFile(pathname), (voc) => {
        for (const [id, record] of voc.records())
          source.set(job.decode(id), job.decode(withoutCompiledTail(record)).split(FM));
      });
    }
    using(job.session.store.open(pathname, { readOnly: true, encoding: job.encoding })!, (voc) => {
      for (const [id, record] of voc.records()) source.set(id, withoutCompiledTail(record).split(FM));
    });
  }

  /** Whether the disk spells one of a file's pathnames in another case. */
  private differsInCase(fields: string[]): boolean {
    return [...dataPaths(fields), fields[FileField.DICT] ?? ""].some((pathname) => {
      const written = path.resolve(this.job.source, swapMarks(pathname));
      return onDisk(written) !== written;
    });
  }

  private note(text: string): void {
    this.job.report.attention.push(text);
  }

  private take(id: string, fields: string[]): void {
    const type = vocTypeOf(fields[0]!);
    const standard = this.standard.get(id);
    const isSystemFile = type === "F" && /^(@QMSYS|\.$)/i.test(fields[FileField.DATA] ?? "");
    const isUsual = meaningOf(fields) === standard && !(type === "F" && this.differsInCase(fields));
    if (standard !== undefined && (type === "K" || isSystemFile || isUsual)) return;
    if (type === "V" && fields[1] === "CS")
      return void this.localCatalogue.set(id, this.locate(fields[2] ?? ""));
    if (standard?.startsWith("V")) this.note(`VOC entry ${id} hides Fieldmark's verb of that name`);
    if (type === "Q") this.checkPointer(id, fields);
    this.entries.set(id, (type === "F" ? this.relocate(id, fields) : fields).join(FM));
  }

  /** A copy of one of QM's verbs under another name becomes a copy of Fieldmark's. */
  private takeSynonyms(): void {
    const builtIn = [...this.source].filter(([, fields]) => isBuiltIn(fields));
    const known = new Map(
      builtIn
        .filter(([id]) => this.standard.has(id))
        .map(([id, fields]) => [meaningOf(fields), this.standard.get(id)!]),
    );
    const lacking: string[] = [];
    for (const [id, fields] of builtIn.filter(([id]) => !this.standard.has(id))) {
      const entry = known.get(meaningOf(fields));
      if (entry === undefined) lacking.push(id);
      else this.entries.set(id, entry);
    }
    if (lacking.length > 0) this.note(`Fieldmark lacks these verbs of QM: ${lacking.sort().join(", ")}`);
  }

  private checkPointer(id: string, [, account = "", , server = ""]: string[]): void {
    const { session } = this.job;
    if (server !== "") return this.note(`Q-pointer ${id} leads to the QMNet server ${server}`);
    if (account === "") return;
    const directory = accountDirectory(session, account);
    if (directory === undefined || (!isAccount(session.store, directory) && isQmAccount(directory))) {
      this.note(`Q-pointer ${id} leads to the account ${account}, which has not been imported`);
    }
  }

  /** Where a pathname leads on this machine. An account that has been moved still names its old place. */
  private locate(pathname: string): string {
    const { source, qmsys, encoding } = this.job;
    const written = swapMarks(encoding === undefined ? fromUtf8(pathname) : pathname).replaceAll("\\", "/");
    const direct = onDisk(
      path.resolve(
        source,
        written.replace(/^@QMSYS(?=\/)/i, (prefix) => qmsys ?? prefix),
      ),
    );
    if (isWithin(direct, source) && !/^[A-Z]:\//i.test(written)) return direct;
    if (isWithin(canonical(direct), source) && statOf(direct)) return canonical(direct);
    const steps = written.split("/");
    const account = steps.findLastIndex((step) => step.toUpperCase() === path.basename(source).toUpperCase());
    const moved = onDisk(path.join(source, ...steps.slice(account + 1)));
    return account >= 0 && statOf(moved) ? moved : direct;
  }

  private relocate(id: string, fields: string[]): string[] {
    const data = dataPaths(fields).map((pathname) => this.newPathname(id, pathname));
    const dictionary = fields[FileField.DICT] ? this.newPathname(id, fields[FileField.DICT]!) : undefined;
    const moved = [...fields];
    moved[FileField.DATA] = swapMarks(data.join("\0")).replaceAll("\0", VM);
    if (dictionary === undefined) return moved;
    moved[FileField.DICT] = swapMarks(dictionary);
    this.dictionaries.add(dictionary);
    for (const pathname of data) this.dictionaryOf.set(pathname, dictionary);
    return moved;
  }

  private newPathname(id: string, pathname: string): string {
    const { source } = this.job;
    const unchanged = swapMarks(pathname);
    if (/^(@QMSYS[/\\](VOC|DICT)\.DIC$|@TMP|@HOME)/i.test(pathname)) return unchanged;
    const found = this.locate(pathname);
    if (!statOf(found)) {
      const advice = /^@QMSYS/i.test(pathname) ? ". Name QM's system account with --qmsys" : "";
      this.note(`VOC entry ${id} names ${pathname}, which was not found${advice}`);
      return unchanged;
    }
    if (isWithin(found, source)) return path.relative(source, found) || ".";
    // Compiling into another account's object file would destroy QM's code there.
    if (isQmHashedFile(found) || /\.OUT$/i.test(id))
      return this.outsiders.get(found) ?? this.adopt(id, found);
    this.note(`File ${id} is still the directory ${swapMarks(found)}, outside the account`);
    return found;
  }

  private adopt(id: string, found: string): string {
    const taken = new Set(this.outsiders.values());
    const name = fileNameOf(swapMarks(path.basename(found)));
    let pathname = `REMOTE.${name}`;
    for (let copy = 2; taken.has(pathname) || statOf(path.join(this.job.source, pathname)); copy++)
      pathname = `REMOTE${copy}.${name}`;
    this.outsiders.set(found, pathname);
    this.note(
      `File ${id} has its own copy of ${swapMarks(found)}, which is outside the account. If other accounts share it, make theirs Q-pointers to this`,
    );
    return pathname;
  }
}
