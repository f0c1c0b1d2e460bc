import { episodeSuite, marked, quoted, several, showWithStatus } from "./program.mjs";

const TEXTS = [
  "",
  "a",
  "Hello world",
  "o'neil mc-DONALD 3rd",
  "A*B*C*D",
  "*x*",
  "12",
  "007",
  "-5",
  "1.50",
  " 12 ",
  "ab12cd",
  "+3",
];

/** OCONV and ICONV with random codes. */
export function conversions({ between, maybe, oneOf, pick }, count) {
  const dateCode = () => {
    const element = () => pick(["D", "M", "MA", "Y", "W", "WA", "J", "Q", "DO"]);
    const qualifier = () => pick(["", "", "2", "Z", "A", "A3", "4", "Z2", '"-"', '2", "']);
    const elements = oneOf(
      () => "",
      () => pick(["DMY", "MDY", "YMD", "YM", "MY", "DM"]),
      () => [...new Set(several(between(1, 4), element))].join(""),
    );
    const qualifiers = maybe(`[${several(between(1, 3), qualifier)}]`, 0.25);
    // QM leaves a separator where a year has no digits.
    return `D${pick(["", "", "2", "4", "1", "3"])}${pick(["", "/", "-", ".", " "])}${maybe("E", 0.15)}${elements}${maybe("L", 0.15)}${qualifiers}`;
  };
  const day = () =>
    oneOf(
      () => between(-30000, 40000),
      () => between(0, 25000),
      () => quoted(pick(["", "0", "x", "1.5", " 7", "-1", "007"])),
    );
  const dateText = () => {
    const separator = pick(["/", "-", " ", ".", "", ", "]);
    const number = () => pick([between(1, 12), between(1, 12), between(0, 32), `0${between(1, 9)}`]);
    const month = () => pick([number(), number(), "JAN", "feb", "March", "Sept", "DECEMBER", "ju"]);
    const year = () => pick([between(10, 99), between(1890, 2100), "00", "05", "5", "123"]);
    const parts = oneOf(
      () => [month(), number(), year()],
      () => [number(), month(), year()],
      () => [year(), month(), number()],
      () => [month(), number()],
    );
    return quoted(maybe(" ", 0.05) + parts.join(separator) + maybe(pick([" ", "x", "."]), 0.05));
  };
  const decimalCode = (kind = pick("DDLR")) =>
    `M${kind}${pick(["", "0", "2", "2", "2", "3", "20", "22", "24", "13", "02"])}${maybe(",")}${maybe("$")}${maybe(pick("-+<CD"))}${maybe("Z", 0.2)}${maybe("T", 0.1)}${maybe(pick(["8", "10*", "12_", "#10", "%8", "*12", "3"]), 0.25)}`;
  // QM rounds a half in binary, so no amount ends in 5, and it shows -0.00 for a negative amount too small to show.
  const amount = () =>
    oneOf(
      () => between(-9999, 9999) * 1000 + pick([111, 777, 300]),
      () => pick([0, 7, 99, 100, 123456789]),
      () => quoted(pick(["", "0", "abc", "12.7", "007", " 12", "+12", "12-", "1,234", ".7"])),
    );
  // QM corrupts an amount with a currency sign.
  const amountText = () =>
    quoted(
      pick([
        "",
        "0",
        "12",
        "12.3",
        "12.347",
        "-12.31",
        "1,234.56",
        ".7",
        "7.",
        "+3",
        "12.30-",
        " 12 ",
        "abc",
        "12abc",
        "1 2",
        "-",
        ".",
        "1.2.3",
        "<12.31>",
        "(4)",
        "12CR",
        "12db",
        "--3",
        "1e3",
      ]),
    );
  const timeCode = () => `MT${maybe("H", 0.5)}${maybe("S", 0.5)}${maybe(pick([".", "'h'", "-", " "]))}`;
  // QM shows a negative time in its own way, aborts on text, and misreads am and pm.
  const time = () =>
    oneOf(
      () => between(0, 86399),
      () => pick([0, 43200, 86400, 90000, 360000, 59.9, "''", "'0060'"]),
    );
  const timeText = () =>
    quoted(
      several(between(1, 3), (at) => pick([between(0, at ? 61 : 25), `0${between(0, 9)}`])).join(
        pick([":", ":", ".", " "]),
      ) + maybe(pick([" ", "x", ":"]), 0.1),
    );
  const textCode = () =>
    oneOf(
      () => `MC${pick(["U", "L", "T", "A", "/A", "N", "/N", "AN", "/AN", "P"])}`,
      () => `G${pick(["", "0", "1", "2", "9"])}${pick("* -.")}${between(0, 3)}`,
      () => `T${between(0, 6)}${maybe(`,${between(0, 6)}`, 0.6)}`,
      () => `L${maybe(`${between(0, 6)}${maybe(`,${between(0, 9)}`, 0.5)}`, 0.8)}`,
      () => `R${between(-9, 9)},${between(5, 20)}${maybe(";100,200")}`,
      () => `P(${pick(["2N", "0A", "1A0X", "'a'", "3N"])})${maybe(";(0N)")}`,
      () => `S;${pick(["*", "'y'"])};${pick(["*", "'n'"])}`,
      () => pick(["B", "MX0C", "MB0C", "MO0C"]),
    );
  const call = (name, value, code) => showWithStatus(`${name}(${value}, ${quoted(code)})`);
  const body = () =>
    oneOf(
      ...several(2, () => () => call("OCONV", day(), dateCode())),
      ...several(
        2,
        () => () =>
          call(
            "ICONV",
            dateText(),
            pick(["D", "D", "D2/", "DE", "D4-YMD", "DDMY", "DMDY", "D/E", "DMY", "DYM"]),
          ),
      ),
      ...several(2, () => () => call("OCONV", amount(), decimalCode())),
      () =>
        call(
          "ICONV",
          amountText(),
          pick(["MD0", "MD2", "MD2,", "MR2", "ML1", "MD24", "MD20", "MD2-", "MD2<", "MD2C", "MD"]),
        ),
      () => call("OCONV", time(), timeCode()),
      () => call("ICONV", timeText(), pick(["MT", "MTS", "MTH"])),
      () => call("OCONV", quoted(pick(TEXTS)), textCode()),
      () => call("ICONV", quoted(pick(TEXTS)), textCode()),
      () => call("OCONV", between(0, 70000), pick(["MX", "MO", "MB"])),
      () =>
        call(
          "ICONV",
          quoted(pick(["", "0", "10", "17", "ff", "FF", "101", "8", "g", " 1"])),
          pick(["MX", "MO", "MB", "MX0C"]),
        ),
      () =>
        call(
          pick(["OCONVS", "OCONV"]),
          marked(pick(["1]22", "1^]3|4", "]", "5]x"])),
          pick(["MD2", "D2/", "MCU", "MR1", "L", "T1"]),
        ),
    );
  return episodeSuite("CONVERSIONS", several(count, body));
}
