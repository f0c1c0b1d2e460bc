import { CommandError } from "../../../src/errors/command-error";
import { Abort, Logout, Stop } from "../../../src/errors/errors";
import { Status } from "../../../src/errors/status";
import { twoDigits } from "../../../src/errors/wording";
import { launchPhantom, phantomsOf } from "../../../src/session/processes/phantom";
import { ask, waitUntil } from "../../../src/session/processes/requests";
import type { Session } from "../../../src/session/session";
import type { User } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { type Arguments, type Verb, verb } from "../../verb";
import { requireNumber, requireSystemAccount } from "./operands";

const LOGOUT_TIMEOUT_MS = 3000;
const PHANTOM_HEADING = "User  Started            Command";
const NOT_RESPONDING = "(Not responding)";

const right = (number: number, width: number): string => `${number}`.padStart(width);
const clock = (time: Date): string => time.toTimeString().slice(0, 8);

function describeUser(
  { number, pid, parent, loginTime, name, account, phantom }: User,
  self: number,
): string {
  const time = new Date(loginTime);
  const [, month, day] = time.toDateString().split(" ");
  const ids = `${right(number, 5)}  ${`${pid}`.padEnd(11)}  ${parent ? right(parent, 4) : "    "}`;
  const origin = phantom === undefined ? "" : "Phantom";
  return `${number === self ? "*" : " "}${ids}  ${day} ${month} ${clock(time).slice(0, 5)}  ${origin}: ${name} (${account})`;
}

function describePhantom({ number, loginTime, phantom }: User): string {
  const time = new Date(loginTime);
  const date = [time.getDate(), time.getMonth() + 1, time.getFullYear()].map(twoDigits).join("/");
  return `${right(number, 4)}  ${date} ${clock(time)}  ${phantom}`;
}

function findUser(session: Session, number: number, refusal: string): User {
  const user = session.store.users.all().find((other) => other.number === number);
  if (!user) throw new CommandError(refusal);
  return user;
}

function usersToLogOut(session: Session, args: Arguments): User[] {
  const { users } = session.store;
  if (args.takeKeyword("ALL")) {
    requireSystemAccount(session);
    return users.all().filter(({ number }) => number !== users.self.number);
  }
  const named: User[] = [];
  while (args.peek())
    named.push(findUser(session, requireNumber(args, "User number"), "Invalid user number"));
  return named.length > 0 ? named : [users.self];
}

/** Killing is safe for the data. It is refused only where it would end other sessions too. */
function kill(session: Session, { number, pid }: User): void {
  const shared = session.store.users.all().some((other) => other.pid === pid && other.number !== number);
  if (pid === 0 || shared)
    throw new CommandError(`User ${number} has no process of its own to end`, Status.PROCESS);
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return;
    throw new CommandError(`The process of user ${number} belongs to somebody else`, Status.PERM);
  }
}

function logOut(session: Session, named: User[], immediate: boolean): void {
  const { store, terminal } = session;
  const others = named.filter(({ number }) => number !== store.userNumber);
  for (const { number } of others) {
    terminal.writeLine(`Force logout initiated for user ${number}`);
    store.users.send(number, "logout");
  }
  const remaining = () =>
    store.users.all().filter((user) => others.some(({ number }) => number === user.number));
  const waitForAll = () => waitUntil(session, () => remaining().length === 0, LOGOUT_TIMEOUT_MS);
  if (!waitForAll() && immediate) {
    for (const user of remaining()) kill(session, user);
    waitForAll();
  }
  for (const { number } of remaining())
    terminal.writeLine(`User ${number} is busy, and will log out when it can`);
  if (others.length < named.length) throw new Logout();
}

