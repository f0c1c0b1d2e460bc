import type { HostBridge } from "../bridge";

/** Where a session's keys come from and its output goes: a terminal, pipes, or memory. */
export interface TerminalDevice {
  /** False for pipes and files, which get no prompt, echo, colour or paging. */
  readonly interactive: boolean;
  /** What @TTY gives, for a device that is no terminal or pipe. */
  readonly name?: string;
  /** What @IP.ADDR gives, for a client on the network. */
  readonly address?: string;
  /** True for a client that must be shown a verb's questions, and can send whole lines but no keys. */
  readonly answersByLine?: boolean;
  /** True once nobody is there any more, or the process has been told to end. */
  readonly hungUp?: boolean;
  /** The thread that the device uses, for the session to share. */
  readonly bridge?: HostBridge;
  size(): { columns: number; rows: number } | undefined;
  write(bytes: Uint8Array, stream: "output" | "error"): void;
  /** Blocks until there is input, the window changes size, the input ends or the time is up. */
  read(timeoutMs?: number): Uint8Array | "resize" | "end" | "timeout";
  /** Whether the break key has been pressed since this was last asked. Never blocks. */
  takeBreak(): boolean;
  /** Whether SIGUSR1 has come since this was last asked. Until it is first asked, the signal is Node's. */
  takeUserSignal?(): boolean;
  /** Whether Ctrl-Z, or SIGTSTP, is waiting for `suspend`. Never blocks. */
  readonly toldToStop?: boolean;
  /** Gives the terminal back and stops the process. Returns when it has been continued. */
  suspend?(): void;
  /** Lets a child process inherit the standard streams. Without this, its output must be relayed. */
  lend?<T>(child: () => T): T;
  /** Leaves the terminal as it was found. */
  close(): void;
}
