const fs = require("node:fs");
const path = require("node:path");
const { loadAddon } = require("../../src/store/lmdb/addon");
const { SharedTable } = require("../../src/store/sharing/shared-table");
const { makeScratch } = require("../support/paths");
const { seeded } = require("../support/random");

let scratch;
const opened = [];

function open() {
  opened.push(new SharedTable({ addon: loadAddon() }, path.join(scratch, "locks")));
  return opened.at(-1);
}
const closeAll = () => opened.splice(0).forEach((table) => table.close());

beforeEach(() => (scratch = makeScratch()));
afterEach(() => {
  closeAll();
  fs.rmSync(scratch, { recursive: true });
});

test("sessions that change it at random, through every move and growth, see what a Map would hold", () => {
  const random = seeded(4);
  const sessions = [open(), open(), open()];
  const model = [new Map(), new Map()];
  const wrong = [];
  for (let step = 0; step < 60_000; step++) {
    const [session, table] = [random.pick(sessions), random.below(2)];
    const key = random.pick(["", "F\0", "語"]) + random.below(1 + (step >> 4));
    session.hold(() => {
      if (session.get(table, key) !== model[table].get(key)) wrong.push([step, key]);
      if (random.chance(0.4)) {
        session.remove(table, key);
        model[table].delete(key);
      } else {
        model[table].set(key, `\xff\ud800${step}`.repeat(random.below(6)));
        session.put(table, key, model[table].get(key));
      }
    });
  }
  expect(wrong).toEqual([]);
  const late = open();
  const keys = [...model[1].keys()].filter((key) => key.startsWith("F\0")).sort();
  expect(late.hold(() => late.entries(1, "F\0"))).toEqual(keys.map((key) => [key, model[1].get(key)]));
  expect(fs.readdirSync(scratch)).toContain("locks.2");
});

test("a value larger than the whole table fits", () => {
  const [ours, theirs] = [open(), open()];
  ours.hold(() => ours.put(0, "K", "x".repeat(300_000)));
  expect(theirs.hold(() => theirs.get(0, "K")).length).toBe(300_000);
});

test("a larger file is open to all who can use its folder", () => {
  const table = open();
  fs.chmodSync(scratch, 0o777);
  table.hold(() => table.put(0, "K", "x".repeat(50_000)));
  for (const name of ["locks.1", "locks.1-lock"])
    expect(fs.statSync(path.join(scratch, name)).mode & 0o777).toBe(0o666);
});

test("the first session to arrive finds it empty and small", () => {
  const first = open();
  first.hold(() => first.put(0, "K", "x".repeat(300_000)));
  closeAll();
  const next = open();
  expect(next.hold(() => next.entries(0))).toEqual([]);
  expect(fs.readdirSync(scratch).filter((name) => /\d$/.test(name))).toEqual([]);
});
