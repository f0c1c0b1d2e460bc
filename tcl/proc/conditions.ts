// The IF and IFN commands of a PROC.
import { compareValues } from "../../src/values/compare";
import { VM } from "../../src/values/marks";
import { parseNumber } from "../../src/values/numbers";
import { matches } from "../../src/values/patterns";
import { returnCode } from "../flow";
import { select, SELECTION } from "./buffer-commands";
import { VALUE, valueOrText } from "./references";
import type { Proc, ProcCommand } from "./state";

const RELATIONS: Readonly<Record<string, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "#": (order) => order !== 0,
  "<": (order) => order < 0,
  ">": (order) => order > 0,
  "[": (order) => order <= 0,
  "]": (order) => order >= 0,
};

const SUBJECT = String.raw`A(?:${SELECTION})|E|S\d*|${VALUE}`;
const OPERAND = String.raw`(?:${VALUE}|\([^)]*\)|[^ ${VM}]+)`;

function subjectValue(proc: Proc, subject: string): string {
  if (/^A/i.test(subject)) return select(proc, subject.slice(1));
  if (/^E/i.test(subject)) return `${returnCode(proc.session)}`;
  if (/^S/i.test(subject)) return proc.session.lists.active(Number(subject.slice(1))) ? "1" : "";
  return valueOrText(proc, subject);
}

/** E alone asks whether the last command failed. */
function ifPresent(proc: Proc, not: string, subject: string, command: string): string | void {
  const value = subjectValue(proc, subject);
  const present = /^E/i.test(subject) ? Number(value) < 0 : value !== "";
  if (present === (not === "")) return command;
}

function holds(proc: Proc, numeric: boolean, value: string, operator: string, operand: string): boolean {
  if (/^\(.*\)$/.test(operand) && "=#".includes(operator)) {
    return matches(value, operand.slice(1, -1)) === (operator === "=");
  }
  const other = valueOrText(proc, operand);
  if (!numeric) return RELATIONS[operator]!(compareValues(value, other));
  // A subject that is not a number counts as a null string, which comes before them all.
  return RELATIONS[operator]!(compareValues(parseNumber(value) ?? "", other));
}

/** Of several values to compare with, the one that fits picks among as many commands, or labels of a GO. */
function ifRelation(
  proc: Proc,
  n: string,
  subject: string,
  operator: string,
  list: string,
  rest: string,
): string | void {
  const value = subjectValue(proc, subject);
  const results = list.split(VM).map((operand) => holds(proc, n !== "", value, operator, operand));
  if (operator === "#") return results.includes(false) ? undefined : rest;
  const at = results.indexOf(true);
  if (at < 0) return;
  if (results.length === 1) return rest;
  const commands = rest.split(VM);
  const command = commands[at] ?? commands.at(-1)!;
  const jump = /^(GOSUB|GOTO|GO|G) */i.exec(rest)?.[0];
  return jump !== undefined && /^\d/.test(command) ? jump + command : command;
}

export const conditionCommands = (): ProcCommand[] => [
  [
    new RegExp(`^IF(N?) +(${SUBJECT}) *([=#<>[\\]]) *(${OPERAND}(?:${VM}${OPERAND}){0,99}) +(\\S.*)`, "is"),
    ifRelation,
  ],
  [new RegExp(`^IFN? +(#?) *(${SUBJECT}) +(\\S.*)`, "is"), ifPresent],
];
