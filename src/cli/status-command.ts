import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { statOf } from "../host/files";
import { homeDirectory } from "../login/home";
import { existingAccount } from "../login/locations";
import { dataPath } from "../store/account";
import { canonical } from "../store/open-accounts";
import type { Section, Thresholds } from "../store/status/survey";

interface Options extends Thresholds {
  account?: string;
  json?: boolean;
}

const TITLE_WIDTH = 15;

function amount(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new CommandError(`Expected a number, not "${text}"`);
}

/** Commands and ids are users' text, which must not drive the terminal. */
const printable = (text: string): string => text.replace(/[\0-\x1f\x7f-\x9f]/g, "?");

function asText(directory: string, { lines, problems }: Section): string {
  const rows: Section["lines"] = [
    ["Account", directory],
    ...lines,
    ["Attention", ...(problems.length > 0 ? problems : ["Nothing needs it"])],
  ];
  return rows
    .flatMap(([title, ...text]) =>
      text.map((line, at) => (at === 0 ? title : "").padEnd(TITLE_WIDTH) + printable(line)),
    )
    .join("\n");
}

export function addStatusCommand(program: Command): void {
  program
    .command("status")
    .description(
      "show the account's sessions, lock waits, disk and last backup; exit with 1 if any needs attention",
    )
    .option("-a, --account <name-or-directory>", "the account to use")
    .option("--json", "give one JSON object")
    .option("--lock-wait <seconds>", "a wait for a lock that needs attention", amount, 10)
    .option("--free <megabytes>", "the least free disk that needs none", amount, 256)
    .option("--backup-age <hours>", "the age at which the last backup needs attention", amount)
    .action((options: Options) => {
      const { statusOf } = require("../store/status") as typeof import("../store/status");
      const home = homeDirectory();
      const directory = canonical(existingAccount(home, options.account ?? program.opts<Options>().account));
      if (!statOf(dataPath(directory))) throw new CommandError(`${directory} is not an account`);
      const report = statusOf(directory, home, options);
      const { data, problems } = report;
      const object = { account: directory, ok: problems.length === 0, problems, ...data };
      console.log(options.json ? JSON.stringify(object, undefined, 2) : asText(directory, report));
      process.exitCode = object.ok ? 0 : 1;
    });
}
