const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { check } = require("../../src/tooling/check");
const { openAccount, withAccount } = require("../support/account");
const { LAUNCHER } = require("../support/paths");

let account;
beforeAll(() => {
  account = openAccount();
  account.put("BP/PAIR", "SUBROUTINE PAIR(A, B)\nRETURN\nEND");
  account.put("BP/SOME", "SUBROUTINE SOME(A, B) VAR.ARGS\nRETURN\nEND");
  account.compile("GONE", "SUBROUTINE GONE(A)\nRETURN\nEND");
  fs.rmSync(path.join(account.directory, "BP/GONE"));
});
afterAll(() => account.close());

const findings = (...names) =>
  check(
    names.map((name) => path.join(account.directory, name)),
    account,
  ).findings;

/** "|" separates the lines. */
function warnings(source) {
  account.put("BP/T", `${source.replaceAll("|", "\n")}\nEND\n`);
  return findings("BP/T").map(({ line, column, code, message }) => `${line}:${column} ${code ?? message}`);
}

const OPENED = "OPEN 'F' TO F ELSE STOP|INPUT ID|";

test.each([
  ["CRT X|X = 1", "1:5 unset"],
  ["FOR I = 1 TO 3|T = T + I|NEXT I", "2:5 unset"],
  ["R<1> = 'a'", "1:1 unset"],
  ["LOOP|INPUT K|IF K # LAST THEN CRT K|LAST = K|REPEAT", "3:8 unset"],
  ["GOSUB SHOW|X = 1|STOP|SHOW: CRT X|RETURN", "4:11 unset"],
  ["GOSUB A|CRT X|GOSUB B|STOP|A: RETURN|B: X = 1|RETURN", "2:5 unset"],
  ["CALL PAIR(1)", "1:6 arguments"],
  ["CALL SOME(1, 2, 3)", "1:6 arguments"],
  ["CALL GONE", "1:6 arguments"],
  ["DEFFUN PAIR(A, B)|CRT PAIR(1, 2)", "2:5 arguments"],
  [`${OPENED}READU R FROM F, ID THEN WRITE R TO F, ID`, "3:1 lock"],
  [`${OPENED}READU R FROM F, ID ELSE R = ''|IF R = '' THEN RETURN|WRITE R TO F, ID`, "3:1 lock"],
  [`${OPENED}LOOP|INPUT ID|READU R FROM F, ID ELSE CONTINUE|DELETE F, ID|REPEAT`, "5:1 lock"],
  [`${OPENED}OPEN 'G' TO G ELSE STOP|READU R FROM F, ID ELSE R = ''|WRITE R TO G, ID`, "4:1 lock"],
  [`${OPENED}GOSUB GET|STOP|GET: READU R FROM F, ID ELSE R = ''|RETURN`, "5:6 lock"],
  ["STOP|CRT 1|CRT 2", "2:1 unreachable"],
  ["GOTO B|A: CRT 1|B: CRT 2", "2:4 unreachable"],
  ["LOOP|CRT 1|REPEAT|CRT 2", "4:1 unreachable"],
  ["IF TIME() THEN STOP ELSE ABORT|CRT 1", "2:1 unreachable"],
  ["$DIALECT UNIVERSE|count++|CRT count", "2:1 unset"],
])("warns of %s", (source, expected) => expect(warnings(source)).toEqual([expected]));

test.each([
  "IF TIME() THEN X = 1|IF TIME() THEN CRT X",
  "GOSUB INIT|CRT X|STOP|INIT: GOSUB MORE|RETURN|MORE: X = 1|RETURN",
  "CALL PAIR(X, Y)|CRT X:Y",
  "FOR I = 1 TO 3|IF I > 1 THEN CRT LAST|LAST = I|NEXT I",
  "IF UNASSIGNED(X) THEN CRT 'no' ELSE CRT X|X = 1",
  "CLEAR|T += 1",
  "COMMON /C/ X|CRT X|X = 1",
  "TRY|X = 1 / 0|CATCH SYS$ANY|CRT 1|END",
  "GOSUB SET|CRT X|STOP|LOCAL SUBROUTINE SET|X = 1|END",
  "CALL SOME(1)|CALL NOWHERE(1)",
  `${OPENED}READU R FROM F, ID THEN WRITE R TO F, ID ELSE RELEASE F, ID`,
  `${OPENED}READU R FROM F, ID LOCKED STOP ELSE STOP 'none'|GOSUB SAVE|STOP|SAVE: WRITE R TO F, ID|RETURN`,
  `${OPENED}READU R FROM F, ID THEN OK = 1 ELSE OK = 0 ; RELEASE|IF OK THEN WRITE R TO F, ID`,
  `${OPENED}IF ID > 5 THEN READU R FROM F, ID ELSE R = ''|IF ID > 5 THEN WRITE R TO F, ID`,
  `${OPENED}READU R FROM F, ID ELSE R = ''|CALL PAIR(F, R)`,
  "SUBROUTINE T(F, ID, R)|READU R FROM F, ID ELSE R = ''|RETURN",
  "ON TIME() GOTO A, B|A: STOP|RETURN|B: CRT 1",
  "CRT X ;* check: ignore|X = 1",
])("has nothing to say of %s", (source) => expect(warnings(source)).toEqual([]));

