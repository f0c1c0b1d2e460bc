const fs = require("node:fs");
const { dataPath } = require("../../src/store/account");
const { holdLog } = require("../../src/store/archive/log-hold");
const { liveLog, LogReader } = require("../../src/store/archive/log-reader");
const { CommitLog } = require("../../src/store/log/commit-log");
const { outsideSession } = require("../../src/store/log/outside-session");
const { useScratchAccount } = require("../store/support");

const scratch = useScratchAccount();
let log;
beforeEach(() => (log = CommitLog.open(dataPath(scratch.at()), outsideSession())));
afterEach(() => log.close());

const changesOf = (reader) =>
  [...reader.entries()].flatMap((entry) => [...entry.changes()].map(({ key, value }) => [key, value]));
const kept = () => fs.readdirSync(scratch.at(".fieldmark")).filter((name) => name.startsWith("kept-"));

test("a reader gives entries once they are on disk, and goes on from where it was", () => {
  const reader = new LogReader(liveLog(log), log.lastNumber + 1);
  scratch.file.write("A", "one €");
  expect(changesOf(reader)).toEqual([]);
  scratch.store.sync();
  expect(changesOf(reader)).toEqual([["A", "one €"]]);
  scratch.file.delete("A");
  scratch.file.write("B", "x".repeat(3_000_000));
  scratch.file.write("C", "");
  scratch.store.sync();
  const [first] = reader.entries();
  expect([...first.changes()]).toMatchObject([{ key: "A", value: undefined }]);
  expect(changesOf(reader).map(([key, value]) => [key, value.length])).toEqual([
    ["B", 3_000_000],
    ["C", 0],
  ]);
  expect(reader.next).toBe(log.lastNumber + 1);
});

test("a reader is told when a checkpoint has taken its entries", () => {
  const reader = new LogReader(liveLog(log), log.lastNumber + 1);
  scratch.file.write("A", "1");
  log.upkeep.checkpoint();
  expect(() => changesOf(reader)).toThrow(/has moved on: entries 2 to 2 have gone/);
});

test("a hold keeps the log across checkpoints until it is moved", () => {
  const hold = holdLog(log);
  const reader = new LogReader(liveLog(log), log.lastNumber + 1);
  for (const id of ["A", "B"]) {
    scratch.file.write(id, "1");
    log.upkeep.checkpoint();
  }
  expect(changesOf(reader).map(([id]) => id)).toEqual(["A", "B"]);
  expect(kept()).toHaveLength(2);
  hold.move(reader.next);
  expect(kept()).toEqual([]);
  hold.release();
});

test("the hold of a follower that has died runs out", () => {
  holdLog(log);
  const name = fs.readdirSync(scratch.at(".fieldmark")).find((each) => each.startsWith("follower-"));
  fs.utimesSync(scratch.at(".fieldmark", name), 1, 1);
  scratch.file.write("A", "1");
  log.upkeep.checkpoint();
  expect(kept()).toEqual([]);
});
