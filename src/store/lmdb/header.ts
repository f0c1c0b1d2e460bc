// LMDB maps its file into memory and trusts it, so a file that was cut short would crash the process.
import fs from "node:fs";
import { withOsFaults } from "../../host/files";
import { damaged } from "./faults";

export const MAGIC = 0xbeefc0de;
/** Offsets in each of the two pages that start the file. */
export const AT = { magic: 24, pageSize: 48, freeRoot: 88, mainRoot: 136, lastPage: 144, end: 152 };

function readHeader(descriptor: number, position: number, path: string) {
  const page = Buffer.alloc(AT.end);
  fs.readSync(descriptor, page, 0, AT.end, position);
  if (page.readUInt32LE(AT.magic) !== MAGIC) throw damaged(path, "its header is not valid");
  const number = (at: number) => Number(page.readBigInt64LE(at));
  return {
    pageSize: page.readUInt32LE(AT.pageSize),
    lastPage: number(AT.lastPage),
    lastRoot: Math.max(number(AT.freeRoot), number(AT.mainRoot)),
  };
}

export function checkHeader(path: string): void {
  withOsFaults(`read ${path}`, () => {
    const descriptor = fs.openSync(path, "r");
    try {
      const first = readHeader(descriptor, 0, path);
      const second = readHeader(descriptor, first.pageSize, path);
      // The latest commit may end in free pages that it never wrote. The one before has been padded to its end.
      const needed = Math.max(Math.min(first.lastPage, second.lastPage), first.lastRoot, second.lastRoot);
      if (fs.fstatSync(descriptor).size < (needed + 1) * first.pageSize)
        throw damaged(path, "its end is missing");
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
