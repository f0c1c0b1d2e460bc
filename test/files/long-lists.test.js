// A list of more ids than it keeps in memory.
const fs = require("node:fs");
const { SelectList } = require("../../src/session/lists/select-list");
const { withAccount } = require("../support/account");
const { makeScratch } = require("../support/paths");

const IDS = Array.from({ length: 25_001 }, (_, index) => `K${index}語`);
const openDescriptors = () => fs.readdirSync("/dev/fd").length;

test("gives them all in order, to itself and to a copy, and then lets go of its file", () => {
  const scratch = makeScratch();
  const before = openDescriptors();
  const list = SelectList.ofIds(IDS, () => scratch);
  expect(openDescriptors()).toBe(before + 1);
  const read = Array.from({ length: 21_000 }, () => list.next());
  const copy = list.copy();
  expect([list.count, copy.count]).toEqual([4001, 4001]);
  expect([...read, ...list.take()]).toEqual(IDS);
  expect(Array.from({ length: 4002 }, () => copy.next())).toEqual([...IDS.slice(21_000), undefined]);
  expect([openDescriptors(), fs.readdirSync(scratch)]).toEqual([before, []]);
  fs.rmSync(scratch, { recursive: true });
});

test("stays in memory where there is no work space", () => {
  expect(SelectList.ofIds(IDS, () => "/no/such/directory").take()).toEqual(IDS);
});

test("holds what the file held when it was selected, whatever the loop then writes", () => {
  const source = `OPEN 'BIG' TO F ELSE STOP
FOR I = 1 TO 23000 ; WRITE '' TO F, I ; NEXT I
SELECT F ; CRT @SELECTED
TOTAL = 0
LOOP
   READNEXT ID ELSE EXIT
   TOTAL += ID
   IF MOD(ID, 100) = 0 THEN WRITE '' TO F, 'Z' : ID ; DELETE F, ID + 1
REPEAT
CRT TOTAL
EXECUTE 'SSELECT BIG' CAPTURING SAID ; READLIST IDS THEN CRT DCOUNT(IDS, @FM) : ' ' : IDS<@SELECTED>
END`;
  const output = withAccount((account) => (account.tcl("CREATE.FILE BIG"), account.run(source)));
  expect(output).toBe("23000\n264511500\n23001 Z9900");
});
