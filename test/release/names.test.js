// No name that came after the first release takes one from a program or an account.
const { library } = require("../../src/builtins/library");
const { compile } = require("../../src/compiler/compile");
const { keywords } = require("../../src/compiler/generated");
const { parseExpression } = require("../../src/compiler/parse-expression");
const { laterKeywords } = require("../../src/compiler/own-names");
const { isReleasedFunction } = require("../../src/compiler/released-names");
const { allVerbTopics } = require("../../src/login/verbs");
const { keywordSpellings } = require("../../src/session/accounts/keywords");
const { isReleasedVerb } = require("../../src/session/accounts/released-verbs");
const { resolveCommand } = require("../../tcl/resolve");
const { sharedAccount } = require("../support/commands");
const { AFTER_EXPRESSION, useChecker } = require("./name-uses");
// What the first release did: never change it.
const released = require("./names.json");

const account = sharedAccount();
const compileSource = (source) => compile({ record: "T", source, library });
const isName = (word) => /^[A-Z][\w.$%]*$/.test(word);

const takenUses = useChecker(compileSource);

test("a program may use any later keyword or function as a name of its own", () => {
  const functions = [...library.functions.keys()].filter((name) => !isReleasedFunction(name));
  const later = new Set(laterKeywords());
  const names = [...later, ...functions.filter((name) => later.has(name) || !keywords().includes(name))];
  const lost = [...new Set(names)]
    .filter(isName)
    .flatMap((name) => takenUses(name).map((use) => `${name} as ${use}`));
  expect(lost).toEqual([]);
});

test("no more of the released keywords end an expression than did", () => {
  const excused = new Set([...laterKeywords(), ...released.endExpressions.split(" ")]);
  const names = keywords().filter((name) => isName(name) && !excused.has(name));
  expect(names.filter((name) => takenUses(name, AFTER_EXPRESSION).length > 0)).toEqual([]);
});

test("an I-type may name an item that is spelt like a later keyword", () => {
  for (const name of laterKeywords().filter(isName)) {
    const { expressions } = parseExpression(`1 ${name} ; ${name} + 1`, "T", (item) => item === name);
    expect(expressions).toMatchObject([{ operator: "FMT", right: { name } }, { left: { name } }]);
  }
});

test("SET may make a variable that is spelt like a later @-variable", () => {
  const later = [...library.functions.keys(), ...library.atCells.keys()].filter(
    (name) => /^@[A-Z\d.]+$/.test(name) && !isReleasedFunction(name),
  );
  for (const name of ["@ORDINARY", ...later])
    expect(account.entry(`PA|SET ${name.slice(1)} mine|DISPLAY <<${name}>>`)).toBe("mine");
});

test("the VOC has no new keyword, which would take a file's name or a query's unquoted value", () => {
  expect(keywordSpellings()).toHaveLength(released.vocKeywords);
});

test("a later verb runs with or without its VOC entry, and gives way to the account's own name", () => {
  const { session, compile, tcl } = account;
  const inVoc = new Set(keywordSpellings().map(([spelling]) => spelling));
  const verbOf = (id) => resolveCommand(session, id).fields.slice(1, 3);
  compile("MINE", "CRT 'mine'\nEND");
  for (const { name, aliases = [] } of Object.values(allVerbTopics).flat()) {
    for (const id of [name, ...aliases].filter((id) => !isReleasedVerb(id))) {
      const entry = session.files.voc.read(id);
      expect(verbOf(id)).toEqual(["IN", name]);
      if (inVoc.has(id)) {
        session.files.voc.write(id, entry.split("\xfe", 2).join("\xfe"));
      } else {
        for (const scope of ["", "LOCAL"]) {
          tcl(`CATALOGUE BP ${id} MINE ${scope} NO.QUERY`);
          expect([id, tcl(id)]).toEqual([id, "mine"]);
          tcl(`DELETE.CATALOGUE ${id} ${scope}`);
        }
        session.files.voc.write(id, entry);
        tcl(`SET.FILE CASE BP ${id}`, "UPDATE.ACCOUNT");
        expect([id, session.files.vocEntry(id)?.type]).toEqual([id, "Q"]);
        session.files.voc.delete(id);
      }
      expect(verbOf(id)).toEqual(["IN", name]);
    }
  }
});

test("a released verb that has been taken out of the VOC stays out", () => {
  account.session.files.voc.delete("SH");
  expect(account.tcl("SH true")).toBe("SH is not in your VOC");
});
