import { CommandError } from "../../errors/command-error";
import type { Session } from "../../session/session";
import { Profiler } from "./profiler";
import { profileReport } from "./report";

/** Runs a command, and shows where its time went however it ends. */
export function profile(session: Session, command: string, top: number): void {
  const { vm, store, commands, terminal } = session;
  if (vm.tracer) throw new CommandError("A command is already being profiled");
  store.sync();
  const profiler = (vm.tracer = new Profiler(session));
  try {
    commands.execute(command, { currentLevel: true });
    // The command's last writes are part of its cost.
    store.sync();
  } finally {
    profiler.charge();
    vm.tracer = undefined;
    for (const line of profileReport(session, profiler, top)) terminal.writeLine(line);
  }
}
