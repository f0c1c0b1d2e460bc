// What Linux says of a thread in /proc. Elsewhere nothing is known.
import fs from "node:fs";

export interface ThreadId {
  pid: number;
  tid: number;
}

export interface ThreadState {
  /** With its id, this tells it from any other since the machine started. */
  started: number;
  stopped: boolean;
  ended: boolean;
}

const STARTED_FIELD = 19;

function read(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "latin1");
  } catch {
    return undefined;
  }
}

/** `scope` is the same for all to whom the ids mean the same. */
export function thisThread(): (ThreadId & { scope: string }) | undefined {
  try {
    const [pid, , tid] = fs.readlinkSync("/proc/thread-self").split("/").map(Number);
    return {
      pid: pid!,
      tid: tid!,
      scope: `${read("/proc/sys/kernel/random/boot_id")} ${fs.statSync("/proc").dev}`,
    };
  } catch {
    return undefined;
  }
}

/** Quick, and true of another user's process too. */
export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

/** Undefined if its process cannot be seen: it has ended, or is another user's and is hidden. */
export function stateOf({ pid, tid }: ThreadId): ThreadState | undefined {
  const text = read(`/proc/${pid}/task/${tid}/stat`);
  if (text === undefined)
    return read(`/proc/${pid}/stat`) === undefined || fs.existsSync(`/proc/${pid}/task/${tid}`)
      ? undefined
      : { started: 0, stopped: false, ended: true };
  // The name before these fields may hold anything.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  const state = fields[0]!;
  return {
    started: Number(fields[STARTED_FIELD]) | 0,
    stopped: /[Tt]/.test(state),
    ended: /[ZX]/.test(state),
  };
}
