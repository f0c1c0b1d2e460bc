// The tape that a session has attached, and how far it has been wound.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { timeAndDate } from "../../session/conversions/convert";
import type { Session } from "../../session/session";
import { swapMarks } from "../../values/marks";
import { using } from "../account-work";
import { InputFile } from "../input-file";
import { blockSizeOf, LABEL_LENGTH, USUAL_BLOCK_SIZE } from "./blocks";
import { type TapePosition, TapeReader } from "./reader";
import { TapeWriter } from "./writer";

const BLOCKS_PER_TICK = 256;

export class Tape {
  position: TapePosition;

  /** @param name As the user gave it. */
  constructor(
    private readonly session: Session,
    readonly name: string,
    readonly path: string,
  ) {
    this.position = { reel: path, offset: 0 };
  }

  /** Undefined if the file has something else in it than a tape. */
  get blockSize(): number | undefined {
    if (!statOf(this.path)?.size) return USUAL_BLOCK_SIZE;
    return using(new InputFile(this.path), (input) =>
      blockSizeOf(input.read(0, LABEL_LENGTH).toString("latin1")),
    );
  }

  get atEnd(): boolean {
    return this.position.offset >= (statOf(this.position.reel)?.size ?? 0);
  }

  rewind(): void {
    this.position = { reel: this.path, offset: 0 };
  }

  /** Reads on, and leaves the tape where it was. */
  preview<T>(use: (reader: TapeReader) => T): T {
    if (!statOf(this.position.reel)?.size)
      throw new CommandError(`Nothing has been written to the tape ${this.name}`, Status.EOF);
    let blocks = 0;
    const tick = () => void (++blocks % BLOCKS_PER_TICK === 0 && this.session.tick());
    return using(new TapeReader(this.position, tick), use);
  }

  /** The tape moves on unless this throws. */
  read<T>(use: (reader: TapeReader) => T): T {
    return this.preview((reader) => {
      const result = use(reader);
      this.position = reader.position;
      return result;
    });
  }

  write<T>(use: (writer: TapeWriter) => T): T {
    const { session, position } = this;
    if (position.offset > 0 && this.blockSize !== USUAL_BLOCK_SIZE) {
      throw new CommandError(
        `Cannot add to ${swapMarks(position.reel)}: its block size is not ${USUAL_BLOCK_SIZE}`,
        Status.UNSUPPORTED,
      );
    }
    const moment = timeAndDate(session).replace(
      / (\d\d \w)(\w\w)/,
      (_, start: string, rest: string) => `  ${start}${rest.toLowerCase()}`,
    );
    return using(new TapeWriter(position, moment), (writer) => {
      try {
        const result = use(writer);
        this.position = session.outside(() => writer.finish());
        return result;
      } catch (error) {
        writer.abandon();
        throw error;
      }
    });
  }
}

export class TapeDrive {
  tape: Tape | undefined;
}
