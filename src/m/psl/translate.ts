// Translates a subset of PSL to M. A block becomes a dot block, and a catch block a function of its own.
import { fail } from "../errors/m-error";
import { outline } from "../routines/outline";
import type { RoutineSource } from "../routines/routine";
import { vocabulary } from "../topics";
import { toBytes } from "../values/utf8";
import { Expressions, NAME } from "./expressions";
import { PslFault, Scanner } from "./scanner";

const TYPE = new RegExp(`^(String|Number|Boolean|Error|Record${NAME})$`);
const HEADING = new RegExp(
  `^(?:(public|private|local)\\s+)?(?:(void|${NAME})\\s+(?=${NAME}\\())?(${NAME}|\\d+)`,
  "i",
);
const STARTS_COMMAND =
  /^\s+(set|do|if|else|for|while|quit|return|write|read|kill|new|type|throw|catch|lock|merge|goto|hang|halt|xecute|open|use|close|tstart|tcommit|trollback)(:|\s+[^-+*/\\#_=<>[\]&!?,\s]|\s+!|$)/i;
/** Holds a procedure's value while the blocks that it was given in are left. */
const RESULT = "%pslResult";

interface Output {
  text: string;
  depth: number;
  /** The source line, from 0. */
  row: number;
}

/** A procedure, or a catch block. */
class Body {
  readonly lines: Output[] = [];
  /** Whether a block in it returns. */
  returns = false;
  /** Whether it has had a catch, outside any block. */
  caught = false;

  constructor(readonly isCatch = false) {}
}

class Translator {
  private readonly localLabels = new Set<string>();
  private readonly labels: { name: string; row: number }[] = [];
  private readonly procedures = [new Body()];
  private readonly catches: Body[] = [];
  private readonly source: Scanner;
  private readonly expressions: Expressions;

  constructor(
    private readonly given: RoutineSource,
    private readonly routine: string,
  ) {
    this.source = new Scanner(given.lines);
    this.expressions = new Expressions(this.source);
  }

  translate(): RoutineSource {
    const { source, given } = this;
    for (; !source.ended; source.nextLine()) {
      if (/^[^\s#}]/.test(source.rest)) this.procedures.push(this.heading());
      const body = this.procedures.at(-1)!;
      this.statements(body, 0, body);
      if (source.rest !== "") source.fail("This } closes no block");
    }
    const end = { text: ' QUIT:$QUIT "" QUIT', depth: 0, row: given.lines.length - 1 };
    const lines = [...this.procedures.flatMap(finished), end, ...this.catches.flatMap(finished)];
    return {
      path: given.path,
      localLabels: this.localLabels,
      lines: lines.map(({ text, depth }) => (depth > 0 ? ` ${".".repeat(depth)}${text}` : text)),
      origins: lines.map(({ row }) => ({
        number: row + 1,
        text: given.lines[row] ?? "",
        place: this.placeOf(row),
      })),
    };
  }

  private placeOf(row: number): string {
    const { name, row: start } = this.labels.findLast((label) => label.row <= row) ?? { name: "", row: -1 };
    return row === start ? name : `${name}+${row - start}`;
  }

  private heading(): Body {
    const { source, expressions } = this;
    const [, access = "local", type = "void", name = ""] = source.require(HEADING, "A label");
    if (type !== "void") this.checkType(type);
    if (access.toLowerCase() === "local" && name !== this.routine) this.localLabels.add(name);
    this.labels.push({ name, row: source.row });
    expressions.types.clear();
    const formals: string[] = [];
    const hasFormals = source.take(/^\s*\(\s*/);
    while (hasFormals && !source.take(/^\s*\)/)) {
      if (formals.length > 0) source.require(/^\s*,\s*/, ", or )");
      const [, declared, formal = ""] = source.require(
        new RegExp(`^(?:ret\\s+)?(?:(${NAME})\\s+)?(${NAME})(?:\\(,*\\))?`),
        "A parameter",
      );
      if (declared) expressions.types.set(formal, this.checkType(declared));
      formals.push(formal);
    }
    const body = new Body();
    body.lines.push({ text: hasFormals ? `${name}(${formals.join()})` : name, depth: 0, row: source.row });
    return body;
  }

  private checkType(type: string): string {
    return TYPE.test(type) ? type : this.source.refuse(`The type ${type}`);
  }

  /** Reads to the end of the line, or to a } that it did not open. */
  private statements(body: Body, depth: number, scope: { caught: boolean }): void {
    const { source } = this;
    let line: Output | undefined;
    let loops = false;
    while (source.take(/^\s*/) && !/^(}|$)/.test(source.rest)) {
      if (source.rest.startsWith("#")) source.refuse(`The directive ${source.rest.split(/\s/)[0]}`);
      if (!line) body.lines.push((line = { text: "", depth, row: source.row }));
      const opening = this.blockOpening();
      if (opening) {
        line.text += opening;
        this.block(body, depth + 1);
        if (/^\s*else\b/i.test(source.rest)) [line, loops] = [undefined, false];
        continue;
      }
      const word = source.require(/^[A-Za-z]+/, "A command")[0];
      if (/^[.=(]/.test(source.rest)) source.fail(`A command was expected before ${word}`);
      const condition = source.take(/^:\s*/) ? `:${this.expressions.expression()}` : "";
      const name = /^(type|throw|catch|while|return)$/i.test(word)
        ? word.toUpperCase()
        : (vocabulary.command(word, !this.isBare)?.name ?? source.refuse(`The command ${word}`));
      if (condition && /^(TYPE|CATCH|WHILE)$/.test(name)) source.fail(`${word} takes no condition`);
      if (name === "CATCH") line.text += this.catch(scope);
      else if (name === "QUIT" || name === "RETURN")
        line.text += this.quit(body, name, condition, depth > 0, loops);
      else line.text += this.command(name, condition);
      loops ||= name === "FOR" || name === "WHILE";
      if (name === "FOR" || name === "WHILE") line.text += LOOP;
      if (name === "CATCH") line = undefined;
    }
  }

  /** `{`, `do {` or `do:condition {`, as the DO that runs the block. */
  private blockOpening(): string | undefined {
    const { source } = this;
    const { at } = source;
    const condition =
      source.take(/^(do?(?=[\s{:]))?/i)![0] && source.take(/^:\s*/)
        ? `:${this.expressions.expression()}`
        : "";
    if (source.take(/^\s*{/)) return ` DO${condition} `;
    source.at = at;
    return undefined;
  }

  /** Reads up to and including its }. */
  private block(body: Body, depth: number): void {
    const { source } = this;
    const [opened, scope] = [source.row, { caught: false }];
    for (this.statements(body, depth, scope); !source.take(/^}/); this.statements(body, depth, scope)) {
      source.nextLine();
      if (source.ended || /^[^\s}#]/.test(source.rest))
        throw new PslFault(opened + 1, 0, "This block is never closed");
    }
  }

  private get isBare(): boolean {
    const { rest } = this.source;
    return /^\s*([{}]|$)/.test(rest) || STARTS_COMMAND.test(rest);
  }

  private each(argument: () => string): string[] {
    const all: string[] = [];
    this.source.take(/^\s*/);
    do all.push(argument());
    while (this.source.take(/^\s*,\s*/));
    return all;
  }

  private command(name: string, condition: string): string {
    const { source, expressions } = this;
    const value = () => source.take(/^\s*/) && expressions.expression();
    if (name === "TYPE") return this.declaration();
    if (name === "WHILE") return ` FOR  QUIT:'(${value()}) `;
    if (name === "THROW") {
      const thrown = value()!;
      return ` DO${condition} &PSL.throw(${new RegExp(`^${NAME}$`).test(thrown) ? `$GET(${thrown},$&PSL.error("${thrown}"))` : thrown})`;
    }
    if (name === "ELSE" || this.isBare || (name === "FOR" && !/^\s*[^\s=]+\s*=/.test(source.rest)))
      return ` ${name}${condition} `;
    const argument = () => {
      if (name === "SET") return this.assignment();
      const format = /^(WRITE|READ)$/.test(name) ? source.take(/^[!#]*(\?\s*)?/)![0] : "";
      return /[!#]$/.test(format) ? format : format.trim() + expressions.argument();
    };
    return ` ${name}${condition} ${this.each(argument).join()}`;
  }

  private assignment(): string {
    const { source, expressions } = this;
    const { variable, property } = expressions.target();
    if (!source.take(/^\s*=\s*/)) return variable.startsWith("@") ? variable : source.fail("= was expected");
    const value = expressions.expression();
    return `${variable}=${property ? `$&PSL.replace(${variable},"${property}",${value})` : value}`;
  }

  private declaration(): string {
    const { source, expressions } = this;
    const [, scope, type = ""] = source.require(
      new RegExp(`^\\s+(?:(public|local|literal|static)\\s+)?(${NAME})`, "i"),
      "A type",
    );
    if (scope && /literal|static/i.test(scope)) source.refuse(`type ${scope}`);
    this.checkType(type);
    const declare = () => {
      const [, name = ""] = source.require(new RegExp(`^(${NAME})(?:\\(,*\\))?`), "A name");
      const value = source.take(/^\s*=\s*/) && expressions.expression();
      expressions.types.set(name, type);
      return (
        (scope?.toLowerCase() === "public" ? "" : ` NEW ${name}`) + (value ? ` SET ${name}=${value}` : "")
      );
    };
    return this.each(declare).join("");
  }

  /** With no value, quit leaves a loop on its line, or else its block. With one, it is return. */
  private quit(body: Body, name: string, condition: string, inBlock: boolean, inLoop: boolean): string {
    const { source } = this;
    const value = this.isBare ? undefined : source.take(/^\s*/) && this.expressions.expression();
    if (!inBlock && !inLoop) return ` QUIT${condition} ${value ?? (body.isCatch ? '""' : "")}`;
    if (name === "QUIT" && value === undefined) return ` QUIT${condition} `;
    body.returns = true;
    return ` SET${condition} ${RESULT}=${value ?? '""'} QUIT:$DATA(${RESULT}) `;
  }

  /** The trap acts only once the stack has unwound to this level. One for a single type leaves others to the last. */
  private catch(scope: { caught: boolean }): string {
    const { source, expressions, routine } = this;
    const [, name = ""] = source.require(new RegExp(`^\\s+(${NAME})`), "The name of the error");
    const type = source.take(/^\s*@\s*/) && source.require(/^"[^"]*"/, "A quoted error type")[0];
    source.require(/^\s*{/, "{");
    const body = new Body(true);
    const label = `%pslCatch${this.catches.push(body)}`;
    const { row } = source;
    const start = ` SET ${name}=$&PSL.caught(),($ECODE,$ETRAP)="" TROLLBACK:$TLEVEL>%pslLevel %pslLevel`;
    body.lines.push({ text: `${label}(%pslLevel,${name})`, depth: 0, row }, { text: start, depth: 0, row });
    expressions.types.set(name, "Error");
    this.block(body, 0);
    body.lines.push({ text: ' QUIT ""', depth: 0, row: source.row });
    const isOfType = type ? `&($PIECE($&PSL.caught(),",",3)=${type})` : "";
    const trap = `SET:$STACK=\0&($ECODE'="")${isOfType} %pslCaught=$$${label}^${routine}(\x01) QUIT:$QUIT&($ECODE="") %pslCaught`;
    const text = `"${trap.replaceAll('"', '""').replace("\0", '"_$STACK_"').replace("\x01", '"_$TLEVEL_"')}"`;
    const others = type && scope.caught ? '_" "_$ETRAP' : "";
    scope.caught = true;
    return ` NEW $ETRAP,%pslCaught SET $ETRAP=${text}${others}`;
  }
}

/** Marks where a loop's body starts, until it is known whether the loop must watch for a result. */
const LOOP = "\n";

function finished({ lines, returns }: Body): Output[] {
  const watch = returns ? ` QUIT:$DATA(${RESULT}) ` : "";
  const plain = lines.map((line) => ({ ...line, text: line.text.replaceAll(LOOP, watch) }));
  if (!returns) return plain;
  const all: Output[] = [];
  const leave = (depth: number, row: number) => {
    const text = depth > 0 ? watch : ` QUIT:$DATA(${RESULT})&$QUIT ${RESULT}${watch}`;
    all.push({ text, depth, row });
  };
  plain.forEach((line, at) => {
    const isLabel = !line.text.startsWith(" ");
    if (at === 0 && isLabel) all.push(line);
    if (at === 0) all.push({ text: ` NEW ${RESULT}`, depth: 0, row: line.row });
    if (at === 0 && isLabel) return;
    all.push(line);
    for (let depth = line.depth; depth >= (plain[at + 1]?.depth ?? 0); depth--) leave(depth, line.row);
  });
  return all;
}

/** Throws a PslFault. */
export function translate(source: RoutineSource, routine: string): RoutineSource {
  const translated = new Translator(source, routine).translate();
  const [fault] = outline(translated.lines).errors;
  if (fault) throw new PslFault(translated.origins![fault.line - 1]!.number, 0, fault.message);
  return translated;
}

export function linkPsl(source: RoutineSource, routine: string): RoutineSource {
  try {
    return translate(source, routine);
  } catch (error) {
    if (!(error instanceof PslFault)) throw error;
    return fail("PSLSYNTAX", `${error.message}, at line ${error.line} of ${toBytes(source.path)}`);
  }
}
