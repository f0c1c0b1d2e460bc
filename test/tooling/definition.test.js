// An account goes into git as text, and a clone is built from that.
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { locate } = require("../../src/login/locations");
const { buildAccount, describeAccount, inSession } = require("../../src/tooling/definition");
const { readStatements, statementLines } = require("../../src/tooling/definition/notation");
const { openAccount, visible } = require("../support/account");
const { describeNeeding } = require("../support/needs");
const { LAUNCHER } = require("../support/paths");

const [FM, VM] = ["\xfe", "\xfd"];
let account;
let original;
let clone;

beforeEach(() => {
  account = openAccount();
  original = { home: account.home, directory: account.directory };
  clone = { home: path.join(account.scratch, "home2"), directory: path.join(account.scratch, "CLONE") };
});
afterEach(() => account.close());

function talking(action, agrees = true) {
  const lines = [];
  const say = (line) => lines.push(line);
  const succeeded = action({ say, warn: say, agrees: () => agrees });
  return { succeeded, said: lines.join("\n") };
}
const describeIt = (site, options = {}) => talking((dialogue) => describeAccount(site, options, dialogue));
const build = (options = {}, agrees) => talking((dialogue) => buildAccount(clone, options, dialogue), agrees);

const tcl = (site, ...commands) =>
  inSession(site, (session) => {
    for (const command of commands) session.commands.run(command);
    session.terminal.flush();
    return visible(session.terminal.device.takeOutput().toString());
  });
const write = (site, file, id, ...fields) =>
  inSession(site, ({ files }) => files.open(file).write(id, fields.join(FM)));
const read = (site, file, id) => inSession(site, ({ files }) => files.open(file).read(id));

/** What a commit and a pull would carry across. */
function pull(options) {
  describeIt(original, options);
  fs.rmSync(path.join(clone.directory, "account.def"), { recursive: true, force: true });
  for (const name of ["BP", "account.def"]) {
    const from = path.join(original.directory, name);
    if (fs.existsSync(from)) fs.cpSync(from, path.join(clone.directory, name), { recursive: true });
  }
}

describeNeeding("git", spawnSync("git", ["--version"]).status === 0)("through git", () => {
  const git = (cwd, ...words) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...words], {
      cwd,
    }).toString();
  const fieldmark = ({ home, directory }, ...words) =>
    spawnSync(process.execPath, [LAUNCHER, ...words], {
      cwd: directory,
      env: { ...process.env, FIELDMARK_HOME: home },
      encoding: "utf8",
    });

  test("DEMO makes the round trip", () => {
    const demo = locate("DEMO", account.home);
    fs.mkdirSync(path.join(demo.directory, "ROUTINES"), { recursive: true });
    fs.writeFileSync(path.join(demo.directory, "ROUTINES/hi.m"), 'hi write "from M",!\n quit\n');
    fs.writeFileSync(
      path.join(demo.directory, "BP/AUDIT"),
      "SUBROUTINE AUDIT(MODE, ID, RECORD, ON.ERROR)\nIF ID = 'BAD' THEN @TRIGGER.RETURN.CODE = 1\nEND\n",
    );
    tcl(demo, "BASIC BP AUDIT", "CATALOGUE BP AUDIT LOCAL", "SET.TRIGGER ORDERS AUDIT PRE.WRITE");
    tcl(demo, "CATALOGUE BP *MONEY MONEY", "MAKE.INDEX ORDERS CUSTOMER NAME NO.NULLS", "DELETE VOC SH");
    expect(fieldmark(demo, "describe", "--records", "CONTROL-FILE").status).toBe(0);
    git(demo.directory, "init", "-q");
    git(demo.directory, "add", ".");
    git(demo.directory, "commit", "-qm", "Start");
    expect(git(demo.directory, "ls-files")).not.toMatch(/^(\.fieldmark|BP\.OUT|cat)\//m);
    git(account.scratch, "clone", "-q", demo.directory, clone.directory);

    expect(fieldmark(clone, "build")).toMatchObject({ status: 0, stderr: "" });
    expect(describeIt(clone).said).toBe("The definition is up to date");
    expect(git(clone.directory, "status", "--porcelain")).toBe("");
    expect(build().said).toBe("The account is up to date");
    for (const command of [
      "MAP",
      "SET.TRIGGER ORDERS",
      "SORT DICT ORDERS HDR.SUP",
      "CT CONTROL-FILE ROUTES",
      "CT VOC SH",
    ])
      expect(tcl(clone, command)).toBe(tcl(demo, command));
    expect(tcl(clone, "COUNT ORDERS")).toMatch(/^0 record/);
    for (const file of ["CUSTOMERS", "STOCK", "ORDERS"]) {
      const records = inSession(demo, ({ files }) => [...files.open(file).records()]);
      inSession(clone, ({ files }) => records.forEach(([id, record]) => files.open(file).write(id, record)));
    }
    for (const command of ["INVOICE 1004", 'SORT ORDERS WITH NAME > "H" VALUE REQUIRE.INDEX HDR.SUP'])
      expect(tcl(clone, command)).toBe(tcl(demo, command));
    expect(fieldmark(clone, "m", "-run", "hi").stdout).toBe("from M\n");
    expect(fieldmark(clone, "test").stdout).toContain("3 tests: 3 passed");
  });

  test("init adds to a .gitignore, once", () => {
    account.put(".gitignore", "*.bak");
    for (let times = 0; times < 2; times++) fieldmark(original, "init", ".");
    git(original.directory, "init", "-q");
    expect(git(original.directory, "status", "--porcelain")).toBe("?? .gitignore\n");
    expect(
      fs
        .readFileSync(path.join(original.directory, ".gitignore"), "utf8")
        .match(/^(\*\.bak|\.fieldmark\/)$/gm),
    ).toEqual(["*.bak", ".fieldmark/"]);
  });
});

