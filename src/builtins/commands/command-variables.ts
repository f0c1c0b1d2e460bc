// What a program can learn of the command that is running it.
import { Status } from "../../errors/status";
import {
  CommandState,
  type ProcView,
  readVariable,
  writeVariable,
} from "../../session/commands/command-state";
import type { Session } from "../../session/session";
import { FM } from "../../values/marks";
import { atCell, type Builtin, builtin, statement } from "../declare";

const EXAMPLE_COMMAND = "RUN BP MAIN";

const sentence = ({ vm }: Session) => vm.at("@SENTENCE").get();

const userCell = (name: string, doc: string): Builtin =>
  atCell({ name, writable: true, initial: 0, doc, examples: [[name, "0"]] });

const procBuffer = (name: string, buffer: keyof ProcView, description: string): Builtin =>
  builtin({
    name,
    params: [],
    doc: `The ${description} buffer of the running PROC, or a null string if there is none.`,
    examples: [[`LEN(${name})`, "0"]],
    run: (session) => session.state(CommandState).proc?.[buffer] ?? "",
  });

export const commandVariables: Builtin[] = [
  atCell({
    name: "@SENTENCE",
    doc: "The sentence that started the running program.",
    examples: [["@SENTENCE", EXAMPLE_COMMAND]],
  }),
  builtin({
    name: "SENTENCE",
    params: [],
    doc: "The same as @SENTENCE.",
    examples: [["SENTENCE()", EXAMPLE_COMMAND]],
    run: sentence,
  }),
  statement({
    name: "TCLREAD",
    syntax: "TCLREAD var",
    params: ["target: variable"],
    doc: "Sets a variable to @SENTENCE.",
    examples: [["TCLREAD LINE\nCRT LINE", EXAMPLE_COMMAND]],
    run: (session, target) => target.set(sentence(session)),
  }),
  atCell({
    name: "@COMMAND",
    doc: "The last command typed at the prompt or given on the command line.",
    examples: [["@COMMAND", EXAMPLE_COMMAND]],
  }),
  atCell({
    name: "@PARASENTENCE",
    doc: "The sentence that started the current paragraph, stored sentence or PROC. Outside one it is @COMMAND.",
    examples: [["@PARASENTENCE", EXAMPLE_COMMAND]],
  }),
  builtin({
    name: "@COMMAND.STACK",
    params: [],
    doc: "The commands typed at the prompt, one to a field, newest first.",
    examples: [["@COMMAND.STACK<1>", EXAMPLE_COMMAND]],
    run: (session) => session.state(CommandState).stack.join(FM),
  }),
  builtin({
    name: "@LEVEL",
    params: [],
    returns: "number",
    doc: "The command level: 1 at the prompt, and one more inside each EXECUTE.",
    examples: [["@LEVEL", "1"]],
    run: ({ commands }) => commands.level,
  }),
  atCell({
    name: "@OPTION",
    doc: "Field 4 of the V-type VOC entry that started the command.",
    examples: [["LEN(@OPTION)", "0"]],
  }),
  atCell({
    name: "@ABORT.CODE",
    initial: 0,
    doc: "Why the last command aborted: 1 for ABORT or an error, 2 for the break key. EXECUTE resets it to 0.",
    examples: [['EXECUTE "ABORT" TRAPPING ABORTS\nCRT @ABORT.CODE', "1"]],
  }),
  atCell({
    name: "@ABORT.MESSAGE",
    doc: "The message of the last abort.",
    examples: [['EXECUTE "ABORT why" TRAPPING ABORTS CAPTURING OUT\nCRT @ABORT.MESSAGE', "why"]],
  }),
  atCell({
    name: "@SYSTEM.RETURN.CODE",
    aliases: ["@SYSTEM.SET"],
    initial: 0,
    doc: "How the last verb ended: a negated error number if it failed, or else 0 or a count of records.",
    examples: [['EXECUTE "NO.SUCH.VERB" CAPTURING OUT\nCRT @SYSTEM.RETURN.CODE', "-1"]],
  }),
  userCell("@USER.RETURN.CODE", "For a program to tell a paragraph or another program how it ended."),
  ...[0, 1, 2, 3, 4].map((n) =>
    userCell(`@USER${n}`, "Keeps whatever an application puts in it, until logout."),
  ),
  procBuffer("@PIB", "primaryInput", "primary input"),
  procBuffer("@SIB", "secondaryInput", "secondary input"),
  procBuffer("@POB", "primaryOutput", "primary output"),
  procBuffer("@SOB", "secondaryOutput", "secondary output"),
  builtin({
    name: "TCL.VARIABLE",
    params: ["name: text"],
    doc: "The value of an @-variable or of a variable made by the SET command. STATUS() is 1 if there is none. !ATVAR does the same.",
    examples: [['EXECUTE "SET TOWN Ripon"\nCRT TCL.VARIABLE("TOWN")', "Ripon"]],
    run(session, name) {
      const value = readVariable(session, name);
      session.status = value === undefined ? Status.ARGS : 0;
      return value ?? "";
    },
  }),
  builtin({
    name: "SET.TCL.VARIABLE",
    params: ["name: text", "value: text"],
    doc: "Sets a variable as the SET command and !SETVAR do. Gives false, with STATUS() set, if it cannot be set.",
    examples: [['SET.TCL.VARIABLE("TOWN", "Ripon")', "1"]],
    run(session, name, value) {
      session.status = writeVariable(session, name, value)?.status ?? 0;
      return session.status === 0 ? 1 : 0;
    },
  }),
];
