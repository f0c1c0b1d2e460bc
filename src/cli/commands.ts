// The subcommands. One that is added takes the program, and has a file of its own.
import fs from "node:fs";
import type { Command } from "commander";
import { installPath } from "../host/install-path";
import { createAccount } from "../login";
import { addArchiveCommands } from "./archive-commands";
import { addBackupCommands } from "./backup-commands";
import { homeDirectory } from "../login/home";
import { DIALECTS, parseDialect } from "./dialect-option";
import { addEncryptCommand } from "./encrypt-command";
import { addImportCommand } from "./import-command";
import { addLogCommand } from "./log-command";
import { addMCommand } from "./m-command";
import { addPortCommand } from "./port-command";
import { addProjectCommands } from "./project-commands";
import { addPublishCommand } from "./publish-command";
import { runSession, type SessionOptions } from "./run-session";
import { addServeCommand } from "./serve-command";
import { addStatusCommand } from "./status-command";
import { addToolingCommands } from "./tooling-commands";

const ENVIRONMENT = `
Environment:
  FIELDMARK_HOME      where the QMSYS and DEMO accounts live
  FIELDMARK_ENGINE    "interpret" or "translate", to force one engine
  FIELDMARK_KEY_FILE  the key of encrypted accounts`;

const version = (): string =>
  (JSON.parse(fs.readFileSync(installPath("package.json"), "utf8")) as { version: string }).version;

export function commandLine(): Command {
  const { Command } = require("commander") as typeof import("commander");
  const program = new Command("fieldmark")
    .description("Logs in to TCL: in the current directory if that is an account, or else in DEMO.")
    .version(version())
    .option("-a, --account <name-or-directory>", "the account to use")
    .option("-c, --command <command>", "run one TCL command and end")
    .enablePositionalOptions()
    .showHelpAfterError("Try fieldmark --help.")
    .helpCommand(true)
    .addHelpText("after", ENVIRONMENT)
    .argument("[subcommand...]")
    .usage("[options] [command]")
    .action(([word]: string[], options: SessionOptions) => {
      if (word !== undefined)
        program.error(`error: unknown command '${word}'. A TCL command goes after -c, in quotes.`);
      process.exit(runSession(options));
    });

  program
    .command("init")
    .description("make a directory an account, with a directory file BP and a .gitignore")
    .argument("<directory>")
    .option("--dialect <name>", `the default for its programs and commands: ${DIALECTS}`, parseDialect)
    .action((directory: string, { dialect }: SessionOptions) => {
      const account = createAccount(directory, homeDirectory(), dialect);
      const { ignoreData } =
        require("../tooling/definition/git-ignore") as typeof import("../tooling/definition/git-ignore");
      ignoreData(account.directory);
      console.log(`Account ${account.name} is ready in ${account.directory}`);
    });

  program
    .command("run")
    .description("compile and run a QMBasic source file")
    .argument("<file>")
    .argument("[words...]", "added to @SENTENCE")
    .option("--dialect <name>", `the default for this run: ${DIALECTS}`, parseDialect)
    .passThroughOptions()
    .action((file: string, words: string[], { dialect }: SessionOptions) => {
      process.exit(
        runSession({ account: program.opts<SessionOptions>().account, dialect, source: { file, words } }),
      );
    });

  addStatusCommand(program);
  addBackupCommands(program);
  addArchiveCommands(program);
  addLogCommand(program);
  addEncryptCommand(program);
  addServeCommand(program);
  addImportCommand(program);
  addPortCommand(program);
  addPublishCommand(program);
  addToolingCommands(program);
  addProjectCommands(program);
  addMCommand(program);
  return program;
}
