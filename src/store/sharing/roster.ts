import type { Addon } from "../lmdb/addon";
import type { LockMode, User } from "../store";
import { SharedTable } from "./shared-table";

export const Table = { MEMBERS: 0, LOCKS: 1, WANTED: 2, MAIL: 3, COUNTERS: 4 };

export interface LockRequest {
  /** Relative to the account. */
  file: string;
  id: string;
  mode: LockMode;
}

export interface Wait extends LockRequest {
  /** Of the account. */
  directory: string;
  /** When the wait began. */
  ticket: number;
}

export interface Member {
  /** Unique among all the sessions that this machine has run. */
  token: string;
  /** Its seat at the gate. A place kept for a phantom has none. */
  seat?: string;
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
  readonly table: SharedTable;

  constructor(
    addon: Addon,
    path: string,
    readonly token: string,
  ) {
    this.table = new SharedTable(addon, path);
  }

  /** All but `close` must be called while the table is held. */
  join(user: User): void {
    this.put({ token: this.token, seat: this.table.gate.seat, joined: machineTime(), user });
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

  /** Those of these members that have died. */
  dead(members: Member[]): Member[] {
    const seats = new Set(this.table.gate.seats());
    const now = machineTime();
    const processStart = now - process.uptime() * 1e6;
    return members.filter(({ seat, joined }) => {
      if (seat === undefined) return now - joined > RESERVATION_MICROSECONDS;
      // An earlier process with our pid has left its seat for us to keep warm.
      return !seats.has(seat) || (seat.startsWith(`${process.pid} `) && joined < processStart);
    });
  }

  close(): void {
    this.table.close();
  }
}
