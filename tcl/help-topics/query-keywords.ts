// The keywords of src/query/sentence. Their other spellings come from the table that makes the VOC.
import { keywordName, keywordSpellings } from "../../src/session/accounts/keywords";
import type { Topic } from "./topic";

/** The syntax, in which the first word in capitals is the keyword; what it does; and a command that runs in DEMO. */
type Row = readonly [syntax: string, doc: string, example?: string];

// prettier-ignore
const SELECTION: Row[] = [
  ["WITH {NO | EVERY} field {operator value...}", "Selects the records that pass a test. A field alone passes if it is not empty. The operators are = # < <= > >= BETWEEN LIKE UNLIKE and SAID. A value is a field, an EVAL, or a literal as the field shows it; several are alternatives. Tests are joined by AND and OR.", 'LIST ORDERS WITH DATE >= "1 MAR 2025" AND NO PAID'],
  ["WITHOUT field {operator value...}", "The same as WITH NO.", "LIST ORDERS WITHOUT PAID"],
  ["WHEN field {operator value...}", "Selects as WITH does, and shows and totals only the values of the association that pass.", 'LIST ORDERS WHEN PART = "P03" PART QUANTITY'],
  ["test AND test", "Both must pass. AND and OR apply from left to right, unless there are brackets. The second test may leave out its field.", 'LIST STOCK WITH PRICE > "10" AND < "50"'],
  ["test OR test", "Either may pass. AND and OR apply from left to right, unless there are brackets.", 'LIST STOCK WITH GROUP = "Rope" OR SHORTFALL'],
  ["NO test", "Passes if the test fails.", "LIST ORDERS WITH NO PAID"],
  ["EVERY test", "Passes if the test holds for all of a field's values, where one would otherwise do.", "LIST ORDERS WITH EVERY QUANTITY > 5"],
  ["field EQ value...", "Equal to. Values are compared as numbers if both are numbers, and otherwise as text.", 'LIST STOCK WITH GROUP = "Rope" "Fittings"'],
  ["field NE value", "Not equal to.", 'LIST STOCK WITH GROUP # "Rope"'],
  ["field LT value", "Less than, or before.", "LIST STOCK WITH ON.HAND < MINIMUM"],
  ["field LE value", "Less than or equal to.", "LIST STOCK WITH ON.HAND <= 50"],
  ["field GT value", "Greater than, or after.", 'LIST ORDERS WITH DATE AFTER "1 MAR 2025"'],
  ["field GE value", "Greater than or equal to.", "LIST STOCK WITH ON.HAND >= 50"],
  ["field BETWEEN low high", "At or between two values.", "LIST STOCK WITH ON.HAND BETWEEN 10 100"],
  ["field LIKE pattern", "Its converted value matches a pattern, in which ... is any text, 3N three digits and 3A three letters.", 'LIST STOCK WITH DESCRIPTION LIKE "...line..."'],
  ["field UNLIKE pattern", "Its converted value does not match the pattern.", 'LIST STOCK WITH GROUP UNLIKE "R..."'],
  ["field SAID word", "It sounds like the word: their Soundex codes are the same.", 'LIST STOCK WITH GROUP SAID "Roap"'],
  ["operator NO.CASE value", "Makes a test ignore case. In SEARCH it applies to every string.", 'LIST STOCK WITH GROUP = NO.CASE "rope"'],
  ["ALL.MATCH", "Makes SEARCH select the records that hold all of the strings, and not just one."],
  ["NO.MATCH", "Makes SEARCH select the records that hold none of the strings."],
  ["FROM list", "Takes the records of a numbered select list. Without it, list 0 is used if it is active."],
  ["REQUIRE.SELECT", "Refuses to run unless a select list is active."],
  ["ABSENT.NULL", "Takes an id that is not on file as an empty record.", 'LIST STOCK "P99" ABSENT.NULL'],
  ["SAMPLE {n}", "Stops after n records have passed, 10 by default. That is before they are sorted.", "LIST ORDERS SAMPLE 3"],
  ["SAMPLED {n}", "Looks at every nth record, by default every tenth.", "LIST ORDERS SAMPLED 4"],
  ["USING DICT file", "Takes the names of fields from another dictionary.", "LIST ORDERS USING DICT VOC F1"],
  ["LOCKING", "Holds the file lock while the query runs.", "COUNT ORDERS LOCKING"],
  ["NO.INDEX", "Reads the whole file, even if an index would serve.", 'COUNT ORDERS WITH CUSTOMER = "C100" NO.INDEX'],
  ["REQUIRE.INDEX", "Refuses to run unless an index serves."],
  ["BY field", "Sorts by a field: as text, or by number if its format is right-justified. A later BY settles ties.", "SORT ORDERS BY REGION BY NAME"],
  ["BY.DSND field", "Sorts by a field, in descending order.", "SORT ORDERS BY.DSND VALUE"],
  ["BY.EXP field", "Explodes: makes a row of each value of a field and its association, and sorts the rows.", "SORT ORDERS BY.EXP PART PART QUANTITY"],
  ["BY.EXP.DSND field", "As BY.EXP, in descending order.", "SORT ORDERS BY.EXP.DSND QUANTITY PART QUANTITY"],
  ["SAVING {UNIQUE} {MULTI.VALUE} field {NO.NULLS}", "Makes the select list of a field's values, and not of record ids.", "SELECT ORDERS SAVING CUSTOMER"],
  ["UNIQUE", "After SAVING, keeps each value once.", "SELECT ORDERS SAVING UNIQUE CUSTOMER"],
  ["NO.NULLS", "After the field of SAVING, AVERAGE or MIN, leaves out its empty values.", "SELECT ORDERS SAVING PAID NO.NULLS"],
  ["TO list | path | file", "Where the result goes: a select list's number, the pathname for an export, or the file for REFORMAT.", "SELECT ORDERS TO 2"],
];

