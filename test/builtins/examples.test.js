// Every example that HELP shows gives what it says.
const { topics } = require("../../src/builtins/library");
const { isDocumented } = require("../../tcl/help");
const { openAccount, withAccount } = require("../support/account");
const { outputOfExample, resultOf } = require("../support/examples");

const isProgram = (declared, source) =>
  declared.kind === "statement" || declared.kind === "syntax" || /\bCRT\b/.test(source);

// A program may leave files or settings behind, so each has an account of its own. Expressions share this one.
let shared;
beforeAll(() => (shared = openAccount()));
afterAll(() => shared.close());

describe.each(Object.entries(topics).filter(([, declarations]) => declarations.length > 0))(
  "%s",
  (_topic, declarations) => {
    test.each(declarations.map((declared) => [declared.name, declared]))("%s", (_name, declared) => {
      expect(declared.doc).not.toBe("");
      if (isDocumented(declared)) expect(declared.examples.length).toBeGreaterThan(0);
      for (const [source, result] of declared.examples) {
        const output = isProgram(declared, source)
          ? withAccount((account) => outputOfExample(source, account), { quick: true })
          : outputOfExample(`CRT ${source}`, shared);
        expect(output).toBe(resultOf(result));
      }
    });
  },
);
