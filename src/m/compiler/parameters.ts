// The keyword parameters of OPEN, USE, CLOSE, JOB and TSTART.
import { call, list, type Operation } from "../engine/operation";
import type { MProcess } from "../runtime/process";
import type { Parameter } from "../syntax/tree";
import type { Value } from "../values/value";
import type { Compiler } from "./compiler";

/** A parameter as it was written, with its name in upper case. */
export interface Setting {
  name: string;
  value: Value | undefined;
}

const setting = (name: string, value: Value | undefined): Setting[] => [{ name, value }];
const indirect = (m: MProcess, text: string): Setting[] =>
  text === "" ? [] : m.texts.parameters.get(text).run();
const flatten = (lists: Setting[][]): Setting[] => lists.flat();

export function compileParameters(c: Compiler, parameters: Parameter[]): Operation<Setting[]> {
  const compile = (parameter: Parameter) =>
    parameter.kind === "indirect"
      ? call(indirect, c.m, c.text(parameter.text))
      : call(setting, parameter.name, c.optional(parameter.value));
  return call(flatten, list(parameters.map(compile)));
}
