const fs = require("node:fs");
const path = require("node:path");
const { createAccount, openAccount, FieldmarkError, FM, VM, quote } = require("../../src/api");
const { makeScratch } = require("../support/paths");

let scratch, home, account, other, file, printed;

function catalogue(name, ...lines) {
  account.file("BP").write(name, [...lines, "END"]);
  for (const verb of ["BASIC", "CATALOGUE"]) account.execute(`${verb} BP ${name}`);
}

beforeAll(() => {
  scratch = makeScratch();
  home = path.join(scratch, "home");
  account = createAccount(path.join(scratch, "SHOP"), { home, onOutput: (text) => (printed += text) });
  account.execute("CREATE.FILE F");
  other = openAccount("shop", { home });
  file = account.file("F");
});
beforeEach(() => {
  account.execute("CLEAR.FILE DATA F");
  printed = "";
});
afterAll(() => {
  account.close();
  other.close();
  fs.rmSync(scratch, { recursive: true });
});

const stored = (id) => other.file("F").read(id);
const isFree = (id) => other.transaction(() => other.file("F").lock(id, { timeout: 0 }));

test("records are written, seen by others at once, scanned and deleted", () => {
  file.write("Müller", ["ÿþýüû", [1, [2.5, "x"]], 0.1 + 0.2]);
  file.write("B", `a${FM}b`);
  expect(stored("Müller")).toBe(`ÿþýüû${FM}1${VM}2.5\uf8fcx${FM}0.3`);
  expect([...file.ids()].sort()).toEqual(["B", "Müller"]);
  file.delete("Müller");
  expect([...other.file("F").records()]).toEqual([["B", `a${FM}b`]]);
  expect(stored("Müller")).toBeUndefined();
});

test("bad input is refused with its cause", () => {
  expect(() => account.file("NOWHERE")).toThrow(
    expect.objectContaining({ message: "Cannot open the file NOWHERE", status: 3007 }),
  );
  expect(() => openAccount("NOWHERE", { home })).toThrow(FieldmarkError);
  expect(() => file.write("", "x")).toThrow(FieldmarkError);
  expect(() => file.write("A", [`a${FM}b`])).toThrow("cannot hold a mark");
  for (const record of [undefined, {}, NaN, [null]]) expect(() => file.write("A", record)).toThrow(TypeError);
  expect(stored("A")).toBeUndefined();
});

test("locks", () => {
  expect(file.lock("A")).toBe(true);
  expect(other.file("F").lock("A", { timeout: 20 })).toBe(false);
  expect(() => other.file("F").update("A", () => "x", { timeout: 0 })).toThrow("locked by another user");
  expect(() => other.file("F").lock("A")).toThrow(/deadlock/i);
  file.write("A", 1);
  file.update("A", (count) => Number(count) + 1);
  expect([stored("A"), isFree("A")]).toEqual(["2", true]);
  expect([file, other.file("F")].map((each) => each.lock("A", { shared: true, timeout: 0 }))).toEqual([
    true,
    true,
  ]);
  for (const each of [file, other.file("F")]) each.unlock("A");
});

test("a transaction stores all or nothing, inner ones included", () => {
  const fault = new Error("mine");
  const failing = () => {
    file.write("A", 1);
    account.transaction(() => file.write("B", 2));
    expect([file.read("B"), stored("B"), isFree("A")]).toEqual(["2", undefined, false]);
    throw fault;
  };
  expect(() => account.transaction(failing)).toThrow(fault);
  expect([stored("A"), stored("B"), isFree("A")]).toEqual([undefined, undefined, true]);
  expect(account.transaction(() => (file.write("A", 1), file.write("B", 2), "done"))).toBe("done");
  expect([stored("A"), stored("B")]).toEqual(["1", "2"]);
  expect(() => account.transaction(async () => file.write("C", 3))).toThrow("cannot be async");
  expect(stored("C")).toBeUndefined();
});

test("a batch is stored even if it throws", () => {
  const failing = () => {
    for (let id = 0; id < 100; id++) file.write(`${id}`, id);
    throw new Error("mine");
  };
  expect(() => account.batch(failing)).toThrow("mine");
  expect([...other.file("F").ids()]).toHaveLength(100);
});

