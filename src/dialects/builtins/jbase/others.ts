// The functions that only jBASE has, or has in this way.
import { runFunction, runStatement } from "../../../builtins/by-name";
import { builtin, type Builtin, statement } from "../../../builtins/declare";
import { SequentialFile } from "../../../builtins/files/sequential-file";
import { programError } from "../../../errors/errors";
import { statOf } from "../../../host/files";
import { FileVariable } from "../../../session/files/file-variable";
import type { Session } from "../../../session/session";
import { Cell } from "../../../values/cell";
import { FM, splitOn, swapMarks, VM } from "../../../values/marks";
import { flag, type Value } from "../../../values/value";
import { divide } from "../../../vm/arithmetic";
import { IOCTL } from "../../includes/jbase";
import { statementVariant } from "../variant";

const UNKNOWN = -1;

/** Puts its answer in the parameter. */
function control(session: Session, variable: FileVariable, command: number, parameter: Cell): number {
  const { file } = variable;
  const given = session.vm.text(parameter.peek() ?? "");
  const answer = (value: Value) => {
    parameter.set(value);
    return 1;
  };
  switch (command) {
    case IOCTL.JBC_COMMAND_GETFILENAME:
      return answer(swapMarks(file.path));
    case IOCTL.JIOCTL_COMMAND_FILESTATUS:
      return answer(
        [file.kind === "directory" ? "UD" : "JD", 0, 1, 4096, 0, "", "", [0, 0, 0].join(VM), 0].join(FM),
      );
    case IOCTL.JIOCTL_COMMAND_FINDRECORD:
      return flag(file.read(given) !== undefined);
    case IOCTL.JIOCTL_COMMAND_FINDRECORD_EXTENDED: {
      const record = file.read(given);
      const changed =
        file.kind === "directory" ? statOf(`${file.path}/${swapMarks(given)}`)?.mtimeMs : undefined;
      return answer(record === undefined ? "" : record.length + FM + Math.floor((changed ?? 0) / 1000));
    }
    case IOCTL.JIOCTL_COMMAND_HASH_RECORD:
      return answer(`0${FM}0`);
    case IOCTL.JIOCTL_COMMAND_CONVERT:
      for (const code of given.toUpperCase().split(",")) {
        if (/^[RW][BTI]$/.test(code)) variable.text.markMapping = code[1] !== "B";
        if (/^[RW]S$/.test(code)) parameter.set(variable.text.markMapping === false ? "B" : "T");
      }
      return 1;
    default:
      return UNKNOWN;
  }
}

class BitTable {
  readonly set = new Set<number>();
}

const TABLE_SIZE = 128;

/** With two arguments these are QM's, on the bits of a number. */
const tableBit = (name: string, change: (was: boolean) => boolean): Builtin =>
  builtin({
    name,
    params: ["number: int", "bit?: int"],
    returns: "number",
    doc: "Works on one of the session's 128 flags, or with 0 on all of them. Gives the flag as it was.",
    examples: [[`X = BITSET(112)\nCRT ${name}(112) : BITCHECK(112)`, `1${flag(change(true))}`]],
    run(session, number, bit) {
      if (bit !== undefined && name.endsWith("SET")) return runFunction(session, name, number, bit);
      const { set } = session.state(BitTable);
      const was = number === 0 ? change(false) : set.has(number);
      for (const each of number === 0 ? Array.from({ length: TABLE_SIZE }, (_, at) => at + 1) : [number]) {
        set[change(set.has(each)) ? "add" : "delete"](each);
      }
      return flag(was);
    },
  });

/** The setting that JBASEEmulateGETINT() has for "compiled as Prime". */
const GENERIC_PRIME = 30;

export const jbaseOthers: Builtin[] = [
  builtin({
    name: "IOCTL",
    params: ["file: value", "command: int", "parameter: source"],
    returns: "number",
    doc: "Carries out GETFILENAME, FILESTATUS, FINDRECORD, FINDRECORD_EXTENDED, HASH_RECORD or CONVERT. Any other command gives -1.",
    examples: [
      [
        'INCLUDE JBC.h\nOPEN "BP" TO F ELSE STOP\nX = ""\nIF IOCTL(F, JIOCTL_COMMAND_FILESTATUS, X) THEN CRT X<1>',
        "UD",
      ],
    ],
    run(session, given, command, parameter) {
      const file = given === -1 ? session.vm.at("@STDFIL").peek() : given;
      if (file instanceof FileVariable) return control(session, file, command, parameter);
      if (!(file instanceof SequentialFile)) return 0;
      if (command === IOCTL.JBC_COMMAND_GETFILENAME) parameter.set(swapMarks(file.place.path));
      // A line may be of any length already.
      return command === IOCTL.JBC_COMMAND_GETFILENAME ||
        command === IOCTL.JIOCTL_COMMAND_SEQ_CHANGE_RECORDSIZE
        ? 1
        : UNKNOWN;
    },
  }),
  builtin({
    name: "JBASEEMULATEGETINT",
    params: ["setting: int"],
    doc: `Setting ${GENERIC_PRIME} says whether the program was compiled as for Prime, and so is 0. Any other is an error.`,
    examples: [[`DEFC INT JBASEEmulateGETINT(INT)\nCRT JBASEEmulateGETINT(${GENERIC_PRIME})`, "0"]],
    run(_, setting) {
      if (setting === GENERIC_PRIME) return 0;
      throw programError(
        "RANGE",
        `jBASE's internal setting ${setting} is out of Fieldmark's scope. The nearest thing is $MODE`,
      );
    },
  }),
  builtin({
    name: "CALLONEXIT",
    params: ["subroutine: text"],
    doc: "Has a subroutine called when this program ends. Its one argument is the values after its name.",
    examples: [],
    run({ vm }, written) {
      const [name = "", ...values] = splitOn(written, VM);
      vm.onReturn(() => vm.call(name, [new Cell(values.join(VM))]));
      return 1;
    },
  }),
  builtin({
    name: "DIV",
    params: ["dividend: value", "divisor: value"],
    doc: "The quotient, with its fraction.",
    examples: [["DIV(400, 2000)", "0.2"]],
    run: ({ vm }, dividend, divisor) => divide(vm, dividend, divisor),
  }),
  tableBit("BITSET", () => true),
  tableBit("BITRESET", () => false),
  tableBit("BITCHANGE", (was) => !was),
  tableBit("BITCHECK", (was) => was),
  statement({
    name: "PROMPT",
    syntax: "PROMPT text",
    params: ["text: text"],
    doc: "As QM's, but all of the text is the prompt.",
    examples: [['PROMPT "Next:"\nCRT SYSTEM(26)', "Next:"]],
    run: ({ terminal }, text) => void (terminal.prompt = text),
  }),
  statementVariant({
    name: "PRINTERR",
    params: [],
    doc: "Shows a message of the ERRMSG file. Its arguments are the fields after its id.",
    examples: [['PRINTERR 202:@AM:"X"', "'X' NOT ON FILE."]],
    run: (session, usual) => runStatement(session, "ERRMSG", { items: [usual.get("text")] }),
  }),
];
