// What surrounds each call into a session: a fresh view before it, and writes on disk after.
import { Logout } from "../errors/errors";
import { MemoryDevice } from "../host/terminal/memory-device";
import { login } from "../login";
import type { Session } from "../session/session";
import { decodeText } from "../values/characters/encodings";
import { swapMarks } from "../values/marks";
import { errorOut } from "./boundary";
import { FieldmarkError } from "./error";

export class Connection {
  readonly device = new MemoryDevice();
  readonly session: Session;
  closed = false;
  /** Of calls inside one another. */
  private depth = 0;

  constructor(
    place: { directory: string; home: string },
    private readonly onOutput: ((text: string) => void) | undefined,
  ) {
    this.session = login({ ...place, device: this.device });
  }

  enter<T>(action: (session: Session) => T): T {
    if (this.closed) throw new FieldmarkError("The account has been closed");
    const { session } = this;
    this.depth++;
    try {
      try {
        session.store.tick();
        return action(session);
      } finally {
        if (--this.depth === 0 && !this.closed) session.store.sync();
      }
    } catch (error) {
      if (error instanceof Logout) this.close();
      throw errorOut(error, this.passOutput());
    } finally {
      if (this.depth === 0) this.passOutput();
    }
  }

  /** Each step is a call of its own, so a loop over it may wait, or make other calls. */
  iterate<T>(start: (session: Session) => Iterable<T>): IterableIterator<T> {
    const source = this.enter((session) => start(session)[Symbol.iterator]());
    const iterator: IterableIterator<T> = {
      next: () => this.enter(() => source.next()),
      return: (value) => {
        if (!this.closed) this.enter(() => source.return?.());
        return { done: true, value };
      },
      [Symbol.iterator]: () => iterator,
    };
    return iterator;
  }

  takeOutput(): string {
    if (!this.closed) this.session.terminal.flush();
    const bytes = this.device.takeOutput();
    return bytes.length === 0 ? "" : swapMarks(decodeText(bytes));
  }

  passOutput(): string {
    const output = this.takeOutput();
    if (output !== "") this.onOutput?.(output);
    return output;
  }

  close(): void {
    this.closed = true;
    try {
      this.session.close();
    } catch (error) {
      throw errorOut(error);
    }
  }
}
