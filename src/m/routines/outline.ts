// What an editor wants to know of a routine. It needs no session, and runs nothing.
import type { Mnemonic } from "../errors/catalogue";
import { mError } from "../errors/m-error";
import type { Mention } from "../syntax/builders";
import { Parser } from "../syntax/parser";
import { vocabulary } from "../topics";

/** Lines count from 1, and columns from 0. */
interface Place {
  line: number;
  column: number;
}

export interface Outline {
  errors: (Place & { mnemonic: Mnemonic; message: string })[];
  labels: (Place & { name: string; formals: string[] | undefined })[];
  /** Entryrefs, where the label or routine is written out. */
  references: (Place & { label: string | undefined; routine: string | undefined })[];
  /** A global's name has its ^. */
  variables: (Place & { name: string })[];
  commands: (Place & { name: string })[];
}

export function outline(lines: readonly string[]): Outline {
  const found: Outline = { errors: [], labels: [], references: [], variables: [], commands: [] };
  const labels = new Set<string>();
  // The parser may read an indirection twice, so what it mentions is kept by column.
  const mentions = new Map<number, Mention>();
  const parser = new Parser(vocabulary, (mention) =>
    mentions.set((mention.kind === "entry" ? mention.entry : mention).column, mention),
  );

  lines.forEach((text, at) => {
    const line = at + 1;
    const report = ({ mnemonic, column, detail }: { mnemonic: Mnemonic; column: number; detail: string }) =>
      found.errors.push({ line, column, mnemonic, message: mError(mnemonic, detail).message });
    mentions.clear();
    const head = parser.head(text);
    if (head.label !== undefined) {
      if (labels.has(head.label)) report({ mnemonic: "MULTLAB", column: 0, detail: head.label });
      labels.add(head.label);
      found.labels.push({ line, column: 0, name: head.label, formals: head.formals });
    }
    const { commands, fault } = head.fault
      ? { commands: [], fault: head.fault }
      : parser.commands(text, head.start);
    for (const { declaration, column } of commands)
      if ("name" in declaration) found.commands.push({ line, column, name: declaration.name });
    for (const [column, mention] of [...mentions].sort(([a], [b]) => a - b)) {
      if (mention.kind === "fault") report(mention);
      else if (mention.kind !== "entry") found.variables.push({ line, column, name: mention.name });
      else {
        const { label, routine } = mention.entry;
        if (typeof routine !== "object" && (typeof label === "string" || routine))
          found.references.push({
            line,
            column,
            label: typeof label === "string" ? label : undefined,
            routine,
          });
      }
    }
    if (fault) report(fault);
  });
  return found;
}
