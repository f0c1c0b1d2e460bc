import fs from "node:fs";
import type { Command } from "commander";
import type { DialectName } from "../bytecode/dialects";
import { DIALECTS, parseDialect } from "./dialect-option";

interface Options {
  dialect?: DialectName;
  json?: true;
  all?: true;
}

/** A terminal has one line kept up to date. A log gets a line now and then. */
function progressOnStandardError() {
  const { isTTY } = process.stderr;
  const interval = isTTY ? 100 : 2000;
  let due = Date.now() + interval;
  return {
    show(stage: string, done: number, total: number): void {
      if (Date.now() < due) return;
      due = Date.now() + interval;
      fs.writeSync(2, `${isTTY ? "\r\x1b[K" : ""}${stage} ${done} of ${total}${isTTY ? "" : "\n"}`);
    },
    end: () => void (isTTY && fs.writeSync(2, "\r\x1b[K")),
  };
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
      const progress = progressOnStandardError();
      const report = survey(directory, { dialect, progress: progress.show });
      progress.end();
      console.log(json ? JSON.stringify(report, undefined, 1) : summaryOf(report, all === true));
    });
}
