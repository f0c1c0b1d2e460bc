const { ENGINES, openAccount } = require("../support/account");
const { eventually, program, useSharedAccount } = require("../support/processes");

/** The figures in the row that starts with a label, by the heading over each. */
function rowOf(report, label) {
  const lines = report.split("\n");
  const at = lines.findIndex((line) => line.startsWith(`${label}  `));
  const heading = lines.findLast((line, index) => index < at && /^(Program|Line) /.test(line));
  const row = {};
  let start = label.length;
  for (const { 0: name, index } of [...heading.matchAll(/\S+/g)].slice(1)) {
    const end = name === "Source" ? undefined : index + name.length;
    const cell = lines[at].slice(start, end).trim();
    row[name] = name === "Source" ? cell : Number(cell);
    start = end;
  }
  return row;
}

describe.each(ENGINES)("PROFILE (%s)", (engine) => {
  let account;
  beforeAll(() => {
    account = openAccount({ engine });
    account.tcl("CREATE.FILE F");
    account.put("BP/SAVING", "WRITE I TO F, I\n");
    account.compile("FETCH", "FUNCTION FETCH(F, ID)\nREAD R FROM F, ID ELSE R = 0\nRETURN R\nEND");
    account.compile(
      "JOB",
      program(
        "DEFFUN FETCH(F, ID)",
        "FOR I = 1 TO 30",
        "$INCLUDE SAVING",
        "WRITE FETCH(F, I) TO F, 'LAST'",
        "NEXT I",
        "NAP 60",
        "CRT 'done'",
      ),
    );
  });
  afterAll(() => account.close());

  test("charges passes, reads, writes and time to programs and their lines", () => {
    const report = account.tcl("PROFILE TOP 99 RUN BP JOB");
    expect(report).toMatch(/^done\n\nProfile: [\d.]+ ms, \d+ reads, 60 writes, 0 lock waits, \d+ syncs?\n/);
    expect(rowOf(report, "FETCH")).toMatchObject({ Calls: 30, Reads: 30, Writes: 0 });
    expect(rowOf(report, "JOB")).toMatchObject({ Calls: 1, Writes: 60 });
    expect(rowOf(report, "JOB (SAVING) 1")).toMatchObject({
      Passes: 30,
      Writes: 30,
      Source: "WRITE I TO F, I",
    });
    // The write comes after the function has returned.
    expect(rowOf(report, "JOB 5")).toMatchObject({ Passes: 30, Writes: 30 });
    expect(rowOf(report, "JOB 7").ms).toBeGreaterThan(50);
  });

  test("lists as many as TOP asks for, and keeps the command's select list", () => {
    expect(account.tcl("PROFILE TOP 2 JOB").match(/^(JOB|FETCH) .*\d.* [A-Z]/gm)).toHaveLength(2);
    account.tcl("PROFILE SELECT F");
    expect(account.session.lists.take(0)).toHaveLength(31);
  });

  test("reports on a program that aborts, and then stops watching", () => {
    account.compile("DOOMED", "X = 1\nABORT 'gave up'\nEND");
    const report = account.tcl("PROFILE DOOMED");
    expect(report).toContain("gave up");
    expect(rowOf(report, "DOOMED 2")).toMatchObject({ Passes: 1 });
    expect(account.session.vm.tracer).toBeUndefined();
  });

  test("refuses to run with no command, or inside itself", () => {
    expect(account.tcl("PROFILE TOP 5")).toMatch(/needs a command/);
    expect(account.tcl("PROFILE PROFILE WHO")).toMatch(/already being profiled/);
  });
});

describe("with another session", () => {
  const shared = useSharedAccount();

  test("a wait for a lock is charged to its line", async () => {
    shared.compile("WAITER", program("READU R FROM F, 'K' ELSE NULL"));
    const file = shared.session.files.open("F");
    file.lock("K", "update", true);
    const run = shared.start("PROFILE WAITER");
    await eventually(() => shared.session.store.locks.list().some(({ waiting }) => waiting));
    file.close();
    expect(rowOf((await run.ended).output, "WAITER 2")).toMatchObject({ Waits: 1 });
  });
});
