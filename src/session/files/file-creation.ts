// Makes the parts of a file.
import { basename, dirname, join } from "node:path";
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import { makeDirectory } from "../../host/files";
import { ignoresCase } from "../../host/platform";
import type { Store } from "../../store/store";
import { FM } from "../../values/marks";

export interface FileKind {
  directory?: boolean;
  noCase?: boolean;
  collection?: boolean;
}

export type Records = Iterable<readonly [id: string, record: string]>;

export function createPart(
  store: Store,
  path: string,
  { directory, noCase, collection }: FileKind = {},
): void {
  if (!directory) return store.createHashedFile(path, { noCase, collection });
  refuseToHide(store, path);
  store.changeFile(path, () => makeDirectory(path));
}

/** Where file names ignore case, a directory "orders" would be found in place of the hashed file ORDERS. */
function refuseToHide(store: Store, path: string): void {
  const [folder, name] = [dirname(path), basename(path)];
  if (!ignoresCase(folder)) return;
  const twin = [name.toUpperCase(), name.toLowerCase()].find(
    (each) => store.kindOf(join(folder, each)) === "hashed",
  );
  if (twin !== undefined)
    throw new FileError(Status.EXISTS, `${name} would hide the file ${twin}, since names here ignore case`);
}

/** As createPart, but content with one that exists, or that another process makes at the same moment. */
export function ensurePart(store: Store, path: string, kind?: FileKind): void {
  if (store.kindOf(path)) return;
  try {
    createPart(store, path, kind);
  } catch (error) {
    store.refresh();
    if (!store.kindOf(path)) throw error;
  }
}

/** Writes those of the records that the file lacks, and gives their ids. */
export function addMissing(store: Store, path: string, records: Records): string[] {
  const file = store.open(path, { nonTransactional: true })!;
  try {
    const missing = [...records].filter(([id]) => file.read(id) === undefined);
    for (const [id, record] of missing) file.write(id, record);
    return missing.map(([id]) => id);
  } finally {
    file.close();
  }
}

/** The item that a new dictionary starts with. */
export const idItem = (fileName: string, { directory }: FileKind = {}): [id: string, record: string] => [
  "@ID",
  ["D", 0, "", fileName, directory ? "12L" : "10L", "S", ""].join(FM),
];
