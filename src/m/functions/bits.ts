// Bit strings. The first byte says how many bits of the last one are not used.
import { mFunction, type Topic } from "../compiler/declarations";
import { fail } from "../errors/m-error";

const MAX_BITS = 253_952;

function lengthOf(bits: string): number {
  const unused = bits.charCodeAt(0);
  return bits.length > 1 && unused < 8 ? (bits.length - 1) * 8 - unused : fail("INVBITSTR");
}

function made(length: number, byteAt: (at: number) => number): string {
  const bytes = Buffer.alloc(Math.ceil(length / 8) + 1).map((_, at) => (at === 0 ? -length & 7 : byteAt(at)));
  return Buffer.from(bytes).toString("latin1");
}

const maskOf = (position: number): number => 0x80 >> ((position - 1) % 8);
const byteOf = (position: number): number => Math.ceil(position / 8);
const bitAt = (bits: string, position: number): number =>
  bits.charCodeAt(byteOf(position)) & maskOf(position) ? 1 : 0;
const checked = (bits: string, position: number): number =>
  position < 1 || position > lengthOf(bits) ? fail("INVBITPOS") : position;

function withBit(bits: string, position: number, on: boolean): string {
  const at = byteOf(checked(bits, position));
  const byte = on ? bits.charCodeAt(at) | maskOf(position) : bits.charCodeAt(at) & ~maskOf(position);
  return bits.slice(0, at) + String.fromCharCode(byte) + bits.slice(at + 1);
}

function find(bits: string, on: boolean, start: number): number {
  for (let position = Math.max(start, 1), last = lengthOf(bits); position <= last; position++)
    if (bitAt(bits, position) === Number(on)) return position + 1;
  return 0;
}

function count(bits: string): number {
  let ones = 0;
  for (let position = lengthOf(bits); position > 0; position--) ones += bitAt(bits, position);
  return ones;
}

const combining = (
  name: string,
  doc: string,
  length: (a: number, b: number) => number,
  combine: (a: number, b: number) => number,
) =>
  mFunction({
    name,
    params: ["first: text", "second: text"],
    doc,
    run: (_m, a, b) =>
      made(length(lengthOf(a), lengthOf(b)), (at) => combine(a.charCodeAt(at), b.charCodeAt(at))),
  });

export const bitTopic: Topic = {
  title: "Bit strings",
  functions: [
    mFunction({
      name: "ZBITSTR",
      params: ["length: integer", "on?: truth"],
      doc: "A string of so many bits, all 0 or all 1.",
      examples: [["$ZBITCOUNT($ZBITSTR(12,1))", "12"]],
      run(_m, length, on) {
        if (length < 1 || length > MAX_BITS) fail("INVBITLEN");
        return made(length, (at) => (on ? 0xff << Math.max(at * 8 - length, 0) : 0));
      },
    }),
    mFunction({
      name: "ZBITLEN",
      params: ["bits: text"],
      doc: "The number of bits.",
      run: (_m, bits) => lengthOf(bits),
    }),
    mFunction({
      name: "ZBITCOUNT",
      params: ["bits: text"],
      doc: "The number of bits that are 1.",
      run: (_m, bits) => count(bits),
    }),
    mFunction({
      name: "ZBITGET",
      params: ["bits: text", "position: integer"],
      doc: "One bit, counting from 1.",
      run: (_m, bits, position) => bitAt(bits, checked(bits, position)),
    }),
    mFunction({
      name: "ZBITSET",
      params: ["bits: text", "position: integer", "on: truth"],
      doc: "The string with one bit changed.",
      run: (_m, ...args) => withBit(...args),
    }),
    mFunction({
      name: "ZBITFIND",
      params: ["bits: text", "on: truth", "start?: integer"],
      doc: "The position just after the next such bit, or 0.",
      run: (_m, bits, on, start = 1) => find(bits, on, start),
    }),
    mFunction({
      name: "ZBITNOT",
      params: ["bits: text"],
      doc: "The string with every bit changed.",
      run: (_m, bits) => made(lengthOf(bits), (at) => ~bits.charCodeAt(at)),
    }),
    combining("ZBITAND", "The bits that are 1 in both, as long as the shorter.", Math.min, (a, b) => a & b),
    combining("ZBITOR", "The bits that are 1 in either, as long as the longer.", Math.max, (a, b) => a | b),
    combining(
      "ZBITXOR",
      "The bits that are 1 in only one, as long as the shorter.",
      Math.min,
      (a, b) => a ^ b,
    ),
  ],
};
