// Runs PQ and PQN PROCs, the job control language of Pick systems.
import { Status } from "../../src/errors/status";
import { CommandState } from "../../src/session/commands/command-state";
import type { VocEntry } from "../../src/session/files/voc-entries";
import type { Session } from "../../src/session/session";
import { reportFailure } from "../flow";
import { splitParameters } from "../words";
import { bufferCommands } from "./buffer-commands";
import { BadLine } from "./buffers";
import { conditionCommands } from "./conditions";
import { controlCommands, runOutput } from "./control-commands";
import { fileCommands } from "./file-commands";
import { outputCommands } from "./output-commands";
import { Frame, Proc } from "./state";

/** Made on first use, so that a login that runs no PROC does not pay for the patterns. */
class ProcLanguage {
  readonly commands = [
    controlCommands,
    conditionCommands,
    bufferCommands,
    fileCommands,
    outputCommands,
  ].flatMap((group) => group());
}

function runCommand(proc: Proc, command: string): string | void {
  for (const [pattern, run] of proc.session.state(ProcLanguage).commands) {
    const match = pattern.exec(command);
    if (match) return run(proc, ...match.slice(1));
  }
  throw new BadLine("Command not found");
}

/** Gives false if the line is bad. */
function runLine(proc: Proc): boolean {
  const { session, frame } = proc;
  const number = ++frame.next;
  const { source, command } = frame.lines[number - 1]!;
  try {
    if (proc.tracing) session.terminal.writeLine(source);
    let next: string | void = command;
    while (next !== undefined) next = runCommand(proc, next);
    return true;
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    reportFailure(session, `${error.message}\nBad PROC line - ${number}: ${source}`.trimStart(), Status.ARGS);
    return false;
  }
}

function runFrames(proc: Proc): void {
  while (proc.frames.length > 0) {
    proc.session.vm.poll();
    if (proc.frame.next < proc.frame.lines.length) {
      if (!runLine(proc)) return;
    } else {
      proc.frames.pop();
      // Running off the end runs any command that has been built.
      if (proc.frames.length === 0 && proc.primaryOutput !== "") runOutput(proc);
    }
  }
}

export function runProc(session: Session, { id, type, fields }: VocEntry, sentence: string): void {
  const proc = new Proc(session, type);
  proc.primary.text = splitParameters(sentence).join(proc.delimiter);
  proc.frames.push(new Frame(id, fields));
  const state = session.state(CommandState);
  const outer = state.proc;
  state.proc = proc;
  try {
    runFrames(proc);
  } finally {
    state.proc = outer;
    for (const { file } of proc.fileBuffers) file?.close();
  }
}
