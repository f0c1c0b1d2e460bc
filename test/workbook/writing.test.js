const fs = require("node:fs");
const path = require("node:path");
const { WorkbookWriter } = require("../../src/workbook/workbook-writer");
const { sharedAccount } = require("../support/commands");
const { fill, loader } = require("../transfer/support");
const { partsOf, rowsOf } = require("./support");

const account = sharedAccount();
const ITEMS = {
  "@ID": "D^0^^Order^5R^S",
  NAME: "D^1^^Name^12L^S",
  DAY: "D^2^D4/E^Day^10R^S",
  PART: "D^3^^Part^5L^M^LINES",
  PRICE: "D^4^MD2,$^Price^9R^M^LINES",
};
const RECORDS = {
  "007": "=1+1^20519^P1]P2^123450]-50",
  8: "+44 <M\uf8fcller>\r\x01_x0041_^^P1^200",
  9: "=1+1^20520",
};

function written(sentence) {
  expect(account.tcl(`${sentence} XLSX TO out.xlsx NO.QUERY`)).toMatch(/^\d+ record/);
  return fs.readFileSync(path.join(account.directory, "out.xlsx"));
}

beforeAll(() => {
  fill(account.session, "F", RECORDS);
  fill(account.session, "DICT F", ITEMS);
});

test("has a frozen heading, widths, and a row to each value", () => {
  const bytes = written('SORT F "007" NAME DAY PART PRICE');
  expect(rowsOf(bytes)).toEqual([
    ["Order", "Name", "Day", "Part", "Price"],
    ["007", "=1+1", [45356, "05/03/2024"], "P1", [1234.5, "$1,234.50"]],
    ["007", "", "", "P2", [-0.5, "-$0.50"]],
  ]);
  expect(partsOf(bytes)["xl/worksheets/sheet1.xml"]).toMatch(/<pane ySplit="1".*"frozen".*<col min="5"/);
});

test("has breaks and totals", () => {
  expect(
    rowsOf(
      written('SORT F WITH DAY BY NAME BREAK.ON NAME TOTAL PRICE ENUMERATE DAY GRAND.TOTAL "All"'),
    ).slice(-2),
  ).toEqual([
    ["Subtotal", "=1+1", [1234, "$1,234.00"], [2, "2"]],
    ["All", "", [1234, "$1,234.00"], [2, "2"]],
  ]);
});

test.each([
  ["D", "20519", [45356, "05 Mar 2024"]],
  ["D2-", "20519", [45356, "03-05-24"]],
  ["D4", "-30000", "1885-11-10"],
  ["D4", "soon", "soon"],
  ["DMA", "20519", "MARCH"],
  ["MTH", "52200", [52200 / 86400, "02:30 PM"]],
  ["MT", "91800", [1.0625, "25:30"]],
  ["EU4-YMDT", "1709649000", [45356 + 52200 / 86400, "2024-03-05 14:30"]],
  ["MD2(", "-150", [-1.5, "(1.50)"]],
  ["MD2C", "-150", [-1.5, "1.50CR"]],
  ["MD13", "1250", [1.25, "1.3"]],
  ["MD2Z", "0", [0, ""]],
  ["MR2$", "5", [0.05, "$0.05"]],
  ["MD2", "12345678901234567", "123456789012345.67"],
  ["ML(###-####)", "5550101", "555-0101"],
  ["B", "1", true],
  ["", "12.5", [12.5, "12.5"]],
  ["", "501234567890", [501234567890, "501234567890"]],
  ["", "007", "007"],
])("the conversion %j makes %s into %j", (code, stored, cell) => {
  fill(account.session, "ONE", { A: stored });
  fill(account.session, "DICT ONE", { X: `D^1^${code}^^9R^S` });
  expect(rowsOf(written("LIST ONE X ID.SUP COL.SUP"))).toEqual([[cell]]);
});

test("reads back to the same records, totals and all", () => {
  const load = loader(account, ITEMS, "IMPORT.XLSX");
  for (const fields of [
    "NAME DAY PART PRICE",
    "NAME DAY PART PRICE REPEATING",
    "BY NAME BREAK.ON NAME DAY PART TOTAL PRICE",
  ])
    expect(load(written(`SORT F ${fields}`))).toMatchObject({
      said: expect.stringMatching(/imported into/),
      records: RECORDS,
    });
});

test("goes on in a new sheet, which has the heading and whole records", () => {
  const columns = [{ heading: "Id", width: 1, right: false }];
  const writer = new WorkbookWriter({ name: "A/B", columns, hasHeading: true, rowsPerSheet: 4 });
  for (const ids of ["aa", "bb", "ccccc"])
    writer.add([...ids].map((id) => ({ role: "detail", cells: [id] })));
  const bytes = writer.finish();
  expect([1, 2, 3, 4].map((sheet) => rowsOf(bytes, sheet).join(""))).toEqual([
    "Idaa",
    "Idbbc",
    "Idccc",
    "Idc",
  ]);
  expect(partsOf(bytes)["xl/workbook.xml"]).toMatch(/name="A-B".*name="A-B \(2\)"/);
});

test("text that no cell can hold is refused, and the file is left as it was", () => {
  account.put("kept.xlsx", "kept");
  expect(account.tcl(`LIST F 8 EVAL "STR('x', 40000)" XLSX TO kept.xlsx NO.QUERY`)).toMatch(
    /Cell B2.* allows 32767/,
  );
  expect(fs.readFileSync(path.join(account.directory, "kept.xlsx"), "utf8")).toBe("kept");
});

test("XLSX, TYPED and VERBATIM are still ids and values where they were", () => {
  fill(account.session, "KINDS", { XLSX: "XLSX", TYPED: "a", OTHER: "TYPED" });
  expect(account.tcl("LIST KINDS XLSX TYPED CSV COL.SUP COUNT.SUP")).toBe("XLSX\nTYPED");
  expect(JSON.parse(account.tcl("LIST KINDS JSON TYPED"))).toEqual([{ "@ID": "TYPED" }]);
  expect(rowsOf(written("LIST KINDS WITH F1 = XLSX"))).toEqual([["KINDS"], ["XLSX"]]);
});
