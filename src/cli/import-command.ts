import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { statOf } from "../host/files";
import { MemoryDevice } from "../host/terminal/memory-device";
import { createAccount, login } from "../login";
import { homeDirectory } from "../login/home";
import { AccountRegister } from "../session/accounts/account-register";
import { systemDirectory } from "../session/files/file-paths";
import { isOccupied, putInPlace, refuseOverlap } from "../store/backup/backup";
import { canonical } from "../store/open-accounts";
import { using } from "../transfer/account-work";
import { importQmAccount, REPORT_ID, requireQmAccount } from "../transfer/qm/import-account";
import type { ImportOptions } from "../transfer/qm/job";
import { encodeText } from "../values/characters/encodings";
import { swapMarks } from "../values/marks";

const CLEAR_LINE = "\r\x1b[K";

/** A terminal gets one line that changes, and a log gets a line for each step. */
function showProgress(step: string, records?: number): void {
  const { stderr } = process;
  const text = records === undefined ? step : `${step}: ${records} records`;
  if (stderr.isTTY) stderr.write(encodeText(CLEAR_LINE + text.slice(0, (stderr.columns || 80) - 1)));
  else if (records === undefined && step !== "") stderr.write(encodeText(`${text}\n`));
}

/** The account gets its name only when it is complete. Gives the lines of the report. */
export function importQm(from: string, to: string, home: string, options: ImportOptions): string[] {
  const [source, directory] = [canonical(from), canonical(to)];
  const qmsys = options.qmsys === undefined ? undefined : canonical(options.qmsys);
  const refuseIfOccupied = () => {
    if (isOccupied(directory))
      throw new CommandError(`${directory} already exists, and is not an empty directory`);
  };
  requireQmAccount(source);
  if (qmsys !== undefined) requireQmAccount(qmsys);
  refuseOverlap(source, directory);
  refuseOverlap(source, canonical(systemDirectory(home)));
  refuseIfOccupied();
  const system = createAccount(systemDirectory(home), home);
  const register = new AccountRegister(home);
  const account = register.accountAt(directory);
  const { made: report } = putInPlace(directory, statOf(source)!, (draft) => {
    const made = using(login({ directory: system.directory, home, device: new MemoryDevice() }), (session) =>
      importQmAccount(session, source, { name: account.name, directory: draft }, { ...options, qmsys }),
    );
    refuseIfOccupied();
    return made;
  });
  if (register.isTaken(account))
    report.attention.push(
      `Another account is registered as ${account.name}. CREATE.ACCOUNT can register this one under another name`,
    );
  else register.add(account);
  return [
    `Imported ${swapMarks(source)} as account ${account.name} in ${swapMarks(directory)}`,
    ...report.lines(),
    `This report is kept in $HOLD as ${REPORT_ID}.`,
  ];
}

export function addImportCommand(program: Command): void {
  program
    .command("import-qm")
    .description("make an account from one of OpenQM or ScarletDME, which is left as it is")
    .argument("<source>", "the QM account's directory")
    .argument("<destination>", "a new or empty directory")
    .option(
      "--encoding <name>",
      "read text in hashed files as utf8, cp1252 or the like, instead of keeping each byte",
    )
    .option("--qmsys <directory>", "QM's system account, to find this one's programs in the global catalogue")
    .action((source: string, destination: string, options: Pick<ImportOptions, "encoding" | "qmsys">) => {
      let lines: string[];
      try {
        lines = importQm(source, destination, homeDirectory(), { ...options, progress: showProgress });
      } finally {
        showProgress("");
      }
      process.stdout.write(encodeText(`${lines.join("\n")}\n`));
    });
}
