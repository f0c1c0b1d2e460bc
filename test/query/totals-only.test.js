// DET.SUP totals its groups before it sorts them. That must give the subtotals of the full report.
const { seeded } = require("../support/random");
const { queryAccount } = require("./support");

const account = queryAccount();
const ITEMS = { R: "D|1||R|5R|S", L: "D|2||L|5L|S", V: "D|3||V|9R|S" };
const TYING = { numbers: ["7", "07", "7.0", "0", "", "8"], letters: ["a", "A", "b"] };
const DISTINCT = { numbers: ["7", "8", "10"], letters: ["a", "b"] };

const subtotals = (sentence) =>
  JSON.parse(account.tcl(`${sentence} JSON COUNT.SUP`))
    .filter((line) => "@BREAK" in line)
    .map(({ V }) => V);

test.each([
  ["TYING", TYING],
  ["DISTINCT", DISTINCT],
])("subtotals are the same with DET.SUP, for %s keys", (file, { numbers, letters }) => {
  const { pick } = seeded(1);
  const records = Array.from({ length: 40 }, (_, id) => [id, `${pick(numbers)}|${pick(letters)}|${id + 1}`]);
  account.create(file, ITEMS, Object.fromEntries(records));
  account.tcl(`MAKE.INDEX ${file} V`);
  for (const setting of ["ON", "OFF"]) {
    account.tcl(`OPTION QUERY.NO.CASE ${setting}`);
    for (const clauses of [
      "BY R BREAK.ON R",
      "BY.DSND L BREAK.ON L",
      "BY L BY R BREAK.ON L BREAK.ON R",
      'WITH V > "5" BY R BREAK.ON R',
      "3 1 2 9 8 7 BY R BREAK.ON R SAMPLE 5",
    ]) {
      const sentence = `LIST ${file} ${clauses} TOTAL V`;
      expect(subtotals(sentence).length).toBeGreaterThan(1);
      expect(subtotals(`${sentence} DET.SUP`)).toEqual(subtotals(sentence));
    }
  }
});
