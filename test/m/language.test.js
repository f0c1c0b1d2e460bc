// What the cases cannot show: Fieldmark's own messages and limits, and its interface to tools.
const { outline } = require("../../src/m");
const { vocabulary } = require("../../src/m/topics");
const { Node } = require("../../src/m/variables/node");
const { runM, withRoutines } = require("../support/m-cases");
const { seeded } = require("../support/random");
const { randomLines, routineOf } = require("./random-lines");

const direct = (lines, routines = {}, options = {}) =>
  withRoutines(routines, (account) =>
    runM(account, "(direct)", { input: `${lines.join("\n")}\n`, ...options }),
  );

test("the examples of the declarations give what they say", () => {
  const examples = [
    ...vocabulary.commands.all.flatMap(({ examples = [] }) => examples),
    ...vocabulary.functions.all.flatMap(({ examples = [] }) =>
      examples.map(([code, result]) => [`WRITE ${code}`, result]),
    ),
  ];
  const { output, errors } = direct(
    examples.flatMap(([code]) => ['KILL  VIEW "UNDEF"', code, 'WRITE "~",!']),
  );
  expect(errors).toBe("");
  expect(
    output
      .split("~\n")
      .slice(0, -1)
      .map((text) => text.trimEnd()),
  ).toEqual(examples.map(([, result]) => result.trimEnd()));
});

test("no two declarations share a spelling, but for H", () => {
  for (const words of [vocabulary.commands, vocabulary.functions, vocabulary.specialVariables]) {
    const spellings = words.all
      .flatMap(({ name, short = [] }) => [name, ...short])
      .filter((word) => word !== "H");
    expect(spellings.filter((word, at) => spellings.indexOf(word) !== at)).toEqual([]);
  }
});

