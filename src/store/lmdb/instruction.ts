// The addon takes each change as an instruction laid out in the key buffer.
import type { Bytes } from "./codec";

export const Operation = { PUT: 15, DELETE: 13 };

/** Where the key goes. */
export const INSTRUCTION_KEY = 12;

export function setOperation({ view }: Bytes, operation: number, dbi: number, keySize: number): void {
  view.setUint32(0, operation, true);
  view.setUint32(4, dbi, true);
  view.setUint32(8, keySize, true);
}

export function setValue({ view }: Bytes, keySize: number, address: number, size: number): void {
  const at = (INSTRUCTION_KEY + keySize + 16) & ~7;
  view.setUint32(at - 4, size, true);
  view.setFloat64(at, address, true);
}
