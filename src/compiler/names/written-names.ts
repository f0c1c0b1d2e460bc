// The names in one phrase, as they were written.
import type { Library } from "../../bytecode/signature";
import type { TreeBuilders } from "../listener";
import type { Phrase } from "../phrases";
import type { Declared, Expression, Parameter } from "../syntax-tree";
import { type Access, AccessWalker } from "./accesses";
import type { NameKind } from "./table";

export interface WrittenName {
  /** Unknown for a name in an expression, until the declarations have been seen. */
  kind?: NameKind;
  name: string;
  access: Access | "declares";
  /** In the logical line, from 0. */
  position: number;
  expression?: Expression;
  whole?: Expression;
  declared?: Declared | Parameter;
}

/** An equate is replaced as the tree is built. This key keeps its name on what replaced it. */
const EQUATED = Symbol("equated");
type Replaced = { [EQUATED]?: { name: string; column: number; args: Expression[] } };

export function keepingEquates(usual: TreeBuilders): TreeBuilders {
  const kept = <Built extends object>(
    built: Built,
    column: number,
    name: string,
    args: Expression[] = [],
  ): Built =>
    "name" in built && built.name === name && !(EQUATED in built)
      ? built
      : { ...built, [EQUATED]: { name, column, args } };
  return {
    ...usual,
    variable: (column, name) => kept(usual.variable(column, name), column, name),
    matrix: (column, name) => kept(usual.matrix(column, name), column, name),
    declared: (column, name, ...rest) => kept(usual.declared(column, name, ...rest), column, name),
    call(column, name, ...args) {
      const built = usual.call(column, name, ...args);
      // After FILE ORDERS, what is in the brackets of ORDERS(CUSTOMER) is the dictionary's name.
      const isField = built.kind === "extract" && built.of.kind === "name" && built.of.name === name;
      return kept(built, column, name, isField ? [] : args.filter((arg) => arg !== "semicolon"));
    },
  };
}

const NAME_CHARACTER = /[\w.$%]/;

/** Finds the names that the tree gives no column for, by looking for each in turn in the phrase's text. */
class Finder {
  private upper: string | undefined;

  constructor(
    private readonly text: string,
    private position: number,
    private readonly end: number,
    private readonly found: WrittenName[],
  ) {}

  /** Passes the keywords, which a name may be spelt like. */
  after(keywords: RegExp): this {
    const match = keywords.exec(this.text.slice(this.position, this.end));
    if (match) this.position += match.index + match[0].length;
    return this;
  }

