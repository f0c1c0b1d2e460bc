const { CalendarDate, dayNumber } = require("../../src/values/conversions/calendar");
const { formatByColumns } = require("../../src/values/format");
const { displayWidth } = require("../../src/values/characters/display-width");
const { swapMarks, TM } = require("../../src/values/marks");
const { fmt, iconv, oconv, testRows } = require("./support");

describe("where OpenQM 2.6-6 is wrong", () => {
  testRows(oconv, [
    [255, "MCD", "FF"],
    ["4096", "MCDX", "1000"],
    [9995, "MD23", "10.00"],
    ["9.995", "MD20", "10.00"],
    [586.5, "MD1", "58.7"],
    [425770, "MD32T", "4257.700"],
    [-4, "MD23", "0.00"],
    ["12.00", "MD2P", "12.00"],
    [12345, "MR2(#8)", "  123.45"],
    [12345, "MR226'0'", "123.45"],
    [5, "MR226'0'", "000.05"],
    [12345, "D0", "18 OCT"],
    [12345, "D0/", "10/18"],
    [12345, "D40YMD", "20011018"],
    [14617, "DWI", "02"],
    [14617, "D/DMY[Z,Z,Z]", "7/1/2008"],
    ["\xfe", "MO0C", "376"],
    [-3661, "MTS", "-01:01:01"],
    [-60, "MTH", "11:59pm"],
    ["noon", "MT", "noon", 1],
    ["x", "MX", "x", 1],
    ["abc", "IF", "abc", 1],
    [99999999999, "D", "99999999999", 1],
  ]);
  testRows(iconv, [
    [255, "MCX", "FF"],
    ["$12.50", "MD2", "1250"],
    ["-0.001", "MD2", "0"],
    ["..73.54", "MR227.", "7354"],
    ["007190", "MR%6", "7190"],
    ["12:30am", "MT", "1800"],
    ["10:30 PM", "MT", "81000"],
    ["11:07:44pm", "MT", "83264"],
    ["x", "IS", "", 1],
  ]);
  testRows(fmt, [
    [9.995, "R2", "10.00"],
    ["70902.745", "R2", "70902.75"],
    ["abc ", "3T", "abc"],
  ]);
});

describe("numbers too long for a double", () => {
  testRows(oconv, [
    ["12345678901234567890125", "MD23,", "12,345,678,901,234,567,890.13"],
    [1e21, "MD2", "10000000000000000000.00"],
    [1e-7, "MD90", "0.000000100"],
    [2 ** 40, "MX", "10000000000"],
    [-(2 ** 40), "MX", "FFFFFF0000000000"],
  ]);
  testRows(iconv, [
    ["123,456,789,012,345,678.905", "MD2", "12345678901234567891"],
    ["10000000000", "MX", `${2 ** 40}`],
    ["FFFFFF0000000000", "MX", `${-(2 ** 40)}`],
    ["7FFFFFFFFFFFFFFF", "MX", "", 1],
  ]);
});

describe("milliseconds", () => {
  testRows(oconv, [
    [49530025, "MTMS", "13:45:30.025"],
    [49530025, "MTMHS", "01:45:30.025pm"],
    [49530025, "MTM", "13:45"],
  ]);
  testRows(iconv, [["1:45:30.5pm", "MTM", "49530500"]]);
});

describe("Unicode", () => {
  const name = swapMarks("müller-lé");
  testRows(oconv, [
    [name, "MCT", swapMarks("Müller-Lé")],
    [`${name}1`, "MCA", swapMarks("müllerlé")],
    ["é€", "XUTF8\xfdMX0C", "C3A9E282AC"],
    ["A€", "BSH\xfdMX0C", "004120AC"],
    ["€", "B64", "4oKs"],
    ["a", "XNO.SUCH", "a", 2],
  ]);
  testRows(iconv, [
    ["C3A9E282AC", "MX0C\xfdXUTF8", "é€"],
    ["4100AC20", "MX0C\xfdBS", "A€"],
    ["abc", "BS", "", 1],
    ["€", "XUTF8", "", 1],
  ]);

  test.each([
    ["日本", "6.R", "..日本"],
    ["日本語", "3.L", `日.${TM}本.${TM}語.`],
    ["日本", "1L", `日${TM}本`],
    ["日本語", "L#5", "日本 "],
    ["日本語", "R#5", " 本語"],
  ])("%s in the columns of %s", (text, mask, expected) => {
    expect(formatByColumns((value) => fmt(value, mask)[0], text, displayWidth)).toBe(expected);
  });
});

describe("limits", () => {
  testRows(fmt, [
    ["a", "99999999999L", "a", 2],
    ["a", "L#999999#999999", "a", 2],
  ]);
});

test("the calendar agrees with JavaScript's from the year 1 to 9999", () => {
  const wrong = [];
  for (let day = -718430; day <= 2933628; day += 37) {
    const known = new Date((day - 732) * 86400000);
    const { year, month, day: dayOfMonth, weekday } = new CalendarDate(day);
    const same =
      year === known.getUTCFullYear() &&
      month === known.getUTCMonth() + 1 &&
      dayOfMonth === known.getUTCDate() &&
      weekday % 7 === known.getUTCDay();
    if (!same || dayNumber(year, month, dayOfMonth) !== day) wrong.push(day);
  }
  expect(wrong).toEqual([]);
});
