// The codes of src/values/conversions.
import type { Example } from "../../src/builtins/declare";
import type { Topic } from "./topic";

function code(names: string, forms: RegExp, syntax: string, doc: string, ...examples: Example[]): Topic {
  const [name = "", ...aliases] = names.split(" ");
  return { name, aliases, forms, syntax, doc, examples };
}

// prettier-ignore
export const conversionCodes = (): Topic[] => [
  code("D", /^D([\d\W].*|[DMYWJQELAIO]{1,5}(\[.*)?)$/, "D{year digits}{separator}{E}{elements}{[qualifiers]}",
    "A date, held as days since 31 December 1967. E swaps day and month. The elements are D day, DO as 18th, M month, MA its name, Y year, W weekday, WA its name, WI ISO week, J day of the year, Q quarter, and L for names in lower case. Each may have a qualifier: a width, A for a name, Z for no leading zero, or quoted text to follow it.",
    ['OCONV(12345, "D4-YMD")', "2001-10-18"], ['ICONV("18 OCT 2001", "D")', "12345"]),
  code("MT", /^MT[MHS]*\W?$/, "MT{M}{H}{S}{separator}",
    "A time, held as seconds since midnight, or with M milliseconds. H uses the twelve hour clock, and S shows seconds.",
    ['OCONV(48600, "MTHS")', "01:30:00pm"]),
  code("E", /^E(U?[\d\W].*|U|A|ISO8601.*)$/, "E{U}{year digits}{separator}{E}{elements}{[qualifiers]}",
    "An epoch value, held as seconds since the start of 1970 in UTC, and shown in the session's time zone, or with U in UTC. The elements are those of D, with T{H}{S} for the time, O for the offset and Z for the zone's name.",
    ['OCONV(1239908541, "EU4-YMDTS")', "2009-04-16 19:02:21"]),
  code("MD ML MR", /^M[DLR][\d\W].*$/, "MD{places{scale}}{,}{$}{sign}{P}{Z}{T}{width{fill} | mask}",
    "An amount of money or other decimal, held as a whole number. Output divides by ten to the power of the scale, which is the number of places unless given, and rounds. A comma separates thousands, and $ adds the currency symbol. The sign is + or - to trail, or <, (, C or D for <1>, (1), 1cr or 1db. P leaves data that has a point unscaled, Z hides zero, and T truncates. ML and MR pad to the width.",
    ['OCONV(123456, "MD2,")', "1,234.56"], ['ICONV("12.5", "MD2")', "1250"]),
  code("MCU MCL MCT", /^MC$/, "MCU | MCL | MCT", "Upper case, lower case or title case.", ['OCONV("bow shackle", "MCT")', "Bow Shackle"]),
  code("MCA MCN MCAN", /^MC\/(A|N|AN)$/, "MC{/}A | MC{/}N | MC{/}AN",
    "Keeps only the letters, the digits, or both. With a slash it drops them.", ['OCONV("A1-B2", "MCN")', "12"]),
  code("MCP", /^MCP$/, "MCP", "Shows a dot for each character that cannot be printed.", ['OCONV("a":@VM:"b", "MCP")', "a.b"]),
  code("MCD MCX", /^MC(DX|XD)$/, "MCD | MCX", "Decimal to hexadecimal, or hexadecimal to decimal.", ['OCONV(255, "MCD")', "FF"]),
  code("MX MO MB", /^M[BOX]0C$/, "MB{0C} | MO{0C} | MX{0C}",
    "A number in binary, octal or hexadecimal. With 0C, the code of each character.", ['OCONV("AB", "MX0C")', "4142"]),
  code("B", /^B$/, "B", "A Boolean, held as 1 or 0 and shown as Y or N.", ['OCONV(1, "B")', "Y"]),
  code("B64", /^B64$/, "B64", "Base64. Input decodes it.", ['OCONV("Man", "B64")', "TWFu"]),
  code("BS", /^BS[HL]$/, "BS{H | L}", "Two bytes for each character, the low one first unless H is given.", ['OCONV(OCONV("A", "BSH"), "MX0C")', "0041"]),
  code("C", /^C\W/, "C{separator}item{separator item}...",
    "Concatenates quoted text, fields of @RECORD by number, and * for the data. Any separator but a semicolon is inserted.",
    [`OCONV("7", "C;'No. ';*")`, "No. 7"]),
  code("G", /^G\d*\W\d+$/, "G{skip}delimiter count", "Extracts groups: count of the parts between delimiters, after skipping some.", ['OCONV("A*B*C", "G1*1")', "B"]),
  code("IS IL IF", /^I[SLF][HL]$/, "IS{H | L} | IL{H | L} | IF{H | L}",
    "Input packs a number into 2, 4 or 8 (floating point) bytes, high or low byte first. Output unpacks it.", ['LEN(ICONV(258, "IL"))', "4"]),
  code("L", /^L\d[\d,]*$/, "L{{min,}max}", "The length of the data. With limits, the data if its length fits them, and otherwise a null string.", ['OCONV("rope", "L")', "4"]),
  code("P", /^P\(/, "P(pattern){;(pattern)}...", "The data if it matches a pattern, and otherwise a null string.", ['OCONV("P03", "P(1A2N)")', "P03"]),
  code("R", /^R-?\d+,/, "Rmin,max{;min,max}...", "A whole number if it is in a range, and otherwise a null string.", ['OCONV(7, "R1,10")', "7"]),
  code("S", /^S;/, "S;item;item", "Substitutes the first item, or the second if the data is zero or null. They are written as for C.", [`OCONV(0, "S;'Some';'None'")`, "None"]),
  code("T", /^T\d[\d,]*$/, "T{start,}length", "Extracts characters from the text: with no start, the last ones.", ['OCONV("shackle", "T2,4")', "hack"]),
  code("TFILE", /^T[^;]+;/, "Tfile;action{value};input field;output field",
    "Translates: gives a field of the record whose id is the data. If there is none, action X gives a null string, V also shows a message, and C gives the id. I is V on input and C on output, and O is the reverse.",
    ['OCONV("BP", "TVOC;X;;1")', "F"]),
  code("U", /^U\d[\dA-F]{3}$/, "Uname{.text}",
    "Calls the catalogued subroutine name(result, data, status, is.output), with the text in @CONV. Where there is none, Pick's common user exits, such as U50BB, do what they did there.",
    ['OCONV(14, "U0033")', "XIV"]),
  code("X", /^X(UTF|LATIN|ASCII)/, "Xname{.modes}", "Encodes text as bytes in a character encoding. Input decodes it.", ['LEN(OCONV(ECHAR(8364), "XUTF8"))', "3"]),
  code("<>", /^<\d[\d,]*>$/, "<field{,value{,subvalue}}>", "Extracts an element of a dynamic array. It is for output only.", ['OCONV("a":@FM:"b", "<2>")', "b"]),
];
