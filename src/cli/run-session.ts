// A session on this process's standard input and output.
import path from "node:path";
import { runPrompt } from "../../tcl/prompt";
import type { DialectName } from "../bytecode/dialects";
import { CommandError } from "../errors/command-error";
import { processDevice } from "../host/terminal/process-device";
import { login, untilLogout } from "../login";
import { locate } from "../login/locations";
import { defaultDialect, SessionDialect } from "../session/accounts/account-dialect";
import { CommandState } from "../session/commands/command-state";
import {
  compileSourceFile,
  describeDiagnostics,
  errorCount,
  runSentence,
} from "../session/programs/compilation";
import type { Session } from "../session/session";
import { swapMarks } from "../values/marks";
import type { Engine } from "../vm/machine";

export interface SessionOptions {
  account?: string;
  command?: string;
  dialect?: DialectName;
  source?: { file: string; words: string[] };
}

export function chosenEngine(): Engine {
  const engine = process.env.FIELDMARK_ENGINE || "auto";
  if (engine === "auto" || engine === "interpret" || engine === "translate") return engine;
  throw new CommandError(`FIELDMARK_ENGINE must be "interpret" or "translate", not "${engine}"`);
}

function runSource(session: Session, file: string, words: string[]): boolean {
  const { object, diagnostics } = compileSourceFile(session, path.resolve(file), defaultDialect(session));
  if (object) return session.commands.runProgram(object, runSentence(file, words));
  session.terminal.error(`${describeDiagnostics(diagnostics)}\n${errorCount(diagnostics)}`);
  return false;
}

/** Gives whether every command succeeded. A person at the prompt has seen any failure, so there none counts. */
function converse(session: Session, { command, source }: SessionOptions): boolean {
  const { commands, terminal, account } = session;
  const atPrompt = terminal.interactive && command === undefined && !source;
  let succeeded = true;
  const note = (ok: boolean) => void (succeeded &&= ok);
  untilLogout(() => {
    if (atPrompt)
      terminal.writeLine(`Fieldmark, in account ${account.name}. Type HELP for help, or OFF to leave.`);
    session.state(CommandState).startupCommand = swapMarks(command ?? "");
    note(commands.start());
    if (source) note(runSource(session, source.file, source.words));
    else if (command !== undefined) note(commands.run(swapMarks(command)));
    else runPrompt(session, () => note(false));
  });
  untilLogout(() => note(commands.finish()));
  return succeeded || atPrompt;
}

/** Gives the exit status. */
export function runSession(options: SessionOptions): number {
  const engine = chosenEngine();
  const session = login({ ...locate(options.account), engine, device: processDevice() });
  session.state(SessionDialect).name = options.dialect;
  try {
    const succeeded = converse(session, options);
    return session.state(CommandState).exitStatus ?? (succeeded ? 0 : 1);
  } finally {
    untilLogout(() => session.close());
  }
}