test("subroutines and functions", () => {
  catalogue(
    "SWAP",
    "SUBROUTINE SWAP(A, B)",
    "CRT 'für ' : DCOUNT(A, @FM)",
    "T = A<2> ; A = B / 8 ; B = UPCASE(T)",
  );
  expect(account.call("swap", ["a", "müller"], 0.001)).toEqual(["0.000125", "MÜLLER"]);
  expect(printed).toBe("für 2\n");
  catalogue(
    "HALF",
    "FUNCTION HALF(N)",
    "IF N = 0 THEN STOP 'Nothing'",
    "IF N = 1 THEN ABORT 'Odd'",
    "RETURN N / 2",
  );
  expect(account.evaluate("HALF", 5)).toBe("2.5");
  expect(() => account.evaluate("HALF", 0)).toThrow("Nothing");
  expect(() => account.evaluate("HALF", 1)).toThrow("Odd");
  expect(() => account.evaluate("HALF", "x")).toThrow(
    expect.objectContaining({
      message: expect.stringMatching("line 4 of HALF"),
      exception: "SYS.PROGRAM.DATATYPE.NOT_NUMERIC",
    }),
  );
  expect(() => account.call("NOWHERE")).toThrow("NOWHERE is not in the catalogue");
});

test("a subroutine's unfinished transaction is rolled back", () => {
  catalogue(
    "LEAVE",
    "SUBROUTINE LEAVE",
    "OPEN 'F' TO F ELSE STOP",
    "BEGIN TRANSACTION",
    "RECORDLOCKU F, 'A'",
    "WRITE 1 TO F, 'A'",
    "ABORT",
    "END TRANSACTION",
  );
  expect(() => account.call("LEAVE")).toThrow(FieldmarkError);
  expect([file.read("A"), isFree("A")]).toEqual([undefined, true]);
});

test("commands", () => {
  file.write("A", "");
  expect(account.execute("COUNT F")).toEqual({ output: expect.stringMatching("1 record"), returnCode: 1 });
  catalogue("GREET", "INPUT NAME", "CRT 'Hello ' : NAME");
  expect(account.execute("GREET", { input: ["Jürgen"] }).output).toMatch("Hello Jürgen");
  expect(() => account.execute("GREET")).toThrow("End of input");
  expect(() => account.execute("NONSENSE")).toThrow("NONSENSE");
});

test("queries give objects, lazily", () => {
  const dictionary = account.file("DICT F");
  dictionary.write("NAME", ["D", 1, "", "Name", "9L", "S"]);
  dictionary.write("PRICE", ["D", 2, "MD2", "Price", "9R", "M", "LINES"]);
  file.write("1", ["O'Neil OR NAME", [150, 25]]);
  file.write("2", ["Müller"]);
  expect([...account.query("SORT F NAME PRICE")]).toEqual([
    { "@ID": "1", NAME: "O'Neil OR NAME", LINES: [{ PRICE: "1.50" }, { PRICE: "0.25" }] },
    { "@ID": "2", NAME: "Müller", LINES: [] },
  ]);
  expect([...account.query("LIST F 1 PRICE ID.SUP", { typed: true })]).toEqual([
    { LINES: [{ PRICE: 1.5 }, { PRICE: 0.25 }] },
  ]);
  expect([...account.query(`LIST F WITH NAME = ${quote("O'Neil OR NAME")}`)]).toHaveLength(1);
  for (const row of account.query("SORT F LOCKING")) {
    expect([row["@ID"], isFree("2")]).toEqual(["1", false]);
    break;
  }
  expect(isFree("2")).toBe(true);
  expect(() => [...account.query("LIST NOWHERE")]).toThrow(FieldmarkError);
});

test("the login paragraph runs if it is asked for, and closing frees locks", () => {
  account.file("VOC").write("LOGIN", ["PA", "DATE.FORMAT ON"]);
  const british = openAccount(account.directory, { home, login: true });
  expect([account, british].map((each) => each.oconv(10000, "D2/"))).toEqual(["05/18/95", "18/05/95"]);
  const theirs = british.file("F");
  theirs.lock("A");
  british.close();
  british.close();
  expect(isFree("A")).toBe(true);
  expect(() => theirs.read("A")).toThrow("has been closed");
});
