// PSL's expressions as M's. Spaces go, and what belongs to objects becomes a call of runtime.ts. M's own parser
// checks the result.
import type { Scanner } from "./scanner";

export const NAME = "[%A-Za-z][A-Za-z0-9]*";
export const ERROR_PROPERTIES = ["flag", "thrownat", "type", "description", "context"];

const OPERATOR = /^\s*('?(?:\]\]|[=<>[\]&!])|[<>]=|\*\*|[-+*/\\#_])\s*/;
const PATTERN = /^\s*('?\?)\s*((?:"[^"]*"|\((?:"[^"]*"|[^()"]|\([^()]*\))*\)|[\w.])+|(?=@))/;
const LITERAL = /^(?:(?:"[^"]*")+|(?:\d+(?:\.\d+)?|\.\d+)(?:E[+-]?\d+)?(?![\w^]))/;
const EXTERNAL = new RegExp(`^\\$?&${NAME}(?:\\.${NAME})*`);
/** A variable, a function, or an entryref. */
const WORD =
  /^(?:\${0,2}[%A-Za-z0-9]*\^(?:\|[^|]*\||\[[^\]]*\])?[%A-Za-z0-9]*|\${0,2}[%A-Za-z0-9]+|\$\$(?=@))/;
const MEMBER = new RegExp(`^\\.(${NAME})`);
const HOST_VARIABLE = new RegExp(`^"\\s*(?:([\\w.@%]+)\\s*=\\s*)?:(${NAME})\\s*"$`);

export class Expressions {
  /** The types of the procedure's variables, as far as they have been declared. */
  readonly types = new Map<string, string>();

  constructor(private readonly source: Scanner) {}

  expression(): string {
    const { source } = this;
    for (let text = this.operand(); ;) {
      if (/^\s*(&&|\|\||[!=]=)/.test(source.rest))
        source.refuse(`The operator ${source.rest.trim().slice(0, 2)}`);
      const pattern = source.take(PATTERN);
      if (pattern) text += pattern[1]! + (pattern[2] || this.operand());
      else {
        const operator = source.take(/^\s*([<>]=)\s*/) ?? source.take(OPERATOR);
        if (!operator) return text;
        text += operator[1]! + this.operand();
      }
    }
  }

  /** Expressions with colons between them, any of which may be left out. */
  argument(): string {
    const { source } = this;
    const part = () => (/^\s*([:,)}]|$)/.test(source.rest) ? "" : this.expression());
    let text = part();
    while (source.take(/^\s*:\s*/)) text += `:${part()}`;
    return text;
  }

  /** A variable, and the name of any property that follows it. */
  target(): { variable: string; property?: string } {
    const variable = this.primary();
    return { variable, property: this.property(variable) };
  }

  private operand(): string {
    const { source } = this;
    const prefix = source.take(/^(?:['+\-@*]\s*|\.(?=[%A-Za-z@]))*/)![0].replace(/\s/g, "");
    if (prefix === "*" && /^[,:)]|^$/.test(source.rest)) return prefix;
    const { variable, property } = this.target();
    const indirect = source.take(/^\^?@/)?.[0];
    if (indirect) return prefix + variable + indirect + this.operand();
    return prefix + (property ? `$&PSL.property(${variable},"${property}")` : variable);
  }

  private primary(): string {
    const { source } = this;
    const literal = source.take(LITERAL);
    if (literal) return literal[0];
    if (source.rest.startsWith("(")) return `(${this.list().join()})`;
    if (source.rest.startsWith("@")) return this.operand();
    const [word] = source.take(EXTERNAL) ?? source.require(WORD, "An expression");
    if (!this.types.has(word)) {
      if (word === "true" || word === "false") return word === "true" ? "1" : "0";
      const method = /^(Db|Class)$/.test(word) && source.take(MEMBER)?.[1];
      if (method) return this.classMethod(`${word}.${method}`);
    }
    return source.rest.startsWith("(") ? `${word}(${this.list().join()})` : word;
  }

  private list(): string[] {
    const { source } = this;
    const items: string[] = [];
    source.require(/^\(\s*/, "(");
    do items.push(this.argument());
    while (source.take(/^\s*,\s*/));
    source.require(/^\s*\)/, ")");
    return items;
  }

  private property(variable: string): string | undefined {
    const { source } = this;
    const name = source.take(MEMBER)?.[1];
    if (name === undefined) return undefined;
    const type = this.types.get(variable.replace(/\(.*/, ""));
    if (source.rest.startsWith("(")) source.refuse(`The method ${type ?? variable}.${name}`);
    const isKnown =
      type === undefined ||
      type.startsWith("Record") ||
      (type === "Error" && ERROR_PROPERTIES.includes(name.toLowerCase()));
    if (!isKnown || !/^[%A-Za-z^]/.test(variable)) source.refuse(`The property ${type ?? variable}.${name}`);
    return name;
  }

  private classMethod(name: string): string {
    const { source } = this;
    if (!["Class.new", "Db.getRecord", "Db.isDefined", "Db.currVal"].includes(name)) source.refuse(name);
    const [first = "", second, ...others] = this.list();
    if (name === "Class.new" && first !== '"Error"') source.refuse(`Class.new(${first})`);
    if (others.length > 0 || (name === "Db.currVal" && second !== undefined))
      source.refuse(`A further argument of ${name}`);
    if (name === "Class.new") return `$&PSL.error(${second ?? '""'})`;
    if (name === "Db.currVal") return `$&PSL.currVal(${first})`;
    if (second === undefined) return source.fail(`${name} needs a file and a key`);
    const [, column = "", variable] = HOST_VARIABLE.exec(second) ?? [];
    if (!variable && /^"(\s*:|[^"]*=\s*:)[^"]*"$/.test(second)) source.refuse(`The key ${second}`);
    return `$&PSL.${name.slice(3)}(${first},${variable ?? second},"${column}")`;
  }
}
