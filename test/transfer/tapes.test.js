const fs = require("node:fs");
const path = require("node:path");
const { AccountRegister } = require("../../src/session/accounts/account-register");
const { CommandError } = require("../../src/errors/command-error");
const { AccountReader, AccountWriter } = require("../../src/transfer/tape/account-stream");
const { Tape } = require("../../src/transfer/tape/drive");
const { readDump } = require("../../src/transfer/tape/dump");
const { sharedAccount } = require("../support/commands");
const { seeded } = require("../support/random");
const { FIXTURES, fill, recordsOf, snapshot, spoil } = require("./support");

const account = sharedAccount();
const sample = (name) => path.join(FIXTURES, "tapes", `${name}.tape`);
const inScratch = (name) => path.join(account.scratch, name);
const records = (name) => recordsOf(account.session, name);
const onTape = (tape, ...commands) => {
  account.tcl(`SET.DEVICE ${path.resolve(account.scratch, tape)}`);
  return account.tcl(...commands);
};
const replying = (replies, command) => {
  account.session.terminal.data.push(...replies);
  return account.tcl(command);
};
const isRegistered = (name) => new AccountRegister(account.home).find(name) !== undefined;

afterEach(() => account.tcl("T.DET", "LOGTO CASE"));

describe("the tapes that OpenQM wrote", () => {
  test("ACCOUNT.RESTORE asks where, and restores files, dictionaries and the VOC", () => {
    onTape(sample("account-save"));
    expect(replying(["SALES", "Y", inScratch("SALES"), "Y"], "ACCOUNT.RESTORE")).toMatch(/Restore Completed/);
    account.tcl("LOGTO SALES");
    expect(account.tcl("SORT ORDERS '1003' CNAME VALUE HDR.SUP")).toMatch(/1003 +Alder Tools +126.10/);
    expect(records("DICT CUSTOMERS").LIMIT).toBe("D^3^MD2,^Limit^10R^S");
    expect(fs.readFileSync(inScratch("SALES/BP/HELLO"), "utf8")).toBe(
      "CRT 'Hello from the sales account'\nEND\n",
    );
    expect(Object.keys(records("VOC-RESTORE"))).toHaveLength(6);
    expect(records("MD-RESTORE")).toEqual({
      "OPEN.ORDERS": 'PA^SORT ORDERS WITH STATE = "OPEN" CNAME VALUE',
    });
  });

  test("RESTORE.ACCOUNTS restores only what is not there", () => {
    onTape(sample("file-save"), "RESTORE.ACCOUNTS");
    expect(account.tcl("RESTORE.ACCOUNTS")).toMatch(/SALESDEMO: Account exists/);
    expect(account.tcl("LOGTO SALESDEMO", "COUNT STOCK")).toBe("4 record(s) counted");
  });

  test("T.LOAD keeps what is there unless told, and T.DUMP writes the same bytes", () => {
    fill(account.session, "ORDERS", { 1001: "mine" });
    expect(onTape(sample("t-dump-orders"), "T.LOAD ORDERS 1001 998")).toBe(
      "1001 exists on file.\n    1 998 - 24\n1 items loaded into ORDERS",
    );
    expect(account.tcl("T.REW", "T.LOAD ORDERS OVERWRITING DET.SUP")).toMatch(/\n6 items loaded/);
    onTape("dump", "T.DUMP ORDERS");
    const timeless = (file) =>
      fs.readFileSync(file, "latin1").replace(/\d\d:\d\d:\d\d {2}\d\d [A-Z][a-z]{2} \d{4}/, "");
    expect(timeless(inScratch("dump"))).toBe(timeless(sample("t-dump-orders")));
  });

  test("SEL.RESTORE takes records or dictionary items of one file", () => {
    fill(account.session, "PICKED", {});
    onTape(sample("account-save"));
    replying(["SALESDEMO", "STOCK"], "SEL.RESTORE PICKED P2");
    replying(["SALESDEMO", "STOCK"], "SEL.RESTORE DICT PICKED COST");
    expect([records("PICKED"), records("DICT PICKED").COST]).toEqual([
      { P2: "Washer^4000^2" },
      "D^3^MD2^Cost^8R^S",
    ]);
    expect(replying(["SALESDEMO", "NOPE"], "SEL.RESTORE PICKED")).toMatch(/NOPE not found/);
  });
});