// prettier-ignore
const COLUMNS: Row[] = [
  ['EVAL "expression"', "A field that is worked out, as an I item of the dictionary would be.", 'LIST STOCK EVAL "ON.HAND - MINIMUM"'],
  ['ELEMENT "path"', "A field that is an element of a record in a collection file."],
  ['field FMT "format"', "Changes a column's width and justification.", 'LIST STOCK DESCRIPTION FMT "40L"'],
  ['field CONV "code"', "Changes a column's conversion code.", 'LIST ORDERS DATE CONV "D4-YMD"'],
  [`field COL.HDG "text"`, "Changes a column's heading. 'L' starts a line; a leading 'R' justifies it right, and 'X' drops the dots.", 'LIST STOCK ON.HAND COL.HDG "Left"'],
  ["field DISPLAY.LIKE field", "Gives a column the heading, format, conversion and association of another field.", 'LIST STOCK EVAL "PRICE * 2" DISPLAY.LIKE PRICE'],
  ["field MULTI.VALUE", "Treats a column as multivalued.", "LIST ORDERS PART MULTI.VALUE"],
  ["field SINGLE.VALUE", "Treats a column as having one value.", "LIST ORDERS PART SINGLE.VALUE"],
  ["field ASSOC name", "Puts a column in an association, whose values are kept in step.", 'LIST ORDERS PART EVAL "QUANTITY * 2" MULTI.VALUE ASSOC "LINES"'],
  ["field ASSOC.WITH field", "Puts a column in the association of another field.", 'LIST ORDERS PART EVAL "QUANTITY * 2" MULTI.VALUE ASSOC.WITH PART'],
  ["field AS name", "Names a column for the rest of the sentence. In an export, AS file id sends the output to a record.", 'LIST STOCK EVAL "ON.HAND - MINIMUM" AS SPARE WITH SPARE < 0'],
  ["TOTAL field", "Shows a column, and its sum at each break and at the end.", "LIST ORDERS TOTAL VALUE"],
  ["AVERAGE field {NO.NULLS}", "Shows a column, and its mean at each break and at the end.", "LIST ORDERS AVERAGE VALUE"],
  ["MAX field", "Shows a column, and its greatest value. In SHOW, MAX n is the most that may be picked.", "LIST ORDERS MAX VALUE"],
  ["MIN field {NO.NULLS}", "Shows a column, and its least value. In SHOW, MIN n is the fewest that may be picked.", "LIST ORDERS MIN VALUE"],
  ["ENUMERATE field", "Shows a column, and how many values it has.", "LIST ORDERS ENUMERATE PART"],
  ["PERCENT {places} field", "Shows each value as its share of the total.", "LIST ORDERS PERCENT 1 VALUE"],
  ["CUMULATIVE field", "Shows a running total.", "LIST ORDERS CUMULATIVE VALUE"],
  ["CALC field", "On a total line, works the field's expression out from its TOTAL() sums.", 'LIST STOCK CALC EVAL "TOTAL(ON.HAND) - TOTAL(MINIMUM)"'],
  ['BREAK.ON {"text"} field', "Shows a column, and a subtotal whenever it changes. Sort by the same field. Letters in single quotes in the text are options: V shows the value, L drops the subtotal, D drops it for a group of one line, O shows the value once, U drops the rule, P starts a page, and B gives the value to the heading.", "SORT ORDERS BY REGION BREAK.ON REGION TOTAL VALUE"],
  ['BREAK.SUP {"text"} field', "As BREAK.ON, without showing the column.", "SORT ORDERS BY REGION BREAK.SUP REGION TOTAL VALUE"],
  ['GRAND.TOTAL "text"', "Captions the last total line. 'L' in the text drops that line.", 'LIST ORDERS TOTAL VALUE GRAND.TOTAL "All"'],
  ["NO.GRAND.TOTAL", "Drops the last total line.", "LIST ORDERS TOTAL VALUE NO.GRAND.TOTAL"],
  ["DET.SUP", "Leaves out the detail lines, so that only totals show.", "SORT ORDERS BY REGION BREAK.ON REGION TOTAL VALUE DET.SUP"],
];