test.each([true, false])("any record survives as text, numbered: %s", (numbered) => {
  const records = [
    "",
    FM,
    `${FM}a${FM}${FM}`,
    " a \t",
    "{VM}{{32}}{x}",
    "a\r\n\0\xfb\xfc\xfd\xff\uf8fc",
    "# |",
    "\ud800😀\u2028\xa0",
  ];
  for (const record of records) {
    const words = ["record", "1: a {9}"];
    const [found] = readStatements(statementLines({ words, record }, numbered), "text");
    expect([found.words, found.record ?? ""]).toEqual([words, record]);
  }
});

test("the dialect, kinds of file, hashed source and an index on a changed item survive", () => {
  account.tcl("CREATE.FILE NAMES NO.CASE", "CREATE.FILE SRC", "CREATE.FILE MULTI,ONE");
  write(original, "VOC", "$DIALECT", "X", "D3");
  write(original, "VOC", "FULL", "F", path.join(original.directory, "NAMES"));
  write(original, "SRC", "HI", "CRT 'hi'", "", "END");
  write(original, "DICT NAMES", "A", "D", 1, "", "", "9L", "S");
  write(original, "DICT NAMES", "TWICE", "I", "A * 2", "", "", "9R", "S");
  tcl(original, "BASIC SRC HI", "MAKE.INDEX NAMES A");
  write(original, "DICT NAMES", "A", "D", 2, "", "", "9L", "S");
  pull();
  expect(build().succeeded).toBe(true);
  expect(describeIt(clone, { check: true }).succeeded).toBe(true);
  expect(read(clone, "VOC", "$DIALECT")).toBe(`X${FM}D3`);
  expect(read(clone, "DICT NAMES", "TWICE")).toContain("Compiled");
  expect(tcl(clone, "RUN SRC HI")).toBe("hi");
  write(clone, "FULL", "k", "one", "two");
  expect(read(clone, "NAMES", "K")).toBe(`one${FM}two`);
  expect(read(original, "NAMES", "K")).toBeUndefined();
  expect(inSession(clone, ({ files }) => [...files.open("NAMES").indices().get("A").ids("one")])).toEqual([
    "k",
  ]);
  // Using a dictionary compiles its items, which is no change.
  tcl(original, "COMPILE.DICT NAMES");
  expect(describeIt(original, { check: true }).succeeded).toBe(true);
});

