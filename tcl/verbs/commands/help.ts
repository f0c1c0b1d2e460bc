import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { verb } from "../../verb";
import { hint, wasTyped } from "../../vocabulary";

export const help = verb({
  name: "HELP",
  syntax:
    "HELP {name | {SEARCH} words | VERBS | QMBASIC | STACK}\nHELP KEYWORDS | CONVERSIONS | DIRECTIVES | VARIABLES | TOPICS",
  doc: "Explains a verb, a QMBasic statement, function, directive or @-variable, a query keyword or a conversion code. Given other words, or SEARCH, it lists whatever mentions them. On its own it gives an overview.",
  example: "HELP OCONV",
  run({ session, args }) {
    const { helpNames, helpOn, whereTheManualIs } = require("../../help") as typeof import("../../help");
    const subject = args.rest();
    const lines = helpOn(session, subject);
    if (lines.length === 0) {
      const suggestion = hint(session, subject, () => helpNames(session));
      const manual = wasTyped(session) ? `\n${whereTheManualIs()}` : "";
      throw new CommandError(`There is no help on ${subject}${suggestion}${manual}`, Status.NOT_FOUND);
    }
    for (const line of lines) session.terminal.writeLine(line);
  },
});
