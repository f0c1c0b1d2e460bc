import { WHOLE_FILE } from "../backend";
import type { LockMode, User } from "../store";
import { type LockRequest, type Member, type Roster, Table, type Wait } from "./roster";

/** A lock that a session has, or has joined the queue for. */
export interface Claim extends LockRequest {
  token: string;
  /** When the wait began, or 0 if the lock is held. */
  ticket: number;
}

export interface Attempt extends LockRequest {
  /** Joins the queue with this ticket if the lock is not free. */
  ticket?: number;
  /** Goes ahead of sessions that wait for a lock on the whole file. */
  passFileWaiters?: boolean;
  passAllWaiters?: boolean;
}

type Place = Omit<LockRequest, "mode">;

/** Joining, unlike adding, gives a string that is in one piece. */
const lockKey = (file: string, id: string): string => [file, id].join("\0");

function placeOf(key: string): Place {
  const end = key.indexOf("\0");
  return { file: key.slice(0, end), id: key.slice(end + 1) };
}

const CODES = { update: "U", shared: "L" } as const;
const encode = ({ mode, token, ticket }: Omit<Claim, "file" | "id">): string =>
  [CODES[mode], token, ticket].join(":");

function decode(file: string, id: string, text: string): Claim[] {
  return text.split(" ").map((claim) => {
    const [code, token, ticket] = claim.split(":");
    return { file, id, mode: code === "U" ? "update" : "shared", token: token!, ticket: Number(ticket) };
  });
}

export const claimsAmong = (entries: [key: string, text: string][]): Claim[] =>
  entries.flatMap(([key, text]) => {
    const { file, id } = placeOf(key);
    return decode(file, id, text);
  });

const conflict = (a: LockMode, b: LockMode): boolean => a === "update" || b === "update";

/** The locks of one account, which every process that uses it shares. Each method is one atomic step. */
export class LockTable {
  private readonly token: string;
  /** What the table holds for a lock that this session has and nobody else wants, as is nearly always so. */
  private readonly sole: Record<LockMode, string>;

  constructor(
    readonly directory: string,
    readonly roster: Roster,
  ) {
    const token = (this.token = roster.token);
    const held = (mode: LockMode) => encode({ mode, token, ticket: 0 });
    this.sole = { update: held("update"), shared: held("shared") };
  }

  /** What the keys of a file's locks start with. It is also the key of the lock on the whole file. */
  prefixOf(file: string): string {
    return lockKey(file, WHOLE_FILE);
  }

  /** The usual case, in which nobody has or wants the lock. */
  takeIfUnclaimed(prefix: string, id: string, mode: LockMode): boolean {
    const value = mode === "update" ? this.sole.update : this.sole.shared;
    return id !== WHOLE_FILE && this.roster.table.claim(Table.LOCKS, prefix, id, value);
  }

  /** Takes the lock and gives nothing, or gives the claims that are in the way. */
  attempt(attempt: Attempt): Claim[] {
    return this.roster.table.hold(() => {
      const { file, id, mode, ticket } = attempt;
      const claims = this.claimsAt(file, id);
      const rivals = this.rivals(this.token, attempt, claims);
      const own: Claim = { file, id, mode, token: this.token, ticket: 0 };
      if (rivals.length === 0) {
        this.setClaims(file, id, [own, ...claims.filter(({ token }) => token !== this.token)]);
        return rivals;
      }
      if (ticket && !claims.some((claim) => claim.token === this.token && claim.ticket === ticket)) {
        this.setClaims(
          file,
          id,
          [...claims, { ...own, ticket }].sort((a, b) => a.ticket - b.ticket),
        );
      }
      return rivals;
    });
  }

  /** Takes update locks on all the ids and gives nothing, or gives others' claims on ids that are related to them. */
  takeUnlessRelated(
    file: string,
    ids: readonly string[],
    areRelated: (a: string, b: string) => boolean,
  ): Claim[] {
    const { table } = this.roster;
    const prefix = this.prefixOf(file);
    return table.hold(() => {
      const rivals = table
        .entries(Table.LOCKS, prefix)
        .filter(
          ([key, text]) =>
            text !== this.sole.update && ids.some((id) => areRelated(id, key.slice(prefix.length))),
        )
        .flatMap(([key, text]) => decode(file, key.slice(prefix.length), text));
      if (rivals.length === 0) for (const id of ids) table.put(Table.LOCKS, prefix + id, this.sole.update);
      return rivals;
    });
  }

  release(prefix: string, file: string, id: string): void {
    if (!this.roster.table.unclaim(Table.LOCKS, prefix, id, this.sole.update))
      this.releaseAmongOthers(file, id);
  }

  /**
   * The first claim on a lock, and how many wait for it ahead of this session. A long queue is looked at very often, so
   * this holds the table only to copy the text, in which holders come first and then waiters in order.
   */
  glance(file: string, id: string): { first: string; ahead: number } {
    const { table } = this.roster;
    const text = table.hold(() => table.get(Table.LOCKS, lockKey(file, id))) ?? "";
    const own = text.indexOf(`:${this.token}:`);
    const others = own < 0 ? text : text.slice(0, text.lastIndexOf(" ", own) + 1);
    return { first: text.split(" ", 1)[0]!, ahead: others.match(/:[1-9]\d*( |$)/g)?.length ?? 0 };
  }

