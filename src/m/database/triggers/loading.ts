// Adds, removes and lists triggers. A file of definitions is applied whole, or not at all.
import type { GlobalTable } from "../../../store/globals/global-table";
import { Table } from "../../../store/lmdb/tables";
import { MError } from "../../errors/m-error";
import { outline } from "../../routines/outline";
import type { MProcess } from "../../runtime/process";
import {
  COMMANDS,
  type Definition,
  DefinitionError,
  formatDefinition,
  linesOf,
  parseDefinition,
} from "./definition";
import { patternTest, type StoredTriggers, storedTriggers } from "./firing";

export interface Outcome {
  succeeded: boolean;
  report: string[];
}

type Effect = "added" | "deleted" | "modified";

/** Two definitions with the same signature are one trigger. */
const signatureOf = ({ selectors, code, delimiter, inBytes, pieces }: Definition): string =>
  JSON.stringify([selectors, code, delimiter, inBytes, pieces]);

function kindOf({ commands }: Definition): string {
  if (!commands.includes("S")) return "Non-SET";
  return commands.length === 1 ? "SET" : "SET and/or Non-SET";
}

/** A name, which may end in *, or a list of them. */
const isNamed = (names: string, name: string): boolean =>
  names
    .split(",")
    .some((each) =>
      each.endsWith("*") ? name.startsWith(each.slice(0, -1)) : each.replace(/#$/, "") === name,
    );

class TriggerEdit {
  readonly counts: Record<Effect, number> = { added: 0, deleted: 0, modified: 0 };
  readonly changed = new Set<string>();

  constructor(readonly all: Map<string, StoredTriggers>) {}

  add(given: Definition): string {
    const { global } = given;
    if (!this.all.has(global)) this.all.set(global, { cycle: 0, numbered: 0, definitions: [] });
    const stored = this.all.get(global)!;
    const same = this.sameAs(given);
    if (given.name && this.definitions().some((other) => other !== same && other.name === given.name))
      throw new DefinitionError(`A trigger named ${given.name} already exists`);
    const subject = `${kindOf(given)} trigger on ${global}`;
    if (!same) {
      const name = given.name ?? `${global.slice(1, 22)}#${++stored.numbered}`;
      stored.definitions.push({ ...given, name });
      return this.note(global, "added", `Added ${subject} named ${name}`);
    }
    const before = JSON.stringify(same);
    same.commands = COMMANDS.filter(
      (command) => same.commands.includes(command) || given.commands.includes(command),
    );
    [same.name, same.options] = [given.name ?? same.name, given.options ?? same.options];
    if (JSON.stringify(same) === before)
      return `${subject} already present in trigger named ${same.name} - no action taken`;
    return this.note(global, "modified", `Modified ${subject} named ${same.name}`);
  }

  remove(given: Definition): string {
    const same = this.sameAs(given);
    const subject = `${kindOf(given)} trigger on ${given.global}`;
    const left = same?.commands.filter((command) => !given.commands.includes(command)) ?? [];
    if (!same || left.length === same.commands.length) return `${subject} does not exist - no action taken`;
    same.commands = left;
    const effect = left.length > 0 ? "modified" : "deleted";
    return this.note(
      given.global,
      effect,
      `${left.length > 0 ? "Modified" : "Deleted"} ${subject} named ${same.name}`,
    );
  }

  removeNamed(names: string): string[] {
    if (!/^([%A-Za-z][A-Za-z0-9#]*\*?|\*)(,[%A-Za-z][A-Za-z0-9#]*\*?)*$/.test(names))
      throw new DefinitionError(`${names} is not a trigger's name`);
    const named = this.definitions().filter(({ name }) => isNamed(names, name!));
    const report = named.map((definition) => {
      const { global, name } = definition;
      definition.commands = [];
      return this.note(
        global,
        "deleted",
        `Deleted trigger named '${name}' for global ${global} (region DEFAULT)`,
      );
    });
    if (names === "*")
      return [
        named.length > 0
          ? `All existing triggers (count = ${named.length}) deleted`
          : "No matching triggers found for deletion",
      ];
    return named.length > 0 ? report : [`Trigger named ${names} does not exist`];
  }

  private definitions(): Definition[] {
    return [...this.all.values()].flatMap(({ definitions }) => definitions);
  }

  private sameAs(given: Definition): Definition | undefined {
    return this.all.get(given.global)?.definitions.find((other) => signatureOf(other) === signatureOf(given));
  }

  private note(global: string, effect: Effect, message: string): string {
    const stored = this.all.get(global)!;
    stored.definitions = stored.definitions.filter(({ commands }) => commands.length > 0);
    stored.cycle++;
    this.counts[effect]++;
    this.changed.add(global);
    return message;
  }
}

function checked(m: MProcess, definition: Definition): Definition {
  const [fault] = outline(linesOf(definition)).errors;
  if (fault)
    throw new DefinitionError(
      `%GTM-E-${fault.mnemonic}, ${fault.message}, in line ${fault.line} of the XECUTE string`,
    );
  for (const choice of definition.selectors.flatMap(({ choices }) => choices))
    if ("pattern" in choice) patternTest(m, choice.pattern)("");
  return definition;
}

function apply(m: MProcess, edit: TriggerEdit, item: string): string[] {
  const rest = item.slice(1);
  if (item.startsWith("+")) return [edit.add(checked(m, parseDefinition(rest, m.utf8)))];
  if (!item.startsWith("-")) throw new DefinitionError("A definition starts with + or -");
  return rest.startsWith("^") ? [edit.remove(parseDefinition(rest, m.utf8))] : edit.removeNamed(rest.trim());
}

/** A file's definitions, each with the number of its first line. */
export function itemsOf(lines: readonly string[]): [line: number, item: string][] {
  const items: [number, string][] = [];
  for (let at = 0; at < lines.length; at++) {
    const first = at;
    if (/^\s*(;|$)/.test(lines[at]!)) continue;
    if (/=<<\s*$/.test(lines[at]!)) while (at < lines.length && !lines[at]!.startsWith(">>")) at++;
    items.push([
      first + 1,
      lines
        .slice(first, at + 1)
        .join("\n")
        .trim(),
    ]);
  }
  return items;
}

/** @param file What the report calls the file that the items came from, if they did. */
export function loadTriggers(
  m: MProcess,
  table: GlobalTable,
  items: [number, string][],
  file?: string,
): Outcome {
  return table.gate.write(() => {
    const edit = new TriggerEdit(storedTriggers(table));
    const [report, faults]: [string[], string[]] = [[], []];
    for (const [line, item] of items) {
      const place = file === undefined ? "" : `File ${file}, Line ${line}: `;
      try {
        report.push(...apply(m, edit, item).map((message) => place + message));
      } catch (error) {
        if (!(error instanceof DefinitionError || error instanceof MError)) throw error;
        faults.push(`${place}Error: ${error.message}`);
      }
    }
    if (faults.length > 0)
      return {
        succeeded: false,
        report: file === undefined ? faults : [...faults, "No trigger was changed"],
      };
    for (const global of edit.changed) {
      const stored = edit.all.get(global)!;
      if (stored.definitions.length === 0) table.data.remove(Table.GLOBAL_TRIGGERS, global);
      else table.data.put(Table.GLOBAL_TRIGGERS, global, JSON.stringify(stored));
    }
    const totals = Object.entries(edit.counts).map(([effect, count]) => `${count} triggers ${effect}`);
    const rule = "=".repeat(41);
    return { succeeded: true, report: file === undefined ? report : [...report, rule, ...totals, rule] };
  });
}

/** @param names Of triggers, or with ^ of globals. */
export function selectTriggers(m: MProcess, table: GlobalTable, names: string): Outcome {
  const report = [...storedTriggers(table).values()].flatMap(({ cycle, definitions }) =>
    definitions
      .filter(({ name, global }) => isNamed(names || "*", name!) || isNamed(names, global))
      .flatMap((each) => [
        `;trigger name: ${each.name} (region DEFAULT)  cycle: ${cycle}`,
        ...formatDefinition(each, m.utf8).split("\n"),
      ]),
  );
  return { succeeded: true, report };
}
