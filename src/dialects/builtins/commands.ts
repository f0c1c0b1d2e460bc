// Running commands, and ending a program.
import { Chain } from "../../errors/errors";
import { runStatement } from "../../builtins/by-name";
import { builtin, type Builtin, statement } from "../../builtins/declare";
import { CommandState } from "../../session/commands/command-state";
import { splitWords } from "../../session/commands/words";
import { readRecord } from "../../session/files/read-record";
import { SelectList } from "../../session/lists/select-list";
import type { Session } from "../../session/session";
import type { Cell } from "../../values/cell";
import { FM, IM, splitOn, swapMarks, VM } from "../../values/marks";
import type { Value } from "../../values/value";
import { inDialect } from "../commands/executing";
import { deliver, OwnList, VisibleList } from "./lists";
import { workingDirectory } from "./paths";
import { statementVariant } from "./variant";

/** What PASSDATA and RTNDATA carry. */
class Handover {
  given: Value = "";
  returned: Value = "";
}

export const sentenceWords = ({ vm }: Session): string[] =>
  splitWords(vm.text(vm.at("@SENTENCE").get())).map(({ text }) => text);

/** `RUN file program words` is, for the program, `program words`. */
export function commandWords(session: Session): string[] {
  const words = sentenceWords(session);
  if (words[0]?.toUpperCase() !== "RUN") return words;
  const source = session.vm.stack().findLast(({ object }) => object.type === "program")?.object.source;
  return words.slice(
    words[2] !== undefined && words[2].toUpperCase() === source?.record.toUpperCase() ? 2 : 1,
  );
}

export function shell(session: Session, command: string, capturing: Cell | undefined, setting?: Cell): void {
  const directory = workingDirectory(session);
  const move =
    directory === session.account.directory
      ? ""
      : `cd '${swapMarks(directory).replaceAll("'", "'\\''")}' || exit\n`;
  runStatement(session, "OS.EXECUTE", { command: move + command, capturing });
  setting?.set(session.osError);
  session.vm.at("@SYSTEM.RETURN.CODE").set(session.osError);
}

/** Pick's RETURNING gives the numbers of the messages that the command showed. */
function messageNumbers(session: Session, command: string, code: number): string {
  const verb = /^\s*([\w.-]+)/.exec(command)?.[1]?.toUpperCase().replaceAll("-", ".") ?? "";
  const selected = session.lists.count(0);
  if (/^([SQN]?SELECT|SEARCH|GET\.LIST|FORM\.LIST)$/.test(verb)) {
    return selected > 0 ? `404${VM}${selected}` : verb === "GET.LIST" && code < 0 ? "202" : "401";
  }
  if (verb === "COUNT" && code >= 0) return code > 0 ? `407${VM}${code}` : "401";
  return code < 0 ? `${code}` : "";
}

/** A message that ERRMSG lacks is shown as it is written, as in `STOP "No such order"`. */
const ending = (name: "STOP" | "ABORT"): Builtin =>
  statementVariant({
    name: `${name}E`,
    params: [],
    doc: `As QM's, but text that is not a number, and not the id of a message, is shown as by ${name}.`,
    examples: [],
    run(session, usual) {
      const items = usual.get<string[]>("items");
      const id = items[0]?.split(FM)[0] ?? "";
      const isMessage =
        /^B?\d+$/.test(id) || (/^\S+$/.test(id) && readRecord(session, "ERRMSG", id) !== undefined);
      return isMessage ? usual.run() : runStatement(session, name, { items });
    },
  });

