// Statements that write to the screen and to print units.
import type { PrintUnit } from "../../session/printing/print-units";
import type { Session } from "../../session/session";
import { statement } from "../declare";
import { csvLine } from "../files/csv";

function print(unit: PrintUnit, text: string, noNewline: boolean): void {
  if (noNewline) unit.write(text);
  else unit.writeLine(text);
}

const tabbed = (items: string[]): string => (items.length === 1 ? items[0]! : items.join("\t"));
const unitOf = (session: Session, unit = 0): PrintUnit => session.printer.unit(unit);

export const printing = [
  statement({
    name: "CRT",
    aliases: ["DISPLAY"],
    syntax: "CRT {item {, item ...}} {:}",
    params: ["items: text[]", "noNewline: bool"],
    doc: "Shows a line on the screen, even while PRINTER ON is in force. A comma gives a tab, and a final colon leaves the line open.",
    examples: [['CRT "Total: ":\nCRT 2 + 3', "Total: 5"]],
    run: (session, items, noNewline) => print(session.terminal.display, tabbed(items), noNewline),
  }),
  statement({
    name: "PRINT",
    syntax: "PRINT {ON unit} {item {, item ...}} {:}",
    params: ["unit?: int", "items: text[]", "noNewline: bool"],
    doc: "Writes a line to a print unit, as CRT does to the screen. Unit 0, the default, is the screen unless PRINTER ON is in force; unit -1 always is.",
    examples: [['PRINT "a", "b"', "a\tb"]],
    run: (session, unit, items, noNewline) => print(unitOf(session, unit), tabbed(items), noNewline),
  }),
  statement({
    name: "PRINTCSV",
    syntax: "PRINTCSV {ON unit} item {, item ...} {:}",
    params: ["unit?: int", "items: text[]", "noNewline: bool"],
    doc: "Prints the items as a line of CSV, quoted as CSV.MODE says.",
    examples: [['PRINTCSV 1, "a,b"', '1,"a,b"']],
    run: (session, unit, items, noNewline) =>
      print(unitOf(session, unit), csvLine(session, items), noNewline),
  }),
  statement({
    name: "HEADING",
    syntax: "HEADING {NO.EJECT} {ON unit} text",
    params: ["unit?: int", "text: text", "noEject: bool", "HEADING.NO.EJECT: mode"],
    doc: "Sets the text at the top of each page, and starts a page unless told NO.EJECT. Options go in single quotes: C centres the line, D is the date, G a gap that fills the line, Hn moves to column n, L starts a line, N stops the wait between pages, P and S are the page number with and without padding, and T is the time and date.",
    examples: [["HEADING \"Page 'SL'\"\nPRINT 'first'", "Page 1\n\nfirst"]],
    run: (session, unit, text, noEject, neverEject) =>
      unitOf(session, unit).setHeading(text, { eject: !noEject && !neverEject }),
  }),
  statement({
    name: "FOOTING",
    syntax: "FOOTING {ON unit} text",
    params: ["unit?: int", "text: text"],
    doc: "Sets the text at the bottom of each page. It takes the options of HEADING.",
    examples: [["FOOTING ON 1 \"'LC'Page 'S'\"\nCRT GETPU(1004, 1):' lines'", "2 lines"]],
    run: (session, unit, text) => unitOf(session, unit).setFooting(text),
  }),
  statement({
    name: "PAGE",
    syntax: "PAGE {ON unit} {number}",
    params: ["unit?: int", "number?: int"],
    doc: "Ends the page. A number becomes that of the next one.",
    examples: [["HEADING \"Page 'S'\"\nPRINT 'a'\nPAGE 7\nPRINT 'b'", "Page 1\na\nPage 7\nb"]],
    run: (session, unit, number) => unitOf(session, unit).newPage(number && number > 0 ? number : undefined),
  }),
];
