// What sessions share in memory, read from its files. That takes no seat and no mutex, so nothing can hold it up.
// Closing those files can drop a process's locks on them, so this is for a process that has no session.
import fs from "node:fs";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { withDescriptor } from "../../host/blocks";
import { statOf, withOsFaults } from "../../host/files";
import type { FastBuffer } from "../../values/characters/code-units";
import { loadAddon } from "../lmdb/addon";
import { withStoreFaults } from "../lmdb/faults";
import { type Reader, readersOf } from "../lmdb/opening";
import { SharedMemory, START, wordsOf } from "../lmdb/shared-memory";
import { mutexOffset, ROOM, WORDS } from "../sharing/gate";
import { type Claim, claimsAmong } from "../sharing/lock-table";
import { type Member, Table } from "../sharing/roster";
import { type Occupant, SeatList, SEATS_BYTES } from "../sharing/seats";
import { CURRENT_SPACE, spaceBytes } from "../sharing/shared-table";
import { TableSpace } from "../sharing/table-space";

const ATTEMPTS = 20;

function readMemory(file: string, start: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  if (statOf(file))
    withOsFaults(`read ${file}`, () =>
      withDescriptor(file, "r", (descriptor) => fs.readSync(descriptor, bytes, 0, size, START + start)),
    );
  return bytes;
}

/** For sessions that /proc does not show, such as those of another container. */
function readersOfGate(file: string): Reader[] {
  const memory = withStoreFaults(file, () => new SharedMemory(loadAddon(), file, {}));
  try {
    return readersOf(memory.env);
  } finally {
    memory.close();
  }
}

/** A gate as it was at one moment. One that has never been made is empty. */
export class GateSnapshot {
  readonly seats: SeatList;
  readonly words: Int32Array;
  private readonly bytes: Buffer;

  constructor(file: string) {
    this.bytes = readMemory(file, 0, ROOM);
    this.words = wordsOf(this.bytes, WORDS, ROOM);
    let readers: Reader[] | undefined;
    this.seats = new SeatList(
      file,
      wordsOf(this.bytes, 0, SEATS_BYTES),
      () => (readers ??= readersOfGate(file)),
    );
  }

  /** @param mutex Its number, where -1 is the one that a session holds as it comes in. */
  holderOf(mutex: number): Occupant | undefined {
    return this.seats.occupant(wordsOf(this.bytes, mutexOffset(mutex))[0]!);
  }
}

export interface TableSnapshot {
  gate: GateSnapshot;
  /** Those that are alive. */
  members: (Member & Pick<Occupant, "stopped">)[];
  claims: Claim[];
}

function readTable(path: string): TableSnapshot {
  const gate = new GateSnapshot(`${path}.gate`);
  if (gate.seats.occupants().length === 0) return { gate, members: [], claims: [] };
  const number = gate.words[CURRENT_SPACE]!;
  const [file, size] = [number >> 1, spaceBytes(number >> 1)];
  const start = (number & 1) * size;
  const bytes =
    file === 0 ? readMemory(`${path}.gate`, ROOM + start, size) : readMemory(`${path}.${file}`, start, size);
  const space = new TableSpace(bytes as FastBuffer);
  const members = space.entries(Table.MEMBERS, "").flatMap(([, text]) => {
    const member = JSON.parse(text) as Member;
    const occupant = gate.seats.occupant(member.seat ?? 0);
    return occupant ? { ...member, stopped: occupant.stopped } : [];
  });
  return { gate, members, claims: claimsAmong(space.entries(Table.LOCKS, "")) };
}

/** @param path What the names of a shared table's files start with. */
export function snapshotOfTable(path: string): TableSnapshot {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    try {
      return readTable(path);
    } catch (error) {
      // Anything else comes of a copy that was torn by a change.
      if (error instanceof FileError) throw error;
    }
  }
  throw new FileError(Status.IOE, `Cannot make sense of the table ${path}`);
}
