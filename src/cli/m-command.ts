import type { Command } from "commander";
import { addMovingCommands } from "./m-moving";
import { runM } from "./m-session";
import type { SessionOptions } from "./run-session";

export function addMCommand(program: Command): Command {
  const m = program
    .command("m")
    .description("enter M's direct mode, or with -run run a routine from the account's ROUTINES folder")
    .usage("[-run entryref [words...]]")
    .argument("[words...]")
    .allowUnknownOption()
    .passThroughOptions()
    .action((words: string[]) => process.exit(runM(words, program.opts<SessionOptions>().account)));
  addMovingCommands(m, () => program.opts<SessionOptions>().account);
  return m;
}
