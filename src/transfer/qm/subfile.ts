// One of the operating system files that make up a QM hashed file. See docs/qm-file-format.md.
import path from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { statOf } from "../../host/files";
import { InputFile } from "../input-file";

export const Magic = { PRIMARY: 0x209a, OVERFLOW: 0x209b, INDEX: 0x209c } as const;

/** No header is shorter, and in version 0 none is longer. */
const SHORTEST_HEADER = 1024;

/** Some releases of QM name subfiles %0 and %1. */
export const subfilePath = (directory: string, number: number): string | undefined =>
  ["~", "%"].map((prefix) => path.join(directory, prefix + number)).find((file) => statOf(file)?.isFile());

export const damage = (file: string, fault: string): FileError =>
  new FileError(Status.IOE, `The QM file ${file} is damaged: ${fault}`);

export class Subfile {
  readonly header: Buffer;
  private readonly input: InputFile;
  private readonly bigEndian: boolean;
  private version = 0;
  private blockSize = 0;
  private headerSize = 0;
  /** A block belongs to one chain, so a second visit means damage, and would otherwise be a loop. */
  private visited = new Uint8Array(0);

  constructor(
    readonly path: string,
    magic: number,
  ) {
    this.input = new InputFile(path, magic === Magic.PRIMARY);
    this.header = this.input.read(0, SHORTEST_HEADER);
    const whole = this.header.length === SHORTEST_HEADER;
    this.bigEndian = whole && this.header.readUInt16BE(0) === magic;
    if (whole && this.short(this.header, 0) === magic) return;
    this.close();
    throw this.damage(whole ? "it does not start with QM's header" : "it is cut short in its header");
  }

  /** The layout of every subfile follows from the header of the primary. */
  setLayout(version: number, blockSize: number): void {
    this.version = version;
    this.blockSize = blockSize;
    this.headerSize = version === 0 ? SHORTEST_HEADER : blockSize;
    const blocks = (this.input.size - this.headerSize) / blockSize;
    if (!Number.isInteger(blocks) || blocks < 0)
      throw this.damage("it is cut short in the middle of a block");
    this.visited = new Uint8Array(blocks + 1);
  }

  short(bytes: Buffer, at: number): number {
    return this.bigEndian ? bytes.readUInt16BE(at) : bytes.readUInt16LE(at);
  }

  long(bytes: Buffer, at: number): number {
    return this.bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
  }

  quad(bytes: Buffer, at: number): number {
    return Number(this.bigEndian ? bytes.readBigUInt64BE(at) : bytes.readBigUInt64LE(at));
  }

  /** Text in the header, ended by a NUL. */
  name(at: number, length: number): string {
    return this.header.toString("latin1", at, at + length).split("\0")[0]!;
  }

  /** @param number Counted from 1. */
  block(number: number): Buffer {
    if (!Number.isInteger(number) || number < 1) throw this.damage("a link does not lead to a block");
    const block = this.input.read(this.headerSize + (number - 1) * this.blockSize, this.blockSize);
    if (block.length < this.blockSize)
      throw this.damage(`it is cut short: block ${number} lies past its end`);
    if (this.visited[number]) throw this.damage(`two links lead to block ${number}`);
    this.visited[number] = 1;
    return block;
  }

  /** Before version 2 a link is a byte offset. */
  follow(link: number): Buffer {
    return this.block(this.version < 2 ? (link - this.headerSize) / this.blockSize + 1 : link);
  }

  damage(fault: string): FileError {
    return damage(this.path, fault);
  }

  close(): void {
    this.input.close();
  }
}
