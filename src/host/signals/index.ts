// Signals, put off until a session can act on them. It is for a process that ends with process.exit: an event loop
// would wait for the messages that have been taken from its pipe.
import { newNotes, Note, noteSignals } from "./notes";

type SignalPipe = typeof import("./signal-pipe");

const POLL_MS = 20;
/** A command that ends sooner than this never looks for the pipe. */
const FIRST_POLL_MS = 50;

/** Where the pipe cannot be found, every signal has its usual effect at once. */
export class Signals {
  readonly notes = newNotes();
  private pipe: { descriptor: number; read: SignalPipe["readSignals"] } | "none" | undefined;
  private nextPoll = performance.now() + FIRST_POLL_MS;
  private readonly deferred = new Set<NodeJS.Signals>();
  /** It never runs. */
  private readonly listener = () => {};

  constructor() {
    this.defer("SIGINT", "SIGTSTP", "SIGCONT");
  }

  /** Whether a poll has looked for the pipe. */
  get started(): boolean {
    return this.pipe !== undefined;
  }

  /** The pipe, for another thread to read too. */
  get descriptor(): number | undefined {
    this.poll();
    return typeof this.pipe === "object" ? this.pipe.descriptor : undefined;
  }

  get toldToEnd(): boolean {
    return Atomics.load(this.notes, Note.END) !== 0;
  }

  get toldToStop(): boolean {
    if (performance.now() >= this.nextPoll) this.poll();
    return Atomics.load(this.notes, Note.STOP) !== 0;
  }

  /** Whether there has been one since this was last asked. */
  take(note: "INTERRUPT" | "RESIZE" | "USER"): boolean {
    if (performance.now() >= this.nextPoll) this.poll();
    return Atomics.exchange(this.notes, Note[note], 0) !== 0;
  }

  defer(...names: NodeJS.Signals[]): void {
    for (const name of names) {
      if (this.pipe === "none" || this.deferred.has(name)) continue;
      this.deferred.add(name);
      process.on(name, this.listener);
    }
  }

  release(...names: NodeJS.Signals[]): void {
    for (const name of names) if (this.deferred.delete(name)) process.off(name, this.listener);
  }

  /** Lets SIGTSTP stop the process at any time during the action, and first, if it has already come. */
  stoppable<T>(action: () => T): T {
    if (!this.deferred.has("SIGTSTP")) return action();
    this.release("SIGTSTP");
    try {
      this.poll();
      if (Atomics.exchange(this.notes, Note.STOP, 0) !== 0) process.kill(process.pid, "SIGTSTP");
      return action();
    } finally {
      this.defer("SIGTSTP");
      this.poll();
    }
  }

  private poll(): void {
    this.pipe ??= this.findPipe();
    if (this.pipe === "none") this.release(...this.deferred);
    else noteSignals(this.notes, this.pipe.read(this.pipe.descriptor));
    this.nextPoll = performance.now() + POLL_MS;
  }

  private findPipe(): NonNullable<Signals["pipe"]> {
    const { findSignalPipe, readSignals } = require("./signal-pipe") as SignalPipe;
    const found = findSignalPipe();
    if (!found) return "none";
    noteSignals(this.notes, found.earlier);
    return { descriptor: found.descriptor, read: readSignals };
  }
}
