import type { Command } from "commander";
import type { DialectName } from "../bytecode/dialects";
import { DIALECTS, parseDialect } from "./dialect-option";
import { withProgress } from "../host/progress";

interface Options {
  dialect?: DialectName;
  json?: true;
  all?: true;
}

export function addPortCommand(program: Command): void {
  program
    .command("port")
    .description("say what of another system's source will run here; it changes nothing and needs no account")
    .argument("<directory>")
    .option("--dialect <name>", `in place of the guess: ${DIALECTS}`, parseDialect)
    .option("--all", "show every cause and line, and not only the first few")
    .option("--json", "give the whole report as JSON")
    .action((directory: string, { dialect, json, all }: Options) => {
      const { survey } = require("../tooling/port/survey") as typeof import("../tooling/port/survey");
      const { summaryOf } = require("../tooling/port/report") as typeof import("../tooling/port/report");
      const report = withProgress((progress) => survey(directory, { dialect, progress }));
      console.log(json ? JSON.stringify(report, undefined, 1) : summaryOf(report, all === true));
    });
}
