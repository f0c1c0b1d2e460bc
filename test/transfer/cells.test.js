// A cell is stored as its author meant it, or the import stops.
const { sharedAccount } = require("../support/commands");
const { loader, recordsOf, withFile } = require("./support");

const account = sharedAccount();
const load = loader(account);
const loadColumn = (code, cells, options = "") =>
  load(`Id;Cell\n${cells.map((cell, at) => `K${at};"${cell}"\n`).join("")}`, options, {
    items: { CELL: `D^1^${code}^^20L^S` },
  });

const MARCH_5 = 20519;
const HALF_PAST_2 = Date.UTC(2024, 2, 5, 14, 30) / 1000;

test.each([
  [
    "D4",
    "DATE.ORDER DMY",
    MARCH_5,
    "5/3/24|05.03.2024|5. 3. 2024.|05-03-2024|05032024|050324|Tue 05/03/2024",
  ],
  [
    "D4",
    "DATE.ORDER MDY",
    MARCH_5,
    "3/5/2024|3/5/24 0:00|3/5/2024 12:00:00 AM|3/5/2024, 12:00\u202fa.m.|\u200e3/\u200e5/\u200e2024",
  ],
  ["D4", "DATE.ORDER YMD", MARCH_5, "24-03-05|24-Mar-05|240305"],
  [
    "D4",
    "",
    MARCH_5,
    "2024-03-05|2024/3/5|2024. 03. 05.|20240305|2024年3月5日|２０２４／３／５|'2024-03-05|2024-Mar-05",
  ],
  [
    "D4",
    "",
    MARCH_5,
    "2024-03-05T00:00:00.000Z|2024-03-05 00:00:00+01|2024-03-05 00:00:00 UTC|20240305T000000",
  ],
  [
    "D4",
    "",
    MARCH_5,
    "5-Mar-24|05MAR2024|05MAR2024:00:00:00|Tuesday, March 5, 2024|the 5th of March 2024|Mar. 5 '24",
  ],
  [
    "D4",
    "",
    MARCH_5,
    "Dienstag, 5. März 2024|05. Mrz 24|mardi 5 mars 2024|5 de marzo de 2024|5 maart 2024|5 марта 2024 г.",
  ],
  ["DMAY", "", MARCH_5, "2024-03-05"],
  ["D4/E", "", MARCH_5, "05/03/2024"],
  [
    "E",
    "DATE.ORDER DMY",
    HALF_PAST_2,
    "05/03/2024 14:30|5.3.24 2:30 pm|5 Mar 2024 at 2.30pm|20240305143000|20240305T143000Z",
  ],
  [
    "E",
    "",
    HALF_PAST_2,
    "2024-03-05T15:30:00+01:00|2024-03-05 09:30:00.25-05|Tue Mar 05 2024 15:30:00 GMT+0100 (CET)",
  ],
  ["E", "", HALF_PAST_2, "Tue, 05 Mar 2024 14:30:00 +0000"],
  ["EA", "", HALF_PAST_2, "Tue 05 Mar 14:30:00 2024"],
  [
    "MT",
    "",
    34200,
    "9:30|09:30:00|0930|930|093000|9h30|9 h 30|9.30am|9:30 a.m.|9.30 Uhr|0930 hrs|09.30.00|1899-12-30 09:30:00",
  ],
  ["MT", "", 75600, "9pm|9 PM|21h|21:00 PM|2100"],
  ["MT", "", 0, "12:00 AM|midnight|0000"],
  ["MT", "", 91800, "25:30"],
  ["MT", "", -5400, "-01:30"],
  ["MT.", "", 34200, "09.30"],
  ["MTMS", "", 34215250, "9:30:15.25"],
  ["MD2", "", 123450, "1234.5|$1,234.50|1 234.50|1'234.50|+1234.50|1.2345E3|１２３４．５"],
  ["MD2", "", 123450, "1.234,50 EUR|EUR 1234,5|1\u00a0234,50|1234,500"],
  ["MD2", "", 12345600, "₹1,23,456.00"],
  ["MD2", "", 1200, "12,-|12,--|€ 12,–|12,- €|12,="],
  ["MD2", "", 1200, "Fr. 12.-|Fr.12.00"],
  ["MD2", "", -1250, "-12.5|12.50-|(12.50)|$(12.50)|($12.50)|-$12.50|$-12.50|−12.50|<12.50>|12.50 CR"],
  ["MD2", "", 0, "-| €-   |- €|–|-0.00"],
  ["MD2", "", 50, ".5|$.50"],
  ["MD2D", "", -100, "1.00db"],
  ["MR2,$12*", "", 123450, "***$1,234.50"],
  ["ML(###-###-####)", "", 5550100199, "555-010-0199|5550100199|(555) 010 0199|555.010.0199"],
  ["MR(%5)", "", 123, "00123|123"],
  ["B", "", 1, "TRUE|yes|Y|1|-1|WAHR|x"],
  ["B", "", 0, "False|no|n|0|FAUX"],
  ["T1,3", "", "Alder", "Alder"],
])("%s %s gives %s for %s", (code, options, stored, all) => {
  const cells = all.split("|");
  const { said, records } = loadColumn(code, cells, options);
  expect(said).toMatch(/imported into/);
  expect(cells.map((cell, at) => [cell, records[`K${at}`]])).toEqual(
    cells.map((cell) => [cell, `${stored}`]),
  );
});