test("an error that nothing traps shows its place with a caret, and fails the process", () => {
  const routines = { "MAIN.m": 'MAIN WRITE "a"\n SET x=1 WRITE x,y\n' };
  const { output, errors, status } = withRoutines(routines, (account) => runM(account, "MAIN"));
  expect([output, status]).toEqual(["a1\n", 1]);
  expect(errors.replace(/\/.*\//, "")).toBe(
    [
      "%GTM-E-UNDEF, The variable has no value: y",
      "   SET x=1 WRITE x,y",
      "                   ^",
      "at MAIN+1^MAIN, line 2 of MAIN.m\n",
    ].join("\n"),
  );
});

test("the debugger stops, steps and goes on, and a line that failed is tried again", () => {
  const routines = { "R.m": 'R WRITE "a"\n DO SUB\n WRITE 6/x,!\n QUIT\nSUB WRITE "s"\n WRITE "t" QUIT\n' };
  const where = "WRITE $ZPOSITION,!";
  const lines = [
    "ZBREAK R+1^R",
    "DO ^R",
    where,
    "ZSTEP INTO",
    where,
    "ZSTEP OUTOF",
    where,
    "ZCONTINUE",
    "SET x=2",
    "ZCONTINUE",
    "WRITE $STACK",
  ];
  const { output, errors } = direct(lines, routines);
  expect(output).toBe("a\nR+1^R\nSUB^R\nst\nR+2^R\n3\n0\n");
  expect(errors).toMatch(/^Breakpoint at R\+1\^R[^]*Step at SUB\^R[^]*UNDEF/);
});

test.each([
  ["a byte order mark and CR LF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["CR alone", (text) => text.replaceAll("\n", "\r")],
])("a routine saved with %s runs", (_, save) => {
  const routines = { "MAIN.m": save('MAIN DO B\n QUIT\nB WRITE "né",$LENGTH($TEXT(+2)),!\n') };
  expect(withRoutines(routines, (account) => runM(account, "MAIN")).output).toBe("né5\n");
});

test("bytes go out exactly as they are", () => {
  expect(direct(["WRITE $CHAR(195),$CHAR(169,128,255,0)"], {}, { encoding: "latin1" }).output).toBe(
    "\xc3\xa9\x80\xff\0\n",
  );
});

test("calls nest as deeply as in GT.M, and nesting past any limit is an error of M", () => {
  const routines = { "R.m": "R(n) DO:n R(n-1) QUIT\nF(n) QUIT:'n 0 QUIT 1+$$F(n-1)\n" };
  const lines = [
    'SET $ZTRAP="" DO ^R(2400) WRITE $$F^R(1200),!',
    "DO ^R(1E6)",
    'SET x="@x" WRITE @x',
    `WRITE ${"(".repeat(5000)}1${")".repeat(5000)}`,
    `WRITE 1${"+1".repeat(100_000)}`,
    'WRITE $JUSTIFY("",5000)?.(.E.E).(.P)1"x"',
  ];
  const { output, errors } = direct(lines, routines);
  expect(output).toBe("1200\n0\n");
  expect(errors.match(/-E-\w+/g)).toEqual(Array(4).fill("-E-STACKCRIT"));
});

test("the engines agree on random lines, and damaged lines give only errors of M", () => {
  const { below, pick } = seeded(7);
  const lines = randomLines(7, 300);
  const damage = (line) =>
    line.replace(new RegExp(`(?<=^.{${below(line.length)}}).`), pick([..."@$(),:^?.*' ", "", "$$", "@x@"]));
  const [interpreted, translated] = withRoutines(
    { "RANDOM.m": routineOf([...lines, ...lines.map(damage)]) },
    (account) => ["interpret", "translate"].map((engine) => runM(account, "RANDOM", { engine })),
  );
  expect(interpreted.output.split("\n#")).toHaveLength(602);
  expect(interpreted.output).not.toContain("GTMASSERT");
  expect(translated).toEqual(interpreted);
});

test("children stay in order through splits and removals", () => {
  const { below, chance } = seeded(3);
  const root = new Node(undefined);
  const kept = new Set([-1]);
  root.child(-1);
  for (let step = 0; step < 20_000; step++) {
    const key = below(1500);
    if (chance(step % 8000 < 4000 ? 0.8 : 0.05)) {
      root.child(key);
      kept.add(key);
    } else {
      root.children.remove(key);
      kept.delete(key);
    }
    if (step % 500 > 0) continue;
    const [forward, backward] = [[], []];
    for (let at = root.children.first(); at !== undefined; at = root.children.after(at)) forward.push(at);
    for (let at = root.children.last(); at !== undefined; at = root.children.before(at)) backward.push(at);
    expect(forward).toEqual([...kept].sort((a, b) => a - b));
    expect(backward.reverse()).toEqual(forward);
  }
});

test("an outline has the labels, references and errors of a routine, with their columns", () => {
  const { labels, references, variables, errors } = outline([
    "ADD(a,b) DO LOG^AUDIT(a) QUIT $ZFOO",
    " SET ^x=(1",
  ]);
  expect(labels).toEqual([{ line: 1, column: 0, name: "ADD", formals: ["a", "b"] }]);
  expect(references).toEqual([{ line: 1, column: 12, label: "LOG", routine: "AUDIT" }]);
  expect(variables.map(({ name, column }) => [name, column])).toEqual([
    ["a", 22],
    ["^x", 5],
  ]);
  expect(errors.map(({ line, column, mnemonic }) => [line, column, mnemonic])).toEqual([
    [1, 30, "INVSVN"],
    [2, 10, "RPARENMISSING"],
  ]);
});

test("the routine utilities find, list and change routines", () => {
  const routines = { "AB.m": "AB SET ^OLD=1\n", "AC.m": "AC QUIT\n", "B.m": "B WRITE ^OLD\n" };
  const lines = [
    'DO SILENT^%RSEL("* -AC") WRITE %ZR,$ORDER(%ZR("AB")),!',
    'SET %ZF="^OLD",%ZN="^NEW" DO CALL^%RCE',
    "WRITE $TEXT(^AB),$TEXT(^B),!",
    'SET %ZF="^NEW" DO CALL^%RSE',
  ];
  const { output, errors } = direct(lines, routines);
  expect(errors).toBe("");
  expect(output).toMatch(
    /^2B\n[^]*2 occurrences changed in 2 routines.\nAB SET \^NEW=1B WRITE \^NEW\n[^]*2 occurrences found/,
  );
});
