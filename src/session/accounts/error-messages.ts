// Pick's standard messages, which applications name in STOP, ABORT and ERRMSG. The numbers and the order of the
// parameters are Pick's. Those about its hardware, assembler and spooler's workings are left out.
import { FM } from "../../values/marks";

/** An id and its text. % takes the next parameter and ~ skips one. Unless ! comes first, the id is shown too. */
const MESSAGES = `3 VERB?
10 FILE NAME MISSING
200 FILE NAME?
201 '%' IS NOT A FILE NAME
202 !'%' NOT ON FILE.
203 ITEM NAME?
210 FILE '%' IS ACCESS PROTECTED.
221 !'%' FILED.
222 !'%' DELETED.
223 !'%' EXISTS ON FILE
401 NO ITEMS PRESENT.
404 %  ITEMS SELECTED.
415 '%' EXISTS ON FILE.
780 ITEM '%' NOT ON FILE.
2 !The quotes in the command do not pair up.
5 The word "%" is not allowed here.
7 A heading, footing or grand total needs its text.
8 WINDOW needs its settings.
9 The system's dictionary item for ids is missing.
11 The frame at X'%' is locked.
13 The file has no data section.
15 That word cannot come before a file name.
17 WITHIN works only with COUNT, LIST, SUM and STAT.
18 The sentence cannot end with a connective.
19 A value needs the name of an attribute before it.
20 The USING clause is not valid.
21 An item id in the sentence has no meaning there.
22 TO cannot come before an item id here.
24 The word "%" is not recognised.
25 WITH needs the name of an attribute before the value.
26 An attribute's values must all be on one side of its name.
29 WITHIN needs an item id.
71 The word '%' has a connective that does not suit it.
72 The value "%" has no meaning here.
79 There are too many groups of AND clauses.
80 A system error occurred in mode %.
82 You do not have the privilege for this command.
91 The tape check ended after % file(s).
92 The recorded data ended after % file(s).
93 The tape unit is not attached.
94 The end of the file was reached.
95 Line '%' has the tape.
96 The tape is at its start.
97 The tape is at its end.
98 The tape has a parity error.
99 A block was not wholly transferred.
100 '%' is not %.
111 There is no item '%' in the file.
118 !Each attribute in a selection needs a WITH of its own.
120 '%' may not have a negative balance.
158 The connective "%" cannot modify "%".
163 A correlative does not compile.
164 TOTAL and BREAK-ON need the name of an attribute.
166 An A-correlative cannot use the name '%'.
167 A quote is not closed in the A-correlative '%'.
168 The A-correlative '%' is not valid.
169 An open bracket is missing from the A-correlative '%'.
170 A close bracket is missing from the A-correlative '%'.
173 A semicolon is missing from an A-correlative.
192 !The object code is not valid.
193 !Object code cannot be copied into an item.
194 !An item cannot be copied onto itself.
195 '%' does not name a list.
196 '%' is too big for an item.
197 The name of the list is not valid.
198 The list '%' is damaged.
199 There is not enough work space for the item '%'.
204 The definition of the file '%' is missing.
208 The list of item ids is not valid.
209 Columns run from 1 to 80.
219 This command is not valid: %
220 !'%' was left unfiled.
224 !'%' is a pointer, which this file cannot hold.
226 The tape is not in the expected format.
229 There is no account named '%'.
234 The item is too big.
235 The file is protected against updates.
237 !Compiled the program '%', in % frame(s).
239 !Saved the list '%', in % frame(s).
240 SAVE-LIST needs an active select list.
241 !Compiled the program '%', in % frame(s).
242 '%' is no longer catalogued.%
243 Saved the list '%', in % frame(s).
244 '%' is now catalogued.
245 Deleted the list '%'.
246 The list '%' is no longer there.
247 '%' is object code.
251 !Finished.
260 This batch lock command is not valid: %
265 The PROC's stack is full.
267 The PROC cannot transfer to '%'.
268 The PROC has no label for: %
270 This line of the PROC is not valid: %
282 A parameter of the select list is not valid.
290 The parameter "%" is out of range.
291 The definition of the file '%' is missing.
298 The specification is not in the expected format.
316 A number is needed.
331 The file of accounts is missing.
337 That user is not logged on.
390 Loaded '%'.
391 Verified '%'.
398 WITHIN has gone more than 20 levels deep.
399 This sentence needs the file to have a V correlative.
403 !The list has ended.
405 !% item(s) listed.
406 !Items: %, bytes: %, bytes an item: %, items a group: %, standard deviation: %, bytes a group: %
407 !% item(s) counted.
408 !1 item counted.
409 There is no '%' in the file.
410 A Q-pointer cannot be used in this command.
411 CLEAR-FILE needs DICT or DATA.
412 The disk has no room for the file.
413 The master dictionary already has that name.
414 The description of the file's sections is missing or not valid.
416 The modulo or separation is out of range.
417 Created the file '%', with base %, modulo % and separation %.
418 The file definition '%' was not copied.
419 That file may not be cleared or deleted.
420 Delete the data sections before the dictionary.
421 !Statistics for %: total %, average %, count %
422 !Byte statistics for %: total %, average %, items %, checksum %, bits %
423 !The total of % is %
425 That frame id is not valid.
426 The data section exists already.
427 The file has no data section.
428 There is no object code for '%'.
429 The object code of '%' is sound.
430 The object code of '%' is damaged.
431 !Nothing can be copied out of a pointer file.
432 The name '%' is in use in the program file's dictionary, so it was not compiled.
520 !That was not understood.
521 The word is too long for block letters.
522 The file of block letters is missing or not valid.
523 The block letters are wider than the page.
524 There is no block letter for '%'.
525 The block letter for '%' is not valid.
530 That line is logged on already.
531 The process is held up.
532 That user id is not valid.
533 Logged on.
534 Logged off.
535 That line number is not valid.
536 That line is logged off already.
550 A number is missing or not valid.
551 Give the number of lines to skip.
552 The item '%' is not in the expected format.
604 There is no label '%'.
641 Added hold file %.
646 !The print job was cancelled.
651 !The spooler is not running.
652 There are too many pages.
655 The device is not attached.
657 That is not a hold file.
659 !The printer is ready.
700 An F-correlative failed.
701 This F-correlative is not valid: %
705 The conversion code '%' is not valid.
706 The translation % is not valid.
708 '%' could not be converted.
781 !Added '%'.
782 !Updated '%'.
783 !Deleted '%'.
802 !Dumped % item(s).
803 !Loaded % item(s).
805 !Copied % item(s).
806 !Updated % item(s).
992 Restored % item(s).
993 An account name is needed.
1004 There is no '%' in the file.
B0 !% is now catalogued.
B1 The program aborted at line %.
B10 Line %: a variable has no value, so zero was used.
B11 Line %: the tape record was cut short.
B12 Line %: the file is not open.
B13 Line %: the conversion code is null, so nothing was converted.
B14 Line %: the stack is damaged.
B15 Line %: the opcode ~% is not valid.
B16 Line %: a number was needed, so zero was used.
B17 Line %: a subscript is outside the array.
B18 Line %: an attribute number is below -1.
B19 Line %: the pattern is not valid.
B20 Line %: COL1 or COL2 came before any FIELD, so zero was used.
B21 Line %: the item has more attributes than the array has elements.
B22 The program that was called is not a subroutine.
B24 Line %: division by zero gave zero.
B25 The program '~~%' is not catalogued.
B26 Line %: lock ~% was not held.
B27 Line %: RETURN has no GOSUB to go back to.
B28 Line %: there is not enough work space.
B29 The calling program is not catalogued.
B30 Line %: the arrays differ in size.
B31 Line %: the stack is full.
B32 Line %: the heading is too long.
B33 Line %: the subroutine '~%' has another precision than its caller.
B34 Line %: text was needed, not a file variable.
B41 Line %: the lock number is too high.
B100 Line %: the program did not compile.
B101 Line %: a block is not closed, so the program did not compile.
B102 Line %: the statement is not valid.
B103 Line %: there is no label '~%'.
B104 Line %: the label '~%' is defined twice.
B105 Line %: '~%' has no DIM.
B106 Line %: the array '~%' needs subscripts.
B107 Line %: ELSE is missing.
B108 Line %: NEXT is missing.
B109 Line %: NEXT has no variable.
B110 Line %: END is missing.
B111 Line %: the LOOP has no WHILE or UNTIL.
B112 Line %: the LOOP has no REPEAT.
B113 Line %: the statement does not end where it should.
B114 Line %: there are too many variables.
B115 Line %: '~%' is used before its EQUATE.
B116 Line %: '~%' is used before its COMMON.
B117 Line %: '~%' needs subscripts.
B209 Line %: the file is protected against updates.
B210 Line %: the file is protected against access.`;

const CODES: Readonly<Record<string, string>> = { "%": "A", "~": "X" };

export function errorMessages(): [id: string, record: string][] {
  return MESSAGES.split("\n").map((line) => {
    const [, id = "", withoutId, text = ""] = /^(\S+) (!?)(.*)/.exec(line)!;
    const [first = "", ...rest] = text.split(/([%~])/);
    const fields = rest.filter(Boolean).map((part) => CODES[part] ?? `H${part}`);
    return [id, [withoutId ? `H${first}` : `E ${first}`, ...fields].join(FM)];
  });
}
