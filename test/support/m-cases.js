// Runs M in this process. test/m/README.md gives the format of a case.
const fs = require("node:fs");
const path = require("node:path");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { directMode, runLine, runProgram } = require("../../src/m");
const { ENGINES, openAccount, withAccount } = require("./account");

const ROOT = path.join(__dirname, "..", "m", "cases");

/** Keeps standard error apart from the output. */
class SplitDevice extends MemoryDevice {
  errors = "";

  write(bytes, stream) {
    if (stream === "error") this.errors += Buffer.from(bytes);
    else super.write(bytes);
  }
}

function withEnvironment(env, action) {
  Object.assign(process.env, env);
  try {
    return action();
  } finally {
    for (const name of Object.keys(env)) delete process.env[name];
  }
}

/** Runs an entryref with its words, or "(direct)", in a session of its own, as `fieldmark m` would. */
function runM({ directory, home }, line, { input = "", env = {}, engine = "auto", encoding = "utf8" } = {}) {
  const device = new SplitDevice();
  device.type(input);
  const [entryref, ...words] = line.split(" ");
  const status = withEnvironment(env, () => {
    const session = login({ directory, home, device, engine });
    try {
      return line === "(direct)" ? directMode(session) : runProgram(session, entryref, words);
    } finally {
      session.close();
    }
  });
  return { output: device.takeOutput().toString(encoding), errors: device.errors, status };
}

function putRoutines(account, routines) {
  fs.mkdirSync(path.join(account.directory, "ROUTINES"), { recursive: true });
  for (const [name, text] of Object.entries(routines)) account.put(`ROUTINES/${name}`, text);
}

/** Runs a test body with an account that has the routines, which are given by file name. */
const withRoutines = (routines, body) =>
  withAccount((account) => {
    putRoutines(account, routines);
    return body(account);
  });

function readCase(file) {
  const [header, ...rest] = fs.readFileSync(file, "utf8").split(/^-- (\S+) --\n/m);
  const sections = {};
  for (let at = 0; at < rest.length; at += 2) sections[rest[at]] = rest[at + 1];
  const { run = "MAIN", input, expect: expected, ...routines } = sections;
  const env = Object.fromEntries(
    Array.from(header.matchAll(/^env: (\w+)=(.*)$/gm), (match) => match.slice(1)),
  );
  return { routines, lines: run.split("\n").filter(Boolean), input, env, expected };
}

const trimmed = (text) => text.replace(/ +$/gm, "").replace(/\n+$/, "");

const KILL_GLOBALS = 'KILL ^% SET name="^%" FOR  SET name=$ORDER(@name) QUIT:name=""  KILL @name';

/** Declares a test, on each engine, for every case in test/m/cases/AREA. Making an account is slow, so they share one. */
function testMCases(area) {
  describe(area, () => {
    let account, own;
    beforeAll(() => {
      account = openAccount();
      own = fs.readdirSync(account.directory).filter((name) => name !== "ROUTINES");
    });
    afterAll(() => account.close());

    function startAfresh(routines) {
      runLine(account.session, KILL_GLOBALS);
      account.session.store.sync();
      for (const name of fs.readdirSync(account.directory))
        if (!own.includes(name)) fs.rmSync(path.join(account.directory, name), { recursive: true });
      putRoutines(account, routines);
    }

    const names = fs.readdirSync(path.join(ROOT, area));
    test.each(names.flatMap((name) => ENGINES.map((engine) => [name, engine])))("%s (%s)", (name, engine) => {
      const { routines, lines, input, env, expected } = readCase(path.join(ROOT, area, name));
      account.session.store.refresh();
      startAfresh(routines);
      const runs = lines.map((line) => runM(account, line, { input, env, engine }));
      const output = runs
        .map(({ output, status }) => output + (status === 0 ? "" : "[non-zero exit]\n"))
        .join("");
      expect(trimmed(output)).toBe(trimmed(expected));
    });
  });
}

module.exports = { runM, testMCases, withRoutines };
