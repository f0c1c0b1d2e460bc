// M-type VOC entries.
import { callFunction } from "../src/session/commands/command-state";
import type { VocEntry } from "../src/session/files/voc-entries";
import type { Session } from "../src/session/session";
import { Cell } from "../src/values/cell";
import { upcase } from "../src/values/characters/letter-case";
import { FM, SM, splitOn, VM } from "../src/values/marks";
import { isTrue } from "../src/values/value";
import { NotACommand } from "./flow";

/** Where things are in the `fields` of a menu. */
const Field = {
  TITLE: 1,
  TEXT: 2,
  ACTION: 3,
  HELP: 4,
  KEY: 5,
  HIDE: 6,
  GUARD: 7,
  PROMPT: 8,
  EXITS: 9,
  STOPS: 10,
};

interface Item {
  text: string;
  action: string;
  help: string;
  allowed: boolean;
}

class MenuState {
  depth = 0;
  /** Set by a stop code, until the outermost menu has ended. */
  stopping = false;
}

const valuesOf = ({ fields }: VocEntry, field: number): string[] => splitOn(fields[field] ?? "", VM);

/** The access subroutine gets a flag to set, the menu's name and the item's key. */
function isAllowed(session: Session, menu: VocEntry, key = ""): boolean {
  const name = menu.fields[Field.GUARD];
  if (!name || key === "") return true;
  const guard = session.catalogue.find(name);
  if (!guard)
    throw new NotACommand(`Access control subroutine '${name}' for menu '${menu.id}' is not catalogued`);
  const allowed = new Cell(0);
  session.vm.call(guard, [allowed, new Cell(menu.id), new Cell(key)]);
  return isTrue(allowed.get());
}

function itemsOf(session: Session, menu: VocEntry): Item[] {
  const [actions, helps, keys, hides] = [Field.ACTION, Field.HELP, Field.KEY, Field.HIDE].map((field) =>
    valuesOf(menu, field),
  ) as [string[], string[], string[], string[]];
  return valuesOf(menu, Field.TEXT)
    .map((text, at) => ({
      text,
      action: actions[at] ?? "",
      help: helps[at] ?? "",
      allowed: isAllowed(session, menu, keys[at]),
    }))
    .filter(({ allowed }, at) => allowed || !isTrue(hides[hides.length === 1 ? 0 : at] ?? ""));
}

/** Gives the items that have numbers. One without an action is only a line of text. */
function draw(session: Session, menu: VocEntry, items: Item[]): Item[] {
  const { terminal } = session;
  if (terminal.interactive) terminal.write(`${callFunction(session, "@", -1)}`);
  const title = menu.fields[Field.TITLE] ?? "";
  terminal.writeLine(" ".repeat(Math.max(0, (terminal.width - title.length) >> 1)) + title);
  terminal.writeLine();
  const choices: Item[] = [];
  for (const item of items) {
    const number = item.action === "" ? "" : `${choices.push(item)}`;
    const label = number === "" ? "" : item.allowed ? `${number} = ` : `(${number})= `;
    terminal.writeLine(label.padStart(6) + item.text);
  }
  terminal.writeLine();
  return choices;
}

/** Gives undefined to leave the menu. A number followed by "?" shows the item's help. */
function choose(session: Session, menu: VocEntry, choices: Item[]): Item | undefined {
  const { terminal } = session;
  const codes = (field: number, usual: string) => (menu.fields[field] || usual).split(VM).map(upcase);
  for (;;) {
    const reply = upcase(
      terminal.ask(menu.fields[Field.PROMPT] || `Select option (1 - ${choices.length}) = `).trim(),
    );
    if (codes(Field.STOPS, "Q").includes(reply)) session.state(MenuState).stopping = true;
    if (session.state(MenuState).stopping || codes(Field.EXITS, "").includes(reply)) return undefined;
    const item = /^(\d+\??|\?\d+)$/.test(reply) ? choices[Number(reply.replace("?", "")) - 1] : undefined;
    if (item && reply.includes("?")) terminal.writeLine(item.help || "There is no help for this option");
    else if (item?.allowed) return item;
    else terminal.writeLine(item ? "This option is not available" : "Invalid option");
  }
}

export function runMenu(session: Session, menu: VocEntry): void {
  const state = session.state(MenuState);
  state.depth++;
  try {
    while (!state.stopping) {
      const item = choose(session, menu, draw(session, menu, itemsOf(session, menu)));
      if (!item) return;
      session.commands.execute(item.action.replace(/;$/, "").replaceAll(SM, FM), { currentLevel: true });
      if (item.action.endsWith(";")) session.terminal.ask("Press return to continue");
    }
  } finally {
    if (--state.depth === 0) state.stopping = false;
  }
}
