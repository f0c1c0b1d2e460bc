const { decodeText, encodeText } = require("../../src/values/characters/encodings");
const { swapMarks, VM } = require("../../src/values/marks");

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const U_UMLAUT = swapMarks("ü");

describe("with no encoding named", () => {
  test.each([
    ["a value mark is a raw byte", `a${VM}b`, "61 fd 62"],
    ["ü is a letter, not a subvalue mark", `M${U_UMLAUT}`, "4d c3bc"],
    ["marks and letters mix", `é${VM}${U_UMLAUT}€😀`, "c3a9 fd c3bc e282ac f09f9880"],
  ])("%s", (_name, text, bytes) => {
    expect(encodeText(text)).toEqual(hex(bytes));
    expect(decodeText(hex(bytes))).toBe(text);
  });

  test.each([
    ["UTF-8 with a byte order mark", "efbbbf 4d c3bc", `M${U_UMLAUT}`],
    ["UTF-16, low byte first", "fffe 4d00 fc00", `M${U_UMLAUT}`],
    ["UTF-16, high byte first", "feff 004d 00fc", `M${U_UMLAUT}`],
    ["8-bit text", "63 61 66 e9", "café"],
    ["a stray byte among UTF-8", "a3 c3a9", "£é"],
    ["a character cut short", "61 e282", "a\xe2\x82"],
  ])("reads %s", (_name, bytes, text) => expect(decodeText(hex(bytes))).toBe(text));
});

test.each([
  ["NULL", "é\xfe", "e9 fe"],
  ["UTF8", `é${VM}`, "c3a9 efa3bd"],
  ["utf-8.bm", `é${VM}`, "efbbbf c3a9 fd"],
  ["UTF16", "é", "e900"],
  ["UCS2.HB", "é", "feff 00e9"],
  ["CP1252", `€${U_UMLAUT}`, "80 fc"],
  ["Shift_JIS", "日", "93fa"],
])("%s goes both ways", (encoding, text, bytes) => {
  expect(encodeText(text, encoding)).toEqual(hex(bytes));
  expect(decodeText(hex(bytes), encoding)).toBe(text);
});

test("mode A lets a byte order mark choose", () => {
  expect(decodeText(hex("feff 00e9"), "UTF8.A")).toBe("é");
});

test.each(["KLINGON", "BASE64", "constructor"])("%s is refused by name", (encoding) => {
  expect(() => decodeText(hex("61"), encoding)).toThrow(`no character encoding "${encoding}"`);
});

test("a code page refuses marks, and the record stays as it was", () => {
  const source = `OPEN 'BP' TO F ELSE STOP
    WRITE 'a' : @FM : 'b' ENCODING 'LATIN1' TO F, 'K'
    WRITE 'c' : @VM : 'd' ENCODING 'LATIN1' TO F, 'K' ON ERROR CRT 'refused'
    READ R ENCODING 'LATIN1' FROM F, 'K' THEN CRT R<1> : R<2>
    X = OCONV('c' : @TM, 'XCP1252') ; CRT STATUS()
    END`;
  expect(require("../support/account").withAccount(({ run }) => run(source))).toBe("refused\nab\n1");
  expect(() => encodeText(VM, "SHIFTJIS")).toThrow("SHIFTJIS has no character for a mark");
  expect(decodeText(encodeText(VM, "GB18030"), "GB18030")).toBe(VM);
});
