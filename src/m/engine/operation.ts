// What M is compiled to: a tree of calls to the runtime's own functions. The tree is walked while it is
// cold, and translated to JavaScript once it is hot, so neither engine knows anything of M.

export const Form = { CONSTANT: 0, CALL: 1, CHOOSE: 2, FIRST: 3, LIST: 4 } as const;

/** Gives a T when it is run. Every form has the one shape, which V8 reads quickest. */
export class Operation<T = unknown> {
  declare readonly gives: T;

  constructor(
    readonly form: (typeof Form)[keyof typeof Form],
    /** A constant, or the function to call. */
    readonly subject: unknown,
    readonly operands: readonly Operation[],
  ) {}
}

const NONE: readonly Operation[] = [];

export const constant = <T>(value: T): Operation<T> => new Operation(Form.CONSTANT, value, NONE);

export const NOTHING = constant(undefined);

export const isConstant = <T>(operation: Operation<T>): operation is Operation<T> & { subject: T } =>
  operation.form === Form.CONSTANT;

/** What is not an operation is a constant. */
export type Operand<T> = Operation<T> | T;

const lift = (operand: unknown): Operation => (operand instanceof Operation ? operand : constant(operand));

/** Runs the operands from left to right, and calls the function with what they give. */
export const call = <Args extends unknown[], Result>(
  callee: (...args: Args) => Result,
  ...operands: NoInfer<{ [At in keyof Args]: Operand<Args[At]> }>
): Operation<Result> => new Operation(Form.CALL, callee, operands.map(lift));

export const choose = <T>(
  condition: Operation<boolean>,
  then: Operation<T>,
  otherwise: Operation<T>,
): Operation<T> => new Operation(Form.CHOOSE, undefined, [condition, then, otherwise]);

/** Runs each until one gives something truthy, and gives that. */
export const first = <T>(operations: readonly Operation<T>[]): Operation<T> =>
  operations.length === 1 ? operations[0]! : new Operation(Form.FIRST, undefined, operations);

/** Gives a new array. */
export const list = <T>(operations: readonly Operation<T>[]): Operation<T[]> =>
  new Operation(Form.LIST, undefined, operations);

export function evaluate<T>(operation: Operation<T>): T;
export function evaluate({ form, subject, operands }: Operation): unknown {
  if (form === Form.CONSTANT) return subject;
  if (form === Form.CHOOSE) return evaluate(operands[evaluate(operands[0]!) ? 1 : 2]!);
  if (form === Form.LIST) return operands.map(evaluate);
  if (form === Form.FIRST) {
    let result;
    for (let at = 0; at < operands.length && !result; at++) result = evaluate(operands[at]!);
    return result;
  }
  const callee = subject as (...args: unknown[]) => unknown;
  switch (operands.length) {
    case 1:
      return callee(evaluate(operands[0]!));
    case 2:
      return callee(evaluate(operands[0]!), evaluate(operands[1]!));
    case 3:
      return callee(evaluate(operands[0]!), evaluate(operands[1]!), evaluate(operands[2]!));
    default:
      return callee(...operands.map(evaluate));
  }
}

/** Runs all but the last operand of a call now, and gives a function that finishes it with another in its place. */
export function postpone<T>({ subject, operands }: Operation<void>): Operation<(last: T) => void> {
  const callee = subject as (...args: unknown[]) => void;
  return call((args: unknown[]) => (last: T) => callee(...args, last), list(operands.slice(0, -1)));
}
