import type { FormatOptions } from "../../../src/compiler/format-source";
import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { defaultDialect } from "../../../src/session/accounts/account-dialect";
import { includeReader } from "../../../src/session/programs/compilation";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { FM } from "../../../src/values/marks";
import { withLock } from "../../asking";
import { verb } from "../../verb";
import { openSource } from "../programs/basic";
import { idsOrList } from "../programs/object-files";

const parser = () =>
  require("../../../src/compiler/parse-module") as typeof import("../../../src/compiler/parse-module");

const formatter = () =>
  require("../../../src/compiler/format-source") as typeof import("../../../src/compiler/format-source");

/** Equates keep their case. So does every name, in a program where case tells names apart. */
function lowerCasing(session: Session, file: DataFile, record: string, source: string): FormatOptions {
  const { symbols } = parser().parseModule({
    record,
    source,
    library: session.library,
    dialect: defaultDialect(session),
    readInclude: includeReader(session, file),
  });
  const namesKeepCase = symbols.modes.has("CASE.SENSITIVE");
  return {
    lowerCase: ({ kind, text }) =>
      namesKeepCase ? kind === "atName" : !symbols.isDefined(text.toUpperCase()),
  };
}

function formatRecord(session: Session, file: DataFile, id: string, lowerCase: boolean): void {
  const source = file.read(id);
  if (source === undefined) throw new CommandError(`Record '${id}' not found`, Status.RNF);
  const { lines, unpaired } = formatter().formatSource(
    source.split(FM),
    lowerCase ? lowerCasing(session, file, id, source) : {},
  );
  for (const number of unpaired) session.terminal.writeLine(`${id} line ${number}: Incorrectly paired END`);
  const formatted = lines.join(FM);
  if (formatted !== source) file.write(id, formatted);
}

export const format = verb({
  name: "FORMAT",
  syntax: "FORMAT {file} {id ...} {CASE}",
  doc:
    "Indents QMBasic programs to follow their structure, and evens out their spacing. The file is BP unless " +
    "another is named; with no id, select list 0 is used. CASE also puts names and keywords in lower case.",
  example: "FORMAT BP HELLO",
  run({ session, args }) {
    const lowerCase = args.takeOption("CASE");
    const { file, ids } = openSource(session, args);
    try {
      for (const id of idsOrList(session, ids, "Record name required")) {
        withLock(file, id, () => formatRecord(session, file, id, lowerCase));
      }
    } finally {
      file.close();
    }
  },
});
