const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { createAccount, openAccount } = require("../../src/api");
const { LAUNCHER, makeScratch } = require("../support/paths");

let scratch, home, account, other;

const m = (line) => account.m.execute(line);
const routine = (name, ...lines) =>
  fs.writeFileSync(path.join(account.directory, "ROUTINES", name), `${lines.join("\n")}\n`);

function catalogue(name, ...lines) {
  account.file("BP").write(name, [...lines, "END"]);
  for (const verb of ["BASIC", "CATALOGUE"]) account.execute(`${verb} BP ${name}`);
}

function fieldmark(...args) {
  const options = { cwd: account.directory, env: { ...process.env, FIELDMARK_HOME: home }, encoding: "utf8" };
  const { stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...args], options);
  return stdout + stderr;
}

beforeAll(() => {
  scratch = makeScratch();
  home = path.join(scratch, "home");
  account = createAccount(path.join(scratch, "SHOP"), { home });
  account.execute("CREATE.FILE F");
  account.file("DICT F").write("ON.HAND", ["D", "2", "", "", "5R", "S"]);
  fs.mkdirSync(path.join(account.directory, "ROUTINES"), { recursive: true });
  other = openAccount("SHOP", { home });
});

afterAll(() => {
  other.close();
  account.close();
  fs.rmSync(scratch, { recursive: true });
});

test("subscripts collate as in M, both ways", () => {
  const keys = [
    "-100",
    "-1.5",
    "-1",
    "-.001",
    "0",
    ".5",
    "1",
    "10",
    "100.01",
    "123456789012345678",
    "\0",
    "01",
    "a",
    "a\0",
    "é",
  ];
  for (const key of [...keys].reverse()) account.global("^keys", key, 1).set(key);
  expect([...other.global("^keys").keys()]).toEqual(keys);
  expect([...other.global("^keys").keys({ descending: true })]).toEqual([...keys].reverse());
});

test("a lock covers ancestors and descendants, and is listed", () => {
  m("LOCK +^a(1),+^a(1),-^a(1)");
  expect(other.m.execute('FOR n="^a","^a(1,2)","^a(10)" LOCK @n:0 WRITE $TEST LOCK')).toBe("001");
  expect(other.execute("LIST.READU").output).toContain("^a(1)");
  m("LOCK");
});

test("one transaction spans files and globals", () => {
  m('TSTART () SET ^|"MV"|F(1)="x",^both=1 TROLLBACK');
  expect([other.file("F").read("1"), other.global("^both").get()]).toEqual([undefined, undefined]);
  account.transaction(() => {
    m('SET $ZMVFIELD(^|"MV"|F(1),2)=9,^both=2');
    expect(other.global("^both").data()).toBe(0);
  });
  expect(other.m.execute('WRITE $ZMVFIELD(^|"MV"|F(1),2),^both,$ORDER(^|"MV:F"|x(""))')).toBe("921");
});

test("each language calls the other, and takes its errors", () => {
  catalogue("TAX", "SUBROUTINE TAX(NET, GROSS)", "IF NET < 0 THEN THROW 'TAX.NEGATIVE'", "GROSS = NET * 1.2");
  routine(
    "J.m",
    'try() NEW $ETRAP SET $ETRAP="SET e=$PIECE($ECODE,"","",2),$ECODE="""" QUIT e" DO &MV.TAX(-1,.g) QUIT 0',
    "div(n) QUIT 1/n",
  );
  expect(m('DO &MV.TAX(10,.g) WRITE g," ",$$try^J()')).toBe("12 UTAX.NEGATIVE");
  catalogue(
    "DIVIDE",
    "PROGRAM DIVIDE",
    "TRY",
    "CRT M.CALL('div^J', 4)",
    "CRT M.CALL('div^J', 0)",
    "CATCH M",
    "CRT @EXCEPTION",
    "END",
  );
  expect(account.execute("DIVIDE").output).toBe(".25\nM.DIVZERO\n");
});

test("PSL throws, catches, rolls back and reads records", () => {
  routine(
    "P.psl",
    "public String read(String id)",
    "  catch e { quit e.type _ $data(^psl(id)) _ e.thrownAt }",
    "  tstart ()",
    "  set ^psl(id) = 1",
    '  type RecordF r = Db.getRecord("F", ":id")',
    "  tcommit",
    "  type Number n = 0",
    "  while n < r.onhand { set n = n + 2 }",
    "  quit n",
    "own() quit 1",
  );
  account.file("F").write("7", ["x", "5"]);
  expect([account.m.call("read^P", 7), account.m.call("read^P", 8)]).toEqual([
    "6",
    "%PSL-E-RECNOFL0read+4^P",
  ]);
  expect(() => account.m.call("own^P")).toThrow("PSLLOCAL");
  routine("Q.psl", "public main", '  set x = Db.select("a")');
  expect(() => account.m.run("^Q")).toThrow(/Db.select is outside the subset.*line 2/);
});

test("a load is checked first, and a backup has the globals", () => {
  const file = path.join(scratch, "in.zwr");
  fs.writeFileSync(file, '\ufefflabel\r\ndate ZWR\r\n^in(1)="a"_$C(9)\r\n^in(x)=2\r\n');
  expect(fieldmark("m", "load", file)).toMatch(/line 4[^]*Nothing was loaded/);
  fs.writeFileSync(file, '\ufefflabel\r\ndate ZWR\r\n^in(1)="a"_$C(9)\r\n');
  expect(fieldmark("m", "load", file)).toBe("Loaded 1 node(s)\n");
  fieldmark("backup", path.join(scratch, "copy"));
  fieldmark("-a", path.join(scratch, "copy"), "m", "extract", file, "--replace", "--select", "in");
  expect(fs.readFileSync(file, "utf8")).toMatch(/ZWR\n\^in\(1\)="a"_\$C\(9\)\n$/);
}, 120_000);

test("%GI loads what %GO wrote", () => {
  const file = path.join(scratch, "out.zwr");
  m('SET ^out=1,^out("k=")="x=y"');
  account.execute("M DO ^%GO KILL ^out DO ^%GI", { input: ["out", "", "label", "ZWR", file, file, ""] });
  expect(m("ZWRITE ^out")).toBe('^out=1\n^out("k=")="x=y"\n');
});
