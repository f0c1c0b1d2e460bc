const fs = require("node:fs");
const { useScratchAccount } = require("./support");

const s = useScratchAccount();

function write(file, id, record) {
  file.lock(id, "update", true);
  file.write(id, record);
}

afterEach(() => jest.restoreAllMocks());

test("the last of several changes to one id is the one stored", () => {
  s.store.transactions.begin();
  write(s.file, "A", "first");
  s.file.delete("A");
  s.file.write("A", "last");
  write(s.file, "B", "first");
  s.file.delete("B");
  s.store.transactions.commit();
  expect([...s.file.records()]).toEqual([["A", "last"]]);
});

describe("a nested commit", () => {
  function nest(options) {
    const { transactions } = s.store;
    transactions.begin();
    write(s.file, "BOTH", "outer");
    write(s.file, "OUTER", "outer");
    transactions.begin();
    write(s.file, "BOTH", "inner");
    write(s.file, "INNER", "inner");
    transactions.commit(options);
    expect([transactions.level, s.file.read("BOTH")]).toEqual([1, "inner"]);
    return transactions;
  }
  const stored = () => Object.fromEntries(s.file.records());

  test.each([false, true])("is not overwritten by the outer commit (toParent: %s)", (toParent) => {
    nest({ toParent }).commit();
    expect(stored()).toEqual({ BOTH: "inner", INNER: "inner", OUTER: "outer" });
    expect(s.file.lockState("INNER").state).toBe(0);
  });

  test("outlasts a rollback of the outer transaction", () => {
    nest().rollback();
    expect(stored()).toEqual({ BOTH: "inner", INNER: "inner" });
  });

  test("that is passed to its parent keeps its locks, and is rolled back with it", () => {
    const transactions = nest({ toParent: true });
    expect(s.file.lockState("INNER").state).toBe(2);
    transactions.rollback();
    expect(stored()).toEqual({});
  });
});

test("a change to a second account is refused before anything is written", () => {
  s.store.initialise(s.at("..", "B"));
  s.store.createHashedFile(s.at("..", "B", "G"));
  s.store.transactions.begin();
  write(s.file, "A", "x");
  expect(() => write(s.store.open(s.at("..", "B", "G")), "B", "x")).toThrow("cannot also change");
  s.store.sync();
  expect(s.otherFile().count()).toBe(0);
});

test("a file that is closed in a transaction keeps its changes and locks to the end", () => {
  s.store.transactions.begin();
  write(s.file, "A", "x");
  s.file.close();
  expect(s.otherFile().lock("A", "update", false)).toBe(s.store.userNumber);
  s.store.transactions.commit();
  s.store.sync();
  expect([s.otherFile().lock("A", "update", false), s.otherFile().read("A")]).toEqual([0, "x"]);
});

test("a non-transactional file is written at once and needs no lock", () => {
  s.store.transactions.begin();
  s.store.open(s.at("F"), { nonTransactional: true }).write("LOG", "kept");
  s.store.transactions.rollback();
  expect(s.file.read("LOG")).toBe("kept");
});

test("the next session finishes a commit that stopped short of its directory files", () => {
  fs.mkdirSync(s.at("DIR"));
  s.store.transactions.begin();
  write(s.file, "A", "hashed");
  write(s.store.open(s.at("DIR")), "B", "text");
  jest.spyOn(fs, "renameSync").mockImplementationOnce(() => {
    throw new Error("crash");
  });
  expect(() => s.store.transactions.commit()).toThrow("crash");
  s.closeAll();
  expect(fs.readdirSync(s.at("DIR"))).toEqual([]);
  expect(s.otherFile().read("A")).toBe("hashed");
  expect(fs.readFileSync(s.at("DIR", "B"), "utf8")).toBe("text\n");
});
