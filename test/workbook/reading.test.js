const fs = require("node:fs");
const path = require("node:path");
const { strToU8, zipSync } = require("fflate");
const { sharedAccount } = require("../support/commands");
const { seeded } = require("../support/random");
const { FIXTURES, loader, spoil } = require("../transfer/support");
const { workbook } = require("./support");

const account = sharedAccount();
const ITEMS = {
  NAME: "D^1",
  DAY: "D^2^D4",
  PRICE: "D^3^MD2",
  START: "D^4^MTS",
  SEEN: "D^5^EU",
  PAID: "D^6^B",
};
const load = loader(account, ITEMS, "IMPORT.XLSX");
const withCell = (title, cell, options) =>
  workbook(
    [
      ["Id", title],
      ["A", cell],
    ],
    options,
  );
const SIMPLE = [
  ["Id", "Name"],
  ["A", "Alder"],
];

test.each([
  ["Day", [45356, 14], "20519"],
  ["Day", [45356, "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy"], "20519"],
  ["Day", [45356, 31], "20519"],
  ["Day", [45355.99999999999, 22], "20519"],
  ["Day", [43894, 14], "20519", { head: '<workbookPr date1904="1"/>' }],
  ["Day", [59, 14], "-24777"],
  ["Day", [61, 14], "-24776"],
  ["Day", [60, 14], "-24777", { head: '<fileVersion appName="Calc"/>' }],
  ["Day", '<c t="d"><v>2024-03-05T00:00:00Z</v></c>', "20519"],
  ["Day", "5 March 2024", "20519"],
  ["Price", 1.234, "123"],
  ["Price", 1.0049999999999999, "101"],
  ["Price", [-12.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)'], "-1250"],
  ["Price", "<c><f>1+2</f><v>3</v></c>", "300"],
  ["Start", [0.39583333333333331, 20], "34200"],
  ["Start", [0.395833, 20], "34200"],
  ["Start", [1.0625, "[h]:mm"], "91800"],
  ["Seen", [45356.604166666664, 22], "1709649000"],
  ["Paid", '<c t="b"><v>1</v></c>', "1"],
  ["Name", [7, "000"], "007"],
  ["Name", [5550101, "[&lt;=9999999]###\\-####;\\(###\\)\\ ###\\-####"], "555-0101"],
  ["Name", [1234.5, "#,##0.00"], "1234.50"],
  ["Name", [1234, '#,##0 "days"'], "1234"],
  ["Name", [0.125, 10], "12.5%"],
  ["Name", [45356, 14], "2024-03-05"],
  ["Name", 0.1 + 0.2, "0.3"],
  ["Name", 1e-7, "0.0000001"],
  ["Name", 501234567890123, "501234567890123"],
  ["Name", "'=kept", "'=kept"],
  ["Name", "a &amp; &#x1F600;_x000D__x005F_x0041_ Müller", "a & 😀\r_x0041_ M\uf8fcller"],
  ["Name", '<c t="str"><f>""</f><v></v></c>', ""],
  [
    "Name",
    '<c t="s"><v>1</v></c>',
    "東 京",
    { strings: ["<t/>", "<r><t>東 </t></r><r><t>京</t></r><rPh><t>トウ</t></rPh>"] },
  ],
])("%s %j is stored as %j", (title, cell, stored, options = {}) => {
  const { said, records } = load(withCell(title, cell, options));
  expect(said).toMatch(/1 record\(s\) imported/);
  expect(records.A.split("^").at(-1)).toBe(stored);
});

const OLE = Buffer.from("d0cf11e0a1b11ae1", "hex");
function withStatedSize(bytes, size) {
  bytes.writeUInt32LE(size, bytes.lastIndexOf("xl/worksheets/0.xml") - 46 + 24);
  return bytes;
}

test.each([
  [/Row 2: cell B2 has the error #DIV\/0!/, withCell("Name", '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>')],
  [/cell B2 has the error #N\/A/, withCell("Name", '<c t="str"><f>NA()</f><v>#N/A</v></c>')],
  [/cell B2 has a formula whose value was not saved/, withCell("Price", "<c><f>1+2</f><v/></c>")],
  [
    /value was not saved/,
    withCell("Price", "<c><f>1+2</f><v>0</v></c>", { tail: '<calcPr fullCalcOnLoad="1"/>' }),
  ],
  [/60 is no day/, withCell("Day", [60, 14])],
  [/has a time of day/, withCell("Day", [45356.5, 14])],
  [/"45356" is not a date/, withCell("Day", 45356)],
  [/"2024-03-05" is not a number/, withCell("Price", [45356, 14])],
  [/more than 15 digits/, withCell("Name", 1234567890123450)],
  [/is an old \.xls/, OLE],
  [/is encrypted/, Buffer.concat([OLE, Buffer.from("EncryptedPackage", "utf16le")])],
  [/is not a workbook\. IMPORT\.CSV/, "Id,Name\n"],
  [/is HTML or XML/, "<html></html>"],
  [/a ZIP archive, but not a workbook/, Buffer.from(zipSync({ "a.txt": strToU8("a") }))],
  [/it is cut short/, workbook(SIMPLE).subarray(0, 500)],
  [/unpacks to more than 1024 MB/, withStatedSize(workbook(SIMPLE), 2 ** 31)],
  [/unpacks to more than it says/, withStatedSize(workbook(SIMPLE), 20)],
  [/has no rows/, workbook([])],
])("%s, and nothing changes", (message, content) => {
  expect(load(content)).toMatchObject({ said: expect.stringMatching(message), records: {} });
});

test("a merged title, empty rows and a total are passed over, and a cell merged down is in each row", () => {
  const rows = [
    ["Price list"],
    [],
    ["Id", "Name", "Price"],
    ["A", "Rope", 1],
    ["B", "<c/>", 2],
    [],
    ["Total", "<c/>", 3],
  ];
  const after = '<mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="B4:B5"/></mergeCells>';
  expect(load(workbook(rows, { after })).records).toEqual({ A: "Rope^^100", B: "Rope^^200" });
});

test("a workbook that LibreOffice saved, with dates from 1904, is read", () => {
  expect(load(fs.readFileSync(path.join(FIXTURES, "prices.xlsx"))).records).toEqual({
    "007": "Rope^20519^1250^34200^^1",
    P2: "Rope^20520^2500^^^0",
  });
});

test("a sheet is chosen by name or number, or is the first that shows a table", () => {
  const sheet = (id) => [
    ["Id", "Bin"],
    [id, 1],
  ];
  const content = workbook({
    Hidden: sheet("H"),
    Empty: [],
    Cover: [["Prices"], ["For the trade"]],
    Spring: sheet("S"),
    "R &amp; D": sheet("R"),
  });
  const ids = (options) => Object.keys(load(content, options).records);
  expect([ids(""), ids('SHEET "r & d"'), ids("SHEET 1")]).toEqual([["S"], ["R"], ["H"]]);
  expect(load(content).said).toMatch(/Only the sheet "Spring" was read/);
  expect(load(content, "SHEET Winter").said).toMatch(/no sheet "Winter". It has "Hidden", "Empty"/);
});

test("letters are whole wherever the pieces of a long sheet end", () => {
  const random = seeded(1);
  const names = Array.from({ length: 3000 }, () => `東京😀${random.below(1e9)}`);
  const rows = names.map((_, at) => [at + 1, `<c t="s"><v>${at}</v></c>`]);
  const { records } = load(
    workbook([["Id", "Name"], ...rows], { strings: names.map((name) => `<t>${name}</t>`) }),
  );
  expect(Object.values(records)).toEqual(names);
});

test("a damaged workbook is read rightly or refused", () => {
  const random = seeded(2);
  const original = withCell("Day", [45356, 14]);
  for (let count = 0; count < 60; count++) {
    const { said, records } = load(spoil(random, original, (length) => length - 1 - random.below(400)));
    if (/imported into/.test(said)) expect(records).toEqual({ A: "^20519" });
    else expect([said, records]).toEqual([expect.stringMatching(/^The (workbook|file)/), {}]);
  }
});
