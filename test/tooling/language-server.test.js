const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { openAccount } = require("../support/account");
const { languageClient } = require("./client");

const MAIN = `PROGRAM MAIN
$INCLUDE SHARED.H
EQU LIMIT TO 10
OPEN 'ORDERS' TO F ELSE STOP
READ R FROM F, 'TOTAL' THEN
CRT '😀':R<4>:R<O.STATE>
END
TOTAL = OCONV(R<1>, 'D') ;* TOTAL
GOSUB 100
CALL TAX(TOTAL,
   RATE)
STOP
100 * Counts
COUNTER += LIMIT
RETURN
LOCAL SUBROUTINE INNER(TOTAL)
CRT TOTAL
END
END`;

let account, client, legend;
const uri = (name) => pathToFileURL(path.join(account.directory, "BP", name)).href;
const short = ({ start, end }) => `${start.line + 1}:${start.character + 1}-${end.character + 1}`;
const place = (location) => `${path.basename(location.uri)} ${short(location.range)}`;
const ask = (method, name, params) =>
  client.request(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...params });

/** Asks about the first place in MAIN where the text stands. Its "|" is the cursor. */
function at(method, marked, params) {
  const lines = MAIN.slice(0, MAIN.indexOf(marked.replace("|", "")) + marked.indexOf("|")).split("\n");
  return ask(method, "MAIN", {
    position: { line: lines.length - 1, character: lines.at(-1).length },
    ...params,
  });
}

/** Asks about the end of a program that is still being typed. */
async function typing(method, text) {
  await client.open(uri("DRAFT"), text);
  const lines = text.split("\n");
  return ask(method, "DRAFT", { position: { line: lines.length - 1, character: lines.at(-1).length } });
}

beforeAll(async () => {
  account = openAccount();
  account.tcl("CREATE.FILE ORDERS");
  account.run(
    "OPEN 'DICT ORDERS' TO D ELSE STOP\nWRITE 'D':@FM:4:@FM:'MD2' TO D, 'AMOUNT'\nWRITE 'A':@FM:5 TO D, 'STATE'",
  );
  account.put("BP/SHARED.H", "COMMON /BOOKS/ COUNTER, RATE\nEQU O.STATE TO 5\n");
  account.put("BP/OTHER", "$INCLUDE SHARED.H\nCRT O.STATE:COUNTER\nCALL TAX(1, 2)\nEND");
  account.put("BP/UNRELATED", "EQU O.STATE TO 9\nCOUNTER = O.STATE\nEND");
  account.compile("TAX", "* Adds tax.\nSUBROUTINE TAX(NET, RATE)\nCOMMON /BOOKS/ COUNTER\nEND");
  client = languageClient(account);
  const workspaceEdit = { documentChanges: true, resourceOperations: ["rename"] };
  const { capabilities } = await client.request("initialize", {
    capabilities: { workspace: { workspaceEdit } },
  });
  legend = capabilities.semanticTokensProvider.legend;
  client.notify("initialized", {});
  expect(await client.open(uri("MAIN"), MAIN)).toEqual([]);
});

afterAll(async () => {
  await client.request("shutdown");
  client.notify("exit");
  expect(await client.ended).toBe(0);
  account.close();
});

test("gives errors as they are typed, with ranges in UTF-16", async () => {
  const found = await client.open(
    uri("DRAFT"),
    "CRT '😀þ':LEN(1, 2)\r\nGOSUB GONE\r\nX = 1 )\r\n$INCLUDE NONE\r\nCALL TAX(1,\r\n  NOPE(1,2,3))\r\nEND",
  );
  expect(found.map(({ range }) => short(range))).toEqual(["1:11-14", "2:7-11", "3:7-8", "4:1-14", "6:3-7"]);
  const mended = await client.change(
    uri("DRAFT"),
    { start: { line: 0, character: 15 }, end: { line: 6, character: 0 } },
    ")\n",
  );
  expect(mended).toEqual([]);
});

test("shows an include record's fault on the $INCLUDE, using the editor's text for it", async () => {
  await client.open(uri("NEW.H"), "EQU A TO 1\nEQU B TO");
  const [fault] = await client.open(uri("DRAFT"), "CRT 1\n$INCLUDE NEW.H\nEND");
  expect([short(fault.range), place(fault.relatedInformation[0].location)]).toEqual([
    "2:10-15",
    "NEW.H 2:9-9",
  ]);
});