  find(kind: NameKind, name: string | undefined, access: WrittenName["access"], declared?: Parameter): void {
    if (!name) return;
    const { text, found } = this;
    // A number needs no space to part it from a word, as in 10REM.
    const joins = /^[\d.]+$/.test(name) ? /[\d.]/ : NAME_CHARACTER;
    const upper = (this.upper ??= text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()));
    for (let at = this.position; (at = upper.indexOf(name.toUpperCase(), at)) >= 0 && at < this.end; at++) {
      if (joins.test(text[at - 1] ?? "") || joins.test(text[at + name.length] ?? "")) continue;
      const isQuoted = /^(?:[^'"]|'[^']*'|"[^"]*")*$/.test(text.slice(this.position, at)) === false;
      if ((isQuoted && kind !== "program") || found.some(({ position }) => position === at)) continue;
      found.push({ kind, name, access, position: at, declared });
      this.position = at + name.length + (isQuoted ? 1 : 0);
      return;
    }
  }

  parameters(params: Parameter[] = []): void {
    for (const param of params) this.find("variable", param.name, "declares", param);
  }
}

const JUMP = /\b(?:GOSUB|GOTO|GO(?:\s+TO(?=\s))?|RETURN\s+TO)(?=\s)/i;
const FIRST_WORD = /\w+/;

function findBareNames(phrase: Phrase, finder: Finder): void {
  switch (phrase.kind) {
    case "label":
      return finder.find("label", phrase.label, "declares");
    case "goto":
    case "gosub":
    case "returnTo":
      return finder.after(JUMP).find("label", phrase.label, "reads");
    case "onGoto":
    case "onGosub":
    case "inputTrap":
      finder.after(JUMP);
      return phrase.labels.forEach((label) => finder.find("label", label, "reads"));
    case "callProgram":
      if (phrase.name.kind === "string") finder.after(FIRST_WORD).find("program", phrase.name.value, "reads");
      return;
    case "matAssign":
      return finder.after(FIRST_WORD).find("variable", phrase.name, "sets");
    case "common":
      return finder.after(FIRST_WORD).find("common", phrase.block, "declares");
    case "files":
      finder.after(FIRST_WORD);
      return phrase.names.forEach((name) => finder.find("variable", name, "declares"));
    case "equate":
      finder.after(FIRST_WORD);
      return phrase.definitions.forEach(({ name }) => finder.find("equate", name, "declares"));
    case "directive":
      if (/^(DEFINE|DEFAULT|UNDEFINE|IFN?DEF)$/.test(phrase.name)) {
        const name = /[a-z][\w.$%]*/i.exec(phrase.text)?.[0];
        finder.after(FIRST_WORD).find("equate", name, phrase.name.startsWith("DEF") ? "declares" : "reads");
      }
      return;
    case "header":
      finder.after(FIRST_WORD).find("program", phrase.header.name, "declares");
      finder.parameters(phrase.header.params);
      return phrase.header.inherits?.forEach((name) => finder.find("program", name, "reads"));
    case "routine":
      finder.after(/(?:(?:LOCAL|PUBLIC)\s+)?\w+/i).find("routine", phrase.name, "declares");
      return finder.parameters(phrase.params);
    case "deffun":
      finder.after(FIRST_WORD).find(deffunKind(phrase), phrase.name, phrase.calling ? "declares" : "reads");
      return finder.after(/CALLING/i).find("program", phrase.calling?.toUpperCase(), "reads");
  }
}

export const deffunKind = ({ local, calling }: Phrase & { kind: "deffun" }): NameKind =>
  local ? "routine" : calling ? "function" : "program";

export class NameReader {
  private found: WrittenName[] = [];
  private readonly walker: AccessWalker;
  /** The calls that name a program in quotes. */
  private quotedPrograms: string[] = [];

  constructor(library: Library, isFunction: (name: string) => boolean) {
    this.walker = new AccessWalker(library, isFunction, (...met) => this.meet(...met));
  }

  /** In the order of the text. */
  namesIn(phrase: Phrase, text: string, start: number, end: number): WrittenName[] {
    const found: WrittenName[] = (this.found = []);
    this.quotedPrograms = [];
    this.walker.statement(phrase);
    for (const declared of "items" in phrase ? phrase.items : []) {
      const { name, column } = (declared as Replaced)[EQUATED] ?? declared;
      if (column) found.push({ name, access: "declares", position: column - 1, declared });
    }
    const finder = new Finder(text, start, end, found);
    findBareNames(phrase, finder);
    for (const name of this.quotedPrograms) finder.after(/\b(SUBR|OBJECT)\(/i).find("program", name, "reads");
    const placeholders =
      phrase.kind === "equate" ? phrase.definitions.flatMap(({ params }) => params ?? []) : [];
    return found
      .filter(({ kind, name }) => kind || !placeholders.includes(name))
      .sort((a, b) => a.position - b.position);
  }

  private meet(expression: Expression & Replaced, access: Access, whole?: Expression): boolean {
    const equated = expression[EQUATED];
    if (equated) {
      this.found.push({ name: equated.name, access, position: equated.column - 1, expression, whole });
      for (const arg of equated.args) this.walker.expression(arg, "reads");
      return false;
    }
    if (expression.kind !== "name" && expression.kind !== "call" && expression.kind !== "matrix") return true;
    const { name, column } = expression;
    if (column) this.found.push({ name, access, position: column - 1, expression, whole });
    const first = expression.kind === "call" && (name === "SUBR" || name === "OBJECT") && expression.args[0];
    if (first && first.kind === "string") this.quotedPrograms.push(first.value.toUpperCase());
    return true;
  }
}
