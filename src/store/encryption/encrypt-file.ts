// Gives one hashed file a data key of its own. Its records are sealed into a new table, which then takes the old one's place.
import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { HashedFile } from "../hashed/hashed-file";
import { Ccm } from "./ccm";
import { newKey, wrap } from "./key-file";

/** Gives the number of records. Nothing is changed if anybody writes to the file meanwhile. */
export function encryptFile(file: HashedFile, name: string, progress?: (done: number) => void): number {
  const { account, number } = file;
  const { schema, data } = account;
  const dataKey = newKey();
  const [ccm, key] = [new Ccm(dataKey), { name, wrapped: wrap(dataKey, account.namedKey(name)) }];
  const [updates, old] = [file.updates(), file.recordsTable];
  const table = account.change(() => schema.newTables(1));
  let done = 0;
  try {
    for (const batch of file.openBatches()) {
      const sealed = batch.map(([id, value]) => [id, ccm.seal(number, id, value)] as const);
      account.change(() => sealed.forEach(([id, value]) => data.put(table, id, value)));
      progress?.((done += batch.length));
    }
    account.change(() => {
      const descriptor = file.requireDescriptor();
      if (
        file.updates() !== updates ||
        file.recordsTable !== old ||
        descriptor.indices.some(({ next }) => next)
      )
        throw new FileError(
          Status.IN_USE,
          "Another user changed the file while it was being encrypted. It is as it was",
        );
      schema.note("alter", number);
      schema.discard([old]);
      schema.setDescriptor(number, { ...descriptor, key, cleared: { table, updates } });
    });
    return done;
  } catch (error) {
    account.change(() => schema.discard([table]));
    throw error;
  }
}
