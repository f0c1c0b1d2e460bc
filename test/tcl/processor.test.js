const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { createAccount, login } = require("../../src/login");
const { suggest } = require("../../src/errors/suggest");
const { complete } = require("../../tcl/completion");
const { splitWords } = require("../../src/session/commands/words");
const { sharedAccount } = require("../support/commands");

const account = sharedAccount();

describe("EXECUTE", () => {
  test("CAPTURING keeps its text when the command aborts", () => {
    account.compile("FAIL", 'CRT "before"\nABORT "why"\nEND');
    const output = account.run('EXECUTE "FAIL" TRAPPING ABORTS CAPTURING OUT\nCRT OUT<1>:"/":OUT<2>\nEND');
    expect(output).toBe("before/why");
  });

  test("an abort that leaves a capture is still explained", () => {
    expect(account.run('EXECUTE "FAIL" CAPTURING OUT\nEND')).toBe("why\nAbort at line 2 of FAIL");
  });

  test("STACKLIST hides list 0 and puts it back", () => {
    const source = 'FORMLIST "a"\nEXECUTE "DISPLAY [<<L>>]" STACKLIST\nREADNEXT ID THEN CRT ID\nEND';
    expect(account.run(source)).toBe("[]\na");
  });

  test("an abort rolls back a transaction and frees locks held through common", () => {
    const open = 'COMMON /KEPT/ F\nOPEN "VOC" TO F ELSE STOP\n';
    const output = account.run(
      `${open}RECORDLOCKU F, "A"\nBEGIN TRANSACTION\nWRITE "X" TO F, "A"\nABORT\nEND TRANSACTION\nEND`,
    );
    expect(output).toContain("Rolling back");
    expect(account.run('COMMON /KEPT/ F\nREAD R FROM F, "A" ELSE CRT RECORDLOCKED(F, "A")\nEND')).toBe("0");
    expect(account.tcl("LIST.COMMON", "DELETE.COMMON KEPT", "LIST.COMMON")).toBe(
      "KEPT\nNo named common blocks present",
    );
  });
});

describe("BASIC and the catalogue", () => {
  test("every error is shown, the count comes last, and no stale object is left", () => {
    account.compile("BAD", "CRT 1\nEND");
    account.put("BP/BAD", "X = (\nCRT 1\nY = )\nEND");
    expect(account.session.commands.run("BASIC BP BAD")).toBe(false);
    expect(account.tcl()).toMatch(/line 1[^]*line 3[^]*\n2 error\(s\)$/);
    expect(account.tcl("RUN BP BAD")).toBe("Program BP.OUT BAD not found");
  });

  test("$BASIC.OPTIONS applies to the programs of its file", () => {
    account.put("BP/$BASIC.OPTIONS", "X\nCATALOGUE LOCAL");
    account.put("BP/AUTO", "CRT 'auto'\nEND");
    expect(account.tcl("BASIC BP AUTO", "AUTO")).toMatch(/AUTO added to local catalogue[^]*\nauto$/);
    fs.rmSync(path.join(account.directory, "BP/$BASIC.OPTIONS"));
  });

  test("the next command sees what another session has catalogued", () => {
    account.compile("VERSION.OF", "SUBROUTINE VERSION.OF\nCRT 1\nEND");
    expect(account.run("CALL VERSION.OF\nEND")).toBe("1");
    const other = login({ directory: account.directory, home: account.home, device: new MemoryDevice() });
    account.put("BP/VERSION.OF", "SUBROUTINE VERSION.OF\n$CATALOG\nCRT 2\nEND");
    other.commands.run("BASIC BP VERSION.OF");
    other.close();
    expect(account.tcl("RUN BP MAIN")).toBe("2");
  });

  test.each([
    ["CATALOGUE BP *SHARED AUTO", "*SHARED added to global catalogue"],
    ["*SHARED", "auto"],
    ["CATALOGUE BP ../OUT AUTO", "Illegal call name (../OUT)"],
    ["CATALOGUE BP WHO AUTO LOCAL", "VOC already contains a conflicting entry named WHO"],
    ["DELETE.CATALOGUE NOTHING", "NOTHING is not in the private catalogue"],
  ])("%s", (command, output) => expect(account.tcl(command)).toBe(output));

  test("MAP and LIST.OBJECT describe programs", () => {
    expect(account.tcl("MAP")).toMatch(/\nAUTO +local +program +0 +BP AUTO/);
    expect(account.tcl("LIST.OBJECT BP AUTO")).toContain("CRT 'auto'");
  });
});

