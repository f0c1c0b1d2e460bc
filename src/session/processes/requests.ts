// What one session can ask of another.
import { FileError, Logout } from "../../errors/errors";
import { sleep } from "../../host/sleep";
import type { Message } from "../../store/store";
import type { Session } from "../session";
import { waitFor } from "../terminal/waiting";
import { writeProcessDump } from "./process-dump";
import { describeStatus } from "./process-status";

const POLL_INTERVAL_MS = 5;
/** A session that is inside an operating system command cannot answer. */
const REPLY_TIMEOUT_MS = 3000;

export function answerRequest(session: Session, { kind, from, text }: Message): void {
  const { users } = session.store;
  if (kind === "status") users.send(from, "reply", describeStatus(session, Number(text)).join("\n"));
  else if (kind === "dump") users.send(from, "reply", dumpAndReport(session));
  else if (kind === "logout") {
    session.terminal.error(`Logged out by user ${from}`);
    throw new Logout();
  }
}

function dumpAndReport(session: Session): string {
  try {
    return `Process dump written to ${writeProcessDump(session)}`;
  } catch (error) {
    if (error instanceof FileError) return error.message;
    throw error;
  }
}

/** Gives false if the time runs out first. The break key ends the wait. */
export function waitUntil(session: Session, condition: () => boolean, timeoutMs = Infinity): boolean {
  const attempt = (sliceMs: number) => condition() || void sleep(Math.min(sliceMs, POLL_INTERVAL_MS));
  return waitFor(session, attempt, timeoutMs) ?? false;
}

/** Gives the replies that come in time, by user number. */
export function ask(
  session: Session,
  numbers: number[],
  kind: "status" | "dump",
  text = "",
): Map<number, string> {
  const { users } = session.store;
  // Late replies to an earlier question are of no use.
  users.take("reply");
  const asked = numbers.filter((number) => users.send(number, kind, text));
  const replies = new Map<number, string>();
  const allReplied = () => {
    for (const reply of users.take("reply")) replies.set(reply.from, reply.text);
    return asked.every((number) => replies.has(number));
  };
  waitUntil(session, allReplied, REPLY_TIMEOUT_MS);
  return replies;
}
