// Which row is the header, which rows are records, and which column goes where.
const fs = require("node:fs");
const path = require("node:path");
const { sharedAccount } = require("../support/commands");
const { fill, loader, recordsOf } = require("./support");

const account = sharedAccount();
const ITEMS = { NAME: "D^1^^Name^20L^S", QTY: "D^2^^Qty^5R^S" };
const load = loader(account, ITEMS);
const HEADER = "Code,Name,Qty\n";
const ROWS = "P1,Bolt,3\nP2,Nut,4\n";
const EXPECTED = { P1: "Bolt^3", P2: "Nut^4" };

test.each([
  `${HEADER}${ROWS}Total,,7\n\nPrinted from the stock system\n`,
  `${HEADER}${ROWS}Total,,7\nAll figures are provisional,,\nAverage,,3.5\n`,
  `${HEADER}${ROWS},Grand Total:,7\n`,
  `${HEADER}${ROWS},,7\n`,
  `${HEADER}${ROWS}Summe,,"7,00 €"\n`,
  `${HEADER}${ROWS}TOTAL,2 parts,7\n`,
  `${HEADER}${ROWS}Total (2 parts),,7\n`,
  `${HEADER}P1,Bolt,3\nBolts Total,,3\nP2,Nut,4\nNuts Total,,4\nGrand Total,,7\n`,
  `${HEADER}${ROWS}(2 rows)\n`,
  `${HEADER}${ROWS}2 record(s) listed\n`,
  `${HEADER}${ROWS}\nExported by:,Ann\n`,
  `${HEADER}${ROWS}* Prices exclude tax,,\n# end of file\n`,
  `${HEADER}----,----,---\n${ROWS}`,
  `Stock list\n${HEADER}P1,Bolt,3\nPage 1 of 2\nStock list\n${HEADER}P2,Nut,4\n`,
  `${HEADER}${ROWS}Confidential,,\n`,
  `${HEADER}P1,Bolt,3\nCODE,NAME,QTY\nP2,Nut,4\n`,
  `# ${HEADER}${ROWS}`,
  `# made, by, hand\n${HEADER}${ROWS}`,
  `Account:,12345\nPeriod,March\n${HEADER}${ROWS}`,
  `Part,Details,Stock\n${HEADER}${ROWS}`,
  "Name,ID,Qty\nBolt,P1,3\nNut,P2,4\n",
])("%j has two records", (content) => {
  expect(load(content)).toMatchObject({
    said: expect.stringContaining("2 record(s) imported"),
    records: EXPECTED,
  });
});

