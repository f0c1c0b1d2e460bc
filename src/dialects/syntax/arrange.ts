// The vendors are laxer than QM about how a program's blocks are laid out. This puts the phrases in QM's order.
import type { Reporter } from "../../compiler/diagnostics";
import { type Phrase, placed, type PlacedPhrase } from "../../compiler/phrases";
import type { Expression } from "../../compiler/syntax-tree";
import { assign, call, operand } from "../tree";

const isBuiltin = (phrase: PlacedPhrase, name: string): boolean =>
  phrase.kind === "builtin" && phrase.name === name;

const nameOf = (variable?: Expression) => (variable?.kind === "name" ? variable.name : undefined);

export function arrange(phrases: PlacedPhrase[], reporter: Reporter): PlacedPhrase[] {
  // A CASING statement anywhere makes every comparison ask, since a GOSUB may reach an earlier line.
  const hasCasing = phrases.some((phrase) => isBuiltin(phrase, "CASING"));
  const arranged: PlacedPhrase[] = [];
  const counters: (string | undefined)[] = [];
  phrases.forEach((phrase, index) => {
    const add = (made: Phrase) => arranged.push(placed(made, phrase.line, phrase.column));
    const next = phrases[index + 1]?.kind;
    if (phrase.kind === "for" || phrase.kind === "forEach" || phrase.kind === "forValues")
      counters.push(nameOf(phrase.variable));
    else if (phrase.kind === "next") {
      const [counter, named] = [counters.pop(), nameOf(phrase.variable)];
      if (counter && named && counter !== named)
        reporter.warning(phrase, `NEXT ${named} ends the loop of ${counter}`);
      phrase.variable = undefined;
    }
    if (phrase.kind === "modes" && hasCasing)
      add({ kind: "modes", modes: new Set([...phrase.modes, "CASING"]) });
    else if (phrase.kind === "builtin" && phrase.name === "CATCH") {
      add({ kind: "catch", clause: { names: ["SYS$ANY"], dumping: false, savingStack: false, body: [] } });
      const target = operand(phrase, "target");
      if (target) add(assign(target, call("CAUGHT OBJECT")) as Phrase);
    } else if (phrase.kind !== "semicolon" || (next !== "else" && next !== "newline")) arranged.push(phrase);
  });
  return arranged;
}
