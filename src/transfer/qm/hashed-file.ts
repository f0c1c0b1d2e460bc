// Reads a dynamic hashed file as OpenQM and ScarletDME store it. See docs/qm-file-format.md.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { type Trigger, TriggerMode } from "../../store/store";
import { type SavedIndex, using, withoutCompiledTail } from "../account-work";
import { damage, Magic, Subfile, subfilePath } from "./subfile";

const Header = {
  GROUP_SIZE: 2,
  MODULUS: 6,
  FLAGS: 38,
  INDEX_MAP: 40,
  VERSION: 44,
  TRIGGER_MODES: 45,
  TRIGGER: 46,
  INDEX_PATH: 180,
  COUNT: 440,
} as const;
const Block = { NEXT: 0, USED: 4, TYPE: 6, RECORDS: 8, LARGE_LENGTH: 8, LARGE_DATA: 12 } as const;
const Entry = { SIZE: 0, FLAGS: 2, ID_LENGTH: 3, LENGTH_OR_LINK: 4, ID: 8 } as const;
const IndexHeader = {
  FLAGS: 2,
  ITEM_LENGTH: 12,
  ITEM_LINK: 16,
  ITEM: 20,
  NAME: 532,
  COLLATION: 600,
} as const;
const IndexNode = { SIZE: 4096, NEXT: 4, DATA: 8 } as const;

const BlockType = { DATA: 0, LARGE: 1 } as const;
const IndexFlag = { BUILT: 0x01, NULLS: 0x04, NO_CASE: 0x40 } as const;
const NO_CASE = 0x10;
const LARGE_RECORD = 0x01;

const LATEST_VERSION = 2;
const GROUP_UNIT = 1024;
const MAX_GROUP_SIZE = 8 * GROUP_UNIT;
const MAX_INDICES = 32;
const FIRST_INDEX_SUBFILE = 2;
/** The longest string that V8 can hold. */
const MAX_RECORD_LENGTH = 2 ** 29 - 24;

export interface QmIndex extends SavedIndex {
  /** It ignores case, or has a collation map. */
  ownOrder: boolean;
}

export const isQmHashedFile = (directory: string): boolean =>
  (subfilePath(directory, 0) ?? subfilePath(directory, 1)) !== undefined;

function openSubfile(directory: string, number: number, magic: number): Subfile {
  const file = subfilePath(directory, number);
  if (file === undefined) throw damage(directory, `its subfile ~${number} is missing`);
  return new Subfile(file, magic);
}

/** All its text has a character for each byte. Damage is thrown as a FileError. */
export class QmHashedFile {
  private readonly primary: Subfile;
  private readonly version: number;
  private readonly groupSize: number;

  constructor(readonly directory: string) {
    this.primary = openSubfile(directory, 0, Magic.PRIMARY);
    this.version = this.primary.header[Header.VERSION]!;
    this.groupSize = this.primary.long(this.primary.header, Header.GROUP_SIZE);
  }

  get noCase(): boolean {
    return (this.primary.short(this.primary.header, Header.FLAGS) & NO_CASE) !== 0;
  }

  /** The number of records that QM believes it has. Old files do not say. */
  get statedCount(): number | undefined {
    const stored = this.primary.quad(this.primary.header, Header.COUNT);
    return stored === 0 ? undefined : stored - 1;
  }

  get trigger(): Trigger | undefined {
    const name = this.primary.name(Header.TRIGGER, 33);
    const modes =
      this.primary.header[Header.TRIGGER_MODES] || TriggerMode["PRE.WRITE"] | TriggerMode["PRE.DELETE"];
    return name === "" ? undefined : { name, modes };
  }

  /** The numbers of the subfiles that hold its indices. */
  get indexSubfiles(): number[] {
    const map = this.primary.long(this.primary.header, Header.INDEX_MAP);
    return Array.from({ length: MAX_INDICES }, (_, bit) => bit)
      .filter((bit) => (map >>> bit) & 1)
      .map((bit) => bit + FIRST_INDEX_SUBFILE);
  }

  *records(): Iterable<[id: string, record: string]> {
    const { primary } = this;
    const modulus = primary.long(primary.header, Header.MODULUS);
    this.checkHeader(modulus);
    const overflow = openSubfile(this.directory, 1, Magic.OVERFLOW);
    try {
      for (const subfile of [primary, overflow]) subfile.setLayout(this.version, this.groupSize);
      for (let group = 1; group <= modulus; group++) {
        for (let block = primary.block(group); ;) {
          yield* this.recordsIn(block, group, overflow);
          const next = primary.long(block, Block.NEXT);
          if (next === 0) break;
          block = overflow.follow(next);
        }
      }
    } finally {
      overflow.close();
    }
  }

