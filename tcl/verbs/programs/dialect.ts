import { dialectNamed, notADialect } from "../../../src/bytecode/dialects";
import { CommandError } from "../../../src/errors/command-error";
import { defaultDialect, setAccountDialect } from "../../../src/session/accounts/account-dialect";
import { verb } from "../../verb";

export const dialect = verb({
  name: "DIALECT",
  syntax: "DIALECT {QM | D3 | UNIVERSE | UNIDATA | JBASE}",
  doc:
    "Sets or shows the account's dialect: that of its commands, and of the programs that name none with " +
    "$DIALECT. A program keeps the dialect that it was compiled in.",
  example: "DIALECT UNIVERSE",
  run({ session, args }) {
    const word = args.next()?.text;
    args.expectEnd();
    if (word === undefined) return session.terminal.writeLine(defaultDialect(session));
    const name = dialectNamed(word);
    if (!name) throw new CommandError(notADialect(word));
    setAccountDialect(session, name);
  },
});
