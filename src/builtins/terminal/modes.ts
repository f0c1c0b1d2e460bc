// Statements that change how the terminal behaves.
import { flag } from "../../values/value";
import { builtin, statement } from "../declare";

export const modes = [
  statement({
    name: "HUSH",
    syntax: "HUSH ON | OFF | expression {SETTING variable}",
    params: ["on: bool", "previous?: variable"],
    doc: "Hides all output to the screen, or shows it again. SETTING and STATUS() give the state before.",
    examples: [['HUSH ON\nCRT "unseen"\nHUSH OFF\nCRT "seen"', "seen"]],
    run(session, on, previous) {
      const { output } = session.terminal;
      session.status = flag(output.hushed);
      previous?.set(session.status);
      output.hushed = on;
    },
  }),
  statement({
    name: "ECHO",
    syntax: "ECHO ON | OFF | expression",
    params: ["on: bool"],
    doc: "Says whether replies to INPUT are shown as they are typed.",
    examples: [['PROMPT ""\nECHO OFF\nDATA "secret"\nINPUT X\nECHO ON\nCRT LEN(X)', "6"]],
    run({ terminal }, on) {
      terminal.echo = on;
    },
  }),
  statement({
    name: "BREAK",
    syntax: "BREAK {KEY} ON | OFF | CLEAR | expression",
    params: ["clear: bool", "on: bool"],
    doc: "BREAK OFF holds back the break key until a matching BREAK ON, or the end of the command. CLEAR forgets a break that is being held back.",
    examples: [['BREAK OFF\nCRT "safe"\nBREAK ON', "safe"]],
    run({ terminal }, clear, on) {
      const { breakKey, keyboard } = terminal;
      // A break pressed just now belongs to the state that is ending.
      if (keyboard.takeBreak()) breakKey.press();
      if (clear) breakKey.pending = false;
      else breakKey.inhibits = Math.max(breakKey.inhibits + (on ? -1 : 1), 0);
      breakKey.act();
    },
  }),
  statement({
    name: "SET.BREAK.HANDLER",
    syntax: "SET.BREAK.HANDLER name",
    params: ["name: text"],
    doc: "Until this program returns, the break key calls a catalogued subroutine with no arguments instead of aborting. The program goes on when that returns.",
    examples: [['SET.BREAK.HANDLER "TIDY.UP"\nCRT "working"', "working"]],
    run({ terminal: { breakKey }, vm }, name) {
      const outer = breakKey.handler;
      breakKey.handler = () => vm.call(name);
      vm.onReturn(() => (breakKey.handler = outer));
    },
  }),
  statement({
    name: "REMOVE.BREAK.HANDLER",
    syntax: "REMOVE.BREAK.HANDLER",
    params: [],
    doc: "Makes the break key abort again, after SET.BREAK.HANDLER.",
    examples: [['REMOVE.BREAK.HANDLER\nCRT "working"', "working"]],
    run({ terminal }) {
      terminal.breakKey.handler = undefined;
    },
  }),
  builtin({
    name: "BREAK.COUNT",
    params: [],
    returns: "number",
    doc: "How many BREAK OFFs have yet to be undone.",
    examples: [["BREAK OFF\nBREAK OFF\nBREAK ON\nCRT BREAK.COUNT()", "1"]],
    run: ({ terminal: { breakKey } }) => breakKey.inhibits + breakKey.commandInhibits,
  }),
];
