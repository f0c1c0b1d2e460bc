// Verbs that change how the terminal behaves.
import { CommandError } from "../../../src/errors/command-error";
import { CLEAR_SCREEN } from "../../../src/session/terminal/codes";
import { flag } from "../../../src/values/value";
import { type Arguments, type Verb, verb } from "../../verb";

/** @param otherwise What it means to give neither ON nor OFF, if that is allowed. */
export function takeSwitch(args: Arguments, otherwise?: boolean): boolean {
  if (args.takeKeyword("ON")) return true;
  if (args.takeKeyword("OFF")) return false;
  if (otherwise === undefined || args.peek()) throw new CommandError("Mode keyword missing or invalid");
  return otherwise;
}

export const modeVerbs: Verb[] = [
  verb({
    name: "HUSH",
    syntax: "HUSH {ON | OFF}",
    doc: "Hides all output to the screen, or shows it again. Alone, it changes from the one to the other. An abort ends it.",
    example: "HUSH OFF",
    run({ session, args }) {
      const { output } = session.terminal;
      output.hushed = takeSwitch(args, !output.hushed);
    },
  }),
  verb({
    name: "ECHO",
    syntax: "ECHO {ON | OFF}",
    doc: "Says whether replies are shown as they are typed. Alone, it changes from the one to the other.",
    example: "ECHO ON",
    run({ session: { terminal }, args }) {
      terminal.echo = takeSwitch(args, !terminal.echo);
    },
  }),
  verb({
    name: "BELL",
    syntax: "BELL ON | OFF",
    doc: "Says whether @SYS.BELL and a full input field sound the terminal's bell.",
    example: "BELL OFF",
    run: ({ session, args }) => flag((session.terminal.bell = takeSwitch(args))),
  }),
  verb({
    name: "BREAK",
    syntax: "BREAK ON | OFF | CLEAR | COUNT",
    doc: "BREAK OFF holds back the break key until a matching BREAK ON. CLEAR forgets a break that is being held back, and COUNT shows how many BREAK OFFs are in force.",
    example: "BREAK COUNT",
    run({ session: { terminal }, args }) {
      const { breakKey } = terminal;
      const count = () => breakKey.inhibits + breakKey.commandInhibits;
      if (args.takeKeyword("CLEAR")) breakKey.pending = false;
      else if (args.takeKeyword("COUNT")) terminal.writeLine(`Break count is ${count()}`);
      else if (!takeSwitch(args)) breakKey.commandInhibits++;
      else if (breakKey.commandInhibits > 0) breakKey.commandInhibits--;
      else if (breakKey.inhibits > 0) breakKey.inhibits--;
      return count();
    },
  }),
  verb({
    name: "CS",
    aliases: ["CLR"],
    syntax: "CS",
    doc: "Clears the screen.",
    example: "CS",
    run({ session: { terminal } }) {
      if (terminal.interactive) terminal.write(CLEAR_SCREEN);
      terminal.display.noteReply(true);
    },
  }),
  verb({
    name: "CLEAR.INPUT",
    aliases: ["CLEARINPUT"],
    syntax: "CLEAR.INPUT",
    doc: "Discards what has been typed ahead on a terminal.",
    example: "CLEAR.INPUT",
    run: ({ session }) => session.terminal.keyboard.clear(),
  }),
  verb({
    name: "AUTOLOGOUT",
    syntax: "AUTOLOGOUT {minutes}",
    doc: "Ends the session if it waits so long for input. Zero means never. Alone, it shows the setting.",
    example: "AUTOLOGOUT 30",
    run({ session: { terminal }, args }) {
      const minutes = args.takeNumber();
      args.expectEnd();
      const { keyboard } = terminal;
      if (minutes !== undefined) keyboard.idleMinutes = Math.max(minutes, 0);
      else if (keyboard.idleMinutes === 0) terminal.writeLine("Autologout is disabled");
      else terminal.writeLine(`Autologout period set to ${keyboard.idleMinutes} minute(s)`);
    },
  }),
];
