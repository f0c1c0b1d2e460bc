const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { survey } = require("../../src/tooling/port/survey");
const { LAUNCHER, makeScratch } = require("../support/paths");

const SOURCE = {
  "BP/ORDERS":
    "$OPTIONS PICK\r\n$INCLUDE INCLUDES SHARED\r\nLOCATE 1 IN A<2> SETTING P ELSE CALL GONE\r\nCALL TAX\r\nEND\r\n",
  "BP/TAX": "SUBROUTINE TAX\n$INCLUDE UNIVERSE.INCLUDE UDO.H\nRETURN\nEND\n",
  "BP/SNAKE": "X = PyImport('os')\nCRT X\nEND\n",
  "BP/PARTIAL": "$INCLUDE INCLUDES ABSENT\nCRT 1\nEND\n",
  "INCLUDES/SHARED": "COMMON /SHARED/ A\n",
  "README.md": "# Orders\n\nIf you print the orders then read this first.\n",
  "DATA.30": "\0\0\x01CRT 1\n",
};

let folder;
beforeAll(() => {
  folder = makeScratch();
  for (const [name, text] of Object.entries(SOURCE)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  fs.symlinkSync(folder, path.join(folder, "BP", "LOOP"));
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

const names = (rows) => rows.map(({ name }) => name);

test("guesses the dialect, and says what will not run and what may mean something else", () => {
  const report = survey(folder, {});
  expect(report).toMatchObject({ dialect: { name: "UNIVERSE" }, compiled: 2, failed: 2 });
  expect(report.files).toMatchObject({ programs: 4, includes: 1 });
  expect(names(report.causes).sort()).toEqual([
    "An include record is missing",
    expect.stringContaining("Python"),
  ]);
  expect(names(report.missingIncludes)).toEqual(["INCLUDES ABSENT"]);
  expect(names(report.missingSubroutines)).toEqual(["GONE"]);
  expect(JSON.stringify(report)).toMatch(/"file":"BP\/ORDERS","line":3,"rule":"locate"/);
});

test("the command needs no account, and writes nothing", () => {
  const listing = () => [fs.readdirSync(folder), fs.readdirSync(path.join(folder, "BP"))];
  const before = listing();
  const env = { ...process.env, FIELDMARK_HOME: path.join(folder, "home") };
  const said = execFileSync(process.execPath, [LAUNCHER, "port", "--dialect", "unidata", folder], {
    env,
    encoding: "utf8",
  });
  expect(said).toMatch(/Dialect: UNIDATA[^]*2 of 4 compile/);
  expect(listing()).toEqual(before);
});
