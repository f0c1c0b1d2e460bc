// Runs operating system commands.
import type { SpawnSyncReturns, StdioOptions } from "node:child_process";
import { constants } from "node:os";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { decodeText } from "../../values/characters/encodings";
import { swapMarks } from "../../values/marks";
import { ActivityNotice } from "../processes/activity";
import type { Session } from "../session";

const MAX_CAPTURED_BYTES = 500_000_000;

export interface ShellOptions {
  /** The command's "$@", which the shell does not interpret. */
  args?: string[];
  input?: Uint8Array;
  /** Gives the output, with standard error in order, instead of showing it. */
  capture?: boolean;
}

const exitStatus = ({ status, signal }: SpawnSyncReturns<Buffer>): number =>
  status ?? 128 + (signal ? constants.signals[signal] : 0);

/** Runs a command with sh in the account's directory, and waits for it. */
export function runShell(
  session: Session,
  command: string,
  { args = [], input, capture = false }: ShellOptions = {},
): { status: number; output: string } {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { terminal, account } = session;
  const { device, output } = terminal;
  const direct = !capture && device.lend && !output.capturing && !output.hushed;
  // Piped input holds the session's later commands, which are not the child's to read.
  const stdin = input ? "pipe" : device.interactive && device.lend ? "inherit" : "ignore";
  const stdio: StdioOptions = direct ? [stdin, "inherit", "inherit"] : [stdin, "pipe", "ignore"];
  const script = (direct ? "" : "exec 2>&1\n") + command;
  if (script.includes("\0")) throw new FileError(Status.PARAMS, "A shell command cannot hold CHAR(0)");
  const options = { cwd: account.directory, stdio, input, maxBuffer: MAX_CAPTURED_BYTES };
  const child = () => spawnSync("/bin/sh", ["-c", script, "sh", ...args].map(swapMarks), options);

  session.state(ActivityNotice).post();
  const result = session.outside(() => (device.lend ? device.lend(child) : child()));
  // A command need not read all its input.
  if (result.error && (result.error as NodeJS.ErrnoException).code !== "EPIPE") {
    throw new FileError(Status.FAILED, `Cannot run the command: ${result.error.message}`);
  }
  const text = direct ? "" : decodeText(result.stdout);
  if (!capture) terminal.write(text);
  // The break key that stopped the command stops the program too, but never the delivery of a print job.
  if (!input) terminal.tick();
  return { status: exitStatus(result), output: text };
}
