// From the keys that a user has to the data keys that they wrap.
import type { FileKey } from "../hashed/schema";
import { Cipher } from "./cipher";
import { keyFault, readKeyFile, refuseInside, unwrap } from "./key-file";

export function accountKey(account: string, wrapped: string, keyFile: string | undefined): Buffer {
  if (!keyFile)
    throw keyFault(
      `The account ${account} is encrypted, and no key file is named. Set FIELDMARK_KEY_FILE, or KEYFILE in QMSYS/config`,
    );
  refuseInside(keyFile, account);
  const key = unwrap(wrapped, readKeyFile(keyFile));
  if (key) return key;
  throw keyFault(`The key in ${keyFile} is the wrong key for the encrypted account ${account}`);
}

export const accountCipher = (account: string, wrapped: string, keyFile: string | undefined): Cipher =>
  new Cipher(accountKey(account, wrapped, keyFile), `the account ${account}`);

export function fileCipher(file: string, { name, wrapped }: FileKey, namedKey: Buffer): Cipher {
  const key = unwrap(wrapped, namedKey);
  if (key) return new Cipher(key, file);
  throw keyFault(`The key ${name} is the wrong key for ${file}: it was made from another string`);
}
