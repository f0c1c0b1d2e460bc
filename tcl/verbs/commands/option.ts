import { CommandError } from "../../../src/errors/command-error";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { isOptionName, type OptionName, OPTIONS } from "../../../src/values/options";
import { verb } from "../../verb";
import { hint } from "../../vocabulary";

const GROUPS: Readonly<Record<string, readonly OptionName[]>> = {
  PICK: [
    "ASSOC.UNASSOC.MV",
    "PICK.BREAKPOINT",
    "PICK.BREAKPOINT.U",
    "PICK.EXPLODE",
    "PICK.GRAND.TOTAL",
    "PICK.NULL",
    "PICK.WILDCARD",
    "QUALIFIED.DISPLAY",
    "WITH.IMPLIES.OR",
  ],
  "QMBASIC.WARNINGS": ["DIV.ZERO.WARNING", "NON.NUMERIC.WARNING", "UNASS.WARNING"],
};

const NAME_WIDTH = 19;

const stateOf = ({ options }: Session, name: OptionName): string => (options.has(name) ? "On" : "Off");

function listOptions(session: Session): void {
  for (const name of Object.keys(OPTIONS).filter(isOptionName)) {
    session.terminal.writeLine(
      `${name.padEnd(NAME_WIDTH)}: ${stateOf(session, name).padEnd(6)}${OPTIONS[name]}`,
    );
  }
}

export const option = verb({
  name: "OPTION",
  syntax: "OPTION {name {ON | OFF | DISPLAY} | PICK | QMBASIC.WARNINGS | ALL OFF}",
  doc:
    "Switches a behaviour on or off for the rest of the session. On its own it lists the options. PICK sets " +
    "those that make queries behave as in Pick, and QMBASIC.WARNINGS those that turn run-time errors into warnings.",
  example: "OPTION PICK.WILDCARD ON",
  run({ session, args }) {
    const { options } = session;
    if (!args.peek()) return listOptions(session);
    const name = upcase(args.require("an option name"));
    const setting = ["ON", "OFF", "DISPLAY"].find((keyword) => args.takeKeyword(keyword));
    if (name === "ALL") {
      if (setting !== "OFF") throw new CommandError("The ALL keyword can only be used with OFF");
      return options.clear();
    }
    const members = isOptionName(name) ? [name] : GROUPS[name];
    if (GROUPS[name] && setting) throw new CommandError("This option cannot take a qualifying keyword");
    if (!members) {
      throw new CommandError(`Option name not recognised${hint(session, name, () => Object.keys(OPTIONS))}`);
    }
    if (!setting && args.peek()) throw new CommandError("Expected ON, OFF or DISPLAY after option name");
    for (const member of members) {
      if (setting === "DISPLAY") session.terminal.writeLine(`${member}: ${stateOf(session, member)}`);
      else if (setting === "OFF") options.delete(member);
      else options.add(member);
    }
  },
});
