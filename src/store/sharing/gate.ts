import { FileError } from "../../errors/errors";
import { sleep } from "../../host/sleep";
import type { Addon } from "../lmdb/addon";
import { isDamage, storeFault } from "../lmdb/faults";
import { SharedMemory, wordsOf } from "../lmdb/shared-memory";
import { Mutex, type WhileHeldUp } from "./mutex";
import { Seats, SEATS_BYTES } from "./seats";

const OPEN_ATTEMPTS = 20;
/** Each mutex has a cache line to itself, and the words start on another. */
const LINE_BYTES = 64;
const MUTEXES = 4;
export const WORDS = SEATS_BYTES + (1 + MUTEXES) * LINE_BYTES;
export const ROOM = SEATS_BYTES + 4096;

export const mutexOffset = (number: number): number => SEATS_BYTES + (1 + number) * LINE_BYTES;

export interface GateOptions {
  addon: Addon;
  whileHeldUp: WhileHeldUp;
  /** Bytes of `room`. */
  room?: number;
  /** Runs, while others wait to come in, if no other session is there. The words and the room are then zeros. */
  whenAlone?(gate: Gate): void;
}

function openMemory(addon: Addon, path: string, size: number): SharedMemory {
  for (let attempt = 1; ; attempt++) {
    try {
      return new SharedMemory(addon, path, { size, lasting: true });
    } catch (error) {
      const isSpoilt = isDamage(error) || (error instanceof FileError && error.osError === 0);
      if (attempt === OPEN_ATTEMPTS || !isSpoilt) throw storeFault(error, path);
      // A power cut may have come as the file was being made.
      if (attempt === OPEN_ATTEMPTS / 2) SharedMemory.remove(path);
      sleep(Math.random() * attempt);
    }
  }
}

/** Where the sessions that share something meet: who is alive, their mutexes, and memory that lasts while any is there. */
export class Gate {
  readonly seats: Seats;
  readonly words: Int32Array;
  readonly room: Buffer;
  private readonly memory: SharedMemory;

  constructor(
    path: string,
    private readonly options: GateOptions,
  ) {
    const { addon, room = 0 } = options;
    const memory = (this.memory = openMemory(addon, path, ROOM + room));
    this.words = wordsOf(memory.bytes, WORDS, ROOM);
    this.room = memory.bytes.subarray(ROOM);
    let seats: Seats | undefined;
    try {
      const announce = () => addon.resetTxn(memory.reader.address);
      this.seats = seats = new Seats(memory, wordsOf(memory.bytes, 0, SEATS_BYTES), announce);
      this.mutex(-1, path).hold(() => this.comeIn());
    } catch (error) {
      seats?.leave();
      memory.close();
      throw storeFault(error, path);
    }
  }

  /** @param what What it guards, for messages. */
  mutex(number: number, what: string): Mutex {
    const start = mutexOffset(number);
    return new Mutex(
      wordsOf(this.memory.bytes, start, start + 4),
      this.seats,
      what,
      this.options.whileHeldUp,
    );
  }

  close(): void {
    this.seats.leave();
    this.memory.close();
  }

  private comeIn(): void {
    if (this.seats.isAlone()) {
      this.memory.allocate(SEATS_BYTES + LINE_BYTES, this.memory.bytes.length);
      this.options.whenAlone?.(this);
    }
    this.seats.comeIn();
  }
}
