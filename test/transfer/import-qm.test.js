const fs = require("node:fs");
const path = require("node:path");
const { importQm } = require("../../src/cli/import-command");
const { AccountRegister } = require("../../src/session/accounts/account-register");
const { sharedAccount } = require("../support/commands");
const { qmObject, writeQmFile } = require("./qm-writer");
const { FIXTURES, marked, recordsOf, snapshot, withFile } = require("./support");

const account = sharedAccount();
const inScratch = (...steps) => path.join(account.scratch, ...steps);
const allMarked = (records) =>
  Object.fromEntries(Object.entries(records).map(([id, text]) => [id, marked(text)]));
const hashed = (pathname, records, options) => writeQmFile(inScratch(pathname), allMarked(records), options);

function put(pathname, bytes) {
  fs.mkdirSync(path.dirname(inScratch(pathname)), { recursive: true });
  fs.writeFileSync(inScratch(pathname), bytes);
}

const run = (from, to, options) =>
  importQm(inScratch(from), inScratch(to), account.home, { progress() {}, ...options }).join("\n");

describe("a whole account", () => {
  let report, before;
  beforeAll(() => {
    hashed("OLD/VOC", {
      VOC: "F^VOC^@QMSYS/VOC.DIC",
      LIST: "V^CA^$QPROC^2",
      L: "V^CA^$QPROC^2",
      SCRB: "V^CA^$SCRB",
      ORDERS: "F^/srv/qm/OLD/ORDERS^ORDERS.DIC",
      SALES: "F^SALES/N]SALES/S^^N]S",
      SHARED: `F^${inScratch("ELSEWHERE/RATES")}`,
      GONE: "F^GONE",
      FAR: "Q^NOWHERE^STOCK",
      BP: "F^BP",
      "BP.OUT": "F^BP.OUT",
      HI: "V^CS^/srv/qm/OLD/BP.OUT/HI",
      GREET: "PA^DISPLAY Good day",
    });
    const twice = `I^SUBR("TWICE", QTY)^^Twice^5R^S${"^".repeat(9)}123^d\0\0\xfe\xff`;
    hashed(
      "OLD/ORDERS",
      { 1: "5^Z\xc3\xbcrich", 2: "7" },
      { trigger: "GUARD", indices: [["TWICE", marked(twice)]] },
    );
    hashed("OLD/ORDERS.DIC", { QTY: "D^1^^Qty^5R^S", TWICE: twice, BAD: "I^NOPE + 1" });
    hashed("OLD/SALES/N", { A: "north" }, { bigEndian: true });
    put("OLD/SALES/S/B", "south\n");
    hashed("ELSEWHERE/RATES", { EUR: "117" });
    const sources = {
      HI: "CRT 'hello'\nEND\n",
      DOUBLE: "SUBROUTINE DOUBLE(R, N)\nR = N * 2\nEND\n",
      GUARD: "SUBROUTINE GUARD(MODE, ID, REC, ERR, F)\nIF ID = 2 THEN @TRIGGER.RETURN.CODE = 1\nEND\n",
      BROKEN: "IF THEN\n",
    };
    for (const [id, source] of Object.entries(sources)) put(`OLD/BP/${id}`, source);
    for (const id of [...Object.keys(sources), "ORPHAN"])
      put(`OLD/BP.OUT/${id}`, qmObject(id, `code of ${id}`));
    put("OLD/cat/TWICE", qmObject("TWICE", "code of DOUBLE"));
    hashed("SYS/VOC", {});
    put("SYS/gcat/GUARD", qmObject("GUARD", "code of GUARD"));
    before = snapshot(inScratch("OLD"));
    report = run("OLD", "NEW", { qmsys: inScratch("SYS") });
    account.tcl("LOGTO NEW");
  });

  test("the source is unchanged", () => expect(snapshot(inScratch("OLD"))).toEqual(before));

  test("files come over byte for byte, wherever the VOC has them", () => {
    expect(recordsOf(account.session, "ORDERS")).toEqual({ 1: "5^Z\xc3\xbcrich", 2: "7" });
    expect(["SALES,N", "SALES,S", "SHARED"].map((name) => recordsOf(account.session, name))).toEqual([
      { A: "north" },
      { B: "south" },
      { EUR: "117" },
    ]);
  });

  test("the user's commands run, and QM's are Fieldmark's", () => {
    expect(account.tcl("HI", "GREET")).toBe("hello\nGood day");
    expect(account.tcl("L ORDERS '2' TWICE HDR.SUP COL.SUP COUNT.SUP")).toMatch(/^2 +14$/);
  });

  test("indices and triggers work", () => {
    expect(withFile(account.session, "ORDERS", (file) => [...file.indices().get("TWICE").ids("10")])).toEqual(
      ["1"],
    );
    expect(account.tcl("DELETE ORDERS 2")).toMatch(/trigger/i);
  });

  test.each([
    /Programs compiled +3\n +Programs catalogued +3\n +Indices +1\n +Triggers +1/,
    /GONE names GONE, which was not found/,
    /FAR leads to the account NOWHERE/,
    /SHARED has its own copy/,
    /lacks these verbs of QM: SCRB\n/,
    /BP BROKEN has \d error/,
    /BP ORPHAN has no source/,
    /BAD of dictionary ORDERS.DIC does not compile/,
    /look like UTF-8.*ORDERS \(1\)/,
  ])("the report says %s", (pattern) => expect(report).toMatch(pattern));
});