// prettier-ignore
const PAGES: Row[] = [
  ['HEADING "text"', "Heads each page. The options in single quotes are those of QMBasic's HEADING, with F for the file, R for the id and B for a break value.", `LIST STOCK HEADING "Stock on 'D'"`],
  ['FOOTING "text"', "Ends each page, with the options of HEADING.", `LIST STOCK FOOTING "Page 'P'"`],
  ["HDR.SUP", "Leaves out the default page heading.", "LIST STOCK HDR.SUP"],
  ["COL.SUP", "Leaves out the column headings.", "LIST STOCK COL.SUP"],
  ["COL.HDR.SUPP", "Leaves out the page heading and the column headings.", "LIST STOCK COL.HDR.SUPP"],
  ["COL.HDG.ID", "Heads each column with the name of its field.", "LIST STOCK COL.HDG.ID"],
  ["ID.SUP", "Leaves out the column of record ids.", "LIST STOCK DESCRIPTION ID.SUP"],
  ["ID.ONLY", "Leaves out the columns of the dictionary's @ phrase.", "LIST STOCK ID.ONLY"],
  ["COUNT.SUP", "Leaves out the count of records at the end.", "LIST STOCK COUNT.SUP"],
  ["DBL.SPC", "Puts a blank line between records.", "LIST STOCK DBL.SPC"],
  ["COL.SPACES {n}", "Sets the gap between columns.", "LIST STOCK COL.SPACES 2"],
  ["MARGIN n", "Indents the report.", "LIST STOCK MARGIN 4"],
  ["VERTICALLY", "Shows a field to a line. A report that is too wide for the page does so by itself.", "LIST CUSTOMERS VERTICALLY"],
  ["PAN", "Keeps a report in columns even if it is too wide for the page.", "LIST CUSTOMERS PAN"],
  ["SCROLL", "Is accepted, and changes nothing.", "LIST STOCK SCROLL"],
  ["REPEATING", "Repeats single values beside each multivalue.", "LIST ORDERS CUSTOMER PART REPEATING"],
  ["NEW.PAGE", "Starts a page for each record.", "LIST CUSTOMERS SAMPLE 2 NEW.PAGE"],
  ["NO.SPLIT", "Keeps each record on one page.", "LIST ORDERS PART NO.SPLIT"],
  ["NO.PAGE", "Does not pause at the end of each screen.", "LIST ORDERS NO.PAGE"],
  ["FORCE", "Shows the headings even if no record is selected.", "LIST STOCK WITH ON.HAND < 0 FORCE"],
  ["LPTR {unit}", "Sends the report to a print unit, 0 by default, which SETPTR sets up."],
  ["PAGESEQ file id", "Numbers printed pages from field 1 of a record, which is then moved on."],
  ["OVERLAY subroutine", "Calls a subroutine, with the print unit, once each page has begun."],
  ["STYLE name", "Colours the report on a terminal, from an X item in the VOC with lines such as TOTAL=RED,WHITE,BOLD."],
  ["LABEL template | NO.DEFAULT", "Picks the X item that lays labels out: across, down, width, height, indent, the two gaps, and 1 to drop blank lines. With NO.DEFAULT the verb asks."],
  ['CSV {2} {"delimiter"}', "Gives comma-separated values, quoted where needed, or with 2 unless they are numeric.", "LIST STOCK CSV"],
  ['DELIMITER "text"', "Gives delimited values with no quoting. <tab> is a tab, and ^nnn any character.", 'LIST STOCK DELIMITER "<tab>"'],
  ["VERBATIM", "With CSV or DELIMITER, puts no apostrophe before text that a spreadsheet would take for a formula.", "LIST STOCK CSV VERBATIM"],
  ["JSON {TYPED}", "Gives an array with an object for each line.", "LIST ORDERS 1001 PART QUANTITY JSON"],
  ["TYPED", "With JSON, gives numbers, ISO dates and nulls where there would be strings.", "LIST ORDERS 1001 JSON TYPED"],
  ["XLSX TO path", "Writes an Excel workbook, a spreadsheet with real numbers and dates."],
  ["APPENDING", "Adds an export to the end of what is there, except for JSON and XLSX."],
  ["ENCODING name", "Sets the character encoding of an export. UTF8.B adds the byte order mark that Excel looks for."],
  ["NO.QUERY", "Lets an export overwrite a file without asking."],
];

export function queryKeywords(): Topic[] {
  const spellings = keywordSpellings();
  return [...SELECTION, ...COLUMNS, ...PAGES].map(([syntax, doc, example]) => {
    const name = /[A-Z][A-Z.]*/.exec(syntax)![0];
    const aliases = spellings.flatMap(([word, number]) =>
      keywordName(number) === name && word !== name ? word : [],
    );
    return { name, aliases, syntax, doc, examples: example ? [[example, ""]] : [] };
  });
}
