// What a launch request asks for.
import path from "node:path";
import type { ObjectCode } from "../../bytecode/object-code";
import { nextOffset, Op } from "../../bytecode/opcodes";
import { CommandError } from "../../errors/command-error";
import { statOf } from "../../host/files";
import { locate } from "../../login/locations";
import { recordPath } from "../../store/directory-driver";
import { upcase } from "../../values/characters/letter-case";
import { swapMarks } from "../../values/marks";
import { accountAbove, type AccountView } from "../analysis/account-view";
import type { Workspace } from "../analysis/workspace";
import type { Fields } from "../framing";
import type { Launch } from "./messages";

/** The builtins that read the keyboard or draw, and those that run a command, which may. */
const USES_TERMINAL = /^(IN|INPUT.*|KEY(IN|CODE|READY).*|@|CHAIN|EXECUTE|PERFORM|OS\.EXECUTE)$/;

function optionalText(args: Fields, name: string): string | undefined {
  const value = args[name] ?? undefined;
  if (value !== undefined && typeof value !== "string") throw new CommandError(`"${name}" must be a string`);
  return value || undefined;
}

/** @param usualAccount The one given with -a. */
export function launchFrom(args: Fields, home: string, usualAccount: string | undefined): Launch {
  const [given, command, named] = ["program", "command", "account"].map((name) => optionalText(args, name));
  if ((given === undefined) === (command === undefined))
    throw new CommandError('A launch needs either "program", the path of a source file, or "command"');
  const chosen =
    named === undefined ? (usualAccount ?? accountAbove(process.cwd())) : locate(named, home).directory;
  const program =
    given && [path.resolve(chosen ?? ".", given), path.resolve(given)].find((file) => statOf(file)?.isFile());
  if (given && !program) throw new CommandError(`The program ${given} does not exist`);
  const account = chosen ?? (program && accountAbove(path.dirname(program)));
  if (!account)
    throw new CommandError(
      `${process.cwd()} is not an account: name one as "account", or make one with fieldmark init`,
    );
  const words = Array.isArray(args.args) ? args.args.map(String) : [];
  return {
    home,
    account,
    program,
    command,
    args: words,
    stopOnEntry: !!args.stopOnEntry,
    noDebug: !!args.noDebug,
    inTerminal: false,
  };
}

/** Whether it, or anything that it calls, may need a terminal. */
function usesTerminal(object: ObjectCode, account: AccountView, seen = new Set<string>()): boolean {
  let calls = 0;
  for (const { code } of object.routines) {
    for (let at = 0; at < code.length; at = nextOffset(code, at)) {
      const isBuiltin = code[at] === Op.FUNCTION || code[at] === Op.STATEMENT;
      const name = isBuiltin ? `${object.constants[code[at + 1]!]}` : "";
      if (USES_TERMINAL.test(name)) return true;
      if (code[at] === Op.CALL || code[at] === Op.ENTER || name === "OBJECT") calls++;
    }
  }
  // The name of what is called is among the constants, even if it gets there by way of a variable.
  return (calls > 0 ? object.constants : []).some((constant) => {
    const name = upcase(`${constant}`);
    const callee = !seen.has(name) && /^\S+$/.test(name) && account.catalogued(name);
    seen.add(name);
    return callee && usesTerminal(callee, account, seen);
  });
}

export function needsTerminal(workspace: Workspace, { account, program, command = "" }: Launch): boolean {
  const view = workspace.view(account, true);
  const [verb = "", ...words] = swapMarks(command).trim().split(/\s+/);
  const isRun = /^(RUN|DEBUG)$/i.test(verb);
  const folder = isRun ? view.directoryOf(words.length > 1 ? words[0]! : "BP") : undefined;
  const file = program ?? (folder && recordPath(folder, words[1] ?? words[0] ?? ""));
  const object = file ? workspace.program(file).compiled.object : view.catalogued(upcase(verb));
  // A paragraph, a PROC or a verb may ask anything.
  return object ? usesTerminal(object, view) : program === undefined;
}
