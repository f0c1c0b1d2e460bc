// Turns expressions into operations. There is a method for each type that a caller may want.
import { callExternal } from "../multivalue/external-calls";
import { call, choose, constant, isConstant, list, NOTHING, type Operation } from "../engine/operation";
import { fail, mError } from "../errors/m-error";
import { enterFunction, resultOf, runFrame } from "../runtime/calls";
import type { MProcess } from "../runtime/process";
import type { Entry, Expression, Fault, FunctionCall, PatternOperand, Variable } from "../syntax/tree";
import { isVariable } from "../syntax/tree";
import { negate } from "../values/arithmetic";
import type { Numeric } from "../values/decimal";
import { type Atom, matches, prepare } from "../values/patterns";
import {
  concatenate,
  fromTruth,
  type Key,
  toInteger,
  toKey,
  toMilliseconds,
  toNumber,
  toText,
  toTruth,
  type Value,
} from "../values/value";
import type { Reference } from "../variables/reference";
import type { Param } from "./declarations";
import { compileActuals, compileLine, compileText } from "./entries";
import { ARITHMETIC, compileRelation, not } from "./operators";
import { compileRead, compileReference, touch } from "./variables";

const noChoice = (): never => fail("SELECTFALSE");
const indirectPattern = (m: MProcess, text: string): Atom[] => m.texts.patterns.get(text).run();

export const matchesPattern = (m: MProcess, text: string, atoms: Atom[]): boolean =>
  matches(text, atoms, m.settings.patternTable, m.isWide(text), m);

function raise({ mnemonic, detail, column }: Fault, source: string): never {
  throw mError(mnemonic, detail).at(source, column);
}

/** A conversion that cannot fail is done at once on a constant. */
const converted = <T>(convert: (value: Value) => T, operation: Operation<Value>): Operation<T> =>
  isConstant(operation) ? constant(convert(operation.subject)) : call(convert, operation);

export class Compiler {
  /** Whether QUIT ends a FOR. */
  inLoop = false;

  /** @param source The text that is being compiled. */
  constructor(
    readonly m: MProcess,
    readonly source: string,
  ) {}

  value(expression: Expression): Operation<Value> {
    const { m } = this;
    switch (expression.kind) {
      case "string":
        return constant(expression.text);
      case "number":
        return constant(expression.value);
      case "group":
        return this.value(expression.inner);
      case "local":
      case "global":
      case "indirectName":
        return compileRead(this, expression);
      case "unary":
        return expression.operator === "'"
          ? call(fromTruth, this.truth(expression))
          : this.number(expression);
      case "binary":
        if (expression.operator === "_") return this.text(expression);
        return ARITHMETIC[expression.operator]
          ? this.number(expression)
          : call(fromTruth, this.truth(expression));
      case "match":
        return call(fromTruth, this.truth(expression));
      case "select":
        return expression.choices.reduceRight<Operation<Value>>(
          (otherwise, [condition, value]) => choose(this.truth(condition), this.value(value), otherwise),
          call(noChoice),
        );
      case "text":
        return compileText(this, expression.entry);
      case "function":
        return this.functionCall(expression);
      case "special":
        return call(expression.declaration.get, m);
      case "extrinsic":
        return call(
          resultOf,
          m,
          call(
            runFrame,
            m,
            call(enterFunction, m, this.line(expression.entry), compileActuals(this, expression.actuals)),
          ),
        );
      case "external":
        return call(callExternal, m, expression.name, compileActuals(this, expression.actuals), true);
      case "fault":
        return this.fault(expression);
    }
  }

  number(expression: Expression): Operation<Numeric> {
    if (expression.kind === "number") return constant(expression.value);
    if (expression.kind === "group") return this.number(expression.inner);
    if (expression.kind === "unary" && expression.operator !== "'") {
      const operand = this.number(expression.operand);
      if (expression.operator === "+") return operand;
      return isConstant(operand) ? constant(negate(operand.subject)) : call(negate, operand);
    }
    const operate = expression.kind === "binary" && ARITHMETIC[expression.operator];
    if (operate) return call(operate, this.number(expression.left), this.number(expression.right));
    return call(toNumber, this.value(expression));
  }

  text(expression: Expression): Operation<string> {
    if (expression.kind === "binary" && expression.operator === "_")
      return call(concatenate, this.text(expression.left), this.text(expression.right));
    return converted(toText, this.value(expression));
  }

  truth(expression: Expression): Operation<boolean> {
    if (expression.kind === "group") return this.truth(expression.inner);
    if (expression.kind === "unary" && expression.operator === "'")
      return call(not, this.truth(expression.operand));
    if (expression.kind === "binary" && expression.operator !== "_" && !ARITHMETIC[expression.operator])
      return compileRelation(this, expression.operator, expression.left, expression.right);
    if (expression.kind !== "match") return call(toTruth, this.value(expression));
    const matched = call(
      matchesPattern,
      this.m,
      this.text(expression.left),
      this.pattern(expression.pattern),
    );
    return expression.negated ? call(not, matched) : matched;
  }

  integer(expression: Expression): Operation<number> {
    return expression.kind === "number"
      ? constant(toInteger(expression.value))
      : call(toInteger, this.value(expression));
  }

  key(expression: Expression): Operation<Key> {
    return converted(toKey, this.value(expression));
  }

  /** In milliseconds, or undefined if there is none. */
  timeout(expression: Expression | undefined): Operation<number | undefined> {
    return expression ? call(toMilliseconds, this.value(expression)) : NOTHING;
  }

  optional(expression: Expression | undefined): Operation<Value | undefined> {
    return expression ? this.value(expression) : NOTHING;
  }

  pattern(pattern: PatternOperand): Operation<Atom[]> {
    return Array.isArray(pattern)
      ? constant(prepare(pattern))
      : call(indirectPattern, this.m, this.text(pattern));
  }

  /** A variable that is used at once, and so sets the naked indicator. */
  variable(variable: Variable): Operation<Reference> {
    return variable.kind === "local" ? this.target(variable) : call(touch, this.target(variable));
  }

  /** A variable that leaves the naked indicator alone until it is set or touched. */
  target(variable: Variable): Operation<Reference> {
    return compileReference(this, variable);
  }

  /** The line that an entryref names. */
  line(entry: Entry): ReturnType<typeof compileLine> {
    return compileLine(this, entry);
  }

  fault(fault: Fault): Operation<never> {
    return call(raise, fault, this.source);
  }

  /** Runs the operation only if there is no condition, or it is true. */
  when<T>(condition: Expression | undefined, operation: Operation<T>): Operation<T | undefined> {
    return condition ? choose<T | undefined>(this.truth(condition), operation, NOTHING) : operation;
  }

  /** An operand for each of the function's params. */
  arguments({ declaration: { params }, args }: FunctionCall): Operation[] {
    return params.map((param, at) =>
      param.repeats
        ? list(args.slice(at).map((arg) => this.argument(param, arg ?? { kind: "string", text: "" })))
        : this.argument(param, args[at]),
    );
  }

  private argument({ type }: Param, expression: Expression | undefined): Operation {
    if (expression === undefined) return NOTHING;
    if (type !== "variable") return this[type](expression);
    return isVariable(expression) ? this.variable(expression) : NOTHING;
  }

  private functionCall(expression: FunctionCall): Operation<Value> {
    const { declaration, args } = expression;
    return declaration.compile?.(this, args) ?? call(declaration.run, this.m, ...this.arguments(expression));
  }
}
