import type { LockMode, User } from "../store";
import type { SharedTable } from "./shared-table";

export const Table = { MEMBERS: 0, LOCKS: 1, MAIL: 2, COUNTERS: 3 };

export interface LockRequest {
  /** A hashed file's number, which outlasts a change of name, or else a path relative to the account. */
  file: string;
  id: string;
  mode: LockMode;
}

export interface Wait extends LockRequest {
  /** What messages call the file. */
  label: string;
  /** Of the account. */
  directory: string;
  /** When the wait began. */
  ticket: number;
}

export interface Member {
  /** Unique among all the sessions that this machine has run. */
  token: string;
  /** Its seat at the gate. A place kept for a phantom has none. */
  seat?: number;
  joined: number;
  user: User;
  wait?: Wait;
}

const RESERVATION_MICROSECONDS = 60e6;

/** Microseconds on a clock that all processes share, and that is never set back. */
export const machineTime = (): number => Number(process.hrtime.bigint() / 1000n);

export const newToken = (): string => `${process.pid.toString(36)}.${process.hrtime.bigint().toString(36)}`;

/** A table that sessions share in memory, and the list of those sessions. */
export class Roster {
  constructor(
    readonly table: SharedTable,
    readonly token: string,
  ) {}

  /** All but the last two must be called while the table is held. */
  join(user: User): void {
    const { seats } = this.table.gate;
    seats.user = user.number;
    this.put({ token: this.token, seat: seats.token, joined: machineTime(), user });
  }

  put(member: Member): void {
    this.table.put(Table.MEMBERS, member.token, JSON.stringify(member));
  }

  member(token: string): Member | undefined {
    const text = this.table.get(Table.MEMBERS, token);
    return text === undefined ? undefined : (JSON.parse(text) as Member);
  }

  members(): Member[] {
    return this.table.entries(Table.MEMBERS).map(([, text]) => JSON.parse(text) as Member);
  }

  stateOf({ seat, joined }: Member): "running" | "stopped" | "dead" {
    if (seat === undefined) return machineTime() - joined > RESERVATION_MICROSECONDS ? "dead" : "running";
    const occupant = this.table.gate.seats.occupant(seat);
    return !occupant ? "dead" : occupant.stopped ? "stopped" : "running";
  }

  close(): void {
    this.table.close();
  }
}
