// Compiles lines, and the texts of XECUTE, traps and indirection, which are kept for their next use.
import { BoundedCache } from "../../values/bounded-cache";
import { Code, type Step } from "../engine/code";
import { call, choose, first, NOTHING, type Operation } from "../engine/operation";
import { mError } from "../errors/m-error";
import { Line } from "../routines/routine";
import { type Flow, SKIP } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import { SyntaxFault } from "../syntax/builders";
import type { Argument, Command, Commands } from "../syntax/parser";
import type { Captures } from "../syntax/tree";
import { Compiler } from "./compiler";
import type { CommandDeclaration } from "./declarations";
import { compileEntryName } from "./entries";
import { compileParameters } from "./parameters";
import { compileSymbol } from "./variables";

/** Translating a line costs about as much as interpreting it this often. */
const RUNS_BEFORE_TRANSLATING = { auto: 300, translate: 0, interpret: Infinity };

const errorOf = ({ mnemonic, detail, column }: SyntaxFault, text: string) =>
  mError(mnemonic, detail).at(text, column);

const run = (code: Code<Flow>): Flow => code.run();
const runText = (cache: BoundedCache<Code<Flow>>, text: string): Flow => cache.get(text).run();
const endLine = (flow: Flow): Flow => flow ?? SKIP;

export class Texts {
  /** For XECUTE and traps. A syntax error anywhere in one fails before any of it has run. */
  readonly lines = new BoundedCache((text) => {
    const parsed = this.m.parser.commands(text, 0);
    if (parsed.fault) throw errorOf(parsed.fault, text);
    const line = Line.ofText(text);
    line.code = this.compile(text, parsed);
    return line;
  });

  readonly variables = this.indirection("RequiredVariable", (c, variable) => c.target(variable));
  readonly symbols = this.indirection("RequiredName", compileSymbol);
  readonly entries = this.indirection("RequiredEntry", compileEntryName);
  readonly parameters = this.indirection("IndirectParameters", compileParameters);
  readonly expressions = this.indirection("Expression", (c, expression) => c.value(expression));
  readonly patterns = this.indirection("PatternOperand", (c, pattern) => c.pattern(pattern));
  private readonly argumentLists = new Map<CommandDeclaration, BoundedCache<Code<Flow>>>();

  constructor(private readonly m: MProcess) {}

  /** The commands before a syntax error run, and then it fails. */
  compileLine({ text, head }: Line): Code<Flow> {
    return this.compile(
      text,
      head.fault ? { commands: [], fault: head.fault } : this.m.parser.commands(text, head.start),
    );
  }

  /** `COMMAND @text` */
  indirectArguments(declaration: CommandDeclaration, text: Operation<string>): Operation<Flow> {
    let cache = this.argumentLists.get(declaration);
    if (!cache) {
      cache = new BoundedCache((source) => {
        const isEmptyWrite = source === "" && declaration.name === "WRITE";
        const args = isEmptyWrite
          ? []
          : this.parse(source, () => this.m.parser.arguments(declaration, source));
        return this.code(source, this.argumentSteps(new Compiler(this.m, source), declaration, args));
      });
      this.argumentLists.set(declaration, cache);
    }
    return call(runText, cache, text);
  }

  private code<T>(text: string, steps: Step<T>[]): Code<T | undefined> {
    const all: Step<T | undefined>[] = steps.length > 0 ? steps : [{ operation: NOTHING, column: 0 }];
    return new Code(text, all, RUNS_BEFORE_TRANSLATING[this.m.engine]);
  }

  private parse<T>(text: string, read: () => T): T {
    try {
      return read();
    } catch (thrown) {
      throw thrown instanceof SyntaxFault ? errorOf(thrown, text) : thrown;
    }
  }

  private indirection<Rule extends keyof Captures, T>(
    rule: Rule,
    compile: (c: Compiler, tree: Captures[Rule]) => Operation<T>,
  ): BoundedCache<Code<T>> {
    return new BoundedCache((text) => {
      const tree = this.parse(text, () => this.m.parser.whole(rule, text));
      const steps = [{ operation: compile(new Compiler(this.m, text), tree), column: 0 }];
      return new Code(text, steps, RUNS_BEFORE_TRANSLATING[this.m.engine]);
    });
  }

  private compile(text: string, parsed: Commands): Code<Flow> {
    return this.code(text, this.steps(new Compiler(this.m, text), parsed));
  }

  private steps(c: Compiler, { commands, fault }: Commands): Step<Flow>[] {
    const steps: Step<Flow>[] = [];
    for (const [at, command] of commands.entries()) {
      const { declaration } = command;
      if ("withRest" in declaration)
        return [
          ...steps,
          this.stepWithRest(c, declaration, command, { commands: commands.slice(at + 1), fault }),
        ];
      steps.push(...this.commandSteps(c, command));
    }
    if (fault) steps.push({ operation: c.fault({ kind: "fault", ...fault }), column: fault.column });
    return steps;
  }

  private stepWithRest(
    c: Compiler,
    declaration: CommandDeclaration,
    { args: [argument], condition, column }: Command,
    after: Commands,
  ): Step<Flow> {
    c.inLoop ||= declaration.loops ?? false;
    const rest = this.code(c.source, this.steps(c, after));
    const operation = declaration.withRest!(
      c,
      argument && "tree" in argument ? argument.tree : undefined,
      rest,
    );
    return {
      operation: call(
        endLine,
        condition ? choose(c.truth(condition), operation, call(run, rest)) : operation,
      ),
      column,
    };
  }

  private commandSteps(c: Compiler, { declaration, condition, args, column }: Command): Step<Flow>[] {
    let steps: Step<Flow>[];
    if ("kind" in declaration) steps = [{ operation: c.fault(declaration), column }];
    else if (args.length === 0) steps = [{ operation: declaration.bare!(c), column }];
    else steps = this.argumentSteps(c, declaration, args);
    return condition
      ? [{ operation: c.when(condition, first(steps.map((step) => step.operation))), column }]
      : steps;
  }

  private argumentSteps(c: Compiler, declaration: CommandDeclaration, args: Argument[]): Step<Flow>[] {
    return args.map((argument) => ({
      operation: argument.indirect
        ? this.indirectArguments(declaration, c.text(argument.indirect.text))
        : declaration.compile!(c, argument.tree),
      column: argument.column,
    }));
  }
}