test("judges an include record within its program, and gives its fault once", () => {
  account.put("BP/PART", "GOSUB MAIN.LABEL\nCRT OUTER +\n");
  for (const name of ["ONE", "TWO"])
    account.put(`BP/${name}`, "OUTER = 1\n$INCLUDE PART\nMAIN.LABEL: RETURN\nEND");
  expect(findings("BP/ONE", "BP/TWO", "BP/PART")).toMatchObject([
    { file: expect.stringMatching(/PART$/), line: 2 },
  ]);
});

test("reads a file as people save it", () => {
  account.put("BP/WIDE", Buffer.from("\ufeffCRT 'þ😀':X\r\nX = 1\r\nEND\r\n", "utf16le"));
  expect(findings("BP/WIDE")).toMatchObject([{ line: 1, column: 11, endColumn: 12, code: "unset" }]);
});

test("runs no $EXECUTE and no trigger, and stores nothing", () => {
  account.compile("SPY", "SUBROUTINE SPY(MODE, ID, DATA, ON.ERROR)\nOSWRITE '' TO 'spied'\nEND");
  account.tcl("CREATE.FILE PARTS");
  account.run("OPEN 'PARTS' TO F ELSE STOP\nWRITE 'EQU ONE TO 1' TO F, 'EQUS'");
  account.tcl("SET.TRIGGER PARTS SPY READ");
  expect(warnings("$EXECUTE 'CREATE.FILE MADE'|$INCLUDE PARTS EQUS|$CATALOGUE|CRT ONE")).toEqual([]);
  expect(fs.existsSync(path.join(account.directory, "spied"))).toBe(false);
  expect(fs.existsSync(path.join(account.directory, "BP.OUT/T"))).toBe(false);
  expect(account.session.files.vocEntry("MADE")).toBeUndefined();
  account.tcl("CT PARTS EQUS");
  expect(fs.existsSync(path.join(account.directory, "spied"))).toBe(true);
});

test("runs no trigger of the VOC either", () =>
  withAccount((other) => {
    other.compile("SPY", "SUBROUTINE SPY(MODE, ID, DATA, ON.ERROR)\nOSWRITE '' TO 'spied'\nEND");
    other.put("BP/T", "CALL SPY(1, 2, 3, 4)\nEND");
    other.tcl("SET.TRIGGER VOC SPY READ");
    other.session.store.sync();
    fs.rmSync(path.join(other.directory, "spied"), { force: true });
    expect(() => check([path.join(other.directory, "BP/T")], other)).toThrow("without running SPY");
    expect(fs.existsSync(path.join(other.directory, "spied"))).toBe(false);
  }));

test("the command prints a line or JSON for each finding, and sets its status", () => {
  const run = (...args) => {
    const options = {
      cwd: account.directory,
      env: { ...process.env, FIELDMARK_HOME: account.home },
      encoding: "utf8",
    };
    return spawnSync(process.execPath, [LAUNCHER, "check", ...args], options);
  };
  account.put("BP/T", "CALL PAIR\nEND");
  account.put("BP/BAD", "CRT 1\n  GOSUB NOWHERE\nEND");
  expect(run("BP/T")).toMatchObject({
    status: 0,
    stdout: "BP/T:1:6: warning: PAIR takes 2 arguments, but is given 0\n",
  });
  expect(run("--strict", "BP/T").status).toBe(1);
  expect(run("NONE")).toMatchObject({ status: 1, stderr: "fieldmark: NONE does not exist\n" });
  const whole = run("--json");
  const message = "Label NOWHERE is not defined";
  expect(whole.status).toBe(1);
  expect(JSON.parse(whole.stdout)).toContainEqual({
    file: "BP/BAD",
    line: 2,
    column: 9,
    endLine: 2,
    endColumn: 16,
    severity: "error",
    message,
  });
});