  withdraw({ file, id, ticket }: Wait): void {
    this.roster.table.hold(() =>
      this.strike(file, id, (claim) => claim.token === this.token && claim.ticket === ticket),
    );
  }

  revoke(file: string, id: string, user?: number): void {
    const isTheirs = ({ token }: Claim) =>
      user === undefined || this.roster.member(token)?.user.number === user;
    this.roster.table.hold(() => this.strike(file, id, (claim) => claim.ticket === 0 && isTheirs(claim)));
  }

  /** The locks that are held on a record and on its file. */
  heldOn(file: string, id: string): Claim[] {
    return this.roster.table
      .hold(() => [...this.claimsAt(file, WHOLE_FILE), ...this.claimsAt(file, id)])
      .filter(({ ticket }) => ticket === 0);
  }

  /** The held locks that keep a session waiting. */
  blockers(token: string, wait: Wait): Claim[] {
    const request = { ...wait, passAllWaiters: true };
    return this.roster.table.hold(() => this.rivals(token, request, this.claimsAt(wait.file, wait.id)));
  }

  all(): (Claim & { user: User })[] {
    this.reap();
    return this.roster.table.hold(() => {
      const users = new Map(this.roster.members().map(({ token, user }) => [token, user]));
      return this.claimsFrom("").map((claim) => ({ ...claim, user: users.get(claim.token)! }));
    });
  }

  member(token: string): Member | undefined {
    return this.roster.table.hold(() => this.roster.member(token));
  }

  announce(wait: Wait | undefined): void {
    this.roster.table.hold(() => this.roster.put({ ...this.roster.member(this.token)!, wait }));
  }

  /** Frees the locks of sessions that have died: of these, or of all. Gives whether there were any. */
  reap(suspects?: Claim[]): boolean {
    const { roster } = this;
    const members = () => suspects?.flatMap(({ token }) => roster.member(token) ?? []) ?? roster.members();
    const dead = roster.table.hold(members).filter((member) => roster.stateOf(member) === "dead");
    if (dead.length > 0) this.expel(new Set(dead.map(({ token }) => token)));
    return dead.length > 0;
  }

  /**
   * As reap, for the first of these rivals. One that only waits loses its place if it is stopped, or if it is
   * `overdue` to take a lock that is free. It asks again when it goes on.
   */
  clearTheWay(rivals: Claim[], overdue = false): boolean {
    const first = rivals[0]!;
    const member = this.member(first.token);
    const state = member ? this.roster.stateOf(member) : "dead";
    if (state === "dead") this.expel(new Set([first.token]));
    else if (first.ticket === 0 || !(overdue || state === "stopped")) return false;
    else
      this.roster.table.hold(() =>
        this.strike(first.file, first.id, ({ ticket }) => ticket === first.ticket),
      );
    return true;
  }

  close(): void {
    this.expel(new Set([this.token]));
    this.roster.close();
  }

  private releaseAmongOthers(file: string, id: string): void {
    this.roster.table.hold(() => this.strike(file, id, ({ token }) => token === this.token));
  }

  private expel(tokens: Set<string>): void {
    const { table } = this.roster;
    table.hold(() => {
      const isTheirs = ({ token }: Claim) => tokens.has(token);
      for (const { file, id } of this.claimsFrom("").filter(isTheirs)) this.strike(file, id, isTheirs);
      for (const token of tokens) {
        for (const kind of [Table.MEMBERS, Table.MAIL]) table.remove(kind, token);
      }
    });
  }

  /** First come, first served: a session that has waited longer is in the way as much as one that has the lock. */
  private rivals(token: string, attempt: Attempt, claims: Claim[]): Claim[] {
    const { file, id, mode, ticket = Infinity } = attempt;
    const near =
      id === WHOLE_FILE ? this.claimsFrom(lockKey(file, "")) : this.claimsAt(file, WHOLE_FILE).concat(claims);
    if (near.length === 0) return near;
    // Those who wait may be waiting for this very session.
    const passAll =
      attempt.passAllWaiters || near.some((claim) => claim.token === token && claim.ticket === 0);
    const isAhead = (claim: Claim) =>
      !passAll && claim.ticket < ticket && !(attempt.passFileWaiters && claim.id === WHOLE_FILE);
    return near
      .filter(
        (claim) =>
          claim.token !== token && conflict(mode, claim.mode) && (claim.ticket === 0 || isAhead(claim)),
      )
      .sort((a, b) => a.ticket - b.ticket);
  }

  private claimsAt(file: string, id: string): Claim[] {
    const text = this.roster.table.get(Table.LOCKS, lockKey(file, id));
    return text === undefined ? [] : decode(file, id, text);
  }

  private claimsFrom(prefix: string): Claim[] {
    return claimsAmong(this.roster.table.entries(Table.LOCKS, prefix));
  }

  private setClaims(file: string, id: string, claims: Claim[]): void {
    if (claims.length === 0) this.roster.table.remove(Table.LOCKS, lockKey(file, id));
    else this.roster.table.put(Table.LOCKS, lockKey(file, id), claims.map(encode).join(" "));
  }

  private strike(file: string, id: string, isStruck: (claim: Claim) => boolean): void {
    const kept = this.claimsAt(file, id).filter((claim) => !isStruck(claim));
    this.setClaims(file, id, kept);
  }
}
