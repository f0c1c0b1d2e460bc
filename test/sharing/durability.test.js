const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { haltAt, program, useSharedAccount } = require("../support/processes");

const a = useSharedAccount();

const fieldmark = (...args) => a.launch(args).ended;
const at = (...names) => path.join(a.scratch, ...names);

test("writers killed at random lose nothing that they announced, and a backup taken meanwhile balances", () => {
  const script = path.join(__dirname, "..", "..", "scripts", "crash-test.mjs");
  const output = execFileSync(process.execPath, [script, "--kills", "4", "--writers", "3", "--seed", "7"]);
  expect(`${output}`).toMatch(/^4 kills, 1 backups, \d+ transfers announced, none lost/);
});

describe("a write whose writer was killed before its sync is seen by the next to have the lock", () => {
  const add = (lock, amount) => [lock, "READ N FROM F, 'N' ELSE N = 0", `WRITE N + ${amount} TO F, 'N'`];

  async function dieAdding(lock) {
    a.compile("DIE", program(...add(lock, 10), "CRT 'survived'"));
    const { ended } = a.start("DIE", haltAt("SIGKILL", "sync"));
    expect(await ended).toEqual({ status: null, output: "halting" });
  }

  const total = (lock) => a.run(program(...add(lock, 100), "READ N FROM F, 'N' THEN CRT N"));

  describe.each([
    ["record lock", "RECORDLOCKU F, 'N'"],
    ["record lock, not waited for", "RECORDLOCKU F, 'N' LOCKED ABORT"],
    ["file lock", "FILELOCK F"],
    ["task lock, which is not in the account's lock table", "LOCK 7"],
  ])("%s", (_what, lock) => {
    test.each([
      ["has had it before", lock],
      ["has never had a lock", ""],
    ])("in a session that %s", async (_history, earlier) => {
      a.run(program(...add(earlier, 1), "RELEASE", "UNLOCK 7"));
      await dieAdding(lock);
      expect(total(lock)).toBe("111");
    });
  });

  test("after a third session has freed it", async () => {
    a.run(program(...add("LOCK 7", 1), "UNLOCK 7"));
    await dieAdding("LOCK 7");
    await fieldmark("-a", "QMSYS", "-c", "LISTU");
    expect(total("LOCK 7")).toBe("111");
  });
});

describe("when the store can grow no more", () => {
  const SMALL_DISK = "ulimit -f 4000";
  const fill = (clause) =>
    program("FOR I = 1 TO 100000", `WRITE STR('x', 20000) TO F, I ${clause}`, "CRT I", "NEXT I");
  const stored = () => Number(a.run(program("SELECT F", "CRT SELECTINFO(0, 3)", "CLEARSELECT")));

  test("the WRITE that does not fit takes its ON ERROR clause", async () => {
    a.compile("FILL", fill("ON ERROR CRT 'refused ':I:' status ':STATUS() ; STOP"));
    const [, refused] = /refused (\d+) status 3010/.exec((await a.start("FILL", SMALL_DISK).ended).output);
    expect(stored()).toBe(refused - 1);
  });

  test("a program without one is stopped, and has announced only what is stored", async () => {
    a.compile("FILL", fill(""));
    const { status, output } = await a.start("FILL", SMALL_DISK).ended;
    expect([status, output]).toEqual([1, expect.stringMatching(/disk is full/)]);
    expect(output.match(/^\d+$/gm)?.length ?? 0).toBeLessThanOrEqual(stored());
    expect(a.session.store.verify(a.directory).problems).toEqual([]);
  });
});

describe("backup and restore", () => {
  beforeEach(() =>
    a.compile("PEEK.K", program("READ R FROM F, 'K' THEN CRT R ELSE WRITE 'saved' TO F, 'K'")),
  );

  test("carry the records, the programs and the catalogue", async () => {
    a.tcl("PEEK.K");
    expect((await fieldmark("backup", at("backup"), "-a", a.directory)).status).toBe(0);
    expect((await fieldmark("verify", at("backup"))).output).toContain("no problems found");
    await fieldmark("restore", at("backup"), at("COPY"));
    expect(await fieldmark("-a", "COPY", "-c", "PEEK.K")).toEqual({ status: 0, output: "saved" });
  });

  test("overwrite nothing by accident", async () => {
    const backUp = (...args) => fieldmark("-a", a.directory, "backup", ...args);
    await backUp(at("backup"));
    const refusals = [
      [await backUp(at("backup")), "Use --replace"],
      [await backUp(a.home, "--replace"), "is not a backup"],
      [await backUp(path.join(a.directory, "inside")), "one inside the other"],
      [await fieldmark("restore", at("backup"), a.directory, "--replace"), "is in use"],
    ];
    for (const [result, reason] of refusals)
      expect(result).toEqual({ status: 1, output: expect.stringContaining(reason) });
  });

  test("refuse a backup that has been damaged", async () => {
    await fieldmark("-a", a.directory, "backup", at("backup"));
    fs.appendFileSync(at("backup", "BP", "PEEK.K"), "junk");
    expect((await fieldmark("restore", at("backup"), at("COPY"))).output).toContain("BP/PEEK.K has changed");
    expect(fs.existsSync(at("COPY"))).toBe(false);
  });
});
