import { CommandError } from "../errors/command-error";
import { upcase } from "../values/characters/letter-case";
import type { DebugCommand } from "./command";
import { lookingCommands } from "./looking-commands";
import { runningCommands } from "./running-commands";

const SYNTAX_WIDTH = 32;

function helpFor({ names: [name, ...others], operands = "", doc }: DebugCommand): string {
  return `${`${name} ${operands}`.padEnd(SYNTAX_WIDTH)}${doc}${others.length > 0 ? ` (${others[0]})` : ""}`;
}

export const COMMANDS: readonly DebugCommand[] = [
  ...runningCommands,
  ...lookingCommands,
  {
    names: ["HELP", "?", "H"],
    operands: "{command}",
    doc: "Show these commands, or a command's names",
    run(dialogue, operand) {
      if (operand === "") return dialogue.say(...COMMANDS.map(helpFor));
      const { command } = parseCommand(operand);
      dialogue.say(helpFor(command), `Names: ${command.names.join(", ")}`);
    },
  },
];

/** As in QM, a number needs no space before it: S5. */
export function parseCommand(line: string): { command: DebugCommand; operand: string } {
  const [, word = "", rest = ""] = /^\s*(STEP\s+O(?:VER|UT)\b|[A-Z]+|\S?)(.*)/is.exec(line)!;
  const name = upcase(word).replace(/\s+/, " ");
  const command = COMMANDS.find(({ names }) => names.includes(name));
  if (!command) throw new CommandError("Unrecognised command. HELP lists the commands");
  const operand = rest.trim();
  if (operand !== "" && !command.operands) throw new CommandError(`${name} takes nothing after it`);
  return { command, operand };
}
