// fieldmark test
const fs = require("node:fs");
const path = require("node:path");
const { SaxesParser } = require("saxes");
const { createAccount } = require("../../src/login");
const { inSession } = require("../../src/tooling/definition");
const { runTests } = require("../../src/tooling/testing");
const { openAccount } = require("../support/account");

let account;
beforeEach(() => {
  account = openAccount();
  fs.mkdirSync(path.join(account.directory, "TESTS"));
});
afterEach(() => account.close());

function run(tests, options = {}, wanted = []) {
  for (const [id, source] of Object.entries(tests)) account.put(`TESTS/${id}`, `${source}\nEND\n`);
  const lines = [];
  const { home, directory } = account;
  const passed = runTests({ home, directory }, wanted, { login: true, timeout: 60, ...options }, (line) =>
    lines.push(line),
  );
  return { passed, said: lines.join("\n") };
}

test("failures show expected and got, and JUnit has every outcome", () => {
  const junit = path.join(account.scratch, "out/results.xml");
  const { passed, said } = run(
    {
      MARKS:
        "CRT CHAR(1):'<&>'\nCALL !ASSERT.EQUAL('a':@FM:'b':@VM:'c ', 'a':@FM:'b':@VM:'c':@SM, 'Lines')\nCALL !ASSERT(0)",
      CAUGHT: "TRY\nCALL !ASSERT.CONTAINS('abc', 'x')\nCATCH SYS$ANY\nEND",
      ENDS: "CALL !ASSERT.EQUAL(2 + 2, '4')\nSTOP",
      STOPS: "OPEN 'NONE' TO F ELSE STOP\nCALL !ASSERT(1)",
      FAULT: "X = 0\nCRT 1 / X",
      SYNTAX: "CRT (",
      LATER: "CALL !SKIP.TEST('not yet')\nCALL !ASSERT(0)",
    },
    { junit },
  );
  expect(passed).toBe(false);
  expect(said).toContain(
    [
      "FAILED   TESTS MARKS",
      "    Lines at line 2 of MARKS",
      '      expected: "a{FM}b{VM}c{SM}"',
      '      got:      "a{FM}b{VM}c "',
      "      The first difference is in <2,2>",
      "    Assertion failed at line 3 of MARKS",
    ].join("\n"),
  );
  expect(said).toMatch(
    /Division by zero.* line 2 of FAULT[^]*Stopped at line 1 of STOPS[^]*7 tests: 1 passed, 5 failed, 1 skipped$/,
  );
  const seen = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => seen.push(name === "testcase" ? attributes.name : name));
  parser.write(fs.readFileSync(junit, "utf8")).close();
  expect(seen.join(" ")).toBe(
    "testsuites testsuite CAUGHT failure ENDS FAULT error LATER skipped MARKS failure system-out STOPS error SYNTAX error",
  );
});

test("whatever the VOC leads to is a copy, and a fresh one for each test", () => {
  const { scratch, home, directory, session } = account;
  const other = { home, directory: path.join(scratch, "OTHER") };
  createAccount(other.directory, home);
  inSession(other, ({ files, commands }) => {
    files.create("FAR");
    files.open("FAR").write("K", "real");
    files.open("DICT FAR").write("A", "D\xfe1\xfe\xfe\xfe9L\xfeS");
    commands.run("MAKE.INDEX FAR A");
  });
  for (const name of ["folder", "linked"]) fs.mkdirSync(path.join(scratch, name));
  fs.symlinkSync(path.join(scratch, "linked"), path.join(directory, "LINKED"));
  account.tcl("CREATE.FILE OWN", "CREATE.FILE FULL", "CREATE.FILE DIR DIRECTORY");
  const entries = {
    POINTER: "Q\xfeOTHER\xfeFAR",
    FULL: `F\xfe${directory}/FULL`,
    OUTSIDE: "F\xfe../folder",
    LINKED: "F\xfeLINKED",
  };
  for (const [id, entry] of Object.entries(entries)) session.files.voc.write(id, entry);
  const names = ["OWN", "DIR", ...Object.keys(entries)];
  for (const name of names) session.files.open(name).write("K", "real");
  session.store.sync();
  const source = [
    "OPEN 'POINTER' TO F ELSE ABORT\nSELECTINDEX 'A', 'real' FROM F\nCALL !ASSERT.EQUAL(@SELECTED, 1)",
    ...names.map(
      (name) =>
        `OPEN '${name}' TO F ELSE ABORT\nREAD R FROM F, 'K' ELSE ABORT\nCALL !ASSERT.EQUAL(R, 'real')\nWRITE 'test' TO F, 'K'`,
    ),
  ].join("\n");
  expect(run({ ONE: source, TWO: source }).said).toMatch(/2 tests: 2 passed/);
  session.store.refresh();
  expect(names.map((name) => session.files.open(name).read("K"))).toEqual(names.map(() => "real"));
});

test("the source as it is now is tested, with SETUP, stand-ins and coverage", () => {
  account.compile("RATE", "FUNCTION RATE\nRETURN 20\nEND");
  account.compile("TAX", "SUBROUTINE TAX(N)\nN = 0\nEND");
  account.put("BP/ZERO.H", "* Nothing to pay\nN = 0");
  account.put(
    "BP/TAX",
    "SUBROUTINE TAX(N)\nDEFFUN RATE\nIF N < 0 THEN\n$INCLUDE ZERO.H\nCRT 'no'\nEND\nN = N * RATE()\nEND",
  );
  const lcov = path.join(account.scratch, "lcov.info");
  const tests = {
    SETUP: "COMMON /T/ AMOUNT\nAMOUNT = 5",
    RATE: "FUNCTION RATE\nRETURN 3",
    "TAX.RATE": "COMMON /T/ AMOUNT\nCALL TAX(AMOUNT)\nCALL !ASSERT.EQUAL(AMOUNT, 15)",
    UNCHOSEN: "ABORT",
  };
  const { passed, said } = run(tests, { coverage: true, lcov }, ["tax.*"]);
  expect(said).toMatch(
    /BP RATE +1 +0 +0% +2\nBP TAX +3 +2 +66% +5\nBP ZERO.H +1 +0 +0% +2\nTotal +5 +2 +40%/,
  );
  expect(passed).toBe(true);
  expect(fs.readFileSync(lcov, "utf8")).toContain(
    "BP/TAX\nDA:3,1\nDA:5,0\nDA:7,1\nLF:3\nLH:2\nend_of_record",
  );
  expect(() => run({}, {}, ["NONE"])).toThrow("There is no test NONE");
});

test("a test that never ends is stopped, and a program that no longer compiles fails the run", () => {
  account.compile("P", "CRT 1\nEND");
  account.put("BP/P", "CRT (\nEND");
  const { said } = run({ SPIN: "BREAK OFF\nLOOP\nREPEAT", WAIT: "SLEEP 1000" }, { timeout: 0.2 });
  expect(said).toMatch(
    /ERROR +BP P\n +P line 1[^]*SPIN\n +Still running after 0.2 seconds[^]*WAIT\n +Still running/,
  );
});

test("elsewhere, a failed assertion is a run-time error", () => {
  expect(account.run("CALL !ASSERT.EQUAL(1, 2)\nCRT 'on'\nEND")).toMatch(
    /^Assertion failed \(expected "2", got "1"\)[^]*line 1 of MAIN$/,
  );
});
