// The subcommands for editors and CI. Each loads its part only when it is given.
import path from "node:path";
import type { Command } from "commander";
import type { DialectName } from "../bytecode/dialects";
import { counted } from "../errors/wording";
import { isWithin } from "../host/files";
import { homeDirectory } from "../login/home";
import { locate } from "../login/locations";
import { DIALECTS, parseDialect } from "./dialect-option";
import { chosenEngine, type SessionOptions } from "./run-session";

const CHECK_STATUSES = `
The exit status is 1 if there is an error, or with --strict a warning.`;

function runCheck(
  paths: string[],
  options: { json?: true; strict?: true; dialect?: DialectName },
  account: string | undefined,
): void {
  const { check } = require("../tooling/check") as typeof import("../tooling/check");
  const { accountAbove } =
    require("../tooling/analysis/account-view") as typeof import("../tooling/analysis/account-view");
  const here = process.cwd();
  const { files, findings } = check(paths, {
    home: homeDirectory(),
    account: account ?? accountAbove(here),
    dialect: options.dialect,
  });
  for (const finding of findings)
    if (isWithin(finding.file, here)) finding.file = path.relative(here, finding.file);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  if (options.json) console.log(JSON.stringify(findings, undefined, 2));
  else {
    for (const { file, line, column, severity, message } of findings)
      console.log(`${file}:${line}:${column}: ${severity}: ${message}`);
    const totals = `${counted(errors, "error")} and ${counted(findings.length - errors, "warning")}`;
    if (files === 0 || process.stderr.isTTY) console.error(`${totals} in ${counted(files, "file")}`);
  }
  process.exitCode = (options.strict ? findings.length : errors) > 0 ? 1 : 0;
}

export function addToolingCommands(program: Command): void {
  const chosenAccount = () => {
    const { account } = program.opts<SessionOptions>();
    return account === undefined ? undefined : locate(account).directory;
  };

  program
    .command("check")
    .description("report the errors and likely mistakes of programs, storing nothing")
    .argument("[paths...]", "source files, folders or accounts; by default, this account")
    .option("--dialect <name>", `the default for its programs: ${DIALECTS}`, parseDialect)
    .option("--json", "print the findings as JSON")
    .option("--strict", "fail for warnings too")
    .addHelpText("after", CHECK_STATUSES)
    .action((paths: string[], options) => runCheck(paths, options, chosenAccount()));

  program
    .command("lsp")
    .description("be an editor's language server")
    .option("--stdio", "talk on standard input and output, which is the only way")
    .option("--clientProcessId <id>", "end when that process does")
    .action(() => {
      const { serveLanguage } = require("../tooling/lsp/server") as typeof import("../tooling/lsp/server");
      serveLanguage(process.stdin, process.stdout, homeDirectory(), chosenAccount());
    });

  program
    .command("dap")
    .description("be an editor's debug adapter")
    .option("--stdio", "talk on standard input and output, which is the only way")
    .addOption(
      program.createOption("--debuggee <socket>", "be the session that an adapter debugs").hideHelp(),
    )
    .action(({ debuggee }: { debuggee?: string }) => {
      if (debuggee !== undefined) {
        const { runDebuggee } =
          require("../tooling/dap/debuggee") as typeof import("../tooling/dap/debuggee");
        process.exit(runDebuggee(debuggee, chosenEngine()));
      }
      const { serveDebugging } = require("../tooling/dap/adapter") as typeof import("../tooling/dap/adapter");
      serveDebugging(process.stdin, process.stdout, homeDirectory(), chosenAccount());
    });
}
