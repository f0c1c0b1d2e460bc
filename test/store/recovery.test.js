// What the next session makes of a log that was left behind.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { useScratchAccount } = require("./support");

const s = useScratchAccount();
afterEach(() => jest.restoreAllMocks());

/** Copies the account as it would be if all its sessions were killed now, and gives a path in the copy. */
function leftBehind() {
  const copy = fs.mkdtempSync(path.join(s.root, "left-"));
  const filter = (file) => !/\.gate|-lock$|overlay-/.test(file);
  fs.cpSync(s.at(), copy, { recursive: true, filter });
  return (...names) => path.join(copy, ...names);
}

const logsIn = (at) => fs.readdirSync(at(".fieldmark")).filter((name) => name.startsWith("log-"));
const recordsIn = (at) => Object.fromEntries(s.newStore().open(at("F")).records());

function changeLog(at, change) {
  const file = at(".fieldmark", logsIn(at)[0]);
  fs.writeFileSync(file, change(fs.readFileSync(file)));
}

function writeSynced(...ids) {
  for (const id of ids) s.file.write(id, `text of ${id}`);
  s.store.sync();
}

const failWith = (code) => () => {
  throw Object.assign(new Error(`${code}: no space left on device`), { code });
};

test("what was synced is recovered, and the log is then gone", () => {
  writeSynced("A", "B");
  s.file.write("C", "not synced");
  const at = leftBehind();
  expect(recordsIn(at)).toEqual({ A: "text of A", B: "text of B" });
  expect(logsIn(at)).toEqual([]);
});

test("a torn entry that was never synced ends the log, whatever follows it", () => {
  writeSynced("A");
  const header = fs.readFileSync(s.at(".fieldmark", logsIn(s.at)[0])).subarray(0, 32);
  writeSynced("B", "C");
  const at = leftBehind();
  changeLog(at, (bytes) =>
    bytes.fill(header, 0, 32).fill(0, bytes.indexOf("text of B"), bytes.indexOf("text of B") + 4),
  );
  expect(recordsIn(at)).toEqual({ A: "text of A" });
});

test.each([
  [
    "a changed byte in its last entry",
    (bytes) => bytes.fill("T", bytes.indexOf("text of B"), bytes.indexOf("text of B") + 1),
    /entry 3 was on disk/,
  ],
  ["its end cut off", (bytes) => bytes.subarray(0, bytes.indexOf("text of A")), /entry 2 was on disk/],
  ["another account's history", (bytes) => bytes.fill("z", 8, 24), /another account/],
])("a log with %s is an error, and is kept", (_what, change, message) => {
  writeSynced("A", "B");
  const at = leftBehind();
  changeLog(at, change);
  expect(() => recordsIn(at)).toThrow(message);
  expect(logsIn(at)).toHaveLength(1);
});

test("a log that starts after a missing one is an error", () => {
  writeSynced("A");
  const at = leftBehind();
  fs.renameSync(at(".fieldmark", logsIn(at)[0]), at(".fieldmark", "log-0000000000000009"));
  expect(() => recordsIn(at)).toThrow("the log from entry 1 on is missing");
});

test("a session that cannot write the account reads the log's files, and follows them", () => {
  writeSynced("A");
  const access = jest.spyOn(fs, "accessSync").mockImplementation(failWith("EACCES"));
  const store = s.newStore();
  const file = store.open(s.at("F"));
  access.mockRestore();
  expect([file.readOnly, file.read("A")]).toEqual([true, "text of A"]);
  writeSynced("B");
  s.file.clear();
  writeSynced("C");
  store.refresh();
  expect([...file.ids()]).toEqual(["C"]);
});

test("a write that meets a full disk fails alone, and the next works once there is room", () => {
  writeSynced("A");
  const full = jest.spyOn(fs, "writeSync").mockImplementation(failWith("ENOSPC"));
  expect(() => s.file.write("B", "x".repeat(100_000))).toThrow(expect.objectContaining({ status: 3010 }));
  expect([s.file.read("A"), s.file.read("B")]).toEqual(["text of A", undefined]);
  full.mockRestore();
  writeSynced("C");
  expect(Object.keys(recordsIn(leftBehind()))).toEqual(["A", "C"]);
});

test("a session whose account has been replaced cannot write into the new one", () => {
  fs.renameSync(s.at(), path.join(s.root, "old"));
  const store = s.newStore();
  store.initialise(s.at());
  store.createHashedFile(s.at("F"));
  expect(() => s.file.write("K", "x".repeat(100_000))).toThrow("moved or deleted");
  store.sync();
  expect(recordsIn(leftBehind())).toEqual({});
});

describe("a directory record", () => {
  let texts;
  beforeEach(() => {
    fs.mkdirSync(s.at("TEXTS"));
    texts = s.store.open(s.at("TEXTS"));
  });

  test.each([
    ["edited", (file) => fs.writeFileSync(file, "edited\n"), "edited"],
    ["emptied", (file) => fs.writeFileSync(file, ""), ""],
    ["put back as it was", (file) => fs.writeFileSync(file, "first\n"), "first"],
    ["deleted", (file) => fs.rmSync(file), undefined],
  ])("that another program has %s stays so, even after a restart", (_how, change, expected) => {
    texts.write("K", "first");
    texts.write("K", "second");
    s.store.sync();
    const at = leftBehind();
    change(at("TEXTS", "K"));
    jest.spyOn(os, "uptime").mockReturnValue(0);
    expect(s.newStore().open(at("TEXTS")).read("K")).toBe(expected);
  });

  test("costs no sync of its own, when it is new or rewritten", () => {
    texts.lock("0", "update", true);
    s.store.sync();
    const syncs = ["fsyncSync", "fdatasyncSync"].map((name) => jest.spyOn(fs, name));
    for (let n = 0; n < 20; n++) {
      texts.lock(`${n % 5}`, "update", true);
      texts.write(`${n % 5}`, `${n}`);
    }
    expect(syncs.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
  });

  function commitBoth(value) {
    s.store.transactions.begin();
    for (const file of [s.file, texts]) {
      file.lock("N", "update", true);
      file.write("N", value);
    }
    s.store.transactions.commit();
  }

  test("that does not fit fails its whole transaction", () => {
    commitBoth("1");
    jest.spyOn(fs, "writeFileSync").mockImplementationOnce(failWith("ENOSPC"));
    expect(() => commitBoth("2")).toThrow("no space left");
    expect([s.file.read("N"), texts.read("N"), fs.readdirSync(s.at("TEXTS"))]).toEqual(["1", "1", ["N"]]);
  });

  test("that is committed but cannot be put in place is read by all, and nobody writes over it", () => {
    commitBoth("1");
    const full = jest.spyOn(fs, "renameSync").mockImplementation(failWith("ENOSPC"));
    commitBoth("2");
    const theirs = s.newStore().open(s.at("TEXTS"));
    expect([s.file.read("N"), theirs.read("N")]).toEqual(["2", "2"]);
    expect(() => theirs.write("N", "3")).toThrow("still waiting to be made");
    full.mockRestore();
    expect([theirs.read("N"), fs.readFileSync(s.at("TEXTS", "N"), "utf8")]).toEqual(["2", "2\n"]);
  });
});
