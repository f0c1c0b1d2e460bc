// Node runs signal handlers on the main thread's event loop, which never turns while a session runs. So
// signals are seen through two of its internal bindings. Where one is missing, its signals end the process.
import { binding } from "./node-binding";

interface SigintWatchdog {
  startSigintWatchdog(): void;
  stopSigintWatchdog(): void;
  watchdogHasPendingSigint(): boolean;
}

interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  stop(): void;
}

/** Notes SIGINT, in the way that Node's own REPL does, with no need of a worker thread. */
export class Interrupts {
  private readonly watchdog = binding<SigintWatchdog>("contextify");

  constructor() {
    this.watchdog.startSigintWatchdog?.();
  }

  /** Whether there has been one since this was last asked. */
  take(): boolean {
    if (!this.watchdog.watchdogHasPendingSigint?.()) return false;
    // A second user of the watchdog keeps it running, while stopping forgets the signal.
    this.watchdog.startSigintWatchdog?.();
    this.watchdog.stopSigintWatchdog?.();
    return true;
  }

  close(): void {
    this.watchdog.stopSigintWatchdog?.();
  }
}

/** Handles a signal on a worker thread's event loop. */
export function onSignal(signal: number, handler: () => void): void {
  const { Signal } = binding<{ Signal: new () => SignalHandle }>("signal_wrap");
  if (!Signal) return;
  const handle = new Signal();
  handle.onsignal = handler;
  handle.start(signal);
}
