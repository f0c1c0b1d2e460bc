const { parseField } = require("../../src/query/dictionary/field");
const { typedReader, typeOf, Unsuitable } = require("../../src/query/dictionary/value-types");
const { queryRows } = require("../../src/query/run-query");
const { sharedAccount } = require("../support/commands");
const { fill, marked } = require("../transfer/support");

const account = sharedAccount();

test.each([
  [
    "D^1^MD2,$",
    "number",
    { 123450: "1234.50", "-5": "-0.05", "": null, 12.5: "0.125", "007": "0.07", x: Unsuitable },
  ],
  ["D^1^MD2P", "number", { 150: "1.50", 1.5: "1.5" }],
  [
    "D^1^^^5R",
    "number",
    { "-.5": "-0.5", "-0": "0", "007": Unsuitable, "+44": Unsuitable, "1e3": Unsuitable },
  ],
  ["A^1^^^^^MR2^^R^9", "number", { 5: "0.05" }],
  ["D^1^^^5L", "text", { 12: "12", "": "" }],
  ["D^0^^^5R", "text", { 12: "12" }],
  ["D^1^MR%5", "text", { 12: "00012" }],
  [
    "D^1^D2/",
    "date",
    { 0: "1967-12-31", "-718430": "0001-01-01", 2933628: "9999-12-31", 2933629: Unsuitable, 1.5: Unsuitable },
  ],
  ["D^1^DY", "text", { 20519: "2024" }],
  ["D^1^MTH", "time", { 0: "00:00:00", 34200.5: "09:30:00", 86400: Unsuitable, "-1": Unsuitable }],
  ["D^1^MTMS", "time", { 1500: "00:00:01.500" }],
  ["D^1^E", "moment", { 1709649000: "2024-03-05T14:30:00Z", soon: Unsuitable }],
  ["D^1^B", "boolean", { 1: "true", 0: "false", "": null, N: Unsuitable }],
])("%s is of type %s", (item, kind, values) => {
  const field = parseField("X", marked(item));
  const read = typedReader(account.session, field);
  const results = Object.keys(values).map((stored) => [
    stored,
    read(stored) instanceof Unsuitable ? Unsuitable : read(stored),
  ]);
  expect([typeOf(field).kind, Object.fromEntries(results)]).toEqual([kind, values]);
});

describe("typed JSON", () => {
  const A = {
    "@ID": "007",
    NAME: "ALDER",
    DAY: "2024-03-05",
    L: [
      { QTY: 2, PRICE: 1234.5 },
      { QTY: [3, 4], PRICE: null },
    ],
  };
  beforeAll(() => {
    fill(account.session, "F", { "007": "Alder^20519^2]3\\4^123450", B: "^^many^12345678901234567" });
    fill(account.session, "DICT F", {
      NAME: "D^1^MCU",
      DAY: "D^2^D4",
      QTY: "D^3^^^4R^M^L",
      PRICE: "D^4^MD2,^^9R^M^L",
    });
  });

  test("has numbers, dates and nulls, and text for what would be lost", () => {
    expect(JSON.parse(account.tcl("SORT F NAME DAY QTY PRICE JSON TYPED"))).toEqual([
      A,
      { "@ID": "B", NAME: "", DAY: null, L: [{ QTY: "many", PRICE: "123456789012345.67" }] },
    ]);
  });

  test("has totals and counts as numbers", () => {
    expect(
      JSON.parse(account.tcl('LIST F "007" TOTAL PRICE ENUMERATE DAY TOTAL F4 DET.SUP TYPED JSON')),
    ).toEqual([{ "@BREAK": "", PRICE: 1234.5, DAY: 1, F4: 123450 }]);
  });

  test("is an option of queryRows", () => {
    expect([...queryRows(account.session, 'LIST F "007" NAME DAY QTY PRICE', true)]).toEqual([A]);
  });
});
