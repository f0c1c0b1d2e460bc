// Reads lines of M. It needs no session.
import type { CommandDeclaration } from "../compiler/declarations";
import type { Vocabulary } from "../compiler/vocabulary";
import type { Mnemonic } from "../errors/catalogue";
import { createBuilders, type Mention, SyntaxFault } from "./builders";
import { createMatcher, type Matcher, TooDeep } from "./generated";
import type { Arguments, Captures, Expression, Fault, Indirect } from "./tree";

const LIMITS = { depth: 256, chain: 2000 };

export type Argument = { column: number } & (
  { indirect: Indirect } | { indirect?: undefined; tree: Arguments[keyof Arguments] }
);

export interface Command {
  /** A word that is no command is an error only if its condition is true. */
  declaration: CommandDeclaration | Fault;
  condition: Expression | undefined;
  args: Argument[];
  column: number;
}

/** The commands of a line, up to the first that cannot be read. */
export interface Commands {
  commands: Command[];
  fault: SyntaxFault | undefined;
}

export interface LineHead {
  label: string | undefined;
  formals: string[] | undefined;
  /** The number of dots. */
  level: number;
  /** Where the commands start. */
  start: number;
  fault: SyntaxFault | undefined;
}

const isSpace = (character: string | undefined): boolean => character === " " || character === "\t";
const endsLine = (character: string | undefined): boolean => character === undefined || character === ";";

function skipSpaces(text: string, at: number): number {
  while (isSpace(text[at])) at++;
  return at;
}

/** Where arguments that cannot be read end: at a space outside quotes. */
function endOfArguments(text: string, at: number): number {
  for (let quoted = false; at < text.length && (quoted || !isSpace(text[at])); at++)
    if (text[at] === '"') quoted = !quoted;
  return at;
}

function caught(thrown: unknown): SyntaxFault {
  if (thrown instanceof SyntaxFault) return thrown;
  throw thrown;
}

export class Parser {
  private readonly matcher: Matcher;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly hear?: (mention: Mention) => void,
  ) {
    this.matcher = createMatcher(createBuilders(vocabulary, hear), LIMITS);
  }

  head(text: string): LineHead {
    const head: LineHead = { label: undefined, formals: undefined, level: 0, start: 0, fault: undefined };
    if (!isSpace(text[0]) && !endsLine(text[0])) {
      try {
        this.readLabel(text, head);
      } catch (thrown) {
        head.label ??= /^[%\w]*/.exec(text)![0] || undefined;
        head.fault = caught(thrown);
      }
    }
    for (head.start = skipSpaces(text, head.start); text[head.start] === "."; head.level++)
      head.start = skipSpaces(text, head.start + 1);
    return head;
  }

  commands(text: string, start: number): Commands {
    const commands: Command[] = [];
    try {
      for (let at = skipSpaces(text, start); !endsLine(text[at]); at = skipSpaces(text, at)) {
        at = this.readCommand(text, at, commands);
      }
      return { commands, fault: undefined };
    } catch (thrown) {
      return { commands, fault: caught(thrown) };
    }
  }

  /** The text of an argument indirection. Throws a SyntaxFault. */
  arguments(declaration: CommandDeclaration, text: string): Argument[] {
    const args = this.readArguments(declaration, text, 0);
    this.expectEnd(text);
    return args;
  }

  /** The text of any other indirection. Throws a SyntaxFault. */
  whole<Rule extends keyof Captures>(rule: Rule, text: string): Captures[Rule] {
    const tree = this.require(rule, text, 0, "EXPR");
    this.expectEnd(text);
    return tree;
  }

  private expectEnd(text: string): void {
    const { end } = this.matcher;
    if (!endsLine(text[skipSpaces(text, end)])) throw new SyntaxFault("INDEXTRACHARS", end);
  }

  private readLabel(text: string, head: LineHead): void {
    const { label, formals, end } = this.require("Head", text, 0, "LSEXPECTED");
    head.label = label;
    head.formals = formals;
    // GT.M takes a colon after a label, to keep it from other routines.
    head.start = text[end] === ":" ? end + 1 : end;
    const twice = formals?.find((name, at) => formals.indexOf(name) < at);
    if (twice) throw new SyntaxFault("MULTFORMPARM", 0, twice);
    if (!label || !(isSpace(text[head.start]) || endsLine(text[head.start])))
      throw new SyntaxFault("LSEXPECTED", label ? end : 0);
  }

  /** Gives where the command ends. */
  private readCommand(text: string, column: number, commands: Command[]): number {
    const { word, condition } = this.require("Command", text, column, "CMD");
    let at = this.matcher.end;
    const hasArguments = isSpace(text[at]) && !isSpace(text[at + 1]) && !endsLine(text[at + 1]);
    const declaration = this.vocabulary.command(word, hasArguments);
    if (!declaration) {
      if (!condition) throw new SyntaxFault("INVCMD", column, word);
      const fault: Fault = { kind: "fault", mnemonic: "INVCMD", detail: word, column };
      this.hear?.(fault);
      commands.push({ declaration: fault, condition, args: [], column });
      return hasArguments ? endOfArguments(text, at + 1) : at;
    }
    if (condition && declaration.unconditional) throw new SyntaxFault("SPOREOL", column + word.length);
    if (hasArguments ? !declaration.argument : !declaration.mayBeBare)
      throw new SyntaxFault(
        "SPOREOL",
        hasArguments ? at + 1 : at,
        `${declaration.name} ${hasArguments ? "takes no" : "needs an"} argument`,
      );
    const args = hasArguments ? this.readArguments(declaration, text, at + 1) : [];
    if (hasArguments) at = this.matcher.end;
    if (!isSpace(text[at]) && !endsLine(text[at])) throw new SyntaxFault("SPOREOL", at);
    commands.push({ declaration, condition, args, column });
    return at;
  }

  private readArguments(
    { argument, single, withRest }: CommandDeclaration,
    text: string,
    start: number,
  ): Argument[] {
    const args: Argument[] = [];
    for (let column = start; ; column = this.matcher.end + 1) {
      const indirect =
        text[column] === "@" && !withRest ? this.match("IndirectArgument", text, column) : undefined;
      args.push(
        indirect ? { column, indirect } : { column, tree: this.require(argument!, text, column, "EXPR") },
      );
      if (text[this.matcher.end] !== ",") return args;
      if (single) throw new SyntaxFault(single, this.matcher.end);
    }
  }

  private require<Rule extends keyof Captures>(
    rule: Rule,
    text: string,
    at: number,
    otherwise: Mnemonic,
  ): Captures[Rule] {
    const tree = this.match(rule, text, at);
    if (tree === undefined) throw new SyntaxFault(otherwise, at);
    return tree;
  }

  private match<Rule extends keyof Captures>(
    rule: Rule,
    text: string,
    at: number,
  ): Captures[Rule] | undefined {
    try {
      return this.matcher.match(rule, text, at);
    } catch (thrown) {
      throw thrown instanceof TooDeep ? new SyntaxFault("STACKCRIT", at) : thrown;
    }
  }
}