  /** Only the definition is read. The keys are worked out again from the records. */
  index(number: number): QmIndex {
    const elsewhere = this.primary.name(Header.INDEX_PATH, 256);
    const directory = elsewhere !== "" && !subfilePath(this.directory, number) ? elsewhere : this.directory;
    return using(openSubfile(directory, number, Magic.INDEX), (subfile) => {
      const flags = subfile.short(subfile.header, IndexHeader.FLAGS);
      return {
        name: subfile.name(IndexHeader.NAME, 64),
        definition: withoutCompiledTail(this.indexItem(subfile)),
        noNulls: !(flags & IndexFlag.NULLS),
        built: (flags & IndexFlag.BUILT) !== 0,
        ownOrder: (flags & IndexFlag.NO_CASE) !== 0 || subfile.header[IndexHeader.COLLATION] !== 0,
      };
    });
  }

  close(): void {
    this.primary.close();
  }

  private checkHeader(modulus: number): void {
    const { version, groupSize, primary } = this;
    if (version > LATEST_VERSION) {
      throw new FileError(
        Status.UNSUPPORTED,
        `The QM file ${this.directory} has format ${version}, and only 0 to ${LATEST_VERSION} are known. Move it by ACCOUNT.SAVE`,
      );
    }
    if (groupSize === 0 || groupSize > MAX_GROUP_SIZE || groupSize % GROUP_UNIT !== 0)
      throw primary.damage(`its group size is ${groupSize}`);
    if (modulus === 0) throw primary.damage("it has no groups");
  }

  private *recordsIn(block: Buffer, group: number, overflow: Subfile): Iterable<[string, string]> {
    const { primary } = this;
    const fault = () => damage(this.directory, `group ${group} does not hold well-formed records`);
    const used = primary.short(block, Block.USED);
    if (used < Block.RECORDS || used > block.length || block[Block.TYPE] !== BlockType.DATA) throw fault();
    for (let at: number = Block.RECORDS; at < used;) {
      if (at + Entry.ID > used) throw fault();
      const end = at + primary.short(block, at + Entry.SIZE);
      const large = (block[at + Entry.FLAGS]! & LARGE_RECORD) !== 0;
      const lengthOrLink = primary.long(block, at + Entry.LENGTH_OR_LINK);
      const idEnd = at + Entry.ID + block[at + Entry.ID_LENGTH]!;
      const dataEnd = large ? idEnd : idEnd + lengthOrLink;
      if (dataEnd > end || end > used) throw fault();
      const id = block.toString("latin1", at + Entry.ID, idEnd);
      yield [id, large ? largeRecord(overflow, lengthOrLink, id) : block.toString("latin1", idEnd, dataEnd)];
      at = end;
    }
  }

  private indexItem(subfile: Subfile): string {
    const { header } = subfile;
    const length = subfile.long(header, IndexHeader.ITEM_LENGTH);
    let link = subfile.long(header, IndexHeader.ITEM_LINK);
    if (link === 0) return header.toString("latin1", IndexHeader.ITEM, IndexHeader.NAME).slice(0, length);
    // QM writes this link as a byte offset even in version 2.
    subfile.setLayout(link % IndexNode.SIZE === 0 ? Math.min(this.version, 1) : this.version, IndexNode.SIZE);
    let item = "";
    while (item.length < length) {
      const node = subfile.follow(link);
      item += node.toString("latin1", IndexNode.DATA);
      link = subfile.long(node, IndexNode.NEXT);
    }
    return item.slice(0, length);
  }
}

function largeRecord(overflow: Subfile, link: number, id: string): string {
  const fault = () => overflow.damage(`the blocks of record ${id} do not hold all of it`);
  const pieces: Buffer[] = [];
  let length: number | undefined;
  for (let held = 0; length === undefined || held < length;) {
    if (link === 0) throw fault();
    const block = overflow.follow(link);
    if (block[Block.TYPE] !== BlockType.LARGE) throw fault();
    length ??= overflow.long(block, Block.LARGE_LENGTH);
    if (length > MAX_RECORD_LENGTH) throw overflow.damage(`record ${id} claims to be ${length} bytes long`);
    pieces.push(block.subarray(Block.LARGE_DATA));
    held += block.length - Block.LARGE_DATA;
    link = overflow.long(block, Block.NEXT);
  }
  if (link !== 0) throw overflow.damage(`record ${id} has more blocks than its length needs`);
  return Buffer.concat(pieces, length).toString("latin1");
}
