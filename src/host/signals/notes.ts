import { constants } from "node:os";

/** The words of memory in which the session's thread and the host thread note the signals that they read. */
export const Note = { INTERRUPT: 0, STOP: 1, END: 2, RESIZE: 3, USER: 4 };

/** Those that end a process, and that a process can outlive. */
export const FATAL_SIGNALS = ["SIGHUP", "SIGTERM", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGXCPU"] as const;

export const newNotes = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * Object.keys(Note).length));

export function noteSignals(notes: Int32Array, numbers: number[]): void {
  const { SIGINT, SIGTSTP, SIGCONT, SIGWINCH, SIGUSR1 } = constants.signals;
  for (const number of numbers) {
    if (number === SIGINT) Atomics.store(notes, Note.INTERRUPT, 1);
    else if (FATAL_SIGNALS.some((name) => constants.signals[name] === number))
      Atomics.store(notes, Note.END, 1);
    else if (number === SIGWINCH) Atomics.store(notes, Note.RESIZE, 1);
    else if (number === SIGUSR1) Atomics.store(notes, Note.USER, 1);
    // As in the kernel, being continued cancels a stop that has yet to happen.
    else if (number === SIGTSTP || number === SIGCONT)
      Atomics.store(notes, Note.STOP, Number(number === SIGTSTP));
  }
}
