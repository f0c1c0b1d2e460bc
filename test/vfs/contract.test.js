// What every kind of file must do alike.
const fs = require("node:fs");
const path = require("node:path");
const { Status } = require("../../src/errors/status");
const { openAccount } = require("../support/account");
const { describeWithPostgres } = require("./postgres");
const { defineClass, defineModule, inSystem, loginTo, sample, statusOf } = require("./support");

/** @param make Makes the file F in an account. @param text Whether records are text files, which hold no more than text. */
function contract({ type, make, text = false }) {
  let account, other, file, theirs, transactions;
  const stored = () => {
    account.session.store.sync();
    other.store.refresh();
    return Object.fromEntries(theirs.records());
  };

  beforeAll(() => {
    account = openAccount();
    make(account);
    other = loginTo(account);
    transactions = account.session.store.transactions;
  });
  beforeEach(() => {
    file = account.session.files.open("F");
    file.clear();
    account.session.store.sync();
    theirs = other.files.open("F");
  });
  afterEach(() => {
    file.close();
    theirs.close();
    account.session.store.sync();
  });
  afterAll(() => {
    other.close();
    account.close();
  });

  test("records are written, replaced, deleted and cleared", () => {
    expect(file.read("A")).toBeUndefined();
    for (const [id, record] of Object.entries({ A: "1", a: "lower", B: "", C: "3" })) file.write(id, record);
    file.write("A", "one");
    file.delete("C");
    file.delete("NEVER");
    expect(file.read("B")).toBe("");
    expect(stored()).toEqual({ A: "one", a: "lower", B: "" });
    file.clear();
    expect(stored()).toEqual({});
  });

  test("awkward ids and records come back as they went", () => {
    const ids = [
      "../up",
      "a b",
      "'; DROP TABLE records; --",
      "$1",
      "\\x00",
      "M\uf8fcller",
      "😀",
      "007",
      "x".repeat(200),
    ];
    const records = ["a\xfeb\xfdc\xfcd\xfbe", "€😀", '{"a",NULL}\\', "\xfe\xfe", "big".repeat(400_000)];
    if (!text)
      records.push("\0", "\xff\r\n\x80", "\ufeffmark", "\ud800", "\udc00x\ud83d", "\ud7ff\ud000\udfff");
    for (const id of ids) file.write(id, id);
    records.forEach((record, at) => file.write(`R${at}`, record));
    expect(ids.map((id) => file.read(id))).toEqual(ids);
    expect(records.filter((record, at) => file.read(`R${at}`) !== record)).toEqual([]);
    expect(Object.keys(stored()).sort()).toEqual([...ids, ...records.map((_, at) => `R${at}`)].sort());
  });

  test("an impossible id is not found, and cannot be written", () => {
    for (const id of ["", "a\xfeb", "x".repeat(300)]) {
      expect(statusOf(() => file.write(id, "x"))).toBe(Status.IID);
      expect(file.read(id)).toBeUndefined();
    }
  });

  test("a scan gives each record once while the file is changed", () => {
    const ids = Array.from({ length: 40 }, (_, at) => `K${at}`);
    for (const id of ids) file.write(id, "old");
    const seen = [];
    for (const [id, record] of file.records()) {
      if (seen.length === 0) for (const each of ids) file.write(each, "new");
      else expect(record).toBe("new");
      seen.push(id);
      file.delete(id);
    }
    expect(seen.sort()).toEqual(ids.sort());
    expect(file.count()).toBe(0);
  });

  test("record locks keep other sessions out until they are freed", () => {
    const user = account.session.store.userNumber;
    expect([file.lock("U", "update", false), file.lock("S", "shared", true)]).toEqual([0, 0]);
    expect([
      theirs.lock("U", "shared", false),
      theirs.lock("S", "update", false),
      theirs.lockFile(false),
    ]).toEqual([user, user, user]);
    expect([file.lockState("U").state, file.lockState("S").state, file.lockState("X").state]).toEqual([
      2, 1, 0,
    ]);
    expect(theirs.lockState("U")).toEqual({ state: -2, user });
    expect(theirs.lock("S", "shared", false)).toBe(0);
    expect(file.lock("S", "update", false)).toBe(other.store.userNumber);
    file.lock("U", "update", true);
    file.unlock("U");
    expect(theirs.lock("U", "update", false)).toBe(0);
    file.close();
    expect(theirs.lock("S", "update", false)).toBe(0);
  });

  test("a file lock keeps out every other session's locks", () => {
    expect([file.lock("A", "update", true), file.lockFile(true), file.lock("B", "update", false)]).toEqual([
      0, 0, 0,
    ]);
    expect(theirs.lock("C", "shared", false)).toBe(account.session.store.userNumber);
    expect(theirs.lockState("C").state).toBe(-3);
    expect([file.unlockFile(), file.unlockFile()]).toEqual([true, false]);
    expect(theirs.lock("C", "shared", false)).toBe(0);
  });

  test.each([
    ["commit", { NEW: "new" }],
    ["rollback", { OLD: "old" }],
  ])("a transaction is private until its %s", (ending, outcome) => {
    file.write("OLD", "old");
    transactions.begin();
    expect(statusOf(() => file.write("NEW", "new"))).toBe(Status.NOLOCK);
    for (const id of ["OLD", "NEW"]) file.lock(id, "update", true);
    file.write("NEW", "new");
    file.delete("OLD");
    file.unlock("NEW");
    expect([file.read("NEW"), file.read("OLD")]).toEqual(["new", undefined]);
    expect(stored()).toEqual({ OLD: "old" });
    expect(theirs.lock("NEW", "update", false)).not.toBe(0);
    transactions[ending]();
    expect(stored()).toEqual(outcome);
    expect(theirs.lock("NEW", "update", false)).toBe(0);
  });

  test("programs and queries use it like any other", () => {
    const shown = account.run(`
      OPEN 'F' TO F ELSE STOP
      OPEN 'DICT F' TO D ELSE STOP
      WRITE 'D':@FM:2:@FM:@FM:@FM:'3R':@FM:'S' TO D, 'QTY'
      FOR I = 1 TO 3
         READU R FROM F, I ELSE R = 'item' : I
         WRITE R TO F, I
         WRITEV I * 5 TO F, I, 2
      NEXT I
      READV Q FROM F, 2, 2 THEN CRT Q : ' ' : RECORDLOCKED(F, 2) : ' ' : TRANS('F', 3, 1, 'X') : ' ' : FILEINFO(F, 3)
      READ R FROM F, 9 ELSE CRT STATUS()`);
    expect(shown).toBe(`10 0 item3 ${type}\n3006`);
    expect(account.tcl("SORT F QTY WITH QTY > 5 BY.DSND QTY ID.SUP HDR.SUP COL.SUP COUNT.SUP")).toBe(
      " 15\n 10",
    );
  });
}

describe("a hashed file", () => contract({ type: 3, make: ({ tcl }) => tcl("CREATE.FILE F") }));

describe("a directory file", () =>
  contract({ type: 4, text: true, make: ({ tcl }) => tcl("CREATE.FILE F DIRECTORY") }));

describe("a file of a QMBasic class", () =>
  contract({
    type: 6,
    make(account) {
      defineClass(account, "PART", "SLICE.CLS", sample("SLICE.CLS"));
      account.tcl("CREATE.FILE WHOLE", "ATTACH.FILE F VFS:PART:WHOLE:N*");
    },
  }));

describe("a file of a JavaScript module", () =>
  contract({
    type: 6,
    make(account) {
      fs.mkdirSync(path.join(account.scratch, "things"));
      defineModule(account, "JSON", "vfs_json.mjs", sample("vfs_json.mjs"), account.scratch);
      account.tcl("ATTACH.FILE F VFS:JSON:things");
    },
  }));

describeWithPostgres("a PostgreSQL file", (server) =>
  contract({
    type: 6,
    make(account) {
      inSystem(account, server.definition);
      account.tcl("CREATE.FILE F", "MOVE.FILE F TO PG");
    },
  }),
);
