// What a statement does with each of its expressions.
import type { Library, Param } from "../../bytecode/signature";
import type { Phrase } from "../phrases";
import type { Expression, StatementBody } from "../syntax-tree";

export type Access =
  | "reads"
  /** Reads on some runs of the statement, or looks without needing a value. */
  | "mayRead"
  | "sets"
  /** Needs a value, and changes it. */
  | "changes"
  /** Passes by reference, so that it may be read or set. */
  | "passes";

/** Gives false to pass over the parts of the expression. */
export type Visitor = (expression: Expression, access: Access, whole?: Expression) => boolean | void;

/** The fields of a statement that hold other statements, or no expression. */
const NOT_ITS_OWN = new Set(["line", "lastLine", "body", "then", "else", "clauses", "branches", "catches"]);
const CHANGED_PARAMS = new Set(["array", "collection"]);
/** These ask about a variable that need have no value. */
const PROBES = new Set(["ASSIGNED", "UNASSIGNED", "VARTYPE", "FILEINFO", "OBJINFO", "ARG.PRESENT"]);

const isExpression = (value: object): value is Expression => "kind" in value;

export class AccessWalker {
  /** @param isFunction Whether a name with brackets is a function of the program's, which may set its arguments. */
  constructor(
    private readonly library: Library,
    private readonly isFunction: (name: string) => boolean,
    private readonly visit: Visitor,
  ) {}

  /** Leaves out the statements within it. */
  statement(statement: Phrase | StatementBody): void {
    switch (statement.kind) {
      case "assign":
        this.expression(statement.value, "reads");
        return this.expression(statement.target, statement.operator ? "changes" : "sets");
      case "builtin": {
        const params = this.library.statements.get(statement.name)?.params;
        for (const name in statement.operands) {
          const param = params?.find((each) => each.name === name);
          const changes = param?.type === "variable" && CHANGED_PARAMS.has(name);
          this.parts(statement.operands[name], changes ? "changes" : accessBy(param));
        }
        return;
      }
      case "next":
        return this.parts(statement.variable, "mayRead");
    }
    for (const field in statement) {
      const part = statement[field as keyof typeof statement];
      if (typeof part !== "object" || NOT_ITS_OWN.has(field)) continue;
      this.parts(part, field === "variable" ? "sets" : field === "args" ? "passes" : "reads");
    }
  }

  expression(expression: Expression, access: Access, whole?: Expression): void {
    if (this.visit(expression, access, whole) === false) return;
    const inner = access === "mayRead" ? access : "reads";
    switch (expression.kind) {
      case "name":
      case "number":
      case "string":
        return;
      case "call":
        return this.arguments(expression, inner);
      case "binary":
        this.expression(expression.left, inner);
        return this.expression(
          expression.right,
          expression.operator === "AND" || expression.operator === "OR" ? "mayRead" : inner,
        );
      case "conditional":
        this.expression(expression.condition, inner);
        return this.parts([expression.then, expression.else], "mayRead");
      case "outcome":
        return this.statement(expression.statement);
    }
    for (const field in expression) {
      const part = expression[field as keyof typeof expression];
      if (field === "of" && "of" in expression)
        this.expression(
          expression.of,
          access === "sets" || access === "changes" ? "changes" : inner,
          expression,
        );
      else this.parts(part, field === "args" && expression.kind === "member" ? "passes" : inner);
    }
  }

  private arguments({ name, args }: Expression & { kind: "call" }, inner: Access): void {
    if (name === "SUBR" || this.isFunction(name)) return this.parts(args, "passes");
    if (PROBES.has(name)) return this.parts(args, "mayRead");
    const params = this.library.functions.get(name)?.params.filter(({ type }) => type !== "mode") ?? [];
    for (const [index, arg] of args.entries())
      this.expression(arg, (params[index] ?? params.at(-1))?.type === "variable" ? "passes" : inner);
  }

  private parts(part: unknown, access: Access): void {
    if (typeof part !== "object" || part === null) return;
    if (isExpression(part)) this.expression(part, access);
    else for (const item of Array.isArray(part) ? part : Object.values(part)) this.parts(item, access);
  }
}

/** A param that is not declared is an error already, so nothing is assumed of it. */
const accessBy = (param: Param | undefined): Access =>
  !param || param.type === "matrix" ? "passes" : param.type === "variable" ? "sets" : "reads";
