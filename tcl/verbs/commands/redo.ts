import { CommandError } from "../../../src/errors/command-error";
import { sleep } from "../../../src/session/terminal/waiting";
import { verb } from "../../verb";

export const redo = verb({
  name: "REDO",
  syntax: "REDO {TIMES count} {EVERY seconds} command",
  doc: "Runs a command again and again, by default every second until the break key is pressed.",
  example: "REDO TIMES 2 EVERY 0.1 LIST.READU",
  keepsReturnCode: true,
  run({ session, args }) {
    const numberAfter = (keyword: string): number | undefined => {
      if (!args.takeKeyword(keyword)) return undefined;
      const number = args.takeNumber() ?? -1;
      if (number < 0) throw new CommandError(`${keyword} needs a number that is not negative`);
      return number;
    };
    const [first, seconds = 1, times = first ?? Infinity] = ["TIMES", "EVERY", "TIMES"].map(numberAfter);
    const command = args.rest();
    if (command === "") throw new CommandError("Command required");
    for (let done = 0; done < times; done++) {
      if (done > 0) sleep(session, seconds * 1000);
      session.commands.execute(command);
    }
  },
});
