const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { buildDemo, hasDemo } = require("../../tcl/verbs/files/demo");
const { openAccount } = require("../support/account");

let account;
beforeAll(() => (account = openAccount()));
afterEach(() => account.tcl("LOGTO CASE", "DELETE.FILE PARTS FORCE"));
afterAll(() => account.close());

const record = (file, id) => {
  const opened = account.session.files.open(file);
  const found = opened?.read(id);
  opened?.close();
  return found?.replaceAll("\xfe", "^");
};

test("a copy of an account works on its own, in another home", () => {
  const { tcl, session, scratch, directory } = account;
  tcl("CREATE.FILE PARTS", "COPY FROM VOC TO PARTS MD,P1");
  session.store.sync();
  const copy = path.join(scratch, "COPY");
  fs.cpSync(directory, copy, { recursive: true });
  tcl("DELETE PARTS P1");

  const other = login({ directory: copy, home: path.join(scratch, "elsewhere"), device: new MemoryDevice() });
  expect(other.files.open("PARTS").read("P1")).toBe("Q\xfe\xfeVOC");
  expect(other.files.open("DICT VOC").read("F1")).toBeDefined();
  expect([...other.files.voc.records()].filter(([, entry]) => entry.includes(scratch))).toEqual([]);
  other.close();
});

test("UPDATE.ACCOUNT restores missing entries and leaves the user's alone", () => {
  account.session.files.voc.write("DUMP", "S\xfeDISPLAY mine");
  account.tcl("DELETE VOC CT");
  expect(account.tcl("UPDATE.ACCOUNT")).toBe("Added to the VOC: CT");
  expect(account.tcl("DUMP")).toBe("mine");
});

test("a Q-pointer reaches a file of another account until that account is deleted", () => {
  const { tcl, session, home } = account;
  tcl("CREATE.ACCOUNT depot", "SET.FILE DEPOT VOC FAR");
  expect(record("FAR", "MD")).toBe("Q^^VOC");
  expect(tcl("CREATE.ACCOUNT DEPOT")).toBe("Account already exists");
  session.terminal.data.push("Y");
  tcl("DELETE.ACCOUNT DEPOT");
  expect(fs.existsSync(path.join(home, "DEPOT"))).toBe(false);
  expect(session.files.open("FAR")).toBeUndefined();
});

test.each([
  ["DELETE.FILE $ACC FORCE", "Cannot delete system file $ACC"],
  ["CLEAR.FILE MD", "Cannot clear system file VOC"],
  ["CNAME VOC TO OTHER", "Cannot rename system file VOC"],
  ["DELETE.ACCOUNT CASE", "Cannot delete CASE: you are in it"],
  ["DELETE.ACCOUNT QMSYS", "Cannot delete QMSYS: it holds the system account"],
  ["CREATE.ACCOUNT ../UP", "Invalid account name '../UP'"],
])("%s is refused", (command, message) => {
  expect(account.tcl(command)).toBe(message);
  expect(record("VOC", "MD")).toBe("Q^^VOC");
});

test("deleting a pointer to a system file leaves the file", () => {
  account.tcl("COPY FROM VOC ERRMSG,MESSAGES", "DELETE.FILE MESSAGES FORCE");
  expect(record("VOC", "MESSAGES")).toBeUndefined();
  expect(record("ERRMSG", "202")).toContain("NOT ON FILE");
});

test("SYSCOM can be read but not changed", () => {
  expect(record("SYSCOM", "KEYS.H")).toContain("FL$OPEN");
  expect(account.session.files.open("SYSCOM").readOnly).toBe(true);
});

test("CREATE-FILE takes Pick's sizes", () => {
  account.tcl("CREATE-FILE PARTS 50,2,6 100,4,18");
  expect(record("VOC", "PARTS")).toBe("F^PARTS^PARTS.DIC");
});

test("COPY between directory files copies the bytes", () => {
  const bytes = Buffer.from([0xff, 0xfe, 0x0d, 0x0a, 0x00, 0xc3]);
  account.put("BP/PICTURE", bytes);
  account.tcl("COPY FROM BP TO $HOLD PICTURE");
  expect(fs.readFileSync(path.join(account.directory, "$HOLD", "PICTURE"))).toEqual(bytes);
});

test("CONFIGURE.FILE converts a file, but not if a record would be lost", () => {
  const { tcl, directory } = account;
  tcl("CREATE.FILE PARTS", "COPY FROM VOC TO PARTS MD,a MD,A");
  expect(tcl("CONFIGURE.FILE PARTS NO.CASE")).toMatch("differs from another only in case");
  expect(tcl("DELETE PARTS a", "CONFIGURE.FILE PARTS DIRECTORY")).toBe("1 record(s) deleted");
  expect(fs.readFileSync(path.join(directory, "PARTS", "A"), "utf8")).toBe("Q\n\nVOC\n");
  tcl("CONFIGURE.FILE PARTS DYNAMIC NO.CASE");
  expect(record("PARTS", "a")).toBe("Q^^VOC");
});

test("ANALYSE.FILE STATISTICS counts and measures the records", () => {
  account.tcl("CREATE.FILE PARTS", "COPY FROM VOC TO PARTS MD $ACC");
  const report = account.tcl("ANALYSE.FILE PARTS STATISTICS");
  expect(report).toMatch("Total records     : 2");
  expect(report).toMatch("3 (minimum), 6 (maximum), 4.50 (average)");
});

test("LIST.FILES counts the records of hashed files, and points out those that the VOC has lost", () => {
  account.tcl("CREATE.FILE DATA STRAY", "COPY FROM VOC TO STRAY MD", "DELETE VOC STRAY");
  expect(account.tcl("LIST.FILES")).toMatch(/^BP\.DIC +1\nSTRAY +1 {2}\(not in the VOC\)$/m);
});

test("the DEMO programs and reports run", () => {
  const { tcl, session, home } = account;
  tcl("CREATE.ACCOUNT DEMO", "LOGTO DEMO");
  expect(hasDemo(home)).toBe(false);
  buildDemo(session);
  expect(hasDemo(home)).toBe(true);
  expect(tcl("HELLO")).toMatch("12 records in ORDERS");
  expect(tcl("INVOICE 1004")).toMatch(/Total +2,268\.00/);
  session.terminal.data.push("c101", "p03", "5", "");
  expect(tcl("NEW.ORDER")).toMatch("Invoice 1013");
  expect(record("STOCK", "P03")).toBe("Bow shackle, 10 mm^Fittings^640^225^100");
  expect(tcl("REORDER")).toMatch("4 record(s) listed");
  expect(tcl("UNPAID")).toMatch("6 record(s) listed");
  expect(tcl("SALES")).toMatch("13 record(s) listed");
});

test("LISTF names the kind of each file", () => {
  expect(account.tcl("TERM 132,9999", "LISTF")).toMatch(/^BP +Dir .*\n[^]*^VOC +DH /m);
});

test.each([
  "LISTFL",
  "LISTFR",
  "LISTK",
  "LISTPH",
  "LISTQ",
  "LISTS",
  "LISTV",
  "LIST DICT VOC",
  "LIST QM.ACCOUNTS",
])("%s lists something", (command) =>
  expect(account.tcl("TERM 132,9999", command)).toMatch(/^[1-9]\d* record\(s\) listed$/m),
);
