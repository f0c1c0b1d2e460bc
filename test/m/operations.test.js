// Globals under the operator's tools, and across accounts.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { createAccount, openAccount } = require("../../src/api");
const { Standby } = require("../../src/store/archive/standby");
const { encryptAccount } = require("../../src/store/encryption/encrypt-account");
const { useSite } = require("../archive/support");
const { LAUNCHER } = require("../support/paths");

const site = useSite();
afterEach(() => delete process.env.FIELDMARK_KEY_FILE);

const m = (name, line) => site.tcl(name, `M ${line}`);

function fieldmark(...args) {
  const options = { cwd: site.at("A"), env: { ...process.env, FIELDMARK_HOME: site.at("home") } };
  const { status, stdout, stderr } = spawnSync(process.execPath, [LAUNCHER, ...args], options);
  return { status, output: `${stdout}${stderr}` };
}

test("a backup has the globals, and the archive takes them up to a moment", () => {
  site.archive();
  m("A", "SET ^g(1)=1,^g(2,1)=2");
  site.backUp("B");
  m("A", "TSTART () SET ^g(3)=$INCREMENT(^g(1)) KILL ^g(2) TCOMMIT");
  const number = site.lastEntry();
  m("A", "KILL ^g");
  site.restore("B", "R1");
  site.roll("B", "R2", { until: { number } });
  site.roll("B", "R3");
  expect(m("R1", "ZWRITE ^g").split(/\s+/)).toEqual(["^g(1)=1", "^g(2,1)=2"]);
  expect(m("R2", "ZWRITE ^g").split(/\s+/)).toEqual(["^g(1)=2", "^g(3)=2"]);
  expect(m("R3", "WRITE $DATA(^g)")).toBe("0");
  expect(fieldmark("verify", site.at("B"))).toMatchObject({ status: 0 });
}, 120_000);

test("a standby's globals follow, and cannot be changed", () => {
  site.archive();
  site.backUp("B");
  site.restore("B", "S", { standby: true });
  const standby = new Standby(site.at("S"));
  standby.follow(site.at("log"));
  site.session("S", (tcl) => {
    expect(tcl("M WRITE $DATA(^g)")).toBe("0");
    m("A", "SET ^g=7");
    while (standby.step());
    for (const line of ["SET ^g=8", "KILL ^g", "IF $INCREMENT(^g)", "TSTART () SET ^g=8 TCOMMIT"])
      expect(tcl(`M ${line}`)).toMatch(/read-only|standby/);
  });
  standby.close();
  expect(m("S", "WRITE ^g")).toBe("7");
});

test("an encrypted account shows no global's value in any file", () => {
  m("A", 'SET ^g(1)="SEC"_"RET1"');
  encryptAccount(site.at("A"), { keyFile: site.at("key") });
  process.env.FIELDMARK_KEY_FILE = site.at("key");
  site.session("A", (tcl) => {
    tcl('M SET ^g(2)="SEC"_"RET2" TSTART () MERGE ^h=^g TCOMMIT');
    const files = fs.readdirSync(site.at("A"), { recursive: true }).map((name) => site.at("A", name));
    const shows = (file) => fs.statSync(file).isFile() && fs.readFileSync(file).includes("SECRET");
    expect(files.filter(shows)).toEqual([]);
  });
  expect(m("A", "WRITE ^g(1),^h($ORDER(^h(1)))")).toBe("SECRET1SECRET2");
});

test(
  "status shows an M lock",
  () =>
    site.session("A", (tcl) => {
      tcl('M LOCK +^boat(1,"a")');
      expect(tcl("LIST.READU")).toContain('^boat(1,"a")');
      expect(fieldmark("status").output).toContain('^boat(1,"a"), locked by user');
    }),
  120_000,
);

test("an extended reference reaches another account, by name or path", () => {
  createAccount(site.at("FAR"), { home: site.at("home") }).close();
  m("A", `SET ^|"FAR"|g(1)="far",^(2)="naked",^g(1)="near" MERGE ^copy=^|"${site.at("FAR")}"|g`);
  expect(m("FAR", "WRITE ^g(1),^g(2)")).toBe("farnaked");
  expect(m("A", "WRITE ^g(1),$DATA(^g(2)),^copy(2)")).toBe("near0naked");
  expect(m("A", 'WRITE ^|"NOWHERE"|g')).toMatch(/%.*NOWHERE/);
});

test("%GSE finds a text, and %GCE changes it", () => {
  createAccount(site.at("U"), { home: site.at("home") }).close();
  const account = openAccount("U", { home: site.at("home") });
  try {
    account.m.execute('SET ^g="a cat",^g(1)="dog",^g(2,"k")="cat, cat"');
    const found = account.execute("M DO ^%GSE", { input: ["", "g", "", "cat", ""] }).output;
    expect(found).toContain("Total 3 matches found in 3 nodes");
    account.execute("M DO ^%GCE", { input: ["g", "", "cat", "cats", "N", ""] });
    expect(account.m.execute("ZWRITE ^g")).toBe('^g="a cats"\n^g(1)="dog"\n^g(2,"k")="cats, cats"\n');
  } finally {
    account.close();
  }
});

test("m trigger loads a file of definitions", () => {
  fs.writeFileSync(site.at("t.trg"), '\ufeff+^g(id=:) -commands=S -xecute="SET ^seen(id)=$ZTVALUE"\r\n');
  expect(fieldmark("m", "trigger", site.at("t.trg"))).toMatchObject({ status: 0 });
  expect(m("A", "SET ^g(4)=5 WRITE ^seen(4)")).toBe("5");
}, 120_000);