test.each([
  ["GOSUB 1|00", "MAIN 13:1-4"],
  ["TAX(TO|TAL", "MAIN 8:1-6"],
  ["CRT TOTAL|", "MAIN 16:24-29"],
  ["+= |LIMIT", "MAIN 3:5-10"],
  ["R<O.ST|ATE", "SHARED.H 2:5-12"],
  ["   RA|TE", "SHARED.H 1:25-29"],
  ["SHA|RED.H", "SHARED.H 1:1-1"],
  ["CALL T|AX", "TAX 2:12-15"],
])("finds the definition of %s", async (marked, expected) =>
  expect(place(await at("definition", marked))).toBe(expected),
);

test.each([
  ["|TOTAL =", ["MAIN 8:1-6", "MAIN 10:10-15"]],
  ["O.ST|ATE", ["MAIN 6:17-24", "OTHER 2:5-12", "SHARED.H 2:5-12"]],
  ["COU|NTER", ["MAIN 14:1-8", "OTHER 2:13-20", "SHARED.H 1:16-23", "TAX 3:16-23"]],
  ["CALL T|AX", ["MAIN 10:6-9", "OTHER 3:6-9", "TAX 2:12-15"]],
  ["SHA|RED.H", ["MAIN 2:10-18", "OTHER 1:10-18"]],
])("finds the references of %s", async (marked, expected) => {
  const found = await at("references", marked, { context: { includeDeclaration: true } });
  expect(found.map(place).sort()).toEqual(expected.sort());
});

test("finds a common block's references from within an include record", async () => {
  const found = await ask("references", "SHARED.H", { position: { line: 0, character: 9 } });
  expect(found.map(place)).toEqual(["SHARED.H 1:9-14", "TAX 3:9-14"]);
});

test.each([
  [":|R<4>", /AMOUNT.*field 4 of ORDERS[^]*MD2/],
  ["R<|4>", /AMOUNT/],
  ["R<O.|STATE", /STATE.*field 5[^]*EQU O.STATE TO 5/],
  ["OC|ONV", /OCONV\(/],
  ["RE|AD R", /READ .*FROM/],
  ["CALL T|AX", /SUBROUTINE TAX\(NET, RATE\)[^]*Adds tax/],
])("hovers on %s", async (marked, expected) =>
  expect((await at("hover", marked)).contents.value).toMatch(expected),
);

test("helps with a call that is half typed", async () => {
  const active = async (text) => {
    const { signatures, activeParameter } = await typing("signatureHelp", text);
    return signatures[0].label.slice(...signatures[0].parameters[activeParameter].label);
  };
  expect(await active("X = FIELD(R<1,2>, ',', ")).toBe("first");
  expect(await active("CALL TAX(LEN(X),\n")).toBe("RATE");
});

test("completes what may stand there", async () => {
  const labels = async (text) => (await typing("completion", text)).map(({ label }) => label);
  expect(await labels("A.B = 1\nDONE:\nGOSUB ")).toEqual(["DONE"]);
  expect(await labels("$INCLUDE SHARED.H\nA.B = 1\nIF A.")).toEqual(
    expect.arrayContaining(["A.B", "O.STATE", "OCONV", "@FM"]),
  );
  expect(await labels("CALL ")).toContain("TAX");
  expect(await labels("OPEN 'OR")).toContain("ORDERS");
  expect(await labels("* A comment ")).toEqual([]);
  const [field] = await typing(
    "completion",
    "OPEN 'ORDERS' TO F ELSE STOP\nREAD R FROM F, 1 ELSE STOP\nCRT R<",
  );
  expect([field.label, field.textEdit.newText]).toEqual(["AMOUNT", "4"]);
});

test("renames a name wherever it means the same, and refuses a clash", async () => {
  const { changes } = await at("rename", "O.ST|ATE", { newName: "O.STATUS" });
  expect(Object.keys(changes).map((each) => path.basename(each))).toEqual(["MAIN", "OTHER", "SHARED.H"]);
  const label = await at("rename", "GOSUB 1|00", { newName: "COUNT.UP" });
  expect(label.changes[uri("MAIN")].map(({ newText }) => newText)).toEqual(["COUNT.UP", "COUNT.UP:"]);
  const { documentChanges } = await at("rename", "CALL T|AX", { newName: "VAT" });
  expect(documentChanges.at(-1)).toEqual({ kind: "rename", oldUri: uri("TAX"), newUri: uri("VAT") });
  await expect(at("rename", "|TOTAL =", { newName: "limit" })).rejects.toThrow(
    "limit is already in use in MAIN",
  );
  await expect(at("rename", "|TOTAL =", { newName: "A B" })).rejects.toThrow("not a valid name");
  await expect(at("rename", "OC|ONV", { newName: "X" })).rejects.toThrow("part of QMBasic");
});

test("renames in lines that are left out, faulty or equated LITERALLY", async () => {
  await client.open(
    uri("DRAFT"),
    "N = 1\nEQU TWICE LIT 'N * 2'\nCRT TWICE:N\n$IFDEF NO\nCRT N\n$ENDIF\nCRT N +",
  );
  const { changes } = await ask("rename", "DRAFT", { position: { line: 0, character: 0 }, newName: "M" });
  expect(changes[uri("DRAFT")].map(({ range }) => short(range))).toEqual([
    "1:1-2",
    "2:16-17",
    "3:11-12",
    "5:5-6",
    "7:5-6",
  ]);
});

test("tells a variable from an equate's placeholder, and finds it among the arguments", async () => {
  await client.open(
    uri("DRAFT"),
    "N = 1\nEQU SQUARE(N) TO N * N\nEQU SHOW(X) LIT 'CRT X'\nSHOW(N)\nCRT SQUARE(N + 1)",
  );
  const found = await ask("references", "DRAFT", { position: { line: 0, character: 0 } });
  expect(found.map(({ range }) => short(range))).toEqual(["1:1-2", "4:6-7", "5:12-13"]);
});

test("gives the outline, the folds, the layout and the colours", async () => {
  expect((await ask("documentSymbol", "MAIN")).map(({ name }) => name)).toEqual([
    "MAIN",
    "LIMIT",
    "100",
    "INNER",
  ]);
  const folds = await ask("foldingRange", "MAIN");
  expect(folds.map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
    [4, 5],
    [12, 14],
    [15, 16],
  ]);
  const edits = await ask("formatting", "MAIN", { options: { tabSize: 2, insertSpaces: true } });
  expect(edits.find(({ range }) => range.start.line === 5).newText).toBe("    CRT '😀':R<4>:R<O.STATE>");
  const { data } = await ask("semanticTokens/full", "MAIN");
  const types = data.flatMap((value, index) => (index % 5 === 3 ? legend.tokenTypes[value] : []));
  expect(types.slice(0, 7)).toEqual([
    "keyword",
    "function",
    "macro",
    "variable",
    "keyword",
    "enumMember",
    "keyword",
  ]);
});

