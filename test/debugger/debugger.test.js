const fs = require("node:fs");
const path = require("node:path");
const { ENGINES, openAccount } = require("../support/account");
const { seeded } = require("../support/random");

const MAIN = `$DEBUG
COMMON /BOOKS/ TOTAL
DIM M(3), GRID(2,2)
X = 1 ; Y = "a":@FM:"b":@VM:"c"
M(1) = 2.5
GOSUB BUMP
CALL DOUBLE(X)
FOR I = 1 TO 3
  X += I
NEXT I
CRT "done ":X
STOP
BUMP:
X = 10
RETURN`;

describe.each(ENGINES)("the debugger, under %s", (engine) => {
  let account;
  beforeAll(() => {
    account = openAccount({ engine });
    account.compile("DOUBLE", "SUBROUTINE DOUBLE(N)\nN = N * 2\n* twice\nRETURN");
    account.compile("DEMO", MAIN);
  });
  afterAll(() => account.close());

  /** The lines that a command shows when the debugger is given these, which "|" separates. */
  function debug(commands, command = "DEBUG BP DEMO") {
    account.device.type(`${commands.replaceAll("|", "\n")}\n`);
    const lines = account.tcl(command).split("\n");
    expect(account.session.terminal.keyboard.ready()).toBe(false);
    expect(account.session.vm.onStatement ?? account.session.vm.onError).toBeUndefined();
    return lines.map((line) => line.trim());
  }
  const stops = (...args) => debug(...args).flatMap((line) => (/^\d+:/.test(line) ? parseInt(line) : []));
  const after = (line, commands) => debug(`R ${line}|${commands}|Q`).slice(3);
  function debugSource(source, commands) {
    account.compile("T", source);
    return debug(commands, "RUN BP T");
  }

  test("steps back into a program from a DEBUG in a conversion's subroutine", () => {
    account.compile("PEEK", "SUBROUTINE PEEK(RESULT, VALUE, STATE, OUTPUT)\nDEBUG\nRESULT = VALUE\nRETURN");
    const shown = debugSource('X = OCONV(1, "UPEEK")\nX = 2\nCRT X', "S|S|S|Q");
    expect(shown).toContain("2: X = 2");
  });

  test("steps by line, into GOSUBs and calls, and an empty line repeats the step", () => {
    expect(stops("S|S|S||||||||||R")).toEqual([3, 4, 5, 6, 14, 15, 7, 2, 4, 8, 9, 10, 9]);
  });

  test("steps by statement, and by several lines", () => {
    expect(stops("S|S .1|S .1|S2|Q")).toEqual([3, 4, 4, 5, 14]);
  });

  test("steps over and out", () => {
    expect(stops("R 6|STEP OVER|N|Q")).toEqual([3, 6, 7, 8]);
    expect(stops("R 14|EXIT|S|STEP OUT|Q")).toEqual([3, 14, 7, 2, 8]);
    expect(debug("R 14|EP").at(-1)).toBe("done 26");
  });

  test("stops at breakpoints, in other programs too", () => {
    expect(stops("BRK 9|B DOUBLE 3|R|R|R|CLR 9|R")).toEqual([3, 4, 9, 9]);
    expect(after(4, "B double 3|B 99|B NOWHERE 1|CLR 5|CLR|B")).toEqual([
      "Breakpoint at line 4 of DOUBLE",
      "DEMO has no statement at or after line 99",
      "NOWHERE is neither running nor catalogued",
      "There is no breakpoint at line 5 of DEMO",
      "There are no breakpoints",
    ]);
  });

  test("watches a variable, even as a subroutine changes it", () => {
    expect(after(7, "W X|R|UW")).toEqual([
      "DOUBLE, line 4",
      "4: RETURN",
      "Watched variable X has changed",
      "Integer: 20",
    ]);
    expect(stops("S|W M|R|R")).toEqual([3, 4, 6]);
  });

  test("shows variables and their parts, with the marks by name", () => {
    expect(after(6, "/x|/Y|/Y<2,X>|/M|SHOW GRID(1,2)|COMMON|FIELDS Y|/@WHO|/NOPE|/M(4)")).toEqual([
      "Integer: 1",
      'String (5): "a":@FM:"b":@VM:"c"',
      'String (1): "b"',
      "Array: Dim (3)",
      "(1) = Float: 2.5",
      "Unassigned",
      "/BOOKS/ TOTAL = Integer: 0",
      '<1> "a"',
      '<2> "b":@VM:"c"',
      'String (4): "CASE"',
      "Variable NOPE is not defined",
      "Subscript (4) is outside the matrix (3)",
    ]);
  });

  test("sets variables and their parts", () => {
    expect(after(6, "SET Y<2,2> = 'Müller':CHAR(9)|/Y|SET M(X) = Y<1>|/M(1)|SET M = 1|SET X")).toEqual([
      'String (11): "a":@FM:"b":@VM:"Müller":CHAR(9)',
      'String (1): "a"',
      "A matrix is set an element at a time",
      "Expected =",
    ]);
    expect(debug("R 11|SET X = -4|R").at(-1)).toBe("done -4");
  });

  test("works out expressions, with the program's equates, functions and precision", () => {
    account.put("BP/T.H", "EQU QTY TO 2, PRICE TO R<3>\nEQU BIG LIT 'R<QTY> > 5'");
    account.compile("HALF", "FUNCTION HALF(N)\nRETURN N / 2");
    const source = "$INCLUDE T.H\nDEFFUN HALF(N)\nPRECISION 2\nR = 'a':@FM:7:@FM:3\nDEBUG\nCRT PRICE";
    const typed = "/R<QTY>+1|/PRICE * HALF(4)|/BIG|/'':1/3|/1/0|/R<|SET PRICE += LEN(R)|R";
    expect(debugSource(source, typed).slice(2)).toEqual([
      "Integer: 8",
      "Integer: 6",
      "Integer: 1",
      'String (4): "0.33"',
      expect.stringMatching(/zero/),
      "Expected an expression, but the line ends",
      "8",
    ]);
  });

  test("stops at a breakpoint only when its condition holds, or cannot be tested", () => {
    expect(debug("B 9 IF I = 2 AND X > 0|R|/I|R").slice(2)).toEqual([
      "Breakpoint at line 9 of DEMO, if I = 2 AND X > 0",
      "9:   X += I",
      "Integer: 2",
      "done 26",
    ]);
    expect(debug("B 9 IF NOPE|R|Q").at(-1)).toBe(
      "The condition NOPE cannot be tested: Variable NOPE is not defined",
    );
  });

  test("does not stop at a last line that is not run", () => {
    expect(debugSource("DEBUG\nIF 0 THEN\nCRT 1\nEND\nEND", "B 3|R").at(-1)).toBe(
      "Breakpoint at line 3 of T",
    );
  });

  test("looks into objects and collections", () => {
    account.compile("TILL", "CLASS TILL\nPRIVATE CASH\nPUBLIC SUB CREATE.OBJECT\nCASH = 7\nEND\nEND");
    const source = `O = OBJECT("TILL") ; C = JPARSE('{"a":[1,2]}')\nDEBUG\nCRT C{"a/2"}`;
    expect(debugSource(source, "/O|SET O->CASH = 8|/O->CASH|/C|SET C{'a',2} = 5|R").slice(2)).toEqual([
      "Object: TILL",
      "->CASH = Integer: 7",
      "Integer: 8",
      "Collection: 1 element(s)",
      '{"a"} = Collection array: 2 element(s)',
      "5",
    ]);
  });

  test("shows the call stack, a caller's variables and the source", () => {
    expect(debug("R DOUBLE 2|STACK|UP|/Y<1>|UP|SRC 6,2|Q").slice(4)).toEqual([
      ">1: DOUBLE @ 2",
      "2: DEMO @ 7",
      "DEMO, line 7",
      "7: CALL DOUBLE(X)",
      'String (1): "a"',
      "The call stack goes from 1 to 2",
      "6: GOSUB BUMP",
      ">  7: CALL DOUBLE(X)",
    ]);
  });

  test("goes to another line, and dumps a variable", () => {
    expect(debug("R 6|DUMP Y<1> y.txt|G 11|R").slice(3)).toEqual(['11: CRT "done ":X', "done 1"]);
    expect(fs.readFileSync(path.join(account.directory, "y.txt"), "utf8")).toBe("a");
  });

  test("stops at an error that nothing catches, which then ends the program", () => {
    const source = "DEBUG\nTRY\nA = 1 / 0\nCATCH SYS$ANY\nA = 0\nEND\nB = 5 / A\nCRT 'not reached'";
    const lines = debugSource(source, "R|/A|G 8|R").slice(2);
    expect(lines[0]).toMatch(/zero.* at line 7 of T$/i);
    expect(lines.slice(1)).toEqual([
      "7: B = 5 / A",
      "Integer: 0",
      "The program cannot go on after an error",
      lines[0],
    ]);
  });

  test("takes over a hot loop, and then its hot caller", () => {
    account.compile("HOT", "SUBROUTINE HOT(N)\nIF N = 4000 THEN DEBUG\nN += 0\nRETURN");
    const source = "FOR I = 1 TO 5000\nCALL HOT(I)\nJ = I\nNEXT I\nCRT J";
    expect(debugSource(source, "EX|/J|S|/J|R")).toEqual([
      "HOT, line 3",
      "3: N += 0",
      "T, line 3",
      "3: J = I",
      "Integer: 3999",
      "4: NEXT I",
      "Integer: 4000",
      "5000",
    ]);
  });

  test("leaves CAPTURING, DATA and STATUS() to the program", () => {
    account.compile("INNER", "CRT 'one'\nOPEN 'NOWHERE' TO F ELSE DEBUG\nCRT STATUS()\nINPUT A\nCRT A");
    const source = "DATA 'stacked'\nEXECUTE 'INNER' CAPTURING OUT\nCRT CHANGE(OUT, @FM, '+')";
    expect(debugSource(source, "L|R").at(-1)).toBe("one+3007+?stacked+stacked");
  });

  test("says when the source has changed", () => {
    account.compile("T", "CRT 1");
    account.put("BP/T", "CRT 2");
    expect(debug("R", "DEBUG T")).toContain("The source of T has changed since it was compiled");
  });

  test("lets the program run when there is no input", () => {
    expect(account.run("DEBUG\nCRT 'on'")).toBe("on");
    expect(debug("S").at(-1)).toBe("done 26");
  });

  test("answers nonsense without an internal error", () => {
    const { pick, between } = seeded(7);
    const verbs = "/ SET W UW B CLR SRC L FIELDS FRAME COMMON HELP ?".split(" ");
    const pieces = `X Y M GRID @FM @ID ( ) < > { } , : = -> 0 1 -1 99999999999 "a" ' CHAR( DOUBLE`.split(" ");
    const line = () => `${pick(verbs)} ${Array.from({ length: between(0, 6) }, () => pick(pieces)).join("")}`;
    const lines = after(6, Array.from({ length: 1500 }, line).join("|"));
    expect(lines.filter((text) => /internal error|undefined|NaN/i.test(text))).toEqual([]);
  });
});
