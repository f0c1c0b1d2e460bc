// JOB
import { command, type Topic } from "../compiler/declarations";
import { compileActuals, compileEntryName } from "../compiler/entries";
import { compileParameters, type Setting } from "../compiler/parameters";
import { call } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { EntryName } from "../routines/entry-names";
import type { Passed } from "../runtime/calls";
import type { MProcess } from "../runtime/process";

function job(
  _m: MProcess,
  _entry: EntryName,
  _actuals: Passed[] | undefined,
  _settings: Setting[],
  _timeoutMs: number | undefined,
): void {
  fail("UNIMPLOP", "JOB");
}

export const jobTopic: Topic = {
  title: "Jobs",
  commands: [
    command({
      name: "JOB",
      short: ["J"],
      syntax: "JOB entryref{(arguments)}{:(parameters){:timeout}}",
      doc: "Runs a routine in a new process.",
      argument: "Job",
      compile: (c, { entry, actuals, parameters, timeout }) =>
        call(
          job,
          c.m,
          compileEntryName(c, entry),
          compileActuals(c, actuals),
          compileParameters(c, parameters),
          c.timeout(timeout),
        ),
    }),
  ],
  specialVariables: [
    { name: "JOB", short: ["J"], doc: "The number of this process.", get: () => process.pid },
    { name: "ZJOB", short: ["ZJ"], doc: "The number of the process that JOB last started.", get: () => 0 },
  ],
};