test("reads a program in its dialect", async () => {
  const text = "$DIALECT JBASE\nn = 1 // one, two\nN = 2\nn++\nCRT n:N";
  expect(await client.open(uri("DRAFT"), text)).toEqual([]);
  const found = await ask("references", "DRAFT", { position: { line: 1, character: 0 } });
  expect(found.map(({ range }) => short(range))).toEqual(["2:1-2", "4:1-2", "5:5-6"]);
  const edits = await ask("formatting", "DRAFT", { options: { tabSize: 1 } });
  expect(edits[0].newText).toBe(" n = 1 // one, two");
});

test("gives an M routine its errors, outline and definitions", async () => {
  fs.mkdirSync(path.join(account.directory, "ROUTINES"), { recursive: true });
  account.put("ROUTINES/_LIB.m", "%LIB quit\ntwice(n) quit n*2\n");
  const name = "../ROUTINES/FIRST.m";
  const text = 'FIRST write "é😀",$$twice^%LIB(2) do next,gone\n quit\nnext write "é" frob 1\n';
  expect((await client.open(uri(name), text)).map(({ code, range }) => `${code} ${short(range)}`)).toEqual([
    "LABELMISSING 1:43-47",
    "INVCMD 3:16-20",
  ]);
  expect((await ask("documentSymbol", name)).map((symbol) => symbol.name)).toEqual(["FIRST", "next"]);
  const definition = async (character) =>
    place(await ask("definition", name, { position: { line: 0, character } }));
  expect([await definition(22), await definition(38)]).toEqual(["_LIB.m 2:1-6", "FIRST.m 3:1-5"]);
});

test("answers a malformed message, or a file in no account, with an error, and lives on", async () => {
  client.raw("{ not JSON");
  client.child.stdin.write("Nonsense: 1\r\n\r\n{}");
  client.send({ id: "x" });
  const codes = [];
  while (codes.length < 3) codes.push((await client.take(({ error }) => error)).error.code);
  expect(codes).toEqual([-32700, -32700, -32600]);
  await expect(client.request("textDocument/hover", {})).rejects.toThrow("names no document");
  await expect(ask("hover", "ABSENT", { position: { line: 0, character: 0 } })).rejects.toThrow(
    "neither open nor a file",
  );
  const stray = await client.open(pathToFileURL(path.join(account.scratch, "STRAY")).href, "CRT 1\nEND");
  expect(stray).toMatchObject([{ severity: 1, message: expect.stringContaining("not in an account") }]);
  expect(await ask("hover", "MAIN", { position: { line: 999, character: 999 } })).toBeNull();
});
