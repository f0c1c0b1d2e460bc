// Fills the DEMO account from the text files of accounts/DEMO.
import fs from "node:fs";
import path from "node:path";
import { CommandError } from "../../../src/errors/command-error";
import { replaceFile } from "../../../src/host/files";
import { installPath } from "../../../src/host/install-path";
import { iconv } from "../../../src/session/conversions/convert";
import { addMissing, ensurePart } from "../../../src/session/files/file-creation";
import type { Session } from "../../../src/session/session";
import { DirectoryDriver } from "../../../src/store/directory-driver";
import type { DataFile } from "../../../src/store/store";
import { FM, VM } from "../../../src/values/marks";

const FILES = ["CUSTOMERS", "STOCK", "ORDERS"];

/** It is written last, so a build that was cut short is taken up again. */
const finishedMark = (directory: string): string => path.join(directory, ".demo-built");

export const hasDemo = (home: string): boolean => fs.existsSync(finishedMark(path.join(home, "DEMO")));

/** A table has a row to a line, with bars between cells and ] between values. Its first row is dictionary names. */
function recordsOf(session: Session, table: string, dictionary: DataFile): [id: string, record: string][] {
  const [names = [], ...rows] = table.split(FM).map((line) => line.split("|").map((cell) => cell.trim()));
  const items = names.map((name) => dictionary.read(name)!.split(FM));
  return rows.map((cells) => {
    const fields: string[] = [];
    cells.forEach((cell, column) => {
      const [, location, conversion = ""] = items[column]!;
      fields[Number(location)] = cell
        .split("]")
        .map((value) => iconv(session, value, conversion))
        .join(VM);
    });
    return [fields[0]!, fields.slice(1).join(FM)];
  });
}

/** @param pathname Of the file in the account, which is also the name of its table. */
function loadTable(session: Session, pathname: string, dictionaryName: string): void {
  const table = new DirectoryDriver(installPath("accounts", "DEMO", "tables")).read(pathname)!;
  const dictionary = session.files.open(dictionaryName)!;
  const filePath = path.join(session.account.directory, pathname);
  ensurePart(session.store, filePath);
  addMissing(session.store, filePath, recordsOf(session, table, dictionary));
  dictionary.close();
}

/** Gives the record ids. */
function copyDirectoryFile(session: Session, name: string): string[] {
  const records = [...new DirectoryDriver(installPath("accounts", "DEMO", name)).records()];
  addMissing(session.store, path.join(session.account.directory, name), records);
  return records.map(([id]) => id);
}

function installWebFiles(session: Session): void {
  session.files.create("CONTROL-FILE");
  loadTable(session, "CONTROL-FILE", "DICT VOC");
  for (const name of ["PAGES", "ASSETS"]) {
    session.files.create(name, { directory: true });
    copyDirectoryFile(session, name);
  }
}

function installPrograms(session: Session): void {
  const programs = copyDirectoryFile(session, "BP").filter((id) => !id.endsWith(".H"));
  const endCapture = session.terminal.capture();
  const built = ["BASIC", "CATALOGUE"].every((verb) =>
    programs.every((id) => session.commands.run(`${verb} BP ${id}`)),
  );
  const said = endCapture().replaceAll(FM, "\n");
  if (!built) throw new CommandError(`The DEMO programs could not be compiled:\n${said}`);
}

/** Adds the demonstration files and programs to the session's account. What is there already is left alone. */
export function buildDemo(session: Session): void {
  for (const name of FILES) {
    loadTable(session, `${name}.DIC`, "DICT.DICT");
    session.files.create(name);
    loadTable(session, name, `DICT ${name}`);
  }
  loadTable(session, "VOC", "DICT VOC");
  installWebFiles(session);
  installPrograms(session);
  session.files.create("TESTS", { directory: true, dictionary: false });
  copyDirectoryFile(session, "TESTS");
  session.files.create("ROUTINES", { directory: true, dictionary: false });
  copyDirectoryFile(session, "ROUTINES");
  session.store.sync();
  replaceFile(finishedMark(session.account.directory), Buffer.alloc(0));
}
