import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { helpNames, helpOn, whereTheManualIs } from "../../help";
import { verb } from "../../verb";
import { hint, wasTyped } from "../../vocabulary";

export const help = verb({
  name: "HELP",
  syntax: "HELP {name | VERBS | QMBASIC | STACK}",
  doc: "Explains a verb, or a QMBasic statement, function or @-variable. On its own it gives an overview.",
  example: "HELP OCONV",
  run({ session, args }) {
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
