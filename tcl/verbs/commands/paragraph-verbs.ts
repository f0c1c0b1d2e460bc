// The verbs that paragraphs are made of.
import { CommandError } from "../../../src/errors/command-error";
import { callFunction } from "../../../src/session/commands/command-state";
import { secondsToSleep, sleep } from "../../../src/session/terminal/waiting";
import { abortWith, EndParagraph, Jump, Substitute, TclState } from "../../flow";
import { type Verb, verb } from "../../verb";
import { splitVerb } from "../../words";
import { takeCondition } from "./condition";

export const paragraphVerbs: Verb[] = [
  verb({
    name: "DISPLAY",
    syntax: "DISPLAY {@(column,row)}{text}{:}",
    doc: "Shows text as it was typed, at a position on the screen if one is given. A colon at the end holds back the new line.",
    example: "DISPLAY Month end is complete",
    run({ session, args }) {
      const { terminal } = session;
      const [, column, row, text = ""] = /^[ \t]?(?:@\((\d+), *(\d+)\))?(.*)/s.exec(
        splitVerb(args.sentence)[1],
      )!;
      if (column !== undefined) terminal.write(`${callFunction(session, "@", Number(column), Number(row))}`);
      if (text.endsWith(":")) terminal.write(text.slice(0, -1));
      else terminal.writeLine(text);
    },
  }),
  verb({
    name: "IF",
    syntax: "IF test {AND | OR test}... THEN sentence",
    doc:
      "Runs a sentence if a condition holds. A test is `value operator {NO.CASE} value`, " +
      "`value IN {NO.CASE} value, value...`, `EXISTS {DICT} file id`, or one of the last two with NOT.IN or " +
      "NOT.EXISTS. A value is a word, a quoted string or an @-variable. The operators " +
      "are = # < <= > >= LIKE UNLIKE SAID and their synonyms. AND and OR apply from left to right.",
    example: "IF @SYSTEM.RETURN.CODE = 0 THEN STOP",
    keepsReturnCode: true,
    run({ session, args }) {
      if (takeCondition(session, args)) throw new Substitute(args.rest());
    },
  }),
  verb({
    name: "GO",
    syntax: "GO label",
    doc: "Skips forward in a paragraph to the line that starts with the label and a colon.",
    example: "GO FINISH",
    run({ args }) {
      throw new Jump(args.require("a label name").replace(/:$/, ""));
    },
  }),
  verb({
    name: "STOP",
    syntax: "STOP",
    doc: "Ends the current paragraph. Whatever ran it goes on.",
    example: "IF @SELECTED = 0 THEN STOP",
    run() {
      throw new EndParagraph();
    },
  }),
  verb({
    name: "ABORT",
    syntax: "ABORT {text}",
    doc: "Shows the text and ends every paragraph, PROC, menu and program, up to the prompt or an EXECUTE that traps aborts.",
    example: "ABORT The ledger does not balance",
    run({ session, args }) {
      throw abortWith(session, args.rest());
    },
  }),
  verb({
    name: "CLEAR.ABORT",
    syntax: "CLEAR.ABORT",
    doc: "Resets @ABORT.CODE. In ON.ABORT it lets a further abort run that paragraph again, as an application that restarts itself needs.",
    example: "CLEAR.ABORT",
    keepsReturnCode: true,
    run({ session }) {
      session.vm.at("@ABORT.CODE").set(0);
      session.state(TclState).recovering = false;
    },
  }),
  verb({
    name: "CLEAR.DATA",
    aliases: ["CLEARDATA"],
    syntax: "CLEAR.DATA",
    doc: "Discards the replies that DATA has stacked.",
    example: "CLEAR.DATA",
    keepsReturnCode: true,
    run({ session }) {
      session.terminal.data.length = 0;
    },
  }),
  verb({
    name: "CLEAR.PROMPTS",
    aliases: ["CLEARPROMPTS"],
    syntax: "CLEAR.PROMPTS",
    doc: "Forgets the replies to inline prompts, so that each is asked again.",
    example: "CLEAR.PROMPTS",
    keepsReturnCode: true,
    run({ session }) {
      session.state(TclState).replies.clear();
    },
  }),
  verb({
    name: "SLEEP",
    syntax: "SLEEP {seconds | hh:mm{:ss}}",
    doc: "Waits for some seconds, one by default, or until a time of day.",
    example: "SLEEP 1",
    run({ session, args }) {
      const seconds = secondsToSleep(session, args.rest() || "1");
      if (seconds === undefined) throw new CommandError("Invalid sleep time");
      sleep(session, 1000 * seconds);
    },
  }),
];
