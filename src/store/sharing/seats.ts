import fs from "node:fs";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { processExists, stateOf, thisThread } from "../../host/threads";
import { MAX_READERS, type Reader, readersOf } from "../lmdb/opening";
import type { SharedMemory } from "../lmdb/shared-memory";
import { hashOf } from "./table-space";

const SEAT_WORDS = 8;
/** A seat's words. It is free while PID is 0, and SCOPE vouches for the three before it. */
const Word = { PID: 0, TOKEN: 1, PRESENCE: 2, USER: 3, THREAD_PID: 4, THREAD_ID: 5, STARTED: 6, SCOPE: 7 };
const Presence = { ARRIVING: 0, IN: 1, LEAVING: 2 };
/** The words of seat 0, which nobody has. */
const LAST_SEAT = 0;
const LAST_SERIAL = 1;
const SEAT_BITS = Math.log2(MAX_READERS);

export const SEATS_BYTES = MAX_READERS * SEAT_WORDS * 4;

const { add, compareExchange, load, store } = Atomics;

export interface Occupant {
  pid: number;
  /** 0 for a command that has not logged in. */
  user: number;
  stopped: boolean;
}

/** In tenths of a second. All the threads of a process agree on it, to within one. */
const processStart = (): number =>
  Math.round(Number(process.hrtime.bigint()) / 1e8 - process.uptime() * 10) | 0;

const seatOf = (token: number): number => (token & (MAX_READERS - 1)) * SEAT_WORDS;

/**
 * The sessions that are using a piece of shared memory, each known by a token. Whether one is alive is asked of
 * /proc, and failing that of LMDB's file locks. Those alone would not do: a process loses its own by reading the
 * lock file, as a Node program does when it copies its account.
 */
export class SeatList {
  protected readonly thread = thisThread();
  protected readonly scope: number;

  constructor(
    file: string,
    protected readonly words: Int32Array,
    private readonly readers: () => Reader[],
  ) {
    // A copy of the file names sessions that are alive, but not there.
    const { dev, ino } = fs.statSync(file, { throwIfNoEntry: false }) ?? {};
    this.scope = hashOf(0, `${this.thread?.scope} ${dev} ${ino}`) | 1;
  }

  /** Undefined once the session has ended. */
  occupant(token: number): Occupant | undefined {
    const seat = seatOf(token);
    return seat > 0 && load(this.words, seat + Word.TOKEN) === token ? this.occupantOf(seat) : undefined;
  }

  occupants(): Occupant[] {
    return this.taken().flatMap((seat) => this.occupantOf(seat) ?? []);
  }

  protected taken(): number[] {
    const seats: number[] = [];
    const last = Math.min(load(this.words, LAST_SEAT) >>> 0, MAX_READERS - 1) * SEAT_WORDS;
    for (let seat = SEAT_WORDS; seat <= last; seat += SEAT_WORDS)
      if (load(this.words, seat + Word.PID) !== 0) seats.push(seat);
    return seats;
  }

  protected occupantOf(seat: number): Occupant | undefined {
    const { words } = this;
    const pid = load(words, seat + Word.PID);
    const scope = load(words, seat + Word.SCOPE);
    const [started, user] = [words[seat + Word.STARTED]!, words[seat + Word.USER]!];
    const thread = { pid: words[seat + Word.THREAD_PID]!, tid: words[seat + Word.THREAD_ID]! };
    const state = scope === this.scope && this.thread ? stateOf(thread) : undefined;
    let alive: boolean;
    if (state) alive = !state.ended && state.started === started;
    // With no scope yet, another thread is taking the seat.
    else if (pid === process.pid)
      alive = scope === 0 || (scope === this.scope && Math.abs(started - processStart()) <= 1);
    else alive = this.readers().some((reader) => reader.pid === pid && reader.commit === undefined);
    return alive ? { pid, user, stopped: state?.stopped ?? false } : undefined;
  }
}

