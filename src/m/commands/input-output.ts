// READ and WRITE, on the current device.
import type { Compiler } from "../compiler/compiler";
import { command, type Topic } from "../compiler/declarations";
import { call, first, list, type Operation } from "../engine/operation";
import { fail } from "../errors/m-error";
import { characterOf } from "../functions/strings";
import type { MProcess } from "../runtime/process";
import type { Expression, Format } from "../syntax/tree";
import { fromTruth, MAX_STRING, toInteger, type Value } from "../values/value";
import type { Reference } from "../variables/reference";

function write({ devices }: MProcess, text: string): void {
  try {
    devices.current.write(text);
  } catch (thrown) {
    throw devices.blame(devices.current, thrown);
  }
}

function writeCode(m: MProcess, code: number): void {
  const { current } = m.devices;
  const character = current.utf8 ? characterOf(m, code) : String.fromCharCode(code & 255);
  m.devices.guard(current, () => current.writeCharacter(character));
}

function writeMarks({ devices }: MProcess, marks: string): void {
  const { current } = devices;
  devices.guard(current, () => {
    for (const mark of marks) {
      if (mark === "!") current.newLine();
      else current.newPage();
    }
  });
}

const tab = ({ devices }: MProcess, column: number): void =>
  devices.guard(devices.current, () => devices.current.tab(column));

const control = ({ devices }: MProcess, name: string, args: (Value | undefined)[]): void =>
  devices.guard(devices.current, () => devices.current.control(name, args));

function readText(
  m: MProcess,
  variable: Reference,
  length: number | undefined,
  timeoutMs: number | undefined,
): void {
  if (length !== undefined && (length < 1 || length > MAX_STRING))
    fail(length < 1 ? "RDFLTOOSHORT" : "RDFLTOOLONG");
  const { current } = m.devices;
  const { text, timedOut } = m.devices.guard(current, () => current.read(length, timeoutMs ?? Infinity));
  if (timeoutMs !== undefined) m.test = !timedOut;
  variable.set(text);
}

function readCode(m: MProcess, variable: Reference, timeoutMs: number | undefined): void {
  const { current } = m.devices;
  const code = m.devices.guard(current, () => current.readCode(timeoutMs ?? Infinity));
  if (timeoutMs !== undefined) m.test = code !== undefined;
  variable.set(code ?? -1);
}

/** As in GT.M, the parts of a concatenation are written one by one, which $X and an extrinsic can see. */
function partsOf(expression: Expression): Expression[] {
  const isJoin = expression.kind === "binary" && expression.operator === "_";
  return isJoin ? [...partsOf(expression.left), expression.right] : [expression];
}

function compileFormat(c: Compiler, format: Format): Operation<void> {
  if (format.kind === "control")
    return call(control, c.m, format.name, list(format.args.map((arg) => c.optional(arg))));
  const marks = call(writeMarks, c.m, format.marks);
  return format.column ? first([marks, call(tab, c.m, c.integer(format.column))]) : marks;
}

const position = (axis: "x" | "y") => ({
  get: (m: MProcess) => m.devices.current[axis],
  set: (m: MProcess, value: Value) =>
    void (m.devices.current[axis] = Math.min(Math.max(toInteger(value), 0), 2 ** 31 - 1)),
});

export const inputOutputTopic: Topic = {
  title: "Reading and writing",
  commands: [
    command({
      name: "WRITE",
      short: ["W"],
      syntax: "WRITE value | ! | # | ?column | *code | /control{(arguments)}",
      doc: "Writes to the current device. `!` starts a line, `#` a page, and `?` moves on to a column.",
      examples: [['WRITE "a",?4,*66', "a   B"]],
      argument: "Output",
      compile(c, output) {
        if (output.kind === "format" || output.kind === "control") return compileFormat(c, output);
        return output.kind === "characterCode"
          ? call(writeCode, c.m, c.integer(output.code))
          : first(partsOf(output).map((part) => call(write, c.m, c.text(part))));
      },
    }),
    command({
      name: "READ",
      short: ["R"],
      syntax: 'READ variable{#length}{:timeout} | *variable{:timeout} | "prompt" | format',
      doc: "Reads a line from the current device, or so many characters, or with `*` the code of one. A timeout sets $TEST.",
      argument: "Input",
      compile(c, input) {
        if (input.kind === "string") return call(write, c.m, input.text);
        if (input.kind === "readCode")
          return call(readCode, c.m, c.target(input.variable), c.timeout(input.timeout));
        if (input.kind !== "readText") return compileFormat(c, input);
        return call(
          readText,
          c.m,
          c.target(input.variable),
          input.length && c.integer(input.length),
          c.timeout(input.timeout),
        );
      },
    }),
  ],
  specialVariables: [
    { name: "IO", short: ["I"], doc: "The name of the current device.", get: (m) => m.devices.current.name },
    {
      name: "PRINCIPAL",
      short: ["P"],
      doc: "The name of the device for standard input and output.",
      get: (m) => m.devices.principal.name,
    },
    { name: "X", doc: "The current device's column, from 0.", ...position("x") },
    { name: "Y", doc: "The current device's line on the page, from 0.", ...position("y") },
    {
      name: "KEY",
      short: ["K"],
      doc: "What ended the last READ, or what a socket last did.",
      get: (m) => m.devices.current.key,
    },
    {
      name: "DEVICE",
      short: ["D"],
      doc: "0 if the last operation went well, or else 1 and a message.",
      get: (m) => m.devices.current.status,
    },
    {
      name: "ZEOF",
      short: ["ZEO"],
      doc: "1 once a READ has met the end.",
      get: (m) => fromTruth(m.devices.current.ended),
    },
    {
      name: "ZA",
      doc: "The status of the last READ: 0, or 9 after an error or the end.",
      get: (m) => m.devices.current.za,
    },
    {
      name: "ZB",
      doc: "The terminator or escape sequence that ended the last READ.",
      get: (m) => m.devices.current.zb,
    },
  ],
};
