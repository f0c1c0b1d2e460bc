// Runs a trigger's code, with locals of its own.
import type { GlobalTable } from "../../../store/globals/global-table";
import { Table } from "../../../store/lmdb/tables";
import { fail } from "../../errors/m-error";
import { Routine } from "../../routines/routine";
import { enter, Kind, runFrame } from "../../runtime/calls";
import type { MProcess } from "../../runtime/process";
import { quote, type VariableName } from "../../values/names";
import { compareKeys, type Key, toKey, toTruth } from "../../values/value";
import { type Choice, type Definition, linesOf, type TriggerCommand } from "./definition";

const MAX_NESTING = 127;

/** What the store holds for one global. */
export interface StoredTriggers {
  /** How often they have been changed, and the last number that one was named by. */
  cycle: number;
  numbered: number;
  definitions: Definition[];
}

export const storedTriggers = ({ data }: GlobalTable): Map<string, StoredTriggers> =>
  new Map(
    Array.from(data.scan(Table.GLOBAL_TRIGGERS), ([global, text]) => [
      global,
      JSON.parse(text) as StoredTriggers,
    ]),
  );

/** One update of a node. Each of its triggers sees the value as the one before left it. */
export interface Update {
  readonly name: VariableName;
  readonly command: TriggerCommand;
  readonly data: number;
  readonly old: string;
  value: string;
}

export interface Firing {
  readonly definition: Definition;
  readonly update: Update;
  readonly changedPieces: string;
  readonly level: number;
  readonly transactionLevel: number;
}

export class TriggerContext {
  firing: Firing | undefined = undefined;
  /** $ZTWORMHOLE */
  wormhole = "";
}

export const patternTest =
  (m: MProcess, pattern: string) =>
  (key: Key): boolean =>
    toTruth(m.texts.expressions.get(`${quote(key, m.utf8)}?${pattern}`).run());

function testOf(m: MProcess, choice: Choice): (key: Key) => boolean {
  if ("pattern" in choice) return patternTest(m, choice.pattern);
  const [from, to] = [choice.from, choice.to].map((bound) => bound && toKey(bound));
  return (key) =>
    (from === undefined || compareKeys(from, key) <= 0) && (to === undefined || compareKeys(key, to) <= 0);
}

export class Trigger {
  private readonly tests: ((key: Key) => boolean)[][];
  private routine: Routine | undefined;

  constructor(
    private readonly m: MProcess,
    private readonly definition: Definition,
  ) {
    this.tests = definition.selectors.map(({ choices }) => choices.map((choice) => testOf(m, choice)));
  }

  matches({ keys }: VariableName, command: TriggerCommand): boolean {
    if (keys.length !== this.tests.length || !this.definition.commands.includes(command)) return false;
    return this.tests.every((tests, at) => tests.some((test) => test(keys[at]!)));
  }

  /** Inside a transaction. */
  fire(update: Update): void {
    const { m, definition } = this;
    const changedPieces = this.changedPieces(update);
    if (changedPieces === "" && definition.delimiter !== undefined) return;
    const context = m.state(TriggerContext);
    const outer = context.firing;
    const level = (outer?.level ?? 0) + 1;
    if (level > MAX_NESTING) fail("MAXTRIGNEST");
    const { transaction, lastGlobal, test } = m;
    const transactionLevel = transaction!.level;
    context.firing = { definition, update, changedPieces, level, transactionLevel };
    try {
      this.run(update.name.keys);
    } finally {
      [context.firing, m.lastGlobal, m.test] = [outer, lastGlobal, test];
    }
    if (m.transaction !== transaction || transaction!.level !== transactionLevel)
      fail("TRIGTLVLCHNG", definition.name);
  }

  private run(keys: readonly Key[]): void {
    const { m, definition } = this;
    const { locals, traps } = m;
    this.routine ??= new Routine(
      `${definition.name}#`,
      { lines: linesOf(definition), path: `the trigger ${definition.name}` },
      m.parser,
    );
    const frame = enter(m, Kind.DO, this.routine.lines[0]!);
    const { etrap, ztrap } = traps;
    locals.onRestore(() => Object.assign(traps, { etrap, ztrap }));
    Object.assign(traps, { etrap: m.environment.gtm_trigger_etrap ?? etrap, ztrap: "" });
    locals.hideAllBut([]);
    definition.selectors.forEach(({ variable }, at) => {
      if (variable) locals.symbol(variable).node.value = keys[at]!;
    });
    runFrame(m, frame);
  }

  /** $ZTUPDATE */
  private changedPieces({ command, old, value }: Update): string {
    const { delimiter, pieces } = this.definition;
    if (command !== "S") return "0";
    if (delimiter === undefined) return "";
    const [before, after] = [old.split(delimiter), value.split(delimiter)];
    const changed: number[] = [];
    for (let piece = 1; piece <= Math.max(before.length, after.length); piece++) {
      const isWatched = pieces?.some(([from, to]) => piece >= from && piece <= to) ?? true;
      if (isWatched && (before[piece - 1] ?? "") !== (after[piece - 1] ?? "")) changed.push(piece);
    }
    return changed.join();
  }
}
