import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { atCell, type Builtin, builtin, statement } from "../declare";
import { withFile } from "../files/examples";

const WRITE_X = ["RECORDLOCKU F, 'X'", "WRITE 'new' TO F, 'X'"];
const SHOW_X = "READ R FROM F, 'X' THEN CRT R ELSE CRT 'not written'";

const inBlock = (...ending: string[]): string =>
  withFile("BEGIN TRANSACTION", ...WRITE_X, ...ending, "END TRANSACTION", SHOW_X);

const started = (ending: string): string =>
  withFile("TRANSACTION START ELSE STOP", ...WRITE_X, ending, SHOW_X);

function commitOrElse(session: Session, toParent: boolean): boolean {
  const { transactions } = session.store;
  session.status = transactions.level === 0 ? Status.TXN : 0;
  if (session.status !== 0) return false;
  try {
    transactions.commit({ toParent });
    return true;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    session.status = error.status;
    session.osError = error.osError;
    return false;
  }
}

export const transactions: Builtin[] = [
  statement({
    name: "BEGIN TRANSACTION",
    syntax: "BEGIN TRANSACTION ... {COMMIT | ROLLBACK} ... END TRANSACTION",
    doc:
      "Starts a block whose writes and deletes are all stored by COMMIT, or none of them. Each needs an update " +
      "lock, and locks taken in the block are held to its end. Reaching END TRANSACTION rolls back.",
    examples: [[inBlock(), "not written"]],
    params: [],
    run: ({ store }) => store.transactions.begin(),
  }),
  statement({
    name: "COMMIT",
    syntax: "COMMIT",
    doc:
      "Stores the changes of the innermost transaction and goes on after its END TRANSACTION. Under $MODE " +
      "NON.DURABLE.TXN an inner transaction passes its changes to the outer one instead.",
    examples: [[inBlock("COMMIT"), "new"]],
    params: ["NON.DURABLE.TXN: mode"],
    run: ({ store }, toParent) => store.transactions.commit({ toParent }),
  }),
  statement({
    name: "ROLLBACK",
    syntax: "ROLLBACK",
    doc: "Discards the changes of the innermost transaction and goes on after its END TRANSACTION.",
    examples: [[inBlock("ROLLBACK"), "not written"]],
    params: [],
    run: ({ store }) => store.transactions.rollback(),
  }),
  statement({
    name: "TRANSACTION START",
    syntax: "TRANSACTION START {THEN ...} {ELSE ...}",
    doc: "Starts a transaction that is not a block, so that another subroutine can end it.",
    examples: [["TRANSACTION START THEN CRT @TRANSACTION.LEVEL\nTRANSACTION ABORT", "1"]],
    params: [],
    run({ store }) {
      store.transactions.begin();
      return true;
    },
  }),
  statement({
    name: "TRANSACTION COMMIT",
    syntax: "TRANSACTION COMMIT {THEN ...} {ELSE ...}",
    doc: "As COMMIT, but goes on with the next statement. ELSE is taken if there is no transaction or it is refused.",
    examples: [[started("TRANSACTION COMMIT ELSE STOP"), "new"]],
    params: ["NON.DURABLE.TXN: mode", "ELSE: clause"],
    run(session, toParent, hasElse) {
      if (hasElse || session.store.transactions.level === 0) return commitOrElse(session, toParent);
      session.store.transactions.commit({ toParent });
      return true;
    },
  }),
  statement({
    name: "TRANSACTION ABORT",
    syntax: "TRANSACTION ABORT",
    doc: "As ROLLBACK, but goes on with the next statement.",
    examples: [[started("TRANSACTION ABORT"), "not written"]],
    params: [],
    run: ({ store }) => store.transactions.rollback(),
  }),
  builtin({
    name: "@TRANSACTION.ID",
    doc: "A number that this session has not used for any other transaction, or 0 outside a transaction.",
    examples: [["@TRANSACTION.ID", "0"]],
    params: [],
    returns: "number",
    run: ({ store }) => store.transactions.id,
  }),
  builtin({
    name: "@TRANSACTION.LEVEL",
    doc: "How many transactions are open, one inside another.",
    examples: [["@TRANSACTION.LEVEL", "0"]],
    params: [],
    returns: "number",
    run: ({ store }) => store.transactions.level,
  }),
  atCell({
    name: "@TRIGGER.RETURN.CODE",
    doc: "A trigger sets this to anything but zero to refuse a change. The ON ERROR clause can then read it.",
    examples: [["@TRIGGER.RETURN.CODE", "0"]],
    writable: true,
    initial: 0,
  }),
];
