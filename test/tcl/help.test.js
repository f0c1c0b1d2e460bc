// HELP on what is neither a verb nor a builtin. Its examples run, and nothing that the product knows is left out.
const fs = require("node:fs");
const path = require("node:path");
const { compile } = require("../../src/compiler/compile");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { locate } = require("../../src/login/locations");
const { readerFor } = require("../../src/query/sentence/keywords");
const { keywordSpellings } = require("../../src/session/accounts/keywords");
const { includeReader } = require("../../src/session/programs/compilation");
const { topicGroups } = require("../../tcl/help-topics");
const { openAccount } = require("../support/account");

let account;
beforeAll(() => void (account = openAccount()));
afterAll(() => account.close());

const topicsOf = (subject) => topicGroups().find(({ subjects }) => subjects[0] === subject).topics;
const examplesOf = (subject) => topicsOf(subject).flatMap(({ examples }) => examples);
const sourceOf = (file) => fs.readFileSync(path.join(__dirname, "../..", file), "utf8");

test.each([
  ["$mode", /^\$MODE \(compiler directive\)[^]*UV\.LOCATE/],
  ["IFDEF", /^\$IFDEF /],
  ["break-on", /^BREAK\.ON \(query keyword, also BREAK-ON\)/],
  ["AVG", /^AVERAGE /],
  [">=", /^GE /],
  ["MD2,", /^MD \(conversion code/],
  ["D4/", /^D \(conversion code/],
  ["MTS", /^MT \(conversion code/],
  ["@FM", /@-variable/],
  ["VARIABLES", /^@-variables\n[^]*@SENTENCE/],
  ["KEYWORDS", /^Query keywords\n {2}WITH +Selects/],
  ["TRIGGER", /^TRIGGERS \(topic[^]*SET\.TRIGGER/],
  ["subtotals", /^These mention SUBTOTALS[^]*BREAK\.ON/],
  ["SEARCH lock records", /^These mention[^]*READU/],
  ["SEARCH", /^SEARCH \(verb/],
  ["SEARCH xyzzy", /^There is no help on/],
])("HELP %s", (subject, expected) => expect(account.tcl(`HELP ${subject}`)).toMatch(expected));

test("every keyword that starts a clause has help", () => {
  const actions = ["list", "labels", "select", "search", "show", "reformat"];
  const known = topicsOf("KEYWORDS").map(({ name }) => name);
  const keywords = keywordSpellings().map(([word]) => word);
  // BOXED is only ever refused.
  const missing = keywords.filter(
    (word) => actions.some((action) => readerFor(action, word)) && !known.includes(word),
  );
  expect(missing).toEqual(["BOXED"]);
});

test("every directive has help", () => {
  const known = topicsOf("DIRECTIVES").flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const obeyed = sourceOf("src/compiler/directives.ts")
    .match(/(case |new Set\(\[).*/g)
    .join()
    .match(/(?<=")[A-Z.]+(?=")/g);
  expect(obeyed.filter((name) => !known.includes(`$${name}`))).toEqual(["INTERNAL"]);
});

test("every page of the manual that a topic names is there", () => {
  for (const { doc } of topicsOf("TOPICS")) expect(sourceOf(`docs/${/\w+\.md/.exec(doc)}`)).toMatch(/^# /);
});

test("the examples of directives compile", () => {
  const { session } = account;
  const readInclude = includeReader(session, { read: () => undefined });
  for (const [source] of examplesOf("DIRECTIVES")) {
    const options = {
      record: "X",
      source: `${source}\nEND`,
      library: session.library,
      readInclude,
      execute() {},
    };
    expect([source, compile(options).diagnostics]).toEqual([source, []]);
  }
});

test("the examples of conversion codes give what they say", () => {
  const examples = examplesOf("CONVERSIONS");
  const shown = account.run(`${examples.map(([source]) => `CRT ${source}\n`).join("")}END`);
  expect(shown.split("\n")).toEqual(examples.map(([, result]) => result));
});

test("the examples of query keywords run in DEMO", () => {
  const device = new MemoryDevice();
  const session = login({ ...locate("DEMO", account.home), device });
  try {
    const failed = examplesOf("KEYWORDS").filter(([command]) => {
      session.lists.clear(0);
      const succeeded = session.commands.run(command);
      session.terminal.flush();
      return /not found/.test(device.takeOutput()) || !succeeded;
    });
    expect(failed).toEqual([]);
  } finally {
    session.close();
  }
});
