// Runs .case files. test/conformance/README.md gives their format.
const fs = require("node:fs");
const path = require("node:path");
const { ENGINES, withAccount } = require("./account");

const ROOT = path.join(__dirname, "..", "conformance");

function readCase(file) {
  const [header, ...rest] = fs.readFileSync(file, "utf8").split(/^-- (\S+) --\n/m);
  const sections = new Map();
  for (let i = 0; i < rest.length; i += 2) sections.set(rest[i], rest[i + 1]);
  const commands = (name) => (sections.get(name) ?? "").split("\n").filter(Boolean);
  const fixtureName = /^fixture: (\S+)/m.exec(header)?.[1];
  const fixture = fixtureName && readCase(path.join(ROOT, "fixtures", `${fixtureName}.case`));
  return {
    files: [...(fixture?.files ?? []), ...[...sections].filter(([name]) => name.includes("/"))],
    setup: [...(fixture?.setup ?? []), ...commands("setup")],
    run: sections.has("run") ? commands("run") : ["RUN BP MAIN"],
    expected: sections.get("expect")?.replace(/^\n+|\n+$/g, ""),
  };
}

function outputOf({ files, setup, run }, { tcl, put, device, session }) {
  if (files.some(([name]) => name.startsWith("TEXT/"))) tcl("CREATE.FILE TEXT DIRECTORY");
  for (const [name, text] of files) put(name, text);
  const programs = files
    .map(([name]) => /^BP\/(.+)$/.exec(name)?.[1])
    .filter((id) => id && !id.endsWith(".H"));
  tcl("TERM 132,9999", ...programs.flatMap((id) => [`BASIC BP ${id}`, `CATALOGUE BP ${id}`]), ...setup);
  // The commands are typed, because a line may be the answer to an INPUT.
  device.type(`${run.join("\n")}\n`);
  const editing = { history: [], complete: () => ({ start: 0, choices: [] }) };
  for (let line; (line = session.terminal.readCommand("", editing)) !== undefined;)
    session.commands.run(line);
  return tcl();
}

function expectMatch(actual, expected) {
  const pieces = expected.split("[...]").map((piece) => piece.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  // Comparing the texts themselves gives a readable difference.
  expect(new RegExp(`^${pieces.join("[^]*?")}$`).test(actual) ? expected : actual).toBe(expected);
}

/** Declares a test, on each engine and on the default mixture of them, for every case in test/conformance/cases/AREA. */
function testCases(area) {
  const folder = path.join(ROOT, "cases", area);
  describe.each([...ENGINES, "auto"])(`${area} (%s)`, (engine) => {
    test.each(fs.readdirSync(folder))("%s", (name) => {
      const testCase = readCase(path.join(folder, name));
      expectMatch(
        withAccount((account) => outputOf(testCase, account), { engine, quick: true }),
        testCase.expected,
      );
    });
  });
}

module.exports = { expectMatch, testCases };