test.each([
  ["D4", "2024-03-05 14:30|2024-03-05 12:00 PM|2024-03-05T00:00:01", /has a time of day/],
  [
    "D4",
    "Mar-24|March 2024|5-Mar|2024|2024-03|5/3|31 Feb 2024|0000-00-00|5 Ma 2024|5 jui 2024|45356|050324|5/3/202",
    /is not a date/,
  ],
  ["D4", "05032024|05/03/2024 0:00", /could have its day or its month first/],
  ["D4", "Monday 5 March 2024", /is a Tuesday/],
  ["E", "05/03/2024 14:30", /could have its day or its month first/],
  ["E", "2024-03-05 14:30 EST|2024-03-05 25:00|1709649000", /is not a date/],
  ["MT", "9.5|9.30|9|0,395833|34200|2560", /not surely a time/],
  ["MT", "9:75|9:30-10:30|13:00 AM|9:30 EST|2024-03-05 09:30|9:3", /is not a time/],
  ["MD2", "50¢|50p|¢50|50 cents", /is in cents or pence/],
  ["MD2", "10%", /is a percentage/],
  [
    "MD2",
    "12 34|1 1/2|5'10|1-2|(-5)|--5|5k|5 K€|$5 MM|$5M|12²|$1€2|1.2.3|1,23,4|-,50|5 ABC|N/A|#DIV/0!|(5|12.50 DR",
    /is not a number/,
  ],
  ["MD2", "1.23457E+11|1E+15", /a spreadsheet has rounded/],
  ["", "5.01235E+12", /a spreadsheet has rounded/],
  ["ML(###-###-####)", "555-0101|555-010-0199 x12", /does not suit/],
  ["B", "2|maybe", /is not true or false/],
])("%s refuses %s", (code, all, cause) => {
  for (const cell of all.split("|")) {
    const { said, records } = loadColumn(code, [cell]);
    expect([said, records]).toEqual([expect.stringContaining(`Row 2, column Cell: "${cell}"`), {}]);
    expect(said).toMatch(cause);
  }
});

test("a column of percentages takes their sign", () => {
  const { name } = loadColumn("", []);
  withFile(account.session, `DICT ${name}`, (file) => file.write("CELL", 'D\xfe1\xfeMD1[,,,"%"]'));
  account.put("input", "Id,Cell\nA,12.5%\nB,3\n");
  account.tcl(`IMPORT.CSV input ${name}`);
  expect(recordsOf(account.session, name)).toEqual({ A: "125", B: "30" });
});

test("a column has one currency", () => {
  expect(loadColumn("MD2", ["$5", "6", "€7"]).said).toMatch(/Row 4, column Cell: "€7" is not in \$/);
});

test("rounding is told of", () => {
  expect(loadColumn("MD2", ["1.5", "0.125"]).said).toMatch(
    /rounded to 2 places, starting with "0.125" in row 3/,
  );
});

test("one date shows the order of the others, with a time or without", () => {
  const { records } = load("Id,Day,Seen\nA,05/03/2024,25/03/2024 14:30\n", "", {
    items: { DAY: "D^1^D4", SEEN: "D^2^E" },
  });
  expect(records).toEqual({ A: `${MARCH_5}^${HALF_PAST_2 + 20 * 86400}` });
});
