// Every example of a vendor's builtin gives what it says.
const { VENDORS } = require("../../src/dialects/vendors");
const { outputOfExample, resultOf } = require("../support/examples");
const { openAccount } = require("../support/account");

// One that several vendors share is run in UniVerse.
const dialectOf = new Map(
  Object.values(VENDORS).flatMap(({ name, builtins }) => builtins.map((each) => [each, name])),
);
for (const each of VENDORS.UNIVERSE.builtins) dialectOf.set(each, "UNIVERSE");

/** An example that changes settings has an account of its own. */
const LEAVES_TRACES = /\b(CHDIR|HUSH|ECHO|PROMPT|ASSIGN|BITSET|UDOSetOption|NOCONVERT)\b/;

let shared;
beforeAll(() => (shared = openAccount()));
afterAll(() => shared.close());

test.each([...dialectOf].map(([declared, dialect]) => [dialect, declared.name, declared]))(
  "%s %s",
  (dialect, _, declared) => {
    expect(declared.doc).not.toBe("");
    for (const [source, result] of declared.examples) {
      const isProgram = declared.kind === "statement" || /\bCRT\b/.test(source);
      const account = LEAVES_TRACES.test(source) ? openAccount({ quick: true }) : shared;
      try {
        expect(outputOfExample(`$DIALECT ${dialect}\n${isProgram ? "" : "CRT "}${source}`, account)).toBe(
          resultOf(result),
        );
      } finally {
        if (account !== shared) account.close();
      }
    }
  },
);
