// Queries and the other verbs read a sentence, and a reply, in the same way.
const fs = require("node:fs");
const path = require("node:path");
const { queryAccount } = require("./support");

const account = queryAccount();
const IDS = ["O'Brien", "O'Brien's", "D'Arcy", '5"', "A\\B", "a b", "-1", "O"];
beforeAll(() => account.create("F", { N: "D|1||N|9L|S" }, Object.fromEntries(IDS.map((id) => [id, id]))));

test.each([
  ["F O'Brien", ["O'Brien"]],
  ["F O'Brien's", ["O'Brien's"]],
  ["F O'Brien D'Arcy", ["O'Brien", "D'Arcy"]],
  ["F O'Brien 'a b' '-1'", ["O'Brien", "a b", "-1"]],
  ["F O'Brien '-1'", ["O'Brien", "-1"]],
  ["F'a b''O'", ["a b", "O"]],
  ['F"O" \\a b\\ A\\B 5"', ["O", "a b", "A\\B", '5"']],
])("CT and SELECT find the same records in %s", (words, ids) => {
  expect(account.tcl(`CT ${words}`).match(/(?<=^1: ).*/gm)).toEqual(ids);
  expect(account.select(`SELECT ${words}`)).toEqual(ids);
});

test.each([
  ["WITH N = O'Brien", ["O'Brien"]],
  ["WITH N EQ'a b'OR N ='O'BY N", ["O", "a b"]],
  ['WITH (N EQ"O")OR(N ="-1")BY N', ["-1", "O"]],
])("a string needs no spaces round it: %s", (clauses, ids) =>
  expect(account.select(`SELECT F ${clauses}`)).toEqual(ids),
);

test.each(["WITH N = 'O", 'WITH N ="O'])("a query refuses a string that is not closed: %s", (clause) =>
  expect(account.tcl(`COUNT F ${clause}`)).toBe("Unpaired string quote"),
);

test.each([
  ["Y", true],
  ["yes", true],
  ["what\nYES", true],
  ["No", false],
  ["Q", false],
])("a query and a verb both take %j as %s", (reply, isYes) => {
  const target = path.join(account.scratch, "report");
  fs.writeFileSync(target, "old");
  account.fill("VOC", { DOOMED: "S|WHO" });
  account.device.type(`${reply}\n${reply}\n`);
  account.tcl(`LIST F CSV TO "${target}"`, ".D DOOMED");
  expect(fs.readFileSync(target, "utf8") !== "old").toBe(isYes);
  expect(account.session.files.voc.read("DOOMED") === undefined).toBe(isYes);
});
