// Running commands from a program.
import { Abort, Chain } from "../../errors/errors";
import { CommandState } from "../../session/commands/command-state";
import { SelectList } from "../../session/lists/select-list";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { FM, splitOn } from "../../values/marks";
import type { Value } from "../../values/value";
import { type Builtin, statement } from "../declare";

/** The variable is set even if the command aborts. An abort that goes further is still explained to the user. */
function captured<T>({ terminal }: Session, target: Cell, action: () => T): T {
  const endCapture = terminal.capture();
  let result: T;
  try {
    result = action();
  } catch (error) {
    target.set(endCapture());
    if (error instanceof Abort && error.message !== "") terminal.error(error.message);
    throw error;
  }
  target.set(endCapture());
  return result;
}

const entriesOf = ({ vm }: Session, list: Value): string[] =>
  list instanceof SelectList ? list.take() : splitOn(vm.text(list), FM);

export const executing: Builtin[] = [
  statement({
    name: "EXECUTE",
    aliases: ["PERFORM"],
    syntax:
      "EXECUTE command {CAPTURING var} {SETTING | RETURNING var} {PASSLIST {list}} {RTNLIST {var}}\n" +
      "  {STACKLIST} {TRAPPING ABORTS} {CURRENT.LEVEL}",
    params: [
      "command: text",
      "capturing?: variable",
      "setting?: variable",
      "trappingAborts: bool",
      "currentLevel: bool",
      "stackList: bool",
      "passList: bool",
      "list?: value",
      "returnList: bool",
      "returnTo?: variable",
      "EXECUTE.CLEARLIST: mode",
    ],
    doc:
      "Runs TCL commands, one to a field, and then goes on. CAPTURING collects their output, a line to a field, " +
      "and SETTING gets @SYSTEM.RETURN.CODE. PASSLIST makes a list the command's list 0, RTNLIST moves list 0 " +
      "to a variable afterwards, and STACKLIST hides list 0 from the command and then restores it. With " +
      "TRAPPING ABORTS an abort comes back to this program, with @ABORT.CODE set.",
    examples: [['EXECUTE "DISPLAY a" : @FM : "DISPLAY b" CAPTURING OUT\nCRT OUT<2>', "b"]],
    run(
      session,
      command,
      capturing,
      setting,
      trappingAborts,
      currentLevel,
      stack,
      pass,
      list,
      _,
      returnTo,
      clear,
    ) {
      const { lists, commands } = session;
      const stacked = stack ? lists.take(0) : undefined;
      if (list !== undefined) lists.set(0, entriesOf(session, list));
      else if (clear && !pass) lists.clear(0);
      const run = () => commands.execute(command, { trappingAborts, currentLevel });
      const code = capturing ? captured(session, capturing, run) : run();
      setting?.set(code);
      returnTo?.set(new SelectList(lists.take(0)));
      if (stacked) lists.set(0, stacked);
    },
  }),
  statement({
    name: "CHAIN",
    syntax: "CHAIN command",
    params: ["command: text"],
    doc:
      "Abandons the program and its callers, and runs a command in their place. Unnamed common is lost, " +
      "unless OPTION CHAIN.KEEP.COMMON is set.",
    examples: [['CHAIN "DISPLAY next"\nCRT "not reached"', "next"]],
    run(_, command) {
      throw new Chain(command);
    },
  }),
  statement({
    name: "PROCREAD",
    syntax: "PROCREAD var THEN ... ELSE ...",
    params: ["target: variable"],
    doc: "Gets the primary input buffer of the PROC that ran the program. Takes ELSE if there is no PROC.",
    examples: [['PROCREAD BUFFER THEN CRT BUFFER ELSE CRT "no PROC"', "no PROC"]],
    run(session, target) {
      const { proc } = session.state(CommandState);
      target.set(proc?.primaryInput ?? "");
      return proc !== undefined;
    },
  }),
  statement({
    name: "PROCWRITE",
    syntax: "PROCWRITE text",
    params: ["text: text"],
    doc: "Replaces the primary input buffer of the PROC that ran the program, if there is one.",
    examples: [['PROCWRITE "one two"\nCRT "done"', "done"]],
    run(session, text) {
      const { proc } = session.state(CommandState);
      if (proc) proc.primaryInput = text;
    },
  }),
];
