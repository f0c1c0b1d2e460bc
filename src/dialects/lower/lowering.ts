// Walks a vendor's program, and leaves one that means the same in the terms of QM's code generator.
import type { Param } from "../../bytecode/signature";
import type { Reporter } from "../../compiler/diagnostics";
import type { Mode } from "../../compiler/modes";
import type {
  BuiltinStatement,
  Expression,
  Module,
  Parameter,
  SourceLine,
  Statement,
  StatementBody,
} from "../../compiler/syntax-tree";
import type { VendorDialect } from "../vendor";
import { adjustBuiltin } from "./adjustments";
import { localRoutines } from "./calls";
import { Declarations } from "./declarations";
import { lowerExpression, lowerPlace } from "./expressions";
import { lowerStatement } from "./statements";
import { changeBlocks, changeExpressions, withParts } from "./walk";

const LOOPS = new Set<Statement["kind"]>(["for", "forEach", "forValues", "loop"]);

export class Lowering {
  modes: ReadonlySet<Mode> = new Set();
  line: SourceLine;
  column = 1;
  /** How many loops are round the statement. */
  loops = 0;
  /** The label after each BEGIN TRANSACTION block that is round it. */
  readonly transactions: string[] = [];
  readonly declarations = new Declarations(this);
  readonly locals: ReturnType<typeof localRoutines>;
  /** Those of the program, or of the routine after it that is being lowered. */
  params: readonly Parameter[];
  private made = 0;

  constructor(
    readonly dialect: VendorDialect,
    readonly module: Module,
    private readonly reporter: Reporter,
  ) {
    this.line = module.line;
    this.params = module.params;
    this.locals = localRoutines(module.body);
  }

  error(message: string, column = this.column): void {
    this.reporter.error({ line: this.line, column }, message);
  }

  warn(message: string, column = this.column): void {
    this.reporter.warning({ line: this.line, column }, message);
  }

  /** A name for a variable or a label, which no program can have. */
  newName(): string {
    return `~made${++this.made}`;
  }

  /** Gives statements the place of the one that is being lowered. */
  here(...bodies: StatementBody[]): Statement[] {
    return bodies.map((body) => ({ line: this.line, column: this.column, ...body }));
  }

  readonly expression = (node: Expression): Expression => {
    if (node.kind === "outcome") {
      this.operands(node.statement);
      return node;
    }
    const params = node.kind === "call" ? this.functionParams(node.name) : undefined;
    if (node.kind !== "call" || !params) return lowerExpression(this, withParts(node, this.expression));
    const args = node.args.map((arg, index) => this.argument(params[index], arg));
    return lowerExpression(this, { ...node, args });
  };

  /** What is assigned to keeps its form. */
  readonly place = (node: Expression): Expression => {
    const of = "of" in node ? node.of : undefined;
    return lowerPlace(
      this,
      withParts(node, (part) => (part === of ? this.place(part) : this.expression(part))),
    );
  };

  readonly block = (statements: Statement[]): Statement[] =>
    statements.flatMap((each) => this.statement(each));

  private statement(statement: Statement): Statement[] {
    const moveHere = () => ([this.line, this.column] = [statement.line, statement.column ?? 1]);
    moveHere();
    if (statement.kind === "modes") this.modes = statement.modes;
    else if (statement.kind === "builtin") this.operands(statement);
    else changeExpressions(statement, this.expression, this.place);
    if (statement.kind === "routine") this.params = statement.params;
    if (statement.kind === "transaction") this.transactions.push(this.newName());
    const isLoop = LOOPS.has(statement.kind) ? 1 : 0;
    this.loops += isLoop;
    changeBlocks(statement, this.block);
    this.loops -= isLoop;
    for (const branch of statement.kind === "case" ? statement.branches : []) {
      this.line = branch.line;
      branch.condition = this.expression(branch.condition);
      branch.body = this.block(branch.body);
    }
    moveHere();
    const lowered = lowerStatement(this, statement);
    return lowered ? this.here(...lowered) : [statement];
  }

  private operands(statement: BuiltinStatement): void {
    adjustBuiltin(this, statement);
    const { name, operands } = statement;
    const params = this.dialect.statements.get(name)?.params;
    for (const [key, value] of Object.entries(operands)) {
      const param = params?.find((each) => each.name === key);
      const lower = (node: Expression) => this.argument(param, node);
      operands[key] = Array.isArray(value) ? value.map(lower) : value && lower(value);
    }
  }

  private argument(param: Param | undefined, node: Expression): Expression {
    return param?.type === "variable" ? this.place(node) : this.expression(node);
  }

  private functionParams(name: string): Param[] | undefined {
    if (this.declarations.isOwn(name)) return undefined;
    return this.dialect.functions.get(name.toUpperCase())?.params.filter(({ type }) => type !== "mode");
  }
}
