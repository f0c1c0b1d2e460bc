const fs = require("node:fs");
const { stateOf } = require("../../src/host/threads");
const { eventually, program, useSharedAccount } = require("../support/processes");

const shared = useSharedAccount();

const run = (...args) => shared.launch(["status", "-a", shared.directory, "--free", "0", ...args]).ended;

async function status(...args) {
  const { status: exitStatus, output } = await run("--json", ...args);
  return { exitStatus, ...JSON.parse(output) };
}

async function statusWhen(isReady, ...args) {
  for (;;) {
    const report = await status(...args);
    if (isReady(report)) return report;
  }
}

async function stop({ child: { pid } }) {
  process.kill(pid, "SIGSTOP");
  await eventually(() => stateOf({ pid, tid: pid }).stopped);
}

test("a quiet account needs no attention, until the disk is short or a backup is overdue", async () => {
  expect(await status()).toMatchObject({ exitStatus: 0, ok: true, lockWaits: [], lastBackup: null });
  expect(await status("--backup-age", "24", "--free", "999999999")).toMatchObject({
    exitStatus: 1,
    problems: [expect.stringMatching(/has only .*B free/), "There has been no backup in the last 24 hour(s)"],
  });
  await shared.launch(["backup", "-a", shared.directory, `${shared.scratch}/B`]).ended;
  const { status: exitStatus, output } = await run("--backup-age", "24");
  expect([exitStatus, output]).toEqual([
    0,
    expect.stringMatching(/^Last backup +\S+Z, 0\.\d hours ago, to .*\/B$/m),
  ]);
  expect((await status()).storeBytes).toBe(fs.statSync(`${shared.directory}/.fieldmark/data.mdb`).size);
});

test("it shows what sessions run, who waits, and for whom", async () => {
  shared.compile("TAKE", program("RECORDLOCKU F, 'K'", "CRT 'held'", "INPUT X"));
  const holder = shared.start("TAKE FIRST");
  await holder.says(/held/);
  const waiter = shared.start("TAKE SECOND");
  const isPosted = ({ sessions, lockWaits }) =>
    lockWaits.length > 0 &&
    ["TAKE line 4", "TAKE line 2"].every((place) => sessions.some((each) => each.place === place));
  const report = await statusWhen(isPosted, "--lock-wait", "1000");
  expect(report).toMatchObject({
    exitStatus: 0,
    sessions: [{ pid: process.pid }, { command: "TAKE FIRST" }, { command: "TAKE SECOND" }],
    lockWaits: [{ pid: waiter.child.pid, file: "F", id: "K", holders: [{ pid: holder.child.pid }] }],
  });
  expect((await status("--lock-wait", "0")).exitStatus).toBe(1);
  await stop(holder);
  expect((await status("--lock-wait", "1000")).problems).toEqual([
    expect.stringMatching(
      `for record K of F, locked by .*stopped. Continue it \\(kill -CONT ${holder.child.pid}\\)`,
    ),
  ]);
});

test("it works while a stopped process has every mutex", async () => {
  const { accounts } = shared.session.store;
  const holder = shared.start("SLEEP 1000");
  const { user } = (await statusWhen(({ sessions }) => sessions[1]?.command)).sessions[1];
  await stop(holder);
  // Its seat's token is put in each mutex, as though it had been stopped inside them.
  const gates = [accounts.at(shared.directory).hashed.data.shared.gate, accounts.userTable.roster.table.gate];
  const words = gates.flatMap((gate) => {
    const { words: seats } = gate.seats;
    const token = seats[seats.indexOf(holder.child.pid) + 1];
    return [-1, 0, 1, 2].map((number) => gate.mutex(number, "").word.fill(token));
  });
  try {
    const report = await status();
    expect(report.exitStatus).toBe(1);
    expect(report.sessions[1]).toMatchObject({ user, stopped: true, command: "SLEEP 1000" });
    expect(report.stoppedHolders.map(({ holds }) => holds)).toEqual(
      expect.arrayContaining(["the log", "the checkpoint", "the list of users"]),
    );
  } finally {
    for (const word of words) word.fill(0);
  }
});

test("it leaves a log that is waiting for recovery alone", async () => {
  shared.compile("W", program("WRITE 1 TO F, 'K'", "CRT 'written'", "INPUT X"));
  const writer = shared.start("W");
  await writer.says(/written/);
  const copy = `${shared.scratch}/copy`;
  fs.cpSync(shared.directory, copy, { recursive: true });
  const before = fs.readdirSync(`${copy}/.fieldmark`);
  const { output } = await shared.launch(["status", "-a", copy, "--json"]).ended;
  expect(JSON.parse(output)).toMatchObject({ sessions: [], oldestReader: null });
  expect(JSON.parse(output).logBytes).toBeGreaterThan(0);
  expect(fs.readdirSync(`${copy}/.fieldmark`)).toEqual(before);
});

test("it names the oldest reader", async () => {
  shared.tcl("CREATE.FILE G");
  const { data } = shared.session.store.accounts.at(shared.directory).hashed;
  data.upkeep.checkpoint();
  shared.session.files.voc.read("G");
  expect((await status()).oldestReader).toMatchObject({ pid: process.pid, commitsBehind: 0 });
});