test("an account comes back as it was saved", () => {
  account.tcl("CREATE.ACCOUNT FIRST", "LOGTO FIRST", "CREATE.FILE M,A", "CREATE.FILE M,B DIRECTORY");
  const data = {
    EMPTY: "",
    ENDS: "a^^",
    WIDE: "M\uf8fcller €^é",
    BINARY: "\xff\0^".repeat(9000),
    BYTES: "\xc3\xa9",
  };
  fill(account.session, "F", data);
  fill(account.session, "DICT F", { K: "D Key^1^MCU^Two]lines^10'*'R^M^LINES", PLAIN: "D^2^^P^5L^S" });
  fill(account.session, "M,A", { 1: "D^1^^not an item" });
  account.put("../home/FIRST/M/B/PICTURE", Buffer.from([0, 13, 10, 254, 255, 10]));
  account.tcl("MAKE.INDEX F PLAIN");
  const items = records("DICT F");
  onTape("both", "FILE.SAVE FIRST QMSYS BINARY", "LOGTO CASE");
  expect(account.tcl("FIND.ACCOUNT FIRST")).toMatch(/QMSYS\nFIRST\nTape positioned/);
  account.tcl("ACCOUNT.RESTORE SECOND POSITIONED BINARY", "LOGTO SECOND");
  expect([records("F"), records("M,A")]).toEqual([data, { 1: "D^1^^not an item" }]);
  expect([records("DICT F").K, records("DICT F").PLAIN]).toEqual([items.K, items.PLAIN]);
  expect([...fs.readFileSync(path.join(account.home, "SECOND/M/B/PICTURE"))]).toEqual([
    0, 13, 10, 254, 255, 10,
  ]);
  expect(account.tcl("LIST.INDEX F ALL")).toMatch(/PLAIN +Y/);
  account.tcl(
    "ACCOUNT.RESTORE THIRD POSITIONED",
    "FIND.ACCOUNT FIRST",
    "ACCOUNT.RESTORE THIRD POSITIONED NO.INDEX NO.CASE",
    "LOGTO THIRD",
  );
  expect(account.tcl("LIST.INDEX F ALL", "CT F wide")).toMatch(/no indices[^]*Müller/i);
});

describe("which files a save takes", () => {
  beforeAll(() => {
    account.tcl("CREATE.ACCOUNT RULES", "LOGTO RULES", "CREATE.FILE M,A");
    for (const name of ["PLAIN", "SKIP", "BARE", "$OWN"]) fill(account.session, name, {});
    account.voc("SKIP", "F|SKIP|SKIP.DIC||E");
    account.voc("BARE", "F|BARE|BARE.DIC||D");
    account.voc("FAR", `F|${account.directory}/BP`);
    account.voc("KEPT", `F|${account.directory}/BP|||I`);
  });
  const LOCAL = "BARE BP BP KEPT KEPT M A PLAIN PLAIN VOC VOC";
  const ALL = LOCAL.replace("KEPT", "FAR FAR KEPT");

  test.each([
    [0, "", ALL],
    [0, "EXCLUDE.REMOTE", LOCAL],
    [1, "", LOCAL],
    [1, "INCLUDE.REMOTE", ALL],
  ])("EXCLREM %i %s", (setting, option, names) => {
    const said = onTape(
      "rules",
      `CONFIG EXCLREM ${setting}`,
      `FILE.SAVE RULES ${option}`,
      "CONFIG EXCLREM 0",
    );
    expect(said.trim().split(/\s+/).join(" ")).toBe(`RULES ${names}`);
  });

  test("a select list names the accounts, and an unknown one stops the save before it starts", () => {
    onTape("listed", "SELECT QM.ACCOUNTS 'RULES'");
    expect(account.tcl("FILE.SAVE NO.QUERY").match(/^ {2}\S+/gm)).toEqual(["  RULES"]);
    const saved = fs.readFileSync(inScratch("listed"));
    expect(account.tcl("T.REW", "FILE.SAVE RULES NOPE")).toMatch(/'NOPE' is not in register/);
    expect(fs.readFileSync(inScratch("listed"))).toEqual(saved);
  });
});