export const userVerbs: Verb[] = [
  verb({
    name: "PHANTOM",
    syntax: "PHANTOM command",
    doc:
      "Runs a command in a background process, which outlives this session. Its output goes to a record of $COMO " +
      "named PHuser_date_time. @SYSTEM.RETURN.CODE is its user number.",
    example: "PHANTOM RUN BP MONTH.END",
    run({ session, args }) {
      const command = args.rest();
      if (command === "") throw new CommandError("Phantom command missing");
      const number = launchPhantom(session, command);
      session.terminal.writeLine(`Started phantom user ${number}`);
      return number;
    },
  }),
  verb({
    name: "STATUS",
    syntax: "STATUS",
    doc: "Lists the phantoms that this session started and that are still running.",
    example: "STATUS",
    run({ session, args }) {
      args.expectEnd();
      const { terminal } = session;
      const phantoms = phantomsOf(session);
      if (phantoms.length === 0)
        return terminal.writeLine("There are no phantom processes started by this process");
      terminal.writeLine(PHANTOM_HEADING);
      for (const phantom of phantoms) terminal.writeLine(describePhantom(phantom));
    },
  }),
  verb({
    name: "LIST.PHANTOMS",
    syntax: "LIST.PHANTOMS {USER name}",
    doc: "Lists every phantom that is running, or those of one login name, with its command.",
    example: "LIST.PHANTOMS",
    run({ session: { store, terminal }, args }) {
      const owner = args.takeKeyword("USER") ? upcase(args.require("a user name")) : undefined;
      args.expectEnd();
      const phantoms = store.users
        .all()
        .filter(({ phantom, name }) => phantom !== undefined && (owner ?? upcase(name)) === upcase(name));
      terminal.writeLine(phantoms.length > 0 ? PHANTOM_HEADING : "There are no phantom processes");
      for (const phantom of phantoms) terminal.writeLine(describePhantom(phantom));
      return phantoms.length;
    },
  }),
  verb({
    name: "LISTU",
    syntax: "LISTU",
    doc: "Lists the users who are logged in, with their process ids and accounts. An asterisk marks this session.",
    example: "LISTU",
    run({ session: { store, terminal }, args }) {
      args.takeOption("NO.PAGE");
      args.expectEnd();
      terminal.writeLine("  User  Pid          Puid  Login time    Origin : Username");
      for (const user of store.users.all()) terminal.writeLine(describeUser(user, store.userNumber));
    },
  }),
  verb({
    name: "PSTAT",
    syntax: "PSTAT {USER user} {LEVEL level}",
    doc:
      "Shows what each user, or one, is running and waiting for. Level 1 shows every program of the call stack, " +
      "2 the GOSUBs, and 3 both.",
    example: "PSTAT LEVEL 3",
    run({ session, args }) {
      const { store, terminal } = session;
      const live = store.users.all().map(({ number }) => number);
      let [numbers, level] = [live, 0];
      for (args.takeOption("NO.PAGE"); args.peek();) {
        if (args.takeKeyword("USER")) numbers = [requireNumber(args, "User number")];
        else if (args.takeKeyword("LEVEL")) level = requireNumber(args, "Level");
        else args.expectEnd();
      }
      const replies = ask(session, numbers, "status", `${level}`);
      terminal.writeLine("User Detail");
      numbers.forEach((number, at) => {
        const reply = replies.get(number) ?? (live.includes(number) ? NOT_RESPONDING : "Not logged in");
        if (at > 0) terminal.writeLine();
        reply
          .split("\n")
          .forEach((line, row) => terminal.writeLine(`${row === 0 ? right(number, 4) : "    "} ${line}`));
      });
    },
  }),
  verb({
    name: "PDUMP",
    syntax: "PDUMP user",
    doc: "Has a user's process write a dump of its state, and carry on. CONFIG PDUMP 1 limits this to your own processes.",
    example: "PDUMP 4",
    run({ session, args }) {
      const { number, name } = findUser(session, requireNumber(args, "User number"), "Not logged in");
      args.expectEnd();
      if (Number(session.config.get("PDUMP")) & 1 && name !== session.store.users.self.name) {
        throw new CommandError("PDUMP is not allowed for a process of another user name", Status.PERM);
      }
      session.terminal.writeLine(ask(session, [number], "dump").get(number) ?? NOT_RESPONDING);
    },
  }),
  verb({
    name: "LOGOUT",
    syntax: "LOGOUT {user... | ALL} {IMMEDIATE}",
    doc:
      "Ends other sessions, or with no number this one. Their open transactions are rolled back. IMMEDIATE kills " +
      "a process that does not answer. ALL works only in QMSYS.",
    example: "LOGOUT 4",
    run({ session, args }) {
      const immediate = args.takeOption("IMMEDIATE");
      const named = usersToLogOut(session, args);
      args.expectEnd();
      logOut(session, named, immediate);
    },
  }),
  verb({
    name: "PAUSE",
    syntax: "PAUSE",
    doc: "Waits for the return key, as a paragraph may between two reports. A aborts instead, and Q stops.",
    example: "PAUSE",
    run({ session, args }) {
      args.expectEnd();
      const reply = upcase(session.terminal.ask("Press return to continue, A to abort, Q to quit").trim());
      if (reply === "A") throw new Abort();
      if (reply === "Q") throw new Stop();
    },
  }),
];
