// A phantom is another process that runs one command with no terminal. What it shows goes to a record of $COMO.
import fs from "node:fs";
import path from "node:path";
import { twoDigits } from "../../errors/wording";
import { makeDirectory, osFault, withOsFaults } from "../../host/files";
import { openFile } from "../../host/ownership";
import { installPath } from "../../host/install-path";
import type { User } from "../../store/store";
import { swapMarks } from "../../values/marks";
import { isOptionName } from "../../values/options";
import { timeAndDate } from "../conversions/convert";
import type { Session } from "../session";

const HANDOVER_VARIABLE = "FIELDMARK_PHANTOM";

interface Handover {
  /** For the user number that was set aside. */
  ticket: string;
  options: string[];
}

function comoName({ number, loginTime }: User): string {
  const time = new Date(loginTime);
  const digits = (...parts: number[]) => parts.map(twoDigits).join("");
  const date = digits(time.getDate(), time.getMonth() + 1, time.getFullYear());
  return `PH${number}_${date}_${digits(time.getHours(), time.getMinutes(), time.getSeconds())}`;
}

function comoDirectory(session: Session): string {
  const file = session.files.open("$COMO");
  file?.close();
  return file?.kind === "directory" ? file.path : path.join(session.account.directory, "$COMO");
}

/** The shell starts it and ends, so that a session which never turns its event loop is left no zombie. */
function spawnDetached(args: string[], cwd: string, env: NodeJS.ProcessEnv, output: number): void {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const options = { cwd, env, detached: true, stdio: ["ignore" as const, output, output] };
  const { error } = spawnSync("/bin/sh", ["-c", '"$@" &', "sh", process.execPath, ...args], options);
  if (error) throw osFault(error, "start a phantom");
}

/** Gives its user number. */
export function launchPhantom(session: Session, command: string): number {
  const { directory } = session.account;
  const como = comoDirectory(session);
  makeDirectory(como);
  const { user, ticket } = session.store.users.reserve(command);
  const log = path.join(como, comoName(user));
  const { O_WRONLY, O_CREAT, O_APPEND } = fs.constants;
  const output = withOsFaults(`create ${log}`, () => openFile(log, O_WRONLY | O_CREAT | O_APPEND));
  const args = [installPath("bin", "fieldmark.js"), "-a", directory, "-c", swapMarks(command)];
  const handover: Handover = { ticket, options: session.options.has("INHERIT") ? [...session.options] : [] };
  const env = { ...process.env, FIELDMARK_HOME: session.home, [HANDOVER_VARIABLE]: JSON.stringify(handover) };
  try {
    session.outside(() => spawnDetached(args, directory, env, output));
  } finally {
    fs.closeSync(output);
  }
  return user.number;
}

/** Those that this session started, and that are still running. User numbers are used again, hence the time. */
export function phantomsOf({ store: { users } }: Session): User[] {
  const { self } = users;
  return users.all().filter(({ parent, loginTime }) => parent === self.number && loginTime >= self.loginTime);
}

/** Writes the first and last lines of a phantom's log. */
class PhantomLog {
  constructor(private readonly session: Session) {
    session.terminal.writeLine(`COMO file activated to ${comoName(session.store.users.self)}`);
    this.note("started");
  }

  close(): void {
    const { users } = this.session.store;
    this.note("terminated");
    this.session.store.sync();
    users.send(users.self.parent, "notice", `Phantom ${users.self.number} has ended`);
  }

  private note(event: string): void {
    const { session } = this;
    session.terminal.writeLine(`Phantom ${session.store.userNumber} ${event} at ${timeAndDate(session)}`);
  }
}

/** Does nothing unless this process was launched as a phantom. */
export function startPhantom(session: Session): void {
  const handover = process.env[HANDOVER_VARIABLE];
  if (!handover) return;
  // What the phantom itself starts is not this phantom.
  delete process.env[HANDOVER_VARIABLE];
  const { ticket, options } = JSON.parse(handover) as Handover;
  for (const option of options) if (isOptionName(option)) session.options.add(option);
  session.store.users.adopt(ticket);
  session.state(PhantomLog);
}