test("dumps follow one another, and T.FWD and T.EOD find them", () => {
  fill(account.session, "ONE", { A: "1" });
  fill(account.session, "TWO", { B: "\uf8fc" });
  onTape("series", "T.DUMP ONE");
  expect(onTape("series", "T.EOD", "T.DUMP TWO")).toMatch(/1 file\(s\)/);
  account.tcl("T.REW", "T.FWD", "T.LOAD ONE");
  expect(records("ONE")).toEqual({ A: "1", B: "\uf8fc" });
  expect(account.tcl("T.REW", "T.READ")).toMatch(/ONE +\^01\nBlock 1\n +0 {2}A\^1\^\[_X/);
});

test("a record that T.DUMP cannot hold leaves the old tape as it was", () => {
  fill(account.session, "TEXT", { A: "a^\xfbb" });
  fs.copyFileSync(sample("t-dump-orders"), inScratch("old"));
  expect(onTape("old", "T.DUMP TEXT")).toMatch(/Record A has a field that starts with a text mark/);
  expect(fs.readFileSync(inScratch("old"))).toEqual(fs.readFileSync(sample("t-dump-orders")));
});

test("a save goes on to the next reel", () => {
  const whole = fs.readFileSync(sample("account-save"));
  fs.writeFileSync(inScratch("reel09"), whole.subarray(0, 7 * 512));
  const label = Buffer.from(whole.toString("latin1", 0, 512).replace("\xfe01", "\xfe02"), "latin1");
  fs.writeFileSync(inScratch("reel10"), Buffer.concat([label, whole.subarray(7 * 512)]));
  expect(onTape("reel09", "ACCOUNT.RESTORE REELS", "LOGTO REELS", "COUNT STOCK")).toMatch(/4 record/);
});

test("no name on a tape leads out of the account, or into its VOC or catalogue", () => {
  const names = [
    "../../ESCAPED",
    "..",
    "/tmp/ESCAPED",
    "@QMSYS",
    "@HOME",
    "$ACC",
    "ERRMSG",
    "SYSCOM",
    "LIST",
    "cat",
    ".fieldmark",
    "VFS:X",
  ];
  new Tape(account.session, "", inScratch("hostile")).write((writer) => {
    const stream = new AccountWriter(writer, "../OUT", false);
    for (const name of names) {
      stream.part({ kind: "dictionary", name, directory: false, indices: [] });
      stream.record(stream.part({ kind: "data", name, directory: true, indices: [] }), "../ESCAPED", "x");
    }
    stream.part({ kind: "dictionary", name: "M", directory: false, indices: [] });
    stream.record(
      stream.part({ kind: "data", name: "../../..", directory: true, indices: [] }),
      "../ESCAPED",
      "x",
    );
    stream.end();
  });
  expect(onTape("hostile", "RESTORE.ACCOUNTS")).toMatch(/was not restored: no account can have that name/);
  const said = account.tcl(`ACCOUNT.RESTORE SAFE ${inScratch("SAFE")}`);
  for (const name of ["@QMSYS", "@HOME", "$ACC", "ERRMSG", "SYSCOM", "LIST", "cat"])
    expect(said).toContain(`QM-CLASH.${name}\n`);
  const written = snapshot(account.scratch).filter(
    ([file, bytes]) => file.includes("ESCAPED") && bytes === "x\n",
  );
  expect(written.map(([file]) => path.relative(account.scratch, file).split(path.sep)[0])).toEqual(
    Array(names.length + 1).fill("SAFE"),
  );
});

test.each([100, 512, 2048, 2560, 4000, 5120])("a save cut to %i bytes makes no account", (length) => {
  fs.writeFileSync(inScratch("cut"), fs.readFileSync(sample("account-save")).subarray(0, length));
  expect(onTape("cut", "ACCOUNT.RESTORE CUT")).toMatch(/is cut short/);
  expect([isRegistered("CUT"), fs.existsSync(path.join(account.home, "CUT"))]).toEqual([false, false]);
});

test("a dump that is cut short loads nothing", () => {
  fill(account.session, "LONG", { A: "a", B: "b".repeat(900) });
  fill(account.session, "UNFILLED", {});
  onTape("short", "T.DUMP LONG");
  fs.truncateSync(inScratch("short"), 1024);
  expect(account.tcl("T.REW", "T.LOAD UNFILLED")).toMatch(/is cut short/);
  expect(records("UNFILLED")).toEqual({});
});

test("a damaged tape is read or refused, and nothing else", () => {
  const random = seeded(11);
  fill(account.session, "FUZZ", { A: "\xff".repeat(20), B: "\xff".repeat(1500) });
  onTape("own", "ACCOUNT.SAVE");
  const readAccounts = (reader) => {
    for (let next; (next = AccountReader.next(reader));) Array.from(next.entries());
  };
  const readers = [
    [sample("account-save"), readAccounts],
    [inScratch("own"), readAccounts],
    [sample("t-dump-orders"), (reader) => reader.startStream() && Array.from(readDump(reader))],
  ];
  let refused = 0;
  for (let round = 0; round < 600; round++) {
    const [file, read] = random.pick(readers);
    const original = fs.readFileSync(file);
    fs.writeFileSync(
      inScratch("fuzz"),
      spoil(random, original, (length) => original.indexOf(0xff, random.below(length)) + random.below(12)),
    );
    try {
      new Tape(account.session, "fuzz", inScratch("fuzz")).read(read);
    } catch (error) {
      expect(error).toBeInstanceOf(CommandError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(150);
});
