const fs = require("node:fs");
const path = require("node:path");
const { sharedAccount } = require("../support/commands");
const { seeded } = require("../support/random");
const { fill, loader, recordsOf, withFile } = require("./support");

const account = sharedAccount();
const records = (name) => recordsOf(account.session, name);
const ITEMS = { NAME: "D^1^^Name^20L^S", SINCE: "D^2^D4/^Joined^10R^S", LIMIT: "D^3^MD2,^Limit^10R^S" };

const load = loader(account, ITEMS);

describe("CSV as spreadsheets save it", () => {
  const CLEAN =
    'Code,Name,Since,Limit\n007,Müller,2024-03-15,1250.50\nC2,"Oak, ""Elm""\nand Café",2023-11-02,-5\n';
  const EUROPEAN =
    'Code;Name;Since;Limit\n007;Müller;15.03.2024;1.250,50 €\nC2;"Oak, ""Elm""\nand Café";02.11.2023;-5\n';
  const EXPECTED = { "007": "M\uf8fcller^20529^125050", C2: 'Oak, "Elm"\nand Café^20395^-500' };
  const windows = CLEAN.replaceAll("\n", "\r\n");
  const tabbed = CLEAN.replace(/,(?! )/g, "\t");

  test.each([
    ["clean", CLEAN],
    ["with a byte order mark and CR LF", `\ufeff${windows}`],
    ["with CR alone", CLEAN.replaceAll("\n", "\r")],
    ["as UTF-16 with tabs", Buffer.from(`\ufeff${tabbed}`, "utf16le")],
    ["as UTF-16, high byte first and unmarked", Buffer.from(CLEAN, "utf16le").swap16()],
    ["as Windows-1252", Buffer.from(windows, "latin1")],
    ["with semicolons and decimal commas", EUROPEAN],
    ["with a sep= line", `sep=;\n${EUROPEAN}`],
    ["with a title and empty rows", `Customers,,,\n,,,\n${CLEAN.replace("\nC2", "\n\n,,,\nC2")}\n\n`],
    ["with spaces after its commas", CLEAN.replace(/,(?! )/g, ", ")],
    ["with a total under it", `${CLEAN}Total,,,1245.50\n`],
    ["with an exponent", CLEAN.replace("1250.50", "1.2505E+03")],
    ["in a Markdown fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ["with zeros kept by a formula", CLEAN.replace("007", '="007"')],
    ["with headings for names", CLEAN.replace("Since", "JOINED")],
    [
      "with American dates and amounts",
      CLEAN.replace("2024-03-15,1250.50", '3/15/2024,"$1,250.50"').replace(
        "2023-11-02,-5",
        "11/2/23 0:00,(5.00)",
      ),
    ],
    [
      "with months by name",
      CLEAN.replace("2024-03-15", '"March 15th, 2024"').replace("2023-11-02", "2-Nov-23"),
    ],
  ])("%s", (_, content) => expect(load(content).records).toEqual(EXPECTED));

  test("a lone ü in Windows-1252 is a letter", () => {
    expect(load(Buffer.from("Code,Name\n1,Müller\n2,über\n", "latin1")).records).toEqual({
      1: "M\uf8fcller",
      2: "\uf8fcber",
    });
  });
});

test("a header becomes the dictionary of a new file", () => {
  const { name, records: stored } = load("Part no,Unit price (£),Bin\nP1,0.50,007\n", "", { items: null });
  expect(stored).toEqual({ P1: "0.50^007" });
  expect(records(`DICT ${name}`)).toMatchObject({
    "PART.NO": "D^0^^Part no^7L^S",
    "UNIT.PRICE": "D^1^^Unit price (£)^14R^S",
  });
});

test.each([
  [
    "Code,Since\n1,2024-01-05\n2,03/04/2024\n",
    /Row 3, column Since: "03\/04\/2024" could have its day or its month first/,
  ],
  ["Code,Since\n1,13/04/2024\n2,04/13/2024\n", /Row 3.*not a date in the order DMY/],
  ["Code,Since\n1,2023-02-30\n", /Row 2.*is not a date/],
  ["Code,Since\n1,45292\n", /Row 2.*is not a date/],
  ["Code;Limit\n1;1.234\n", /Row 2.*could have thousands or decimals/],
  ["Code,Limit\n1,12 apples\n", /Row 2.*is not a number/],
  ["Code,Name\n1,a\n\n1,b\n", /Row 4: the id "1" is repeated from row 2/],
  ["Code,Name\n1,a\n,b\n", /Row 3: it has no id/],
  ["Code,Name\n1.23E+15,a\n", /Row 2.*a spreadsheet has rounded/],
  ["Code,Name\n1,a\n2,Oak, Elm\n3,c\n", /Row 3: it has 3 cells, and the header names 2/],
  ['Code,Name\n1,a\n2,"Oak\n3,c\n', /Row 3: a quote is opened and never closed/],
  ["Code,Name,NAME\n1,a,b\n", /"Name" and "NAME" name the same field/],
  ["1,Alder\n2,Birch\n", /Row 1: "1" looks like data/],
  ["Code,Name\n1,a\uf8feb\n", /Row 2.*field mark/],
  [Buffer.from("Code,Name\n1,Nový\n", "latin1"), /Row 2.*ENCODING CP1252/],
  [
    Buffer.concat([Buffer.from("Code,Name\n1,é\n"), Buffer.from("2,é\n", "latin1")]),
    /Line 3: it is not UTF-8/,
  ],
  [Buffer.from("Code,Name\n1,\xcc\xee\xf1\xea\xe2\xe0\n", "latin1"), /Line 2: it is neither UTF-8 nor/],
  ["PK\x03\x04", /is a workbook/],
  ["", /has no rows/],
])("%j is refused, and nothing is stored", (content, message) => {
  const { name, said, records: stored } = load(content);
  expect(said).toMatch(message);
  expect([stored, Object.keys(records(`DICT ${name}`)).length]).toEqual([{}, 4]);
});

test.each([
  ["Code,Since\n1,03/04/2024\n", "DATE.ORDER DMY", { 1: "^20548" }],
  ["Code;Limit\n1;1.234\n", 'DECIMAL ","', { 1: "^^123400" }],
  ["1,Alder,2024-03-15\n", "COL.SUP", { 1: "Alder^20529" }],
  ["Name,Code\nAlder,1\n", "ID Code", { 1: "Alder" }],
  ["a:b\nCode:Name\n1:x,y\n", 'HEADER 2 DELIMITER ":"', { 1: "x,y" }],
  [Buffer.from("Code,Name\n1,\xa3\n", "latin1"), "ENCODING CP1250", { 1: "Ł" }],
])("%j with %s", (content, options, expected) => expect(load(content, options).records).toEqual(expected));

test("records are replaced only when asked, and keep their other fields", () => {
  fill(account.session, "KEPT", { 1: "old^20000^5^undocumented" });
  fill(account.session, "DICT KEPT", ITEMS);
  account.put("input", "Code,Name,Bin\n2,two,B\n1,new,A\n");
  expect(account.tcl("IMPORT.CSV input KEPT")).toMatch(/Row 3: KEPT already has a record "1"/);
  expect(Object.keys(records("KEPT"))).toEqual(["1"]);
  account.tcl("IMPORT.CSV input KEPT OVERWRITING");
  expect(records("KEPT")).toEqual({ 1: "new^20000^5^undocumented^A", 2: "two^^^^B" });
});

test("a failed import makes no file", () => {
  const { name } = load(`Code,Name\n1,a\n${"x".repeat(300)},b\n`, "", { items: null });
  expect(account.session.files.vocEntry(name)).toBeUndefined();
});

test("a directory that the VOC does not name is not taken for the new file", () => {
  fs.mkdirSync(path.join(account.directory, "PAPERS"));
  account.put("input", "Code,Name\n1,a\n");
  expect(account.tcl("IMPORT.CSV input PAPERS")).toMatch(/PAPERS already exists/);
});

test("what a CSV report wrote is read back", () => {
  const items = { ...ITEMS, TAGS: "D^4^^Tags^9L^M", DUE: "D^5^D4^Due^11R^M", SIZE: "I^LEN(NAME)^^Size^4R^S" };
  const data = {
    1: '=SUM(A1), "x"^20529^-125050^red]blue\\green^20000]20001',
    2: " M\uf8fcller^20395^5^-dash",
  };
  fill(account.session, "REPORTED", data);
  fill(account.session, "DICT REPORTED", items);
  account.tcl('SORT REPORTED NAME SINCE LIMIT TAGS DUE SIZE CSV TO "report.csv"');
  const { said, records: stored } = load(fs.readFileSync(path.join(account.directory, "report.csv")), "", {
    items,
  });
  expect(stored).toEqual(data);
  expect(said).toMatch(/works them out: Size/);
});

describe("JSON Lines", () => {
  const loadLines = (content, items = null) => load(content, "", { verb: "IMPORT.JSONL", items });
  const exported = (command) => {
    account.tcl(`EXPORT.JSONL ${command} OVERWRITING`);
    return fs.readFileSync(path.join(account.directory, "out"), "utf8");
  };

  test("values and subvalues are arrays", () => {
    fill(account.session, "SHAPES", { A: "M\uf8fcller^a]b^x\\y", B: "" });
    expect(exported("SHAPES out")).toBe(
      '{"id":"A","fields":["Müller",["a","b"],[["x","y"]]]}\n{"id":"B","fields":[]}\n',
    );
  });

  test("any record comes back exactly", () => {
    const random = seeded(3);
    const characters = [...'a "\n\r\0\x1a\xe9\xfb\xfc\xfd\xfe\xff\uf8fc\uf8ff\ufeff\u2028€😀', "\ud800"];
    const text = () => Array.from({ length: random.below(12) }, () => random.pick(characters)).join("");
    fill(
      account.session,
      "ANY",
      Object.fromEntries(Array.from({ length: 300 }, (_, at) => [` \uf8fc${at}`, text()])),
    );
    expect(loadLines(exported("ANY out")).records).toEqual(records("ANY"));
  });

  test("so do collections, and the bytes of a directory file", () => {
    const line = '{"id":"A","collection":{"big":12345678901234567890,"list":[true,null,"ü"]}}\n';
    const { name } = loadLines(line);
    expect([withFile(account.session, name, (file) => file.collection), exported(`${name} out`)]).toEqual([
      true,
      line,
    ]);
    account.put("BP/PICTURE", Buffer.from([0, 13, 10, 254]));
    exported("BP out BINARY");
    account.tcl("IMPORT.JSONL out $HOLD");
    expect([...fs.readFileSync(path.join(account.directory, "$HOLD/PICTURE"))]).toEqual([0, 13, 10, 254]);
  });

  test("other objects are matched to the dictionary, from lines or one array", () => {
    const lines = [
      '{"name":"Alder","id":12345678901234567890,"limit":1.234,"tags":["a","b"]}',
      '{"id":"B","since":"2024-03-15","name":null}',
    ];
    const expected = { "12345678901234567890": "Alder^^123^a]b", B: "^20529" };
    expect(loadLines(lines.join("\r\n"), ITEMS).records).toEqual(expected);
    expect(loadLines(`[\n${lines.join(",\n")}\n]`, ITEMS).records).toEqual(expected);
  });

  test.each([
    ['{"id":"A","fields":[]}\n{"id":"B","fields":["cut', /Line 2: it is not valid JSON at its end/],
    ['{"id":"A","fields":[]}\n{"id":"A","fields":[]}', /Line 2: the id "A" is repeated/],
    ['{"id":"A","fields":[[[["deep"]]]]}', /Line 1: its arrays are nested/],
    ['{"id":"A","address":{"city":"York"}}', /Line 1, member "address": it has an object inside it/],
  ])("%s is refused", (content, message) => {
    expect(loadLines(content)).toMatchObject({ said: expect.stringMatching(message), records: undefined });
  });
});