test.each([
  [`${HEADER}${ROWS}Ask Ann about these\n`, /Row 4: "Ask Ann about these" could be a remark or a record/],
  [`${HEADER}${ROWS}\nEND,,\n`, /Row 5: "END" could be a remark/],
  [`${HEADER}${ROWS}Total,,7\nVAT,,1.4\n`, /Row 5: "VAT" could be a remark/],
  [`${HEADER}${ROWS}\nPrinted,2024-03-05,by Ann\n`, /Row 5: "Printed" could be a remark/],
  [`${HEADER}${ROWS}\n2024-03-05\n`, /Row 5: "2024-03-05" could be a remark/],
  [`${HEADER}${ROWS}Overall,,7\n`, /Row 4: "Overall" could be a remark/],
  [`${HEADER}${ROWS}TRAILER,2\n`, /Row 4: "TRAILER" could be a remark/],
  ["Code,Qty,Name\nP1,1,200,\nP2,4,Nut\n", /Row 2: it has more cells than the header/],
  [`${HEADER}${ROWS}Average,,3.5\n`, /Row 4: "Average" could be a total/],
  [`${HEADER}${ROWS}\nSupplier,Town,Terms\nS1,Hull,30\n`, /Row 5: it looks like the header of another table/],
  ["Code,Qty\nP1,3\nP2,4\nTOTAL,99\n", /Row 4: "TOTAL" could be a total or a record/],
  [`${HEADER}${ROWS}P3,Was`, /Row 4: .* may be cut short/],
  ["C1,Alder,Leeds\nC2,Birch,York\n", /Row 1: "C1" looks like data/],
  ["ALD,Alder,many\nBIR,Birch,few\n", /Row 1: the dictionary knows none of its names/],
  [`${HEADER}P1,"Bolt,3\nP2,5" nut,4\n`, /Row 2: a quote is opened, and is not closed/],
  ["Name,Part no\nBolt,P1\n", /the id could be "Name" or "Part no"/],
  ["Code,Name\n#REF!,Bolt\n", /Row 2, column Code: "#REF!" is a spreadsheet's error/],
  ['<?xml version="1.0"?>\n<Workbook/>\n', /not CSV, but HTML or XML/],
  ["<table>\n<tr><td>Id</td></tr>\n</table>\n", /not CSV, but HTML or XML/],
  ['{"id":"A","name":"B"}\n', /not CSV, but JSON/],
  ["| Code | Name |\n|---|---|\n| P1 | Bolt |\n", /not CSV, but a table drawn in text/],
  [Buffer.from("Code,Name\r\nC1,M\x9fller\r\n", "latin1"), /Line 2: it is neither UTF-8 nor/],
  [Buffer.from("Code,Name\r\nC1,Wa\xb3esa\r\n", "latin1"), /Line 2: it is neither UTF-8 nor/],
])("%j is refused", (content, message) => {
  expect(load(content)).toMatchObject({ said: expect.stringMatching(message), records: {} });
});

test.each([
  [`${HEADER}${ROWS}Ask Ann\nor Bob,today\n`, "FOOTER 2", EXPECTED],
  ["Code,Qty\nP1,3\nTOTAL,3\n", "FOOTER 0", { P1: "^3", TOTAL: "^3" }],
  [`${HEADER}${ROWS}P3,,\nTotal Oil,Can,9\n`, "", { ...EXPECTED, P3: "", "Total Oil": "Can^9" }],
  ["Code,Qty\nAnn,5\nMax,5\n", "", { Ann: "^5", Max: "^5" }],
  [`${HEADER}#1,Bolt,3\n\n#2,,4\n`, "", { "#1": "Bolt^3", "#2": "^4" }],
  [`${HEADER}\nP1,Bolt,3\n\nP2,Nut,4\n\nMISC,Other,\n`, "", { ...EXPECTED, MISC: "Other" }],
  [`${HEADER}${ROWS}MISC,,\n`, "", { ...EXPECTED, MISC: "" }],
  ["Code,Name\nP1,'=1\nP2,1.5E+12\n", "VERBATIM", { P1: "'=1", P2: "1.5E+12" }],
])("%j with %s", (content, options, expected) => expect(load(content, options).records).toEqual(expected));

test("bytes that are not in the encoding that is named are refused", () => {
  expect(load(Buffer.from("Code,Name\n1,caf\xe9\n", "latin1"), "ENCODING UTF8").said).toMatch(
    /Line 2: it is not UTF-8/,
  );
});

test("titles that differ in a symbol are different fields, then and the next time", () => {
  const { name } = load("Id,Discount %,Discount\nO1,10,4.50\n", "", { items: null });
  account.put("input", "Id,Discount,Discount %\nO2,1.25,5\n");
  account.tcl(`IMPORT.CSV input ${name}`);
  expect(account.tcl(`SORT ${name} DISCOUNT DISCOUNT.PCT CSV COL.SUP COUNT.SUP`)).toBe(
    "O1,4.50,10\nO2,1.25,5",
  );
});

test("an item that shows a part of a field does not store it", () => {
  const items = { ...ITEMS, INITIAL: "D^1^T1,1", SINCE: "D^3^D4", YEAR: "D^3^DY" };
  const { records } = load("Code,Name,Initial,Since,Year\nC1,Alder,A,2024-03-05,2024\n", "", { items });
  expect(records).toEqual({ C1: "Alder^^20519" });
});

test("rows that repeat an id add values, unless they contradict it or are the same row twice", () => {
  const items = { ...ITEMS, PART: "D^3^^^5L^M^L", PRICE: "D^4^MD2^^5R^M^L" };
  const start = "Code,Name,Part,Price\nO1,Alder,P1,1.50\n";
  expect(load(`${start}O1,Alder,P2,\nO1,,P3,2\nO2,Birch,P1,3\n`, "", { items }).records).toEqual({
    O1: "Alder^^P1]P2]P3^150]]200",
    O2: "Birch^^P1^300",
  });
  for (const row of ["O1,Birch,P2,1", "O1,Alder,P1,1.50"])
    expect(load(`${start}${row}\n`, "", { items }).said).toMatch(/Row 3: the id "O1" is repeated/);
});

test("a trial shows what would be stored, and changes nothing", () => {
  const items = { NAME: "D^1", SINCE: "D^2^D4", SIZE: "I^LEN(NAME)" };
  const { name, said, records } = load("Name,Id,Since,Size,Bin\nAlder,C1,2024-03-05,5,007\n", "TRIAL", {
    items,
  });
  expect(said.split("\n")).toEqual([
    ...["Column  Field  Item       Conversion", "Id      id     ID (new)", "Name    1      NAME"],
    ...["Since   2      SINCE      D4", "Bin     3      BIN (new)", "Size    none", ""],
    ...[
      "C1",
      "001: Alder",
      "002: 20519",
      "003: 007",
      "",
      "Not stored, since the dictionary works them out: Size",
    ],
    `1 record(s) would be imported into ${name}. Nothing was changed`,
  ]);
  expect([records, recordsOf(account.session, `DICT ${name}`).BIN]).toEqual([{}, undefined]);
  expect(load(`${HEADER}${ROWS}P1,Again,1\n`, "TRIAL", { items: null })).toMatchObject({
    said: expect.stringMatching(/Row 4: the id "P1" is repeated/),
    records: undefined,
  });
});

describe("CSV going out", () => {
  const items = { NAME: "D^1^^Name^20L^S", TAGS: "D^2^^Tags^9L^M" };
  const data = {
    "-C9": "+44 20 7946^café]M\uf8fcller\\Nov\uf8fd",
    "007": "'=quoted^=\"1\"]'",
    B: "two\r\nlines\rthree^東京]]x",
  };
  const bytesOf = (name) => fs.readFileSync(path.join(account.directory, name));
  beforeAll(() => {
    fill(account.session, "OUT", data);
    fill(account.session, "DICT OUT", items);
  });

  test.each([
    ["", ""],
    ['2 ";"', ""],
    ['ENCODING "UTF8.B"', ""],
    ["VERBATIM", "VERBATIM"],
  ])("with %j it is UTF-8, and reads back", (out, back) => {
    account.tcl(`SORT OUT NAME TAGS CSV ${out} TO out.csv NO.QUERY`);
    expect(new TextDecoder("utf8", { fatal: true }).decode(bytesOf("out.csv"))).toContain("café\uf8fdMüller");
    expect(load(bytesOf("out.csv"), back, { items }).records).toEqual(data);
  });

  test("VERBATIM leaves out the apostrophe", () => {
    const sentence = 'LIST OUT "-C9" NAME CSV COL.SUP COUNT.SUP';
    expect([account.tcl(sentence), account.tcl(`${sentence} VERBATIM`)]).toEqual([
      "'-C9,'+44 20 7946",
      "-C9,+44 20 7946",
    ]);
  });

  test("an encoding that lacks a character is refused", () => {
    expect(account.tcl("LIST OUT B TAGS CSV TO lost.csv ENCODING CP1252")).toMatch(
      /Line 2: CP1252 cannot hold "東"/,
    );
    expect(fs.existsSync(path.join(account.directory, "lost.csv"))).toBe(false);
  });
});
