// Completing names, and going to the last run-time error.
const { useAccount } = require("./support");

const user = useAccount();
const PRELUDE = "$INCLUDE LAYOUT.H\nCUSTOMER.NAME = 1 ; CUSTOMER.NO = 2\nPRINT.TOTALS: RETURN\n";

beforeAll(() => {
  user.write("BP", "LAYOUT.H", "EQUATE ORDER.DATE TO 2");
  user.account.compile("POST.ORDER", "SUBROUTINE POST.ORDER\nEND");
  user.write("BP", "TYPING", `${PRELUDE}\nEND`);
});

const typing = (keys) => user.editing("BP TYPING", (press) => press(`^N^N^N${keys}`));

test.each([
  ["X = ord\t", "X = ORDER.DATE|"],
  ["X = CU\t", "X = CUSTOMER.N|"],
  ["GOSUB P\t", "GOSUB PRINT.TOTALS|"],
  ["CALL PO\t", "CALL POST.ORDER|"],
  ["x = dcou\t", "x = dcount|"],
  ["CLEARF\t", "CLEARFILE|"],
  ["X = @SENT\t", "X = @SENTENCE|"],
  ["$INCL\t LAY\t", "$INCLUDE LAYOUT.H|"],
  ["OPEN 'NOT\t", "OPEN 'NOTES|"],
  ["\t", `${" ".repeat(10)}|`],
  ["* ord\t", "* ord     |"],
  ["X = 'ord\t", "X = 'ord  |"],
  ["X = ZZ\t", "X = ZZ    |"],
])("typing %j gives %j", (keys, line) => expect(typing(keys).text.split("\n")[3]).toBe(line));

test("several completions are listed, and in a data record Tab only moves", () => {
  expect(typing("X = CUSTOMER.N\t").fileLine).toBe("CUSTOMER.NAME  CUSTOMER.NO");
  expect(user.edit("CLEARF|", "\t").text).toBe("CLEARF    |");
});

test("a program, its caller and an include record open at the last run-time error", () => {
  user.write("BP", "DIVIDE.H", "* By nothing\n  X = 1 / N");
  user.account.compile("INNER", "SUBROUTINE INNER\nN = 0\n$INCLUDE DIVIDE.H\nEND");
  user.account.compile("OUTER", "CRT 1\n   CALL INNER\nEND");
  const opened = (id) => user.editing(`BP ${id}`, (_press, _sed, view) => view);
  expect(opened("OUTER").text).toMatch(/^\|CRT/);
  user.tcl("OUTER");
  expect(opened("DIVIDE.H").rows[1]).toMatch(/^ {2}X = 1 \/ N {3}<- Division by zero/);
  expect(opened("INNER").text).toContain("\n|$INCLUDE");
  expect(opened("OUTER").text).toContain("   |CALL INNER");
  expect(opened("OUTER").fileLine).toMatch(/^Last run-time error: Division by zero.* at line 3 of INNER/);
  expect(opened("TYPING").text).toMatch(/^\|/);
  user.write("BP", "OUTER", "* Changed\nCRT 1\nCALL INNER\nEND");
  expect(opened("OUTER").text).toMatch(/^\|/);
});

test("running a program from the editor comes back to the line that failed", () => {
  user.write("BP", "FAILS", "CRT 1\nCRT UNSET\nEND");
  expect(user.editing("BP FAILS", (press) => press("^XM\r")).text).toContain("\n|CRT UNSET");
});
