// The caret is under what was written, however the line was lengthened before it was read.
const { compile } = require("../../src/compiler/compile");
const { sharedAccount } = require("../support/commands");

const account = sharedAccount();
const EQUATES = ['EQU LONG LIT "100000 + 200000"', 'EQU ELONGATED LIT "1"', 'EQU BAD LIT "1 + * 2"'];

// A tilde marks where the caret belongs.
test.each([
  "CRT LONG + ~* 2",
  "CRT LONG + ELONGATED + LONG + ~* 2",
  "CRT ELONGATED + ~* LONG",
  "CRT LONG + ~BAD + 1",
  "CRT (LONG + LONG~",
  "CRT LONG ; ~FROBNICATE X",
  "DIM M(LONG) ; CRT LONG + ~* 2",
  "CRT LONG + ~UNASSIGNED.NAME",
  "CRT LONG + ~LEN(1, 2)",
  "CRT LONG ; ~GOSUB NOWHERE",
  "CRT LONG,\nLONG + ~* 2",
  "CRT LONG + ~* 2,\nLONG",
  "CRT LONG,\nLONG + ~LEN(1, 2)",
  "CRT 1,\n  ~LEN(1, 2)",
])("%j", (marked) => {
  const lines = [...EQUATES, ...marked.split("\n"), "END"];
  const row = lines.findIndex((line) => line.includes("~"));
  const source = lines.join("\n").replace("~", "");
  const { diagnostics } = compile({ record: "MAIN", source, library: account.session.library });
  expect(diagnostics.map(({ line, column }) => [line.number, column])).toEqual([
    [row + 1, lines[row].indexOf("~") + 1],
  ]);
});