describe("bringing an account up to date", () => {
  beforeEach(() => {
    account.tcl("CREATE.FILE F", "CREATE.FILE OLD");
    account.put("BP/N.H", "EQUATE N TO 1");
    account.compile("SHOW.N", "$INCLUDE N.H\nCRT N\nEND");
    write(original, "DICT F", "A", "D", 1, "", "Before", "9L", "S");
    write(original, "VOC", "NEXT.NO", "X", 1);
    write(original, "VOC", "GONE", "S", "WHO");
    pull();
    build();
    write(clone, "F", "1", `a${VM}b`, "c");
    write(clone, "OLD", "1", "precious");
    write(clone, "VOC", "NEXT.NO", "X", 500);
  });

  test("shows the changes, makes them when allowed, and drops nothing", () => {
    account.put("BP/N.H", "EQUATE N TO 2");
    write(original, "DICT F", "A", "D", 2, "", "Before", "9L", "S");
    tcl(original, "MAKE.INDEX F A", "DELETE.FILE OLD FORCE", "DELETE VOC GONE");
    pull();
    const { said } = build({ dryRun: true });
    expect(said).toMatch(
      /replace +F.DIC A\n +- 2: 1\n +\+ 2: 2\n[^]*compile +BP SHOW.N[^]*add +index A of F/,
    );
    expect(build({}, false).succeeded).toBe(false);
    expect(tcl(clone, "SHOW.N")).toBe("1");

    expect(build().succeeded).toBe(true);
    expect(tcl(clone, "SHOW.N")).toBe("2");
    expect(tcl(clone, 'COUNT F WITH A = "c" REQUIRE.INDEX')).toMatch(/^1 record/);
    expect(read(clone, "VOC", "GONE")).toBeDefined();
    const hold = path.join(clone.directory, "$HOLD");
    expect(fs.readFileSync(path.join(hold, fs.readdirSync(hold)[0]), "utf8")).toContain(
      "record A\n  1: D\n  2: 1",
    );

    build({ prune: true });
    expect(read(clone, "VOC", "GONE")).toBeUndefined();
    expect(read(clone, "VOC", "NEXT.NO")).toBe(`X${FM}500`);
    build({ prune: true, overwrite: true });
    expect(read(clone, "VOC", "NEXT.NO")).toBe(`X${FM}1`);
    expect([read(clone, "OLD", "1"), read(clone, "F", "1")]).toEqual(["precious", `a${VM}b${FM}c`]);
  });

  test("a counter in a dictionary stays, and so does a record that changes while the user is asked", () => {
    write(original, "DICT F", "NEXT", "INV1");
    write(original, "VOC", "GONE", "S", "TIME");
    write(clone, "DICT F", "NEXT", "INV900");
    pull();
    const say = jest.fn();
    const agrees = () => write(clone, "VOC", "GONE", "S", "DATE") ?? true;
    expect(buildAccount(clone, {}, { say, warn: say, agrees })).toBe(false);
    expect(say).toHaveBeenCalledWith(expect.stringContaining("changed it meanwhile"));
    expect([read(clone, "DICT F", "NEXT"), read(clone, "VOC", "GONE")]).toEqual(["INV900", `S${FM}DATE`]);
  });

  test("a program with errors keeps its old code, and an entry keeps its file", () => {
    account.put("BP/SHOW.N", "CRT (\nEND");
    write(original, "VOC", "F", "F", "OLD");
    pull();
    const { succeeded, said } = build();
    expect(succeeded).toBe(false);
    expect(said).toMatch(/keep +VOC F: here it leads to F[^]*Cannot compile BP SHOW.N\n +SHOW.N line 1/);
    expect([tcl(clone, "SHOW.N"), read(clone, "F", "1")]).toEqual(["1", `a${VM}b${FM}c`]);
  });

  test("text is read however it was saved, and a fault is named by its line", () => {
    const file = path.join(clone.directory, "account.def/files/F.DIC.txt");
    const text = fs.readFileSync(file, "utf8");
    for (const encoding of ["utf8", "utf16le"]) {
      fs.writeFileSync(file, `\ufeff${text.replaceAll("\n", "\r\n")}`, encoding);
      expect(build().said).toMatch(/The account is up to date$/);
    }
    for (const [faulty, message] of [
      ["hashed F.DIC\n<<<<<<< HEAD", "F.DIC.txt:2: a merge conflict"],
      ["hashed ../ELSEWHERE", "F.DIC.txt:1: ../ELSEWHERE is not a place"],
      ["hashed F.DIC\nrecord A\n 2: x\n 1: y", ":4: field 1 is out of order"],
      ["hashed F.DIC\nrecord A\nrecord A", ":3: record A is given twice"],
      ["hashed F.DIC\nindex A QUICK", ":2: expected index name"],
    ]) {
      fs.writeFileSync(file, faulty);
      expect(build).toThrow(message);
    }
  });
});
