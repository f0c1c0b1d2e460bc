const fs = require("node:fs");
const path = require("node:path");
const { loadAddon } = require("../../src/store/lmdb/addon");
const { Environment } = require("../../src/store/lmdb/environment");
const { Table } = require("../../src/store/lmdb/tables");
const { useScratchAccount } = require("./support");

const s = useScratchAccount();
const dataFile = () => s.at(".fieldmark", "data.mdb");

test("any string comes back exactly, under any id", () => {
  const everyByte = String.fromCharCode(...Array(256).keys());
  const records = new Map([
    ["empty", ""],
    ["bytes", everyByte],
    ["日本語", "東京\xfe😀"],
    ["half a pair \ud800", "\udc00\ud800\0"],
    ["M\uf8fcller", "x".repeat(200_000)],
    ["語".repeat(255), "語".repeat(100_000)],
  ]);
  for (const [id, record] of records) s.file.write(id, record);
  s.store.sync();
  const other = s.otherFile();
  for (const [id, record] of records) expect(other.read(id) === record).toBe(true);
  expect(new Map(other.records())).toEqual(records);
});

test("a record can be 100 MB", () => {
  const record = "0123456789".repeat(10 * 2 ** 20);
  s.file.write("big", record);
  s.store.sync();
  expect(s.otherFile().read("big") === record).toBe(true);
});

test.each(["", "a\xfeb", "a\0", "k".repeat(256)])("the id %j cannot be written or found", (id) => {
  expect(() => s.file.write(id, "x")).toThrow(expect.objectContaining({ status: 3000 }));
  expect(s.file.read(id)).toBeUndefined();
});

test("a case-insensitive file finds an id in any case, and lists it as first written", () => {
  s.store.createHashedFile(s.at("N"), { noCase: true });
  const file = s.store.open(s.at("N"));
  file.write("émile", "one");
  file.write("Émile", "two");
  expect([file.read("ÉMILE"), [...file.records()], file.read("émile")]).toEqual([
    "two",
    [["émile", "two"]],
    "two",
  ]);
});

test("others see a write at once, and must then sync it before they tell of it", () => {
  const other = s.newStore();
  const theirs = other.open(s.at("F"));
  s.file.write("OLD", "on disk");
  s.store.sync();
  s.file.write("K", "mine");
  expect([theirs.read("OLD"), theirs.read("NONE"), other.unsynced]).toEqual(["on disk", undefined, false]);
  expect([s.file.read("K"), theirs.read("K"), other.unsynced]).toEqual(["mine", "mine", true]);
  other.sync();
  expect([s.store.unsynced, other.counts.syncs]).toEqual([false, 1]);
});

test("a write is on disk before a later one to a directory file or to another account", () => {
  fs.mkdirSync(s.at("DIR"));
  s.file.write("first", "x");
  s.store.open(s.at("DIR")).write("second", "x");
  expect(s.store.counts.syncs).toBe(1);
  s.store.initialise(s.at("..", "B"));
  s.store.createHashedFile(s.at("..", "B", "G"));
  s.file.write("third", "x");
  s.store.open(s.at("..", "B", "G")).write("fourth", "x");
  const other = s.newStore();
  expect([other.open(s.at("F")).read("third"), other.unsynced]).toEqual(["x", false]);
});

test("a scan stays valid while the file changes under it", () => {
  for (let n = 1000; n < 3000; n++) s.file.write(`${n}`, "old");
  const seen = [];
  for (const [id, record] of s.file.records()) {
    seen.push(record);
    s.file.delete(`${Number(id) + 1}`);
    if (id < "2998") s.file.write(`${Number(id) + 2}`, "new");
    if (id.endsWith("00")) s.store.sync();
  }
  expect(seen).toEqual(["old", ...Array(999).fill("new")]);
});

test("clearing, renaming and deleting a file leave its neighbours alone", () => {
  const files = ["G", "H", "I"].map(
    (name) => (s.store.createHashedFile(s.at(name)), s.store.open(s.at(name))),
  );
  for (const file of [s.file, ...files]) for (let n = 0; n < 500; n++) file.write(`${n}`, "x");
  files[0].clear();
  s.store.renameFile(s.at("H"), s.at("J"));
  s.store.deleteFile(s.at("I"));
  expect([s.file, ...files].map((file) => file.count())).toEqual([500, 0, 500, 0]);
  expect(s.store.hashedFiles(s.at())).toEqual(["F", "G", "J"]);
  expect(() => files[2].write("K", "x")).toThrow("deleted");
});

test("deleting a file fails only the later writes to that file", () => {
  s.store.createHashedFile(s.at("G"));
  const other = s.store.open(s.at("G"));
  other.write("before", "x");
  s.file.write("K", "x");
  s.newStore().deleteFile(s.at("F"));
  expect(() => s.file.write("K", "y")).toThrow("has been deleted");
  other.write("after", "x");
  s.closeAll();
  expect([...s.newStore().open(s.at("G")).ids()]).toEqual(["after", "before"]);
});

test("an account can be copied and moved", () => {
  s.file.write("K", "x");
  s.closeAll();
  fs.cpSync(s.at(), path.join(s.root, "copy"), { recursive: true });
  fs.renameSync(s.at(), path.join(s.root, "moved"));
  const store = s.newStore();
  store.open(path.join(s.root, "copy", "F")).write("K", "changed");
  expect(store.open(path.join(s.root, "moved", "F")).read("K")).toBe("x");
});

test("500 sessions can be logged in and reading at once", () => {
  s.file.write("K", "x");
  s.store.sync();
  const stores = Array.from({ length: 500 }, () => s.newStore());
  expect(stores.every((store) => store.open(s.at("F")).read("K") === "x")).toBe(true);
  expect(new Set(stores.map((store) => store.userNumber)).size).toBe(500);
});

describe("a store that cannot be trusted", () => {
  function spoil(change) {
    for (let n = 0; n < 2000; n++) s.file.write(`${n}`, `record number ${n}.`);
    s.closeAll();
    fs.writeFileSync(dataFile(), change(fs.readFileSync(dataFile())));
  }

  test.each([
    ["cut short", (bytes) => bytes.subarray(0, bytes.length / 2), "its end is missing"],
    ["empty", () => "", "its header is not valid"],
    ["overwritten", (bytes) => bytes.fill("junk"), "its header is not valid"],
  ])("is refused if %s", (_how, change, message) => {
    spoil(change);
    expect(() => s.otherFile()).toThrow(message);
  });

  test("refuses only the record in which a byte has changed, and verify finds it", () => {
    spoil((bytes) =>
      bytes.fill("R", bytes.indexOf("record number 7."), bytes.indexOf("record number 7.") + 1),
    );
    const file = s.otherFile();
    expect(() => file.read("7")).toThrow("fails its checksum");
    expect(file.read("8")).toBe("record number 8.");
    expect(s.newStore().verify(s.at()).problems).toEqual([expect.stringMatching(/^F: .*"7" fails/)]);
  });

  test("is refused if its format is newer", () => {
    s.closeAll();
    const data = new Environment(loadAddon(), dataFile(), "write");
    data.write(() => data.put(Table.SETTINGS, "format", "3"));
    data.close();
    expect(() => s.otherFile()).toThrow("has format 3, and this Fieldmark reads format 2");
  });

  test("is not harmed by whatever a power cut leaves of the lock table", () => {
    s.file.lock("K", "update", true);
    s.closeAll();
    for (const name of ["locks.gate", "log.gate"])
      fs.writeFileSync(s.at(".fieldmark", name), Buffer.alloc(8192));
    expect(s.otherFile().lock("K", "update", false)).toBe(0);
  });
});
