// What tools may know of an account. Nothing here runs a LOGIN paragraph, a trigger or a virtual file's handler.
import fs from "node:fs";
import path from "node:path";
import type { DialectName } from "../../bytecode/dialects";
import type { ObjectCode } from "../../bytecode/object-code";
import { programError, QmError } from "../../errors/errors";
import { statOf } from "../../host/files";
import { installPath } from "../../host/install-path";
import { MemoryDevice } from "../../host/terminal/memory-device";
import { login } from "../../login";
import { Dictionary } from "../../query/dictionary/dictionary";
import type { Field } from "../../query/dictionary/field";
import { defaultDialect } from "../../session/accounts/account-dialect";
import { type FileLocation, locateFile, splitDictionary } from "../../session/files/file-location";
import { partNames, vocTypeOf } from "../../session/files/voc-entries";
import type { Session } from "../../session/session";
import { dataPath } from "../../store/account";
import { recordPath } from "../../store/directory-driver";
import type { DataFile } from "../../store/store";
import { isVirtualPath } from "../../store/virtual-path";
import { FM, swapMarks } from "../../values/marks";

/** The account that a file or directory is in. */
export function accountAbove(start: string, isAlsoOne?: (directory: string) => unknown): string | undefined {
  for (let directory = start; ; directory = path.dirname(directory)) {
    if (statOf(dataPath(directory)) || isAlsoOne?.(directory)) return directory;
    if (path.dirname(directory) === directory) return undefined;
  }
}

export const namesIn = (directory: string): string[] =>
  statOf(directory)?.isDirectory() ? fs.readdirSync(directory).filter((name) => !name.startsWith(".")) : [];

/** A record of a directory file is given by its path, since an editor may have newer text for it. */
export type FoundRecord = { path: string } | { text: string };

export class AccountView {
  private session: Session | undefined;

  /** @param isAccount If it is not, its folders stand for directory files of the same names. */
  constructor(
    readonly directory: string,
    readonly isAccount: boolean,
    private readonly home: string,
    private readonly chosenDialect?: DialectName,
  ) {}

  /** For the programs that name none. */
  get dialect(): DialectName | undefined {
    return this.chosenDialect ?? this.ask(defaultDialect);
  }

  /** Logs out, so that an idle editor holds nothing open. The next question logs in again. */
  rest(): void {
    this.session?.close();
    this.session = undefined;
  }

  /** Lets the next question see what others have written. */
  refresh(): void {
    this.session?.store.refresh();
  }

  find(fileName: string, id: string): FoundRecord | undefined {
    const directories = [
      this.directoryOf(fileName),
      fileName === "SYSCOM" && installPath("accounts", "SYSCOM"),
    ];
    for (const directory of directories) {
      const file = directory && recordPath(directory, id);
      const text = directory === undefined ? this.withFile(fileName, (opened) => opened.read(id)) : undefined;
      if (file && statOf(file)?.isFile()) return { path: file };
      if (text !== undefined) return { text };
    }
    return undefined;
  }

  /** The path of a directory file. */
  directoryOf(fileName: string): string | undefined {
    const found = this.isAccount
      ? this.locate(fileName)?.path
      : path.join(this.directory, swapMarks(fileName));
    return found !== undefined && statOf(found)?.isDirectory() ? found : undefined;
  }

  /** The names of the files in the VOC. */
  fileNames(): string[] {
    if (!this.isAccount) return namesIn(this.directory).map(swapMarks);
    return [...this.open().files.voc.records()].flatMap(([id, record]) => {
      const fields = record.split(FM);
      const parts = vocTypeOf(record) === "F" ? partNames(fields).map((part) => `${id},${part}`) : [];
      return parts.length > 0 ? parts : /^[FQ]$/.test(vocTypeOf(record)) ? id : [];
    });
  }

  /** The dictionary items that name fields of the file's records. */
  fieldsOf(fileName: string): Field[] {
    const fields = this.withFile(`DICT ${fileName}`, (items) =>
      new Dictionary(this.open(), items).storedFields(),
    );
    return fields ?? [];
  }

  catalogued(name: string): ObjectCode | undefined {
    return this.ask(({ catalogue }) => catalogue.find(name));
  }

  cataloguedNames(): string[] {
    const scopes = ["local", "private", "global"] as const;
    return this.ask(({ catalogue }) => scopes.flatMap((scope) => catalogue.names(scope))) ?? [];
  }

  /** What cannot be read is not there, as far as a tool is concerned. */
  ask<T>(question: (session: Session) => T): T | undefined {
    try {
      return this.isAccount ? question(this.open()) : undefined;
    } catch (error) {
      if (error instanceof QmError) return undefined;
      throw error;
    }
  }

  private open(): Session {
    if (this.session) return this.session;
    const session = login({ directory: this.directory, home: this.home, device: new MemoryDevice() });
    // The session reads its VOC for itself, and even that may have a trigger.
    session.vm.onStatement = ({ program }) => {
      throw programError("NOT_FOUND", `The account cannot be read without running ${program}`);
    };
    return (this.session = session);
  }

  private locate(name: string): FileLocation | undefined {
    const location = this.ask((session) => locateFile(session, ...splitDictionary(name)));
    return typeof location === "object" && !isVirtualPath(location.path) ? location : undefined;
  }

  private withFile<T>(name: string, use: (file: DataFile) => T): T | undefined {
    const location = this.locate(name);
    return this.ask(({ store }) => {
      const file =
        location && store.open(location.path, { ...location.options, readOnly: true, untriggered: true });
      try {
        return file && use(file);
      } finally {
        file?.close();
      }
    });
  }
}
