// TSTART, TCOMMIT, TROLLBACK and TRESTART
import { command, type Topic } from "../compiler/declarations";
import { compileSymbol } from "../compiler/variables";
import type { Code } from "../engine/code";
import { call, list, NOTHING } from "../engine/operation";
import { fail } from "../errors/m-error";
import { type Flow, Resume } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import type { LocalSymbol } from "../variables/locals";
import type { Node } from "../variables/node";
import { copyOf } from "../variables/tree";
import { MemoryGlobals } from "./memory-globals";

class Transactions {
  /** The globals as each TSTART found them. */
  readonly snapshots: Node[] = [];
  restarts = 0;
  restart: Resume | undefined;
}

function rollBack(m: MProcess, level = 0): void {
  const { snapshots } = m.state(Transactions);
  if (snapshots.length === 0) fail("TLVLZERO");
  const [snapshot] = snapshots.splice(level);
  if (snapshot && m.globals instanceof MemoryGlobals) m.globals.root = snapshot;
}

function start(m: MProcess, restored: LocalSymbol[] | undefined, rest: Code<Flow>): Flow {
  const state = m.state(Transactions);
  const { frame, test } = m;
  const { line } = frame;
  const begin = (): Flow => {
    if (m.globals instanceof MemoryGlobals) state.snapshots.push(copyOf(m.globals.root));
    return rest.run();
  };
  if (state.snapshots.length > 0) return begin();
  const saved = (restored ?? m.locals.all()).map(({ node }) => [node, copyOf(node)] as const);
  state.restarts = 0;
  state.restart = new Resume(frame.level, () => {
    rollBack(m);
    for (const [node, copy] of saved) Object.assign(node, copyOf(copy));
    state.restarts++;
    m.test = test;
    frame.line = line;
    return begin();
  });
  return begin();
}

function commit(m: MProcess): void {
  if (!m.state(Transactions).snapshots.pop()) fail("TLVLZERO");
}

function restart(m: MProcess): void {
  const state = m.state(Transactions);
  if (state.snapshots.length === 0) fail("TLVLZERO");
  throw state.restart;
}

export const transactionTopic: Topic = {
  title: "Transactions",
  commands: [
    command({
      name: "TSTART",
      short: ["TS"],
      syntax: "TSTART {*|(names)}{:(parameters)}",
      doc: "Starts a transaction. A restart puts back the locals that are named.",
      argument: "Transaction",
      single: "SPOREOL",
      withRest(c, argument, rest) {
        const restored = argument?.restored ?? [];
        return call(
          start,
          c.m,
          restored === "*" ? NOTHING : list(restored.map((name) => compileSymbol(c, name))),
          rest,
        );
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
      doc: "Undoes the transactions above the level, or all of them.",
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
      get: (m) => m.state(Transactions).snapshots.length,
    },
    {
      name: "TRESTART",
      short: ["TR"],
      doc: "How often the transaction has restarted.",
      get: (m) => m.state(Transactions).restarts,
    },
  ],
};
