import { CommandError } from "../../../src/errors/command-error";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { verb } from "../../verb";
import { hint } from "../../vocabulary";

const OPTIONS: Readonly<Record<string, string>> = {
  "AMPM.UPCASE": "Time conversions give AM and PM in upper case",
  "ASSOC.UNASSOC.MV": "Queries treat unassociated fields as one association",
  "CHAIN.KEEP.COMMON": "CHAIN keeps unnamed common",
  "CRDB.UPCASE": "Number conversions give CR and DB in upper case",
  "CREATE.FILE.UPCASE": "Accepted for QM's sake; pathnames keep their case",
  "DEBUG.REBIND.KEYS": "Accepted for QM's sake; changes nothing",
  "DIV.ZERO.WARNING": "Division by zero gives a warning and zero",
  "DUMP.ON.ERROR": "A run-time error writes a process dump",
  "ED.NO.QUERY.FD": "ED deletes a record without asking",
  INHERIT: "A phantom starts with these options",
  "LOCK.BEEP": "Accepted for QM's sake; changes nothing",
  "NO.DATE.WRAPPING": "A day past the end of its month is an error",
  "NO.SEL.LIST.QUERY": "Verbs use an active select list without asking",
  "NO.USER.ABORTS": "A at the page prompt quits instead of aborting",
  "NON.NUMERIC.WARNING": "Text used as a number gives a warning and zero",
  "PICK.BREAKPOINT": "BREAK.ON and BREAK.SUP take Pick's word order",
  "PICK.BREAKPOINT.U": "The U option of a breakpoint underlines as in Pick",
  "PICK.EXPLODE": "BY.EXP repeats a lone value as in Pick",
  "PICK.GRAND.TOTAL": "GRAND.TOTAL text shares the line of the totals",
  "PICK.IMPLIED.EQ": "A field followed by a value means EQ",
  "PICK.NULL": "ML, MR and FMT() leave a null string null",
  "PICK.WILDCARD": "Queries take [ ] and ^ as wildcards",
  "PROC.A": "A(n,m) in a PROC copies across parameters",
  "QUALIFIED.DISPLAY": "A displayed field may be followed by a condition",
  "QUERY.NO.CASE": "Queries compare without regard to case",
  "QUERY.PRIORITY.AND": "In queries AND binds tighter than OR",
  "RUN.NO.PAGE": "RUN starts programs without pauses between pages",
  "SELECT.KEEP.CASE": "Accepted for QM's sake; ids always keep their case",
  "SHOW.STACK.ON.ERROR": "Accepted for QM's sake; errors always show the stack",
  "SPACE.MCT": "MCT starts a word only after a space",
  "SUPPRESS.ABORT.MSG": "ABORT does not name its program and line",
  "UNASS.WARNING": "An unassigned variable gives a warning and a null string",
  "WITH.IMPLIES.OR": "Several WITH clauses are alternatives",
};

const GROUPS: Readonly<Record<string, string>> = {
  PICK:
    "ASSOC.UNASSOC.MV PICK.BREAKPOINT PICK.BREAKPOINT.U PICK.EXPLODE PICK.GRAND.TOTAL PICK.NULL " +
    "PICK.WILDCARD QUALIFIED.DISPLAY WITH.IMPLIES.OR",
  "QMBASIC.WARNINGS": "DIV.ZERO.WARNING NON.NUMERIC.WARNING UNASS.WARNING",
};

const NAME_WIDTH = 19;

const stateOf = ({ options }: Session, name: string): string => (options.has(name) ? "On" : "Off");

function listOptions(session: Session): void {
  for (const [name, meaning] of Object.entries(OPTIONS)) {
    session.terminal.writeLine(`${name.padEnd(NAME_WIDTH)}: ${stateOf(session, name).padEnd(6)}${meaning}`);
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
    if (GROUPS[name] && setting) throw new CommandError("This option cannot take a qualifying keyword");
    if (!GROUPS[name] && !OPTIONS[name]) {
      throw new CommandError(`Option name not recognised${hint(session, name, () => Object.keys(OPTIONS))}`);
    }
    if (!setting && args.peek()) throw new CommandError("Expected ON, OFF or DISPLAY after option name");
    if (setting === "DISPLAY") session.terminal.writeLine(`${name}: ${stateOf(session, name)}`);
    else if (setting === "OFF") options.delete(name);
    else for (const member of (GROUPS[name] ?? name).split(" ")) options.add(member);
  },
});