/** The list, with a seat in it for this session. */
export class Seats extends SeatList {
  readonly token: number;
  /** Set when this session frees the seat of one that was killed, and so is the one to tidy up after it. */
  foundDead = false;
  private readonly own: number;

  /** @param announce Shows LMDB's lock to others, who then take any seat with this process id to be ours. */
  constructor(
    private readonly memory: SharedMemory,
    words: Int32Array,
    announce: () => void,
  ) {
    super(memory.path, words, () => readersOf(memory.env));
    for (const seat of this.taken()) {
      const pid = words[seat + Word.PID]!;
      if (pid === process.pid || !processExists(pid)) this.vacateIfDead(seat);
    }
    announce();
    this.own = this.claim();
    words[this.own + Word.THREAD_PID] = this.thread?.pid ?? 0;
    words[this.own + Word.THREAD_ID] =
      this.thread?.tid ?? (require("node:worker_threads") as typeof import("node:worker_threads")).threadId;
    words[this.own + Word.STARTED] = (this.thread && stateOf(this.thread)?.started) ?? processStart();
    store(words, this.own + Word.SCOPE, this.scope);
    this.token = (add(words, LAST_SERIAL, 1) << SEAT_BITS) | (this.own / SEAT_WORDS);
    store(words, this.own + Word.TOKEN, this.token);
  }

  /** From now on, this session counts on the memory staying as it is. */
  comeIn(): void {
    store(this.words, this.own + Word.PRESENCE, Presence.IN);
  }

  set user(number: number) {
    this.words[this.own + Word.USER] = number;
  }

  isAlone(): boolean {
    return this.noOther((presence) => presence !== Presence.ARRIVING);
  }

  /** Says that this session is about to leave, and gives whether all the others are too. */
  isLastToLeave(): boolean {
    store(this.words, this.own + Word.PRESENCE, Presence.LEAVING);
    return this.noOther((presence) => presence !== Presence.LEAVING);
  }

  /** Whether the session runs in this thread, and so cannot go on while this one waits. */
  sharesThread(token: number): boolean {
    const [{ words, own }, seat] = [this, seatOf(token)];
    return [Word.PID, Word.THREAD_ID, Word.SCOPE].every((word) => words[seat + word] === words[own + word]);
  }

  leave(): void {
    this.vacate(this.own);
  }

  private noOther(counts: (presence: number) => boolean): boolean {
    const { words, own } = this;
    return this.taken().every(
      (seat) => seat === own || this.vacateIfDead(seat) || !counts(load(words, seat + Word.PRESENCE)),
    );
  }

  private claim(): number {
    const { words } = this;
    for (let round = 0; round < 2; round++) {
      for (let number = 1; number < MAX_READERS; number++) {
        if (compareExchange(words, number * SEAT_WORDS + Word.PID, 0, process.pid) !== 0) continue;
        for (let last; (last = load(words, LAST_SEAT)) >>> 0 < number;)
          compareExchange(words, LAST_SEAT, last, number);
        return number * SEAT_WORDS;
      }
      for (const seat of this.taken()) this.vacateIfDead(seat);
    }
    throw new FileError(Status.LIMIT, `Too many sessions are using ${this.memory.path}`);
  }

  /** Gives whether the seat has no living session. */
  private vacateIfDead(seat: number): boolean {
    const { words } = this;
    const [token, pid] = [load(words, seat + Word.TOKEN), load(words, seat + Word.PID)];
    if (this.occupantOf(seat)) return false;
    // Only one of those who find it dead may free it, since it can be taken again at once.
    const mine = token !== 0 && compareExchange(words, seat + Word.TOKEN, token, 0) === token;
    if (mine && load(words, seat + Word.PID) === pid) this.vacate(seat);
    this.foundDead ||= mine;
    return true;
  }

  private vacate(seat: number): void {
    this.words.fill(0, seat + Word.TOKEN, seat + SEAT_WORDS);
    store(this.words, seat + Word.PID, 0);
  }
}
