// Puts together a QMBasic function of @ID and @RECORD, and compiles it to bytecode.
import type { ObjectCode } from "../../bytecode/object-code";
import { call, variable } from "../../compiler/shorthand";
import type { Expression, Module, Statement } from "../../compiler/syntax-tree";
import type { Session } from "../../session/session";
import { Resource, type Value } from "../../values/value";
import { ExpressionError, type Field } from "./field";
import { assign, LINE } from "./tree";

const generator = () => require("../../compiler/generate") as typeof import("../../compiler/generate");

/** The builtin through which bytecode reaches a Callback. No program can name it. */
export const CALL_BACK = "(CALL.BACK)";

/** What an expression needs of the query processor as it runs, such as a field of another file. */
export class Callback extends Resource {
  readonly typeName = "dictionary item";
  readonly vartype = 5;

  constructor(readonly run: (...args: string[]) => Value) {
    super();
  }
}

const NO_ARGUMENTS: readonly Value[] = [];

const MAX_KEPT_FUNCTIONS = 300;
const MAX_KEPT_LENGTH = 20_000;

/**
 * The code of each tree that has been compiled. A query that is run again finds its functions translated and
 * optimised. The key is the whole tree, so a changed dictionary item cannot be mistaken for the old one.
 */
class Generated {
  private readonly objects = new Map<string, ObjectCode>();

  constructor(private readonly session: Session) {}

  objectOf(module: Module): ObjectCode {
    const key = JSON.stringify(module);
    const known = this.objects.get(key);
    if (known) return known;
    const { object, diagnostics } = generator().generate(module, this.session.library);
    const fault = diagnostics.find(({ severity }) => severity === "error");
    if (fault) throw new ExpressionError(`*** ${fault.message}`);
    if (this.objects.size >= MAX_KEPT_FUNCTIONS) this.objects.clear();
    if (key.length <= MAX_KEPT_LENGTH) this.objects.set(key, object);
    return object;
  }

  /** It holds nothing of one user's that the next could see. */
  reset(): void {}
}

export class FunctionBuilder {
  /** The dictionary items that the function was made from, in the order they were met. */
  readonly uses = new Set<Field>();
  private readonly statements: Statement[] = [];
  private readonly callbacks: Callback[] = [];
  private variables = 0;

  constructor(private readonly session: Session) {}

  newVariable(): Expression {
    return variable(`~value${this.variables++}`);
  }

  add(statements: Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  /** Evaluates an expression once, ahead of the result, and gives the variable that holds it. */
  hold(value: Expression): Expression {
    const holder = this.newVariable();
    this.add([assign(holder, value)]);
    return holder;
  }

  callBack(run: Callback["run"], ...args: Expression[]): Expression {
    const position = this.callbacks.push(new Callback(run));
    return call(CALL_BACK, variable(`~callback${position}`), ...args);
  }

  /** @param params The names of the variables that the caller gives values for. */
  finish(name: string, result: Expression, params: string[] = []): (...args: Value[]) => Value {
    const { session, callbacks } = this;
    const module: Module = {
      type: "function",
      name,
      line: LINE,
      params: [...params, ...callbacks.map((_, at) => `~callback${at + 1}`)].map((param) => ({
        name: param,
      })),
      varArgs: false,
      inherits: [],
      body: [...this.statements, { kind: "return", value: result, line: LINE }],
    };
    const evaluate = session.vm.evaluator(session.state(Generated).objectOf(module));
    if (module.params.length === 0) return () => evaluate(NO_ARGUMENTS);
    return (...args) => evaluate(callbacks.length === 0 ? args : [...args, ...callbacks]);
  }
}