test.each([
  ["utf8", "Z\xc3\xbcrich]caf\xc3\xa9", "Z\uf8fcrich]café"],
  ["cp1252", "\x80 5]caf\xe9", "€ 5]café"],
])("--encoding %s makes text, and leaves marks and binary records", (encoding, stored, text) => {
  hashed(`${encoding}-old/VOC`, { F: "F^F" });
  hashed(`${encoding}-old/F`, { TEXT: stored, BINARY: "\0\xc3\xa9" });
  run(`${encoding}-old`, encoding, { encoding });
  account.tcl(`LOGTO ${encoding}`);
  expect(recordsOf(account.session, "F")).toEqual({ TEXT: text, BINARY: "\0\xc3\xa9" });
});

test("a hashed BP stays hashed, and a record with an impossible id is kept aside", () => {
  hashed("ODD/VOC", { BP: "F^BP" });
  hashed("ODD/BP", { A: "a", "B\0": "b" });
  expect(run("ODD", "EVEN")).toMatch(/Its bytes are in IMPORT.REJECTS\/1/);
  account.tcl("LOGTO EVEN");
  expect(recordsOf(account.session, "BP")).toEqual({ A: "a" });
  expect(fs.readFileSync(inScratch("EVEN/IMPORT.REJECTS/1"), "latin1")).toBe("b");
});

test("a file that is cut short leaves no account", () => {
  hashed("CUT/VOC", { F: "F^F" });
  fs.cpSync(path.join(FIXTURES, "qm", "V2"), inScratch("CUT/F"), { recursive: true });
  fs.truncateSync(inScratch("CUT/F/~1"), 4096);
  expect(() => run("CUT", "HALF")).toThrow(/CUT\/F\/~1 is damaged: it is cut short/);
  expect(fs.readdirSync(account.scratch).filter((name) => name.startsWith("HALF"))).toEqual([]);
  expect(new AccountRegister(account.home).find("HALF")).toBeUndefined();
});

test("the source must be an account, and the destination new and outside it", () => {
  hashed("SMALL/VOC", {});
  expect(() => run("CASE", "X")).toThrow("is not a QM account");
  expect(() => run("SMALL", "CASE")).toThrow("already exists");
  expect(() => run("SMALL", "SMALL/X")).toThrow("one inside the other");
});

test("takes a VOC that is a directory file, and pathnames from Windows that the disk spells otherwise", () => {
  const entries = {
    VOC: "F\r\nVOC\r\n@QMSYS\\VOC.DIC\r\n",
    BP: "F\r\nBP\r\nBP.DIC\r\n",
    ORDERS: "F\r\nC:\\QM\\WIN\\DATA\\ORDERS\r\nORDERS.DIC\r\n",
    GREET: "\ufeffPA\r\nDISPLAY Good day\r\n",
  };
  for (const [id, text] of Object.entries(entries)) put(`Win/voc/${id}`, text);
  put("Win/bp/HI", "CRT 'hi'\r\nEND\r\n");
  hashed("Win/bp.dic", {});
  hashed("Win/Data/Orders", { 1: "5" });
  hashed("Win/orders.dic", { QTY: "D^1^^Qty^5R^S" });
  expect(run("Win", "FROMWIN")).toContain("Nothing needs attention");
  account.tcl(`LOGTO ${inScratch("FROMWIN")}`);
  const said = account.tcl("GREET", "COUNT ORDERS WITH QTY = 5", "COUNT BP", "LOGTO CASE");
  expect(said).toBe("Good day\n1 record(s) counted\n1 record(s) counted");
});
