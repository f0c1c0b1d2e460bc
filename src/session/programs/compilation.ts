// Gives the compiler its source, include records and options, from a file of the account or from any path.
import fs from "node:fs";
import path from "node:path";
import type { DialectName } from "../../bytecode/dialects";
import type { Compiled } from "../../compiler/compile";
import type { Diagnostic } from "../../compiler/syntax-tree";
import { withOsFaults } from "../../host/files";
import { installPath } from "../../host/install-path";
import { DirectoryDriver } from "../../store/directory-driver";
import type { DataFile } from "../../store/store";
import { decodeText } from "../../values/characters/encodings";
import { linesToRecord } from "../../values/characters/text-lines";
import { swapMarks } from "../../values/marks";
import { defaultDialect } from "../accounts/account-dialect";
import { readRecord } from "../files/read-record";
import type { Session } from "../session";

const compiler = () => require("../../compiler/compile") as typeof import("../../compiler/compile");

export const OPTIONS_RECORD = "$BASIC.OPTIONS";

type Records = Pick<DataFile, "read">;

export function includeReader(session: Session, own: Records) {
  return (fileName: string | undefined, id: string): string | undefined => {
    if (fileName === undefined) return own.read(id);
    const found = readRecord(session, fileName, id);
    // The system catalogue must compile even in an account that has a SYSCOM of its own.
    return (
      found ??
      (fileName === "SYSCOM" ? new DirectoryDriver(installPath("accounts", "SYSCOM")).read(id) : found)
    );
  };
}

/** Undefined if there is no such record. */
export function compileRecord(
  session: Session,
  fileName: string,
  file: Records & { path?: string },
  id: string,
  execute = (command: string): void => void session.commands.execute(command),
): Compiled | undefined {
  const source = file.read(id);
  if (source === undefined) return undefined;
  return compiler().compile({
    record: id,
    source,
    file: fileName,
    path: file.path,
    library: session.library,
    readInclude: includeReader(session, file),
    execute,
    dialect: defaultDialect(session),
    basicOptions: file.read(OPTIONS_RECORD) ?? session.files.voc.read(OPTIONS_RECORD),
  });
}

/** Its directory stands for its file. The account's compiler options do not apply. */
export function compileSourceFile(session: Session, file: string, dialect?: DialectName): Compiled {
  const directory = new DirectoryDriver(path.dirname(file));
  const readInAccount = includeReader(session, directory);
  const besideIt = (name = "") =>
    /^\w[\w.-]*$/.test(name) ? new DirectoryDriver(path.join(file, "..", "..", name)) : undefined;
  return compiler().compile({
    record: swapMarks(path.basename(file)),
    source: linesToRecord(decodeText(withOsFaults(`read ${file}`, () => fs.readFileSync(file)))),
    file: swapMarks(path.dirname(file)),
    path: path.dirname(file),
    library: session.library,
    readInclude: (name, id) => readInAccount(name, id) ?? besideIt(name)?.read(id),
    execute: (command) => void session.commands.execute(command),
    dialect,
    basicOptions: directory.read(OPTIONS_RECORD),
  });
}

const quoted = (word: string): string =>
  /^[^\s"']+$/.test(word) ? word : word.includes('"') ? `'${word}'` : `"${word}"`;

/** @SENTENCE, for a program that is run from its source file. */
export const runSentence = (file: string, words: string[]): string =>
  swapMarks(["RUN", file, ...words].map(quoted).join(" "));

export const describeDiagnostics = (diagnostics: Diagnostic[]): string =>
  diagnostics.map(compiler().formatDiagnostic).join("\n");

export const errorCount = (diagnostics: Diagnostic[]): string =>
  `${diagnostics.filter(({ severity }) => severity === "error").length} error(s)`;
