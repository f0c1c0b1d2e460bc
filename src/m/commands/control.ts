// The commands that decide what runs next.
import { sleep } from "../../session/terminal/waiting";
import type { Compiler } from "../compiler/compiler";
import { command, type CommandDeclaration, readByGrammar, type Topic } from "../compiler/declarations";
import { compileActuals, wholeIndirection } from "../compiler/entries";
import { callExternal } from "../multivalue/external-calls";
import { call, choose, constant, NOTHING, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import type { Line } from "../routines/routine";
import {
  enterBlock,
  enterRoutine,
  enterText,
  hasBlock,
  jump,
  Kind,
  type Passed,
  runFrame,
} from "../runtime/calls";
import { type Flow, Halt, QUIT, Resume, RETURN, SKIP } from "../runtime/flow";
import type { MProcess } from "../runtime/process";
import type { Arguments } from "../syntax/tree";
import { fromTruth, toMilliseconds, toTruth, type Value } from "../values/value";
import { aliasedNode } from "../variables/aliases";
import type { Reference } from "../variables/reference";
import { forCommand } from "./for";

const unlessTest = (m: MProcess, wanted: boolean): Flow => (m.test === wanted ? undefined : SKIP);
const valueInLoop = (): never => fail("QUITARGUSE");
const doExternal = (m: MProcess, name: string, actuals: Passed[]): void =>
  void callExternal(m, name, actuals, false);

function test(m: MProcess, truth: boolean): Flow {
  m.test = truth;
  return truth ? undefined : SKIP;
}

function quitWith(m: MProcess, value: Value): Flow {
  if (m.frame.kind < Kind.EXTRINSIC && !m.settings.anyQuit) fail("NOTEXTRINSIC");
  m.result = value;
  return RETURN;
}

function quitWithAlias(m: MProcess, reference: Reference): Flow {
  if (m.frame.kind !== Kind.ALIAS) fail(m.frame.kind === Kind.EXTRINSIC ? "QUITALSINV" : "NOTEXTRINSIC");
  m.aliasResult = aliasedNode(reference);
  return RETURN;
}

function halt(status: number): never {
  // A status that a shell would take for success must not stand for a failure.
  throw new Halt(status !== 0 && status % 256 === 0 ? 255 : status & 255);
}

function hang(m: MProcess, seconds: Value): void {
  m.devices.flush();
  sleep(m.session, toMilliseconds(seconds));
}

/** @param level As $ZLEVEL counts, which is one more than $STACK. */
function zgoto(m: MProcess, level: number, line: Line | undefined): void {
  const current = m.frame.level + 1;
  if (level < 0) level += current;
  if (level < 0 || level > current) fail(level < 0 ? "ZGOTOLTZERO" : "ZGOTOTOOBIG");
  if (line) throw new Resume(Math.max(level - 1, 0), () => jump(m, line));
  if (level === 0) throw new Halt();
  if (level === current) return;
  throw new Resume(level, () => {
    m.frame.failure = undefined;
    m.result = "";
    return RETURN;
  });
}

const currentLevel = (m: MProcess): number => m.frame.level + 1;

function compileCall(c: Compiler, subject: Arguments["Call"]["subject"]): Operation<Flow> {
  if (subject.kind === "external")
    return call(doExternal, c.m, subject.name, compileActuals(c, subject.actuals));
  const indirect = !subject.actuals && wholeIndirection(subject.entry);
  if (indirect) return c.m.texts.indirectArguments(doCommand, c.text(indirect));
  return call(
    runFrame,
    c.m,
    call(enterRoutine, c.m, c.line(subject.entry), compileActuals(c, subject.actuals)),
  );
}

const doCommand: CommandDeclaration = command({
  name: "DO",
  short: ["D"],
  syntax: "DO {entryref{(arguments)}{:condition}}",
  doc: "Calls a line, or with no argument the block of dotted lines below. `.name` passes a variable by reference.",
  argument: "Call",
  bare: (c) => choose(call(hasBlock, c.m), call(runFrame, c.m, call(enterBlock, c.m)), NOTHING),
  compile: (c, { subject, condition }) => c.when(condition, compileCall(c, subject)),
});

const gotoCommand: CommandDeclaration = command({
  name: "GOTO",
  short: ["G"],
  syntax: "GOTO entryref{:condition}",
  doc: "Goes on at another line, at the same level.",
  argument: "Jump",
  compile(c, { subject, condition }) {
    const indirect = wholeIndirection(subject);
    return c.when(
      condition,
      indirect
        ? c.m.texts.indirectArguments(gotoCommand, c.text(indirect))
        : call(jump, c.m, c.line(subject)),
    );
  },
});

export const controlTopic: Topic = {
  title: "Flow of control",
  commands: [
    doCommand,
    gotoCommand,
    forCommand,
    command({
      name: "IF",
      short: ["I"],
      syntax: "IF {condition}",
      doc: "Sets $TEST, and runs the rest of the line if it is true. With no argument, goes by $TEST as it is.",
      examples: [['IF 2>1 WRITE "yes"', "yes"]],
      argument: "Expression",
      unconditional: true,
      bare: (c) => call(unlessTest, c.m, true),
      compile: (c, condition) => call(test, c.m, c.truth(condition)),
    }),
    command({
      name: "ELSE",
      short: ["E"],
      syntax: "ELSE",
      doc: "Runs the rest of the line if $TEST is false. Two spaces follow it.",
      unconditional: true,
      bare: (c) => call(unlessTest, c.m, false),
    }),
    command({
      name: "QUIT",
      short: ["Q"],
      syntax: "QUIT {value|*variable}",
      doc: "Ends a FOR, or else the call, block or XECUTE. An extrinsic gives a value, or with `*` an alias.",
      examples: [["FOR i=1:1 QUIT:i>3  WRITE i", "123"]],
      argument: "Result",
      single: "QUITARGLST",
      bare: () => constant(QUIT),
      compile(c, result) {
        if (c.inLoop) return call(valueInLoop);
        return result.kind === "aliasResult"
          ? call(quitWithAlias, c.m, c.variable(result.variable))
          : call(quitWith, c.m, c.value(result));
      },
    }),
    command({
      name: "XECUTE",
      short: ["X"],
      syntax: "XECUTE text{:condition}",
      doc: "Runs the text as a line of M, one level down.",
      examples: [['XECUTE "WRITE 6*7"', "42"]],
      argument: "Execution",
      compile: (c, { subject, condition }) =>
        c.when(condition, call(runFrame, c.m, call(enterText, c.m, c.text(subject)))),
    }),
    command({
      name: "ZGOTO",
      short: ["ZG"],
      syntax: "ZGOTO {level}{:entryref}{:condition}",
      doc: "Leaves calls until $ZLEVEL is the level, and goes on there or at the entryref. Level 0 ends the process.",
      argument: "Unwinding",
      bare: (c) => call(zgoto, c.m, 1, undefined),
      compile: (c, { level, entry, condition }) =>
        c.when(
          condition,
          call(
            zgoto,
            c.m,
            level ? c.integer(level) : call(currentLevel, c.m),
            entry ? c.line(entry) : NOTHING,
          ),
        ),
    }),
    command({
      name: "HANG",
      short: ["H"],
      syntax: "HANG seconds",
      doc: "Waits.",
      argument: "Expression",
      compile: (c, seconds) => call(hang, c.m, c.value(seconds)),
    }),
    command({
      name: "HALT",
      short: ["H"],
      syntax: "HALT",
      doc: "Ends the process.",
      bare: () => call(halt, 0),
    }),
    command({
      name: "ZHALT",
      syntax: "ZHALT {status}",
      doc: "Ends the process with an exit status.",
      argument: "Expression",
      bare: () => call(halt, 0),
      compile: (c, status) => call(halt, c.integer(status)),
    }),
  ],
  functions: [
    readByGrammar({
      name: "SELECT",
      short: ["S"],
      syntax: "$SELECT(condition:value,...)",
      doc: "The value after the first condition that is true. Nothing after that is evaluated.",
      examples: [['$SELECT(1>2:"a",1:"b")', "b"]],
    }),
    readByGrammar({
      name: "TEXT",
      short: ["T"],
      syntax: "$TEXT(label+offset^routine)",
      doc: "A line of a routine, or a null string if there is none. `+0` gives the routine's name.",
    }),
  ],
  specialVariables: [
    {
      name: "TEST",
      short: ["T"],
      doc: "The result of the last IF or timeout.",
      get: (m) => fromTruth(m.test),
    },
    {
      name: "QUIT",
      short: ["Q"],
      doc: "1 if QUIT must give a value here, 11 if it must give an alias, or else 0.",
      get: ({ frame }) => (frame.kind === Kind.ALIAS ? 11 : fromTruth(frame.kind === Kind.EXTRINSIC)),
    },
    {
      name: "ZQUIT",
      short: ["ZQ"],
      doc: "While it is true, QUIT may give a value to a DO, or none to an extrinsic.",
      get: (m) => fromTruth(m.settings.anyQuit),
      set: (m, value) => void (m.settings.anyQuit = toTruth(value)),
    },
    { name: "ZLEVEL", short: ["ZL"], doc: "The depth of calls, from 1.", get: currentLevel },
    {
      name: "ZPOSITION",
      short: ["ZPOS"],
      doc: "The line that is running, as `label+offset^routine`.",
      get: (m) => m.routineLine?.place ?? "+1^GTM$DMOD",
    },
  ],
};
