// Waits during which a session still sees the break key and what other sessions ask of it.
import type { ArgumentsOf, ResultOf } from "../../host/bridge";
import type { Services } from "../../host/services";
import { sleep as pause } from "../../host/sleep";
import { SECONDS_PER_DAY } from "../../values/conversions/calendar";
import { parsePaddedNumber } from "../../values/numbers";
import { Conversions } from "../conversions/conversion-context";
import { iconv } from "../conversions/convert";
import type { Session } from "../session";

const SLICE_MS = 50;

/**
 * Repeats an attempt, which may block for as long as it is told, until it gives something or time is up.
 * Writes are on disk and output is sent before the first.
 */
export function waitFor<T>(
  session: Session,
  attempt: (timeoutMs: number) => T | undefined,
  timeoutMs = Infinity,
): T | undefined {
  return session.outside(() => {
    const deadline = performance.now() + timeoutMs;
    for (let left = timeoutMs; ;) {
      const result = attempt(Math.max(Math.min(left, SLICE_MS), 0));
      if (result !== undefined) return result;
      session.tick();
      left = deadline - performance.now();
      if (left <= 0) return undefined;
    }
  });
}

export function sleep(session: Session, milliseconds: number): void {
  waitFor(session, pause, milliseconds);
}

/** The seconds that SLEEP is to wait: a number of them, or until a time of day. */
export function secondsToSleep(session: Session, time: string): number | undefined {
  if (!time.includes(":")) return parsePaddedNumber(time);
  const until = parsePaddedNumber(iconv(session, time, "MTS"));
  if (until === undefined) return undefined;
  return (until - session.state(Conversions).now().time + SECONDS_PER_DAY) % SECONDS_PER_DAY;
}

/** Calls a service of the host thread. Throws HostError if the service fails. */
export function callHost<S extends keyof Services, M extends keyof Services[S] & string>(
  session: Session,
  service: S,
  method: M,
  ...args: ArgumentsOf<Services[S][M]>
): ResultOf<Services[S][M]> {
  session.store.sync();
  const pending = session.terminal.host.start(service, method, args);
  try {
    return waitFor(session, pending.wait)!.value;
  } finally {
    pending.cancel();
  }
}