export const commands: Builtin[] = [
  statementVariant({
    name: "EXECUTE",
    syntax:
      "EXECUTE command {CAPTURING variable} {RETURNING variable} {PASSLIST {list}} {RTNLIST {variable}}\n" +
      "   {PASSDATA value} {RTNDATA variable} {STACKING replies} {, OUT. > variable} {, IN. < replies}",
    params: [
      "passData?: value",
      "returnData?: variable",
      "input?: text",
      "passCommon: bool",
      "OWN.LIST: mode",
      "SELECTV: mode",
    ],
    doc:
      "As QM's, with the command read in the program's dialect. Under the mode OWN.LIST, a list 0 that the program " +
      "made or has started to read is kept from the command. A command that starts with CHAR(255) and a letter goes to the shell.",
    examples: [['EXECUTE "DISPLAY hello", OUT. > X\nCRT X<1>', "hello"]],
    run(session, usual, given, returnData, input, _passCommon, isPrivate, selectV) {
      const { lists, vm, terminal } = session;
      const command = usual.get<string>("command");
      const [setting, returnTo] = [
        usual.get<Cell | undefined>("setting"),
        usual.get<Cell | undefined>("returnTo"),
      ];
      if (command.startsWith(IM)) return shell(session, command.slice(2), usual.get("capturing"), setting);
      const [own, handover] = [session.state(OwnList), session.state(Handover)];
      const kept = isPrivate && own.isActive && !usual.get("passList") ? lists.numbered(0) : undefined;
      if (kept) lists.replace(0, new SelectList());
      if (input !== undefined) terminal.data.push(...splitOn(input, FM));
      const outer = handover.given;
      [handover.given, handover.returned] = [given ?? "", ""];
      try {
        inDialect(session, () => usual.set("returnTo", undefined).run());
        if (setting && isPrivate) setting.set(messageNumbers(session, command, vm.int(setting.get())));
        if (returnTo)
          deliver(session, new VisibleList(lists.take(0)), undefined, returnTo, selectV || isPrivate);
        returnData?.set(handover.returned);
      } finally {
        handover.given = outer;
        if (kept && !lists.active(0)) lists.set(0, (own.list = kept));
        else kept?.clear();
      }
    },
  }),
  statement({
    name: "PCPERFORM",
    aliases: ["UEXECUTE"],
    syntax: "PCPERFORM command {CAPTURING variable} {RETURNING variable}",
    params: ["command: text", "capturing?: variable", "setting?: variable"],
    doc: "Runs a command of the operating system.",
    examples: [['PCPERFORM "echo hello" CAPTURING X\nCRT X', "hello"]],
    run: shell,
  }),
  statement({
    name: "COLLECTDATA",
    syntax: "COLLECTDATA variable",
    params: ["target: variable"],
    doc: "Takes what the PASSDATA clause of the EXECUTE gave.",
    examples: [['COLLECTDATA X\nCRT X = ""', "1"]],
    run: (session, target) => target.set(session.state(Handover).given),
  }),
  statement({
    name: "RTNDATA",
    syntax: "RTNDATA value",
    params: ["value: value"],
    doc: "Gives a value to the RTNDATA clause of the EXECUTE.",
    examples: [['RTNDATA "done"\nCRT "given"', "given"]],
    run: (session, value) => void (session.state(Handover).returned = value),
  }),
  statement({
    name: "EXIT",
    syntax: "EXIT(status)",
    params: ["status: int"],
    doc: "Stops the program. The status is @SYSTEM.RETURN.CODE, and that of a session that ran only this command.",
    examples: [['CRT "a"\nEXIT(0)\nCRT "b"', "a"]],
    run(session, status) {
      const state = session.state(CommandState);
      session.vm.at("@SYSTEM.RETURN.CODE").set(status);
      if (session.commands.level <= 1 && !session.terminal.interactive && status !== 0)
        state.exitStatus = status;
      runStatement(session, "STOP", { items: [] });
    },
  }),
  ending("STOP"),
  ending("ABORT"),
  statement({
    name: "ERROR",
    syntax: "ERROR id {, arguments}",
    params: ["items: text[]"],
    doc: "The same as ERRMSG.",
    examples: [['ERROR 202, "X"', "'X' NOT ON FILE."]],
    run: (session, items) => runStatement(session, "ERRMSG", { items }),
  }),
  statementVariant({
    name: "CHAIN",
    params: [],
    doc: "As QM's, but the option (I at the end of the command keeps unnamed common.",
    examples: [['CHAIN "DISPLAY next (I"', "next"]],
    run(_, usual) {
      const command = usual.get<string>("command");
      const bare = command.replace(/\s*\(I\)?\s*$/i, "");
      throw new Chain(bare, bare !== command);
    },
  }),
  builtin({
    name: "SENTENCE",
    params: ["word?: text"],
    returns: "text",
    doc: "The command that started the program, or one word of it. Word 0 is the program's name, and word -1 the whole.",
    examples: [["SENTENCE(99)", ""]],
    run: (session, word = "") =>
      word === "" || word === "-1"
        ? session.vm.text(session.vm.at("@SENTENCE").get())
        : (commandWords(session)[session.vm.int(word)] ?? ""),
  }),
  builtin({
    name: "ERROR",
    params: [],
    returns: "text",
    doc: "The words of the command that started the program, as fields.",
    examples: [["DCOUNT(ERROR(), @AM) = DCOUNT(TRIM(@SENTENCE), ' ')", "1"]],
    run: (session) => sentenceWords(session).join(FM),
  }),
];
