// TSTART, TCOMMIT, TROLLBACK and TRESTART
import { command, type Topic } from "../compiler/declarations";
import { compileParameters, type Setting } from "../compiler/parameters";
import { compileSymbol } from "../compiler/variables";
import type { Code } from "../engine/code";
import { call, list, NOTHING } from "../engine/operation";
import { fail } from "../errors/m-error";
import { type Frame, Kind } from "../runtime/calls";
import type { Flow } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import { toInteger, toText } from "../values/value";
import { type Restored, Transaction, TransactionSettings } from "./transaction";
import { TriggerContext } from "./triggers/firing";

const PARAMETER = /^(S|SERIAL|T|TRANSACTIONID)$/;

const current = (m: MProcess): Transaction => m.transaction ?? fail("TLVLZERO");

function guard(m: MProcess, frame: Frame): void {
  const { guarded } = m.state(TransactionSettings);
  if (guarded.has(frame)) return;
  guarded.add(frame);
  m.locals.onRestore(() => {
    guarded.delete(frame);
    m.transaction?.abandon(frame);
  });
}

function start(m: MProcess, restored: Restored, settings: Setting[], rest: Code<Flow>): Flow {
  const { frame } = m;
  for (const { name } of settings) if (!PARAMETER.test(name)) fail("TSTRTPARM", name);
  guard(m, frame);
  if (m.transaction) {
    m.transaction.nest(restored);
    return rest.run();
  }
  const transaction = new Transaction(m, restored, () => rest.run());
  if (frame.line.routine !== undefined || frame.kind !== Kind.DO) return transaction.run();
  try {
    return transaction.run();
  } finally {
    if (transaction.level > 0) transaction.leaveLine();
  }
}

function commit(m: MProcess): void {
  const transaction = current(m);
  if (transaction.level <= (m.state(TriggerContext).firing?.transactionLevel ?? 0)) fail("TRIGTCOMMIT");
  transaction.commit();
}

function rollBack(m: MProcess, wanted = 0): void {
  const transaction = current(m);
  const level = wanted < 0 ? transaction.level + wanted : wanted;
  if (level < 0 || level > transaction.level) fail("INVROLLBKLVL", `${wanted}`);
  transaction.rollBack(level);
}

const restart = (m: MProcess): void => current(m).restart();

export const transactionTopic: Topic = {
  title: "Transactions",
  commands: [
    command({
      name: "TSTART",
      short: ["TS"],
      syntax: "TSTART {*|(names)}{:(parameters)}",
      doc: "Starts a transaction. A restart puts back the locals that are named. With no list, it cannot restart.",
      examples: [["TSTART () SET ^a=1 TROLLBACK  WRITE $DATA(^a)", "0"]],
      argument: "Transaction",
      single: "SPOREOL",
      withRest(c, argument, rest) {
        const { restored, parameters = [] } = argument ?? {};
        const symbols = Array.isArray(restored)
          ? list(restored.map((name) => compileSymbol(c, name)))
          : restored;
        return call(start, c.m, symbols ?? NOTHING, compileParameters(c, parameters), rest);
      },
    }),
    command({
      name: "TCOMMIT",
      short: ["TC"],
      syntax: "TCOMMIT",
      doc: "Ends a transaction, and keeps its changes.",
      bare: (c) => call(commit, c.m),
    }),
    command({
      name: "TROLLBACK",
      short: ["TRO"],
      syntax: "TROLLBACK {level}",
      doc: "Undoes the transactions above the level, or all of them. A negative level counts from the innermost.",
      argument: "Expression",
      bare: (c) => call(rollBack, c.m),
      compile: (c, level) => call(rollBack, c.m, c.integer(level)),
    }),
    command({
      name: "TRESTART",
      short: ["TRE"],
      syntax: "TRESTART",
      doc: "Undoes the transaction, and goes back to its TSTART.",
      bare: (c) => call(restart, c.m),
    }),
  ],
  specialVariables: [
    {
      name: "TLEVEL",
      short: ["TL"],
      doc: "How many transactions are open.",
      get: (m) => m.transaction?.level ?? 0,
    },
    {
      name: "TRESTART",
      short: ["TR"],
      doc: "How often the transaction has restarted.",
      get: (m) => m.transaction?.restarts ?? 0,
    },
    {
      name: "ZMAXTPTIME",
      short: ["ZMAXTPTI"],
      doc: "The seconds after which a transaction fails with TPTIMEOUT. 0 is no limit.",
      get: (m) => m.state(TransactionSettings).maxSeconds,
      set: (m, value) => void (m.state(TransactionSettings).maxSeconds = Math.max(toInteger(value), 0)),
    },
    {
      name: "ZGBLDIR",
      short: ["ZG"],
      doc: "The account whose globals are used. Set it to a name or a path, or to a null string for the session's own.",
      get: (m) => m.globals.directory,
      set: (m, value) => void (m.globals.directory = toText(value)),
      hide({ globals, session }) {
        const { directory } = globals;
        const isOwn = globals.accountOf(undefined).table === session.store.globals(session.account.directory);
        return () => void (globals.directory = isOwn ? "" : directory);
      },
    },
  ],
};
