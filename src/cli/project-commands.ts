// The subcommands for an account under git and its tests. Each loads its part only when it is given.
import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { CommandError } from "../errors/command-error";
import { statOf } from "../host/files";
import { homeDirectory } from "../login/home";
import { locate } from "../login/locations";
import type { Dialogue } from "../tooling/definition";
import type { TestOptions } from "../tooling/testing";
import { chosenEngine, type SessionOptions } from "./run-session";

const DEFAULT_TIMEOUT_SECONDS = 60;

const definitions = () => require("../tooling/definition") as typeof import("../tooling/definition");

function askToGoOn(): boolean {
  process.stdout.write("Make these changes (Y/N)? ");
  const reply = Buffer.alloc(256);
  // Node may have made standard input one that does not wait.
  const terminal = fs.openSync("/dev/tty", "r");
  try {
    return /^\s*y(es)?\s*$/i.test(reply.toString("utf8", 0, fs.readSync(terminal, reply)));
  } finally {
    fs.closeSync(terminal);
  }
}

function dialogue(yes = false): Dialogue {
  const { isatty } = require("node:tty") as typeof import("node:tty");
  return {
    say: console.log,
    warn: console.error,
    agrees: () => yes || !isatty(0) || !isatty(1) || askToGoOn(),
  };
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new CommandError(`--timeout needs a number of seconds, not "${text}"`);
  return Number(text);
}

/** The account that is named, or else the account or clone that the current directory is in. */
function directoryFor(named: string | undefined): string | undefined {
  const isClone = (directory: string) => statOf(path.join(directory, "account.def", "account.txt"));
  if (named !== undefined) return isClone(named) ? path.resolve(named) : locate(named).directory;
  const { accountAbove } =
    require("../tooling/analysis/account-view") as typeof import("../tooling/analysis/account-view");
  return accountAbove(process.cwd(), isClone);
}

export function addProjectCommands(program: Command): void {
  const named = (given?: string) => given ?? program.opts<SessionOptions>().account;
  const finish = (succeeded: boolean) => void (process.exitCode = succeeded ? 0 : 1);
  const here = (given?: string) => ({
    home: homeDirectory(),
    directory: directoryFor(named(given)) ?? process.cwd(),
  });

  program
    .command("describe")
    .description("write an account's VOC, dictionaries, indices, triggers and catalogue as text, for git")
    .argument("[account]", "by default, the one that the current directory is in")
    .option("--records <file...>", "from now on, write the records of these hashed files too")
    .option("--check", "write nothing, and fail if the text is out of date")
    .action((account: string | undefined, options) =>
      finish(definitions().describeAccount(here(account), options, dialogue())),
    );

  program
    .command("build")
    .description("make a clone an account, or bring an account up to date with its text and source")
    .argument("[directory]", "by default, the one that the current directory is in")
    .option("-n, --dry-run", "show what would change, and change nothing")
    .option("-y, --yes", "do not ask first")
    .option("--prune", "remove entries, items, indices and triggers that the text lacks")
    .option("--overwrite", "also replace records that may be data, and entries that lead to other files")
    .action((directory: string | undefined, options: { yes?: true }) =>
      finish(
        definitions().buildAccount(
          here(directory),
          { ...options, dryRun: "dryRun" in options },
          dialogue(options.yes),
        ),
      ),
    );

  program
    .command("test")
    .description("run the programs in TESTS, each on a scratch copy of the account")
    .argument("[tests...]", "names, in which * is any text, or paths; by default, all")
    .option("--coverage", "show which lines of the account's programs were run")
    .option("--lcov <file>", "write the coverage as an lcov tracefile")
    .option("--junit <file>", "write the results as JUnit XML")
    .option("--timeout <seconds>", "how long one test may take", parseSeconds, DEFAULT_TIMEOUT_SECONDS)
    .option("--no-login", "do not run the LOGIN paragraphs")
    .option("--verbose", "show the output of tests that pass too")
    .action((tests: string[], options: TestOptions) => {
      const { runTests } = require("../tooling/testing") as typeof import("../tooling/testing");
      const directory = directoryFor(named());
      if (directory === undefined)
        console.error("This directory is in no account, so these tests run in DEMO");
      const site = { home: homeDirectory(), directory: directory ?? locate().directory };
      finish(runTests(site, tests, { ...options, engine: chosenEngine() }, console.log));
    });
}