describe("the command stack", () => {
  beforeEach(() => account.tcl("CLEAR.STACK", "DISPLAY a a", "DISPLAY b"));

  test.each([
    [[".L"], "02  DISPLAY a a\n01  DISPLAY b"],
    [[".X2", ".L1"], "a a\n01  DISPLAY a a"],
    [[".C2/a/$&/G", ".C/b/c"], "02  DISPLAY $& $&\n01  DISPLAY c"],
    [[".A  c", ".U"], "01  DISPLAY b c\n01  DISPLAY B C"],
    [[".D", ".I2 WHO", ".R2", ".L"], "02  WHO\n03  WHO\n02  DISPLAY a a\n01  WHO"],
    [[".S BOTH 2 1", "BOTH", ".X VOC BOTH"], "a a\nb\na a\nb"],
    [[".R BOTH", ".L2"], "2 lines loaded from VOC record 'BOTH'\n02  DISPLAY a a\n01  DISPLAY b"],
    [
      [".X9", ".Q", ".D WHO"],
      "Stack position error\nFormat error in stack command\nVOC record 'WHO' is not a sentence or a paragraph",
    ],
  ])("%j", (commands, output) => expect(account.tcl(...commands)).toBe(output));

  test("keeps no password", () => {
    account.tcl("* SET.VFS.SERVER S HANDLER host user secret");
    expect(account.tcl(".L1")).toBe("01  * SET.VFS.SERVER S HANDLER host user");
  });

  test("SAVE.STACK and GET.STACK", () => {
    expect(account.tcl("SAVE.STACK S", "CLEAR.STACK", "GET.STACK S", ".X2")).toMatch(/\nb$/);
  });
});

describe("help", () => {
  test.each([
    ["HELP", /HELP VERBS/],
    ["help delete-catalog", /^DELETE.CATALOGUE \(verb, also DELETE.CATALOG\)[^]*Example:/],
    ["HELP STOP", /\(verb\)[^]*\(QMBasic statement/],
    ["HELP CATALOGUED()", /CATALOGUED\(name\)[^]*gives\n {2}3/],
    ["HELP @LEVEL", /@-variable/],
    ["HELP NOTHING", /^There is no help on NOTHING$/],
  ])("%s", (command, pattern) => expect(account.tcl(command)).toMatch(pattern));

  test.each([
    ["delete.cat", 0, ["DELETE.CATALOG", "DELETE.CATALOGUE"]],
    ["CT $SAV", 3, ["$SAVEDLISTS"]],
    ["RUN BP au", 7, ["AUTO"]],
    ["LIST VOC WITH DATA.N", 14, ["DATA.NAME"]],
  ])("Tab after %s", (before, start, choices) =>
    expect(complete(account.session, before)).toEqual({ start, choices }),
  );

  test("suggestions are the nearest names, if any is near", () => {
    expect(suggest("lsit", ["LIST", "LISTF", "SORT"])).toEqual(["LIST"]);
    expect(suggest("ZZZZZZ", ["LIST"])).toEqual([]);
  });
});

test("a quote inside a word starts a string only if that ends the word", () => {
  const words = splitWords(`CT F"a b" O'Brien's ''`).map(({ text }) => text);
  expect(words).toEqual(["CT", "F", "a b", "O'Brien's", ""]);
});

test("CONFIG and OPTION change the session, and refuse what they do not know", () => {
  expect(account.tcl("CONFIG LPTRWIDE 100", "CONFIG LPTRWIDE x", "OPTION PICK", "OPTION NOTHING")).toBe(
    "Invalid value for this parameter\nOption name not recognised",
  );
  expect(account.run('CRT CONFIG("LPTRWIDE") : OPTION("PICK.NULL")\nEND')).toBe("1001");
});

test("hook paragraphs run on an abort and on LOGTO", () => {
  account.voc("ON.ABORT", "PA|DISPLAY code <<@ABORT.CODE>>|ABORT");
  account.voc("ON.LOGTO", "PA|DISPLAY leaving <<@WHO>>");
  account.voc("LOGIN", "PA|DISPLAY entering <<@WHO>>");
  expect(account.tcl("ABORT why")).toBe("why\ncode 1\nON.ABORT paragraph aborted!");
  createAccount(path.join(account.scratch, "OTHER"), account.home);
  expect(account.tcl("LOGTO other", "WHO", "LOGTO NOWHERE", "LOGTO CASE")).toMatch(
    /^leaving CASE\n\d+ OTHER from CASE\nUnable to change to new directory\nentering CASE$/,
  );
});
