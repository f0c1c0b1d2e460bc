const fs = require("node:fs");
const path = require("node:path");
const { useScratchAccount } = require("./support");

const s = useScratchAccount();

test.each([
  ["shared", "shared", false],
  ["shared", "update", true],
  ["update", "shared", true],
  ["file", "shared", true],
  ["shared", "file", true],
])("a %s lock against another's %s lock is in the way: %s", (first, second, inTheWay) => {
  const take = (file, mode) => (mode === "file" ? file.lockFile(false) : file.lock("K", mode, false));
  take(s.file, first);
  expect(take(s.otherFile(), second)).toBe(inTheWay ? s.store.userNumber : 0);
});

test("a lock passes on at once, and its next holder cannot tell of that before the writes are on disk", () => {
  const other = s.newStore();
  const theirs = other.open(s.at("F"));
  theirs.read("K");
  s.file.lock("K", "update", true);
  s.file.write("K", "new");
  s.file.unlock("K");
  expect([theirs.lock("K", "update", false), other.unsynced, theirs.read("K")]).toEqual([0, true, "new"]);
});

test("a lock holds against a session that opens the file by a new name", () => {
  s.file.lock("K", "update", true);
  const other = s.newStore();
  other.renameFile(s.at("F"), s.at("G"));
  other.createHashedFile(s.at("F"));
  expect(other.open(s.at("G")).lock("K", "update", false)).toBe(s.store.userNumber);
  expect(other.locks.list().map(({ path }) => path)).toEqual([s.at("G")]);
  expect(other.open(s.at("F")).lock("K", "update", false)).toBe(0);
});

test("locks hold between Fieldmark homes, and through a symbolic link", () => {
  fs.symlinkSync(s.at(), path.join(s.root, "link"));
  s.file.lock("K", "update", true);
  const stranger = s.newStore({ home: path.join(s.root, "another home") });
  expect(stranger.open(path.join(s.root, "link", "F")).lock("K", "update", false)).not.toBe(0);
});

test("closing a file frees only the locks taken through it", () => {
  const twin = s.store.open(s.at("F"));
  s.file.lock("A", "update", true);
  twin.lock("B", "update", true);
  twin.close();
  expect(s.store.locks.list().map(({ id }) => id)).toEqual(["A"]);
});

test("a wait that is broken off leaves the queue", () => {
  s.file.lock("K", "update", true);
  const impatient = s.newStore({
    whileWaiting() {
      throw new Error("break");
    },
  });
  expect(() => impatient.open(s.at("F")).lock("K", "update", true)).toThrow("break");
  s.file.unlock("K");
  expect(s.store.locks.list()).toEqual([]);
});

test("a lock that is freed goes to whoever has waited, not to a newcomer", () => {
  s.file.lock("K", "update", true);
  let refusedBy;
  const patient = s.newStore({
    whileWaiting() {
      s.file.unlock("K");
      refusedBy = s.file.lock("K", "update", false);
    },
  });
  patient.open(s.at("F")).lock("K", "update", true);
  expect(refusedBy).toBe(patient.userNumber);
});

test("waiting for a session in the same thread is a deadlock", () => {
  s.file.lock("K", "update", true);
  expect(() => s.otherFile().lock("K", "update", true)).toThrow(/Deadlock.*same thread/);
});

test("a session can hold tens of thousands of locks", () => {
  const theirs = s.otherFile();
  theirs.lock("theirs", "update", true);
  for (let n = 0; n < 30_000; n++) s.file.lock(`${n}`, "update", true);
  expect(theirs.lockState("29999").state).toBe(-2);
  s.store.unlockAll();
  expect(theirs.lockFile(false)).toBe(0);
});
