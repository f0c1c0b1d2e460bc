import { FileError } from "../../errors/errors";
import { Status } from "../../errors/status";
import type { Entry } from "../lmdb/tables";
import { Ccm } from "./ccm";

const SLOTS = 2 ** 15;
const LONGEST_KEPT = 2 ** 18;
const MAX_CHARACTERS = 2 ** 22;

interface Known {
  owner: number;
  key: string;
  sealed: string;
  text: string;
}

/** A sealed text starts with a random nonce. */
const slotOf = (sealed: string): number => ((sealed.charCodeAt(1) << 8) | sealed.charCodeAt(2)) & (SLOTS - 1);

/** Seals and opens values under one data key. A value that keeps being read is opened once. */
export class Cipher {
  private readonly ccm: Ccm;
  private known: (Known | undefined)[] = Array(SLOTS).fill(undefined);
  private characters = 0;
  /** The key that was last opened. If that is then written, it will probably be read again. */
  private lastOpened = "";

  /** @param place For messages: "the account /srv/SALES". */
  constructor(
    secret: Buffer,
    private readonly place: string,
  ) {
    this.ccm = new Ccm(secret);
  }

  seal(owner: number, key: string, text: string): string {
    const sealed = this.ccm.seal(owner, key, text);
    if (key === this.lastOpened) this.keep({ owner, key, sealed, text });
    return sealed;
  }

  open(owner: number, key: string, sealed: string): string {
    const known = this.known[slotOf(sealed)];
    this.lastOpened = key;
    if (known !== undefined && known.sealed === sealed && known.key === key && known.owner === owner)
      return known.text;
    const text = this.openAll(owner, [[key, sealed]])[0]![1];
    this.keep({ owner, key, sealed, text });
    return text;
  }

  /** In place. */
  openAll(owner: number, entries: Entry[]): Entry[] {
    const bad = this.ccm.open(owner, entries);
    if (!bad) return entries;
    const message = `"${bad[0]}" in ${this.place} cannot be decrypted: it has been changed, or is damaged. Restore the account from a backup`;
    throw new FileError(Status.IOE, message);
  }

  private keep(known: Known): void {
    const { length } = known.sealed;
    if (length > LONGEST_KEPT) return;
    if (this.characters > MAX_CHARACTERS) [this.known, this.characters] = [Array(SLOTS).fill(undefined), 0];
    const slot = slotOf(known.sealed);
    this.characters += length - (this.known[slot]?.sealed.length ?? 0);
    this.known[slot] = known;
  }
}
