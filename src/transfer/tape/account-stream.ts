// The entries of one account on a tape, in both directions. Text here has a character for each byte.
import { CommandError } from "../../errors/command-error";
import { Status } from "../../errors/status";
import { FM, IM, VM } from "../../values/marks";
import { fourDigits, hex } from "./blocks";
import type { TapeReader } from "./reader";
import type { TapeWriter } from "./writer";

const PREAMBLE = `${IM}M65${IM}XC`;
const ACCOUNT_START = `${IM}D${FM}1${FM}`;
const FIRST_NUMBER = 173;
const BINARY_UNIT = 1000;
const BINARY_END = `${IM}${IM}${IM}X${IM}\x82`;
/** Where Pick has a disk address. Nothing reads it. */
const FILLER = "101";
const MODULO = "101";
const MAX_NAME_LENGTH = 200;

export interface PartEntry {
  kind: "dictionary" | "data";
  /** What its records are known by. */
  key: string;
  name: string;
  directory: boolean;
  indices: string[];
}

export interface RecordEntry {
  kind: "record";
  key: string;
  id: string;
  record: string;
}

export class AccountWriter {
  readonly accountKey: string;
  private nextNumber = FIRST_NUMBER;

  constructor(
    private readonly writer: TapeWriter,
    name: string,
    utf8: boolean,
  ) {
    writer.label(`DATA ${name}`, utf8);
    writer.fileMark();
    writer.label(`DATA ${name}`, utf8);
    writer.write(PREAMBLE);
    writer.endStream(" ");
    writer.label(`DATA ${name} ${name}`, utf8);
    this.accountKey = this.define(1, [name, "D", FILLER, MODULO, "", "", "", "", "SYS2", "L", "12"]);
  }

  /** Gives the key for its records. */
  part({ kind, name, directory, indices }: Omit<PartEntry, "key">): string {
    const codes = indices.map((index, at) => `I${fourDigits(at + 1)}AN(${index})`).join(VM);
    const fields = [name, directory ? "DQ" : "D", FILLER, MODULO, "", "", "", "", codes, "L", "10"];
    if (indices.length > 0)
      fields.push("", "", "", "", "", "", indices.map((index) => `QMI${index}`).join(VM));
    return this.define(kind === "data" ? 3 : 2, fields);
  }

  record(key: string, id: string, record: string): void {
    const start = `${IM}I${key}${FM}${FILLER}${FM}`;
    if (!record.includes(IM)) {
      const length = `${FILLER}${FM}LLLL${id}${FM}`.length + record.length;
      return this.writer.write(start + fourDigits(length) + id + FM + record + FM);
    }
    const units = Math.ceil(record.length / BINARY_UNIT);
    this.writer.write(
      `${start}O${hex(units)}${FM}${id}${FM}${record.padEnd(units * BINARY_UNIT, "\0")}${BINARY_END}${hex(record.length)}`,
    );
  }

  end(): void {
    this.writer.write(`${FM}${IM}XX`);
    this.writer.endStream(" ");
    this.writer.fileMark();
  }

  private define(level: number, fields: string[]): string {
    const key = hex(this.nextNumber++);
    const body = fields.join(FM);
    this.writer.write(`${IM}D${FM}${level}${FM}${key}${FM}${fourDigits(body.length)}${body}${FM}`);
    return key;
  }
}

export class AccountReader {
  readonly name: string;
  /** That of the records of Pick's master dictionary. */
  readonly key: string;
  readonly utf8: boolean;
  /** Some builds of QM write decimal for hexadecimal, which shows in the first number. */
  private readonly radix: number;

  private constructor(private readonly reader: TapeReader) {
    this.key = reader.takeUntil(FM);
    this.name = this.nameIn(reader.takeUntil(IM).split(FM)[0]!);
    this.utf8 = reader.label?.utf8 ?? false;
    this.radix = this.key === `${FIRST_NUMBER}` ? 10 : 16;
  }

  /** Reads the start of the next account. Gives undefined at the end of the tape. */
  static next(reader: TapeReader): AccountReader | undefined {
    if (!reader.startStream()) return undefined;
    if (reader.skip(`${IM}M`) && !reader.startStream())
      throw reader.fault("is cut short", "before an account");
    if (reader.skip(ACCOUNT_START)) return new AccountReader(reader);
    throw new CommandError(
      "The tape has no account at this point. If T.DUMP wrote it, use T.LOAD",
      Status.IOE,
    );
  }

  /** Leaves the tape after the account. Each record follows the entry that has its key. */
  *entries(): Iterable<PartEntry | RecordEntry> {
    const { reader } = this;
    const keys = new Set([this.key]);
    for (let ended = reader.skip("X"); !ended;) {
      const type = reader.take(1);
      if (type === "I") {
        const key = reader.takeUntil(FM);
        if (!keys.has(key)) throw reader.fault("is damaged", "where a record belongs to no file");
        reader.takeUntil(FM);
        const binary = reader.skip("O");
        const [id, text] = binary ? this.binaryRecord() : this.textRecord();
        ended = reader.skip("X");
        // A field mark ends each entry, and the last has two.
        const record = binary ? text : text.slice(0, ended && text.endsWith(FM + FM) ? -2 : -1);
        yield { kind: "record", key, id, record };
      } else if (type === "D") {
        const part = this.part(reader.takeUntil(IM));
        if (keys.has(part.key) || (part.kind === "data" && keys.size === 1))
          throw reader.fault("is damaged", `where it defines the file ${part.name}`);
        ended = reader.skip("X");
        // QM gives a file that has only a dictionary a data part with no name.
        if (part.kind === "data" && part.name === "") continue;
        keys.add(part.key);
        yield part;
      } else
        throw reader.fault(
          "cannot be read",
          `where it has an entry of the unknown type ${JSON.stringify(type)}`,
        );
    }
    reader.skipFile();
  }

  private nameIn(field: string): string {
    const name = field.slice("LLLL".length);
    if (name.length > MAX_NAME_LENGTH) throw this.reader.fault("is damaged", "where a name has no end");
    return name;
  }

  private part(entry: string): PartEntry {
    const [, level, key = "", name, type = "", ...rest] = entry.split(FM);
    if (name === undefined || (level !== "2" && level !== "3"))
      throw this.reader.fault("is damaged", "where it defines a file");
    const indices = rest.flatMap((field) => field.split(VM)).filter((value) => value.startsWith("QMI"));
    return {
      kind: level === "3" ? "data" : "dictionary",
      key,
      name: this.nameIn(name),
      directory: type === "DQ",
      indices: indices.map((value) => value.slice("QMI".length)),
    };
  }

  /** The record still has the field mark that ends its entry. */
  private textRecord(): [id: string, text: string] {
    const entry = this.reader.takeUntil(IM);
    const split = entry.indexOf(FM);
    if (!/^[\dA-F]{4}/i.test(entry) || !entry.endsWith(FM))
      throw this.reader.fault("is damaged", "where a record is not well formed");
    return [entry.slice("LLLL".length, split), entry.slice(split + 1)];
  }

  private binaryRecord(): [id: string, record: string] {
    const { reader, radix } = this;
    const fault = () => reader.fault("is damaged", "where a binary record does not have its stated length");
    const units = parseInt(reader.takeUntil(FM), radix);
    if (!(units >= 0)) throw fault();
    const id = reader.takeUntil(FM);
    const padded = reader.take(units * BINARY_UNIT);
    const length = reader.skip(BINARY_END) ? parseInt(reader.takeUntil(IM), radix) : NaN;
    if (!(length >= 0 && length <= padded.length)) throw fault();
    return [id, padded.slice(0, length)];
  }
}
