// Checks object code as it is loaded. The translator writes operands into JavaScript, so they must be numbers.
import { dialectNamed } from "./dialects";
import type { ObjectCode, Routine, Variable } from "./object-code";
import { INSTRUCTIONS, Op, type OperandKind } from "./opcodes";

const MAX_COUNT = 1_000_000;

const isBelow = (value: unknown, limit: number): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < limit;

export function isSound(object: ObjectCode): boolean {
  const variablesOfMain = object.routines[0]!.variables.length;
  return (
    typeof object.name === "string" &&
    (object.dialect === undefined || dialectNamed(object.dialect) === object.dialect) &&
    object.constants.every((constant) => typeof constant === "string" || typeof constant === "number") &&
    object.commons.every(({ name, size }) => typeof name === "string" && isBelow(size, MAX_COUNT)) &&
    object.publics.every(({ variable }) => isBelow(variable, variablesOfMain)) &&
    object.routines.every((routine) => hasSoundTables(object, routine) && hasSoundCode(object, routine))
  );
}

function hasSoundTables(object: ObjectCode, routine: Routine): boolean {
  const { variables, argCount } = routine;
  return (
    isBelow(argCount, variables.length + 1) &&
    routine.byValue.every((index) => isBelow(index, argCount)) &&
    variables.every((variable) => isSoundVariable(object, variable)) &&
    routine.lines.every(Number.isInteger) &&
    (routine.included?.every(Number.isInteger) ?? true)
  );
}

function isSoundVariable({ commons, routines }: ObjectCode, variable: Variable): boolean {
  if (typeof variable.name !== "string") return false;
  if (variable.storage === "outer") return isBelow(variable.index, routines[0]!.variables.length);
  if (variable.storage === "common") return isBelow(variable.index, commons[variable.block]!.size);
  return variable.storage === "own" || variable.storage === "at";
}

function hasSoundCode(object: ObjectCode, { code, variables, tries }: Routine): boolean {
  const limits: Record<OperandKind, number> = {
    constant: object.constants.length,
    variable: variables.length,
    target: code.length,
    routine: object.routines.length,
    count: MAX_COUNT,
    number: 2 ** 31,
  };
  const startsInstruction = new Uint8Array(code.length);
  const targets = tries.flatMap(({ catches }) => catches.map(({ offset }) => offset));
  let opcode: number | undefined;
  for (let at = 0; at < code.length;) {
    startsInstruction[at] = 1;
    opcode = code[at++]!;
    if (!isBelow(opcode, INSTRUCTIONS.length)) return false;
    const { operands } = INSTRUCTIONS[opcode]!;
    if (operands[0] === "target") targets.push(code[at]!);
    for (let index = 0; index < operands.length; index++) {
      if (!isBelow(code[at++], limits[operands[index]!])) return false;
    }
  }
  return opcode === Op.RETURN && targets.every((target) => startsInstruction[target] === 1);
}
