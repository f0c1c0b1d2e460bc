import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Activity, Message, User, Users } from "../store";
import type { LockTable } from "./lock-table";
import { machineTime, type Member, newToken, type Roster, Table } from "./roster";

const MAX_USERS = 1023;
const KEPT_UNTIL_TAKEN: Message["kind"][] = ["wake", "reply", "notice"];
/** Notices that nobody reads must not pile up. */
const MAX_MAIL = 100;

export function userName(): string {
  try {
    return (
      process.env.LOGNAME ??
      process.env.USER ??
      (require("node:os") as typeof import("node:os")).userInfo().username
    );
  } catch {
    return "unknown";
  }
}

/** The sessions of a Fieldmark home, and the messages between them. */
export class HomeUsers implements Users {
  private user: User | undefined;
  private mailSeen = -1;

  /** @param open Gives the home's table, opening it if need be. */
  constructor(
    private readonly open: () => LockTable,
    private readonly whenNumbered: () => void,
  ) {}

  get loggedIn(): boolean {
    return this.user !== undefined;
  }

  get self(): User {
    return this.user ?? this.logIn({});
  }

  all(): User[] {
    void this.self;
    this.open().reap();
    return this.inTable((roster) => roster.members().map(({ user }) => user)).sort(
      (a, b) => a.number - b.number,
    );
  }

  describe(details: Partial<User>): void {
    if (!this.user) this.logIn(details);
    else this.inTable((roster) => roster.join(Object.assign(this.self, details)));
  }

  post(activity: Activity): boolean {
    const { user } = this;
    if (!user) return false;
    const { roster } = this.open();
    return roster.table.tryHolding(() => roster.join({ ...user, activity }));
  }

  reserve(command: string): { user: User; ticket: string } {
    const { self } = this;
    return this.inTable((roster) => {
      const number = freeNumber(roster);
      const user = { ...self, number, pid: 0, loginTime: Date.now(), parent: self.number, phantom: command };
      const member: Member = { token: newToken(), joined: machineTime(), user };
      roster.put(member);
      return { user, ticket: JSON.stringify(member) };
    });
  }

  adopt(ticket: string): void {
    const { token, user } = JSON.parse(ticket) as Member;
    this.user = this.inTable((roster) => {
      const { table } = roster;
      table.put(Table.MAIL, roster.token, table.get(Table.MAIL, token) ?? "[]");
      for (const kind of [Table.MEMBERS, Table.MAIL]) table.remove(kind, token);
      // If the parent was the last session and has ended, the place that it kept has gone with the table.
      const isTaken = roster
        .members()
        .some((other) => other.token !== roster.token && other.user.number === user.number);
      const adopted = { ...user, pid: process.pid, number: isTaken ? freeNumber(roster) : user.number };
      roster.join(adopted);
      return adopted;
    });
    this.whenNumbered();
  }

  send(user: number, kind: Message["kind"], text = ""): boolean {
    const message = { kind, from: this.self.number, text };
    this.open().reap();
    return this.inTable((roster) => {
      const token = roster.members().find((member) => member.user.number === user)?.token;
      if (token === undefined) return false;
      roster.table.put(
        Table.MAIL,
        token,
        JSON.stringify([...mailOf(roster, token).slice(-MAX_MAIL), message]),
      );
      roster.table.countMail();
      return true;
    });
  }

  take(kind: Message["kind"]): Message[] {
    return this.takeWhere((message) => message.kind === kind);
  }

  takeRequests(): Message[] {
    const { mailSent } = this.open().roster.table;
    if (mailSent === this.mailSeen) return [];
    this.mailSeen = mailSent;
    return this.takeWhere(({ kind }) => !KEPT_UNTIL_TAKEN.includes(kind));
  }

  private takeWhere(isWanted: (message: Message) => boolean): Message[] {
    return this.inTable((roster) => {
      const mail = mailOf(roster, roster.token);
      const kept = mail.filter((message) => !isWanted(message));
      if (kept.length < mail.length) roster.table.put(Table.MAIL, roster.token, JSON.stringify(kept));
      return mail.filter(isWanted);
    });
  }

  private logIn(details: Partial<User>): User {
    // The dead are cleared away by whoever lists the users, unless there are very many.
    if (this.inTable((roster) => roster.table.entries(Table.MEMBERS).length) > MAX_USERS / 2)
      this.open().reap();
    const user = {
      pid: process.pid,
      name: userName(),
      loginTime: Date.now(),
      account: "",
      parent: 0,
      ...details,
    };
    this.user = this.inTable((roster) => {
      const numbered = { ...user, number: freeNumber(roster) };
      roster.join(numbered);
      return numbered;
    });
    this.whenNumbered();
    return this.user;
  }

  private inTable<T>(action: (roster: Roster) => T): T {
    const { roster } = this.open();
    return roster.table.hold(() => action(roster));
  }
}

const mailOf = ({ table }: Roster, token: string): Message[] =>
  JSON.parse(table.get(Table.MAIL, token) ?? "[]") as Message[];

/** Numbers go round, so that one is not soon used again for somebody else. */
function freeNumber(roster: Roster): number {
  const used = new Set(roster.members().map(({ user }) => user.number));
  if (used.size >= MAX_USERS) throw new FileError(Status.LIMIT, `There are already ${MAX_USERS} users`);
  let number = Number(roster.table.get(Table.COUNTERS, "user") ?? 0);
  do number = (number % MAX_USERS) + 1;
  while (used.has(number));
  roster.table.put(Table.COUNTERS, "user", `${number}`);
  return number;
}
