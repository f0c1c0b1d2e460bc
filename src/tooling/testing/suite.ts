// Finds the tests, and gets the scratch account ready for them.
import path from "node:path";
import { describeFailure } from "../../../tcl/processor";
import type { ObjectCode } from "../../bytecode/object-code";
import { CommandError } from "../../errors/command-error";
import { QmError } from "../../errors/errors";
import { makeDirectory, statOf } from "../../host/files";
import { isCallName } from "../../session/programs/catalogue";
import { compileRecord, describeDiagnostics } from "../../session/programs/compilation";
import type { Session } from "../../session/session";
import { DirectoryDriver } from "../../store/directory-driver";
import { idOfFileName } from "../../store/file-names";
import type { DataFile } from "../../store/store";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { nameOfSource, type SourceName } from "../definition/definition";
import { addEntry, objectOf, rebuild, surveyPrograms } from "../definition/programs";
import type { Coverage } from "./coverage";

export const TESTS_FILE = "TESTS";
const SETUP = "SETUP";
const NOT_A_PROGRAM = /\.(H|SCR|MD|TXT)$|^[$.]|^README$|~$/i;

/** It has one or the other. */
export interface Test extends SourceName {
  program?: ObjectCode;
  fault?: string;
}

type Records = Pick<DataFile, "read" | "ids" | "path">;

function folderAt(directory: string): Records {
  const driver = new DirectoryDriver(directory);
  return { path: directory, read: (id) => driver.read(id), ids: () => driver.ids() };
}

function compileTest(session: Session, file: string, records: Records, record: string): Test {
  const { object, diagnostics = [] } = compileRecord(session, file, records, record) ?? {};
  return { file, record, program: object, fault: object ? undefined : describeDiagnostics(diagnostics) };
}

/** Tests are of the source as it is now. Gives the programs that no longer compile. */
export function compileAccount(session: Session, coverage: Coverage | undefined): Test[] {
  const { programs, catalogue } = surveyPrograms(session, () => {});
  const faults: Test[] = [];
  for (const program of programs.filter(({ file }) => file !== TESTS_FILE)) {
    try {
      rebuild(session, program);
      for (const entry of catalogue)
        if (nameOfSource(entry) === nameOfSource(program)) addEntry(session, entry);
      coverage?.include(objectOf(session, program)!);
    } catch (error) {
      if (!(error instanceof CommandError || error instanceof QmError)) throw error;
      faults.push({ ...program, fault: describeFailure(error) });
    }
  }
  return faults;
}

/** It takes the place of any routine of the account's that has the same name. */
function catalogueHelper({ catalogue, account }: Session, name: string, program: ObjectCode): void {
  const object = path.join(account.directory, ".helpers", "object");
  makeDirectory(path.dirname(object));
  catalogue.save(object, program);
  catalogue.remove(name, "local");
  catalogue.add(name, "private", object);
}

const matcherFor = (pattern: string): RegExp =>
  new RegExp(
    `^${swapMarks(pattern)
      .replace(/[^\w*]/g, "\\$&")
      .replaceAll("*", ".*")}$`,
    "is",
  );

export interface Suite {
  tests: Test[];
  setup: ObjectCode | undefined;
}

/** @param wanted Ids in TESTS, in which * stands for any text, and the paths of source files and folders. */
export function findTests(session: Session, wanted: string[]): Suite {
  const folder = path.join(session.account.directory, TESTS_FILE);
  const records =
    session.files.open(TESTS_FILE) ?? (statOf(folder)?.isDirectory() ? folderAt(folder) : undefined);
  const programsIn = (file: string, within: Records): Test[] =>
    [...within.ids()]
      .filter((id) => !NOT_A_PROGRAM.test(id))
      .sort()
      .map((id) => compileTest(session, file, within, id));
  const all = records ? programsIn(TESTS_FILE, records) : [];
  const isTest = ({ program, record }: Test) =>
    record !== SETUP && (program?.type ?? "program") === "program";
  for (const { program, record } of all)
    if (program && program.type !== "program" && isCallName(record))
      catalogueHelper(session, upcase(record), program);

  function select(word: string): Test[] {
    const named = all.filter(({ record }) => matcherFor(word).test(record));
    const stats = named.length > 0 ? undefined : statOf(word);
    if (!stats) return named;
    const directory = path.resolve(stats.isDirectory() ? word : path.dirname(word));
    const file = idOfFileName(path.basename(directory));
    return stats.isDirectory()
      ? programsIn(file, folderAt(directory))
      : [compileTest(session, file, folderAt(directory), idOfFileName(path.basename(word)))];
  }

  const chosen = wanted.flatMap((word) => {
    const found = select(word).filter(isTest);
    if (found.length === 0) throw new CommandError(`There is no test ${word}`);
    return found;
  });
  const tests = wanted.length > 0 ? chosen : all.filter(isTest);
  if (tests.length === 0)
    throw new CommandError(
      `There are no tests. Each program in the directory ${TESTS_FILE} of the account is one`,
    );
  const setup = all.find(({ record }) => record === SETUP);
  if (setup?.fault)
    throw new CommandError(swapMarks(`${TESTS_FILE} ${SETUP} does not compile:\n${setup.fault}`));
  return {
    tests: [...new Map(tests.map((test) => [nameOfSource(test), test])).values()],
    setup: setup?.program,
  };
}
