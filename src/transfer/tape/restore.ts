// Restores an account from a tape. It is read through once first, so that a damaged tape changes nothing.
import fs from "node:fs";
import path from "node:path";
import { statOf, withOsFaults } from "../../host/files";
import { AccountRegister } from "../../session/accounts/account-register";
import { type Account, installationOf, isAccount, makeAccount } from "../../session/accounts/accounts";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { failureOf, inAccount, isQmObject, recreateIndex, using } from "../account-work";
import { fromUtf8 } from "../bytes";
import { AccountReader, type PartEntry, type RecordEntry } from "./account-stream";
import type { Tape } from "./drive";
import { fromPickItem } from "./pick-items";
import type { TapePosition } from "./reader";
import { RecordLoader } from "./records";
import { RestoredFile, safeName } from "./restored-files";

export interface RestoreOptions {
  binary: boolean;
  /** New data files are directory files. */
  directory: boolean;
  noCase: boolean;
  noIndex: boolean;
  noObject: boolean;
  /** Told each name as it is restored. Files are at level 2, and their data at level 3. */
  list(level: number, name: string): void;
}

export interface Survey {
  name: string;
  /** The names of each file's data parts, by the key of its dictionary. */
  parts: Map<string, string[]>;
  end: TapePosition;
}

/** Checks the next account and leaves the tape before it. Gives undefined at the end of the tape. */
export function surveyAccount(tape: Tape): Survey | undefined {
  return tape.preview((reader) => {
    const account = AccountReader.next(reader);
    if (!account) return undefined;
    const parts = new Map<string, string[]>();
    let latest: string[] = [];
    for (const entry of account.entries()) {
      if (entry.kind === "dictionary") parts.set(entry.key, (latest = []));
      else if (entry.kind === "data") latest.push(safeName(entry.name));
    }
    return { name: safeName(account.name), parts, end: reader.position };
  });
}

interface Destination {
  loader: RecordLoader;
  holds: "items" | "objects" | "records";
}

class AccountRestorer {
  private readonly destinations = new Map<string, Destination>();
  private readonly indexed: { file: DataFile; dictionary: DataFile; names: string[] }[] = [];
  private current: { file: RestoredFile; dictionary: DataFile } | undefined;
  private objectsLeftOut = 0;

  constructor(
    private readonly session: Session,
    private readonly account: AccountReader,
    private readonly survey: Survey,
    private readonly options: RestoreOptions,
  ) {}

  run(): void {
    const { session, options } = this;
    for (const entry of this.account.entries()) {
      if (entry.kind === "record") this.load(entry);
      else if (entry.kind === "dictionary") this.startFile(entry);
      else this.startData(entry);
    }
    if (!options.noIndex) this.buildIndices();
    if (this.objectsLeftOut > 0 && !options.noObject) {
      session.terminal.writeLine(
        `The object code of ${this.objectsLeftOut} program(s) cannot be used. Compile them with BASIC`,
      );
    }
  }

  close(): void {
    for (const { loader } of this.destinations.values()) {
      loader.close();
      loader.file.close();
    }
  }

  private direct(key: string, file: DataFile, holds: Destination["holds"]): Destination {
    const form = { utf8: this.account.utf8, binary: this.options.binary && holds !== "items" };
    const destination = { loader: new RecordLoader(this.session, file, form), holds };
    this.destinations.set(key, destination);
    return destination;
  }

  private startFile({ key, name: bytes }: PartEntry): void {
    const name = safeName(bytes);
    const parts = this.survey.parts.get(key) ?? [];
    const isMultifile = parts.some((part) => part !== name);
    const file = new RestoredFile(
      this.session,
      name === "VOC" ? "VOC-RESTORE" : name,
      isMultifile ? parts : [],
    );
    this.options.list(2, file.name);
    this.current = { file, dictionary: this.direct(key, file.openDictionary(), "items").loader.file };
  }

  private startData({ key, name: bytes, directory, indices }: PartEntry): void {
    const { options } = this;
    const { file: restored, dictionary } = this.current!;
    const name = safeName(bytes);
    const file = restored.openData(name, {
      directory: directory || options.directory,
      noCase: options.noCase,
    });
    options.list(3, name === "VOC" ? restored.name : name);
    this.direct(key, file, restored.name.endsWith(".OUT") ? "objects" : "records");
    if (indices.length > 0) this.indexed.push({ file, dictionary, names: indices.map(fromUtf8) });
  }

  private masterDictionary(): Destination {
    return this.direct(
      this.account.key,
      new RestoredFile(this.session, "MD-RESTORE", []).openData("", {}),
      "records",
    );
  }

  private load({ key, id, record }: RecordEntry): void {
    const { loader, holds } = this.destinations.get(key) ?? this.masterDictionary();
    if (holds === "objects" && this.isUnwantedObject(record)) this.objectsLeftOut++;
    else loader.write(loader.idOf(id), holds === "items" ? fromPickItem(record) : record);
  }

  /** Only Fieldmark's own object code can run, and only BINARY keeps it whole. */
  private isUnwantedObject(record: string): boolean {
    const { binary, noObject } = this.options;
    return noObject || isQmObject(record) || (!binary && /[\0-\x08]/.test(record));
  }

  private buildIndices(): void {
    const { session } = this;
    for (const { file, dictionary, names } of this.indexed) {
      for (const name of names.filter((name) => !file.indices().has(name))) {
        const index = { name, definition: dictionary.read(name) ?? "", noNulls: false, built: true };
        const failure = failureOf(() => recreateIndex(session, file, dictionary, index));
        if (failure)
          session.terminal.error(`Index ${name} of ${path.basename(file.path)} was not built: ${failure}`);
      }
    }
  }
}

/** Gives what undoes it. Nothing that was in the directory before is then touched. */
function createTarget(session: Session, { name, directory }: Account): () => void {
  const before =
    statOf(directory) && new Set(withOsFaults(`list ${directory}`, () => fs.readdirSync(directory)));
  makeAccount(installationOf(session), directory, name);
  return () => {
    new AccountRegister(session.home).remove(name);
    const made = before ? fs.readdirSync(directory).filter((entry) => !before.has(entry)) : [""];
    for (const entry of made) fs.rmSync(path.join(directory, entry), { recursive: true, force: true });
  };
}

/** Makes the account if there is none, and takes it away again if the restore does not finish. */
export function restoreAccount(
  session: Session,
  tape: Tape,
  survey: Survey,
  target: Account,
  options: RestoreOptions,
): void {
  const undo = isAccount(session.store, target.directory) ? undefined : createTarget(session, target);
  try {
    tape.read((reader) =>
      inAccount(session, target, () =>
        using(new AccountRestorer(session, AccountReader.next(reader)!, survey, options), (restorer) =>
          restorer.run(),
        ),
      ),
    );
    session.store.sync();
  } catch (error) {
    failureOf(() => session.store.sync());
    undo?.();
    throw error;
  }
}
