// POWER_CUT_SEEDS=20 makes this the long form, which cuts the power at every step of each of that many runs.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { makeScratch } = require("../../support/paths");
const { seeded } = require("../../support/random");
const { useSmallSegments } = require("../support");
const { audit, Bookkeepers, createBooks } = require("./books");
const { Disk } = require("./disk");

const LONG_FORM = Number(process.env.POWER_CUT_SEEDS ?? 0);
const SEEDS = Array.from({ length: LONG_FORM || 1 }, (_, at) => at + 1);
const CUT_CHANCE = LONG_FORM ? 1 : 0.15;
/** Checkpoints are few, so every step of one is cut. */
const ALWAYS_CUT = ["commit", "unlinkSync"];
const RECOVERY_CHANCE = 0.1;
const STEPS = 200;

let scratch;
const at = (name) => path.join(scratch, name);

useSmallSegments();
beforeEach(() => {
  scratch = makeScratch({ quick: true });
  jest.spyOn(os, "uptime").mockReturnValue(0);
});
afterEach(() => fs.rmSync(scratch, { recursive: true }));

/** Keeps the books, with a power cut and an audit at each step that is chosen. Gives how many there were. */
function run(seed, { onSync, chance = CUT_CHANCE, whenStopped } = {}) {
  const [random, counts] = [seeded(seed), { cuts: 0, inRecovery: 0, inCommit: 0 }];
  const account = at(`A${seed}`);
  createBooks(account, at("home"));
  const disk = new Disk(account);
  const keepers = new Bookkeepers(account, at("home"), seeded(seed + 1000));

  function cutAndAudit(source, depth) {
    const copy = at(`cut${++counts.cuts}`);
    const survival = random.pick([0, 0.1, 0.5, 0.9, 1]);
    source.cut(copy, () => random.chance(survival));
    const check = () => audit(copy, at("auditor"), keepers.announced);
    if (depth > 0 || !random.chance(RECOVERY_CHANCE)) check();
    else {
      const recovering = new Disk(copy);
      recovering.onStep = (step) => step !== "writeSync" && (counts.inRecovery++, cutAndAudit(recovering, 1));
      recovering.watch(check);
      recovering.close();
    }
    fs.rmSync(copy, { recursive: true });
  }

  // A fault that an audit throws must not be taken for the store's own.
  let fault;
  disk.onSync = onSync ?? disk.onSync;
  disk.onStep = (step) => {
    if (fault || !(random.chance(chance) || (chance > 0 && ALWAYS_CUT.includes(step)))) return;
    if (step === "commit") counts.inCommit++;
    try {
      cutAndAudit(disk, 0);
    } catch (error) {
      fault = error;
    }
  };
  try {
    disk.watch(() => {
      try {
        for (let step = 0; step < STEPS && !fault; step++) keepers.step();
      } catch (error) {
        if (!whenStopped) throw error;
        whenStopped(error, keepers);
        cutAndAudit(disk, 1);
      }
      keepers.close();
    });
    if (fault) throw fault;
    cutAndAudit(disk, 1);
    return counts;
  } finally {
    disk.close();
  }
}

test.each(SEEDS)(
  "a power cut loses nothing that was announced, and leaves whole transactions (seed %i)",
  (seed) => {
    const counts = run(seed);
    expect(Math.min(counts.inCommit, counts.inRecovery)).toBeGreaterThan(3);
    if (LONG_FORM) process.stdout.write(`${JSON.stringify(counts)}\n`);
  },
  600_000,
);

test.each(["log", "directory", "record"])("the audit fails if the syncs of a %s are taken out", (kind) => {
  const onSync = (synced) => (synced === kind ? "ignore" : undefined);
  expect(() => run(1, { onSync, chance: 0.3 })).toThrow(/announced|lost or torn|half there|damaged/);
});

test.each(LONG_FORM ? SEEDS.flatMap((seed) => [seed, seed + LONG_FORM]) : [2, 17])(
  "when sync %i of the log fails, nothing more is written or announced",
  (failing) => {
    let [syncs, stopped] = [0, false];
    const onSync = (kind) => (kind === "log" && ++syncs === failing ? "fail" : undefined);
    function whenStopped(error, { sessions, announced }) {
      stopped = true;
      expect(error.message).toMatch("takes no more writes");
      for (const { store, CONTROL } of sessions) {
        while (store.transactions.level > 0) store.transactions.rollback();
        expect(() => CONTROL.write("LAST", "0")).toThrow("takes no more writes");
        // Each is told once if it had seen what was lost, and then reads only what is on disk.
        if (store.unsynced) expect(() => store.sync()).toThrow("not on disk");
        announced.transfers = Math.max(announced.transfers, Number(CONTROL.read("LAST") ?? 0));
        store.sync();
      }
    }
    run(failing, { onSync, chance: 0, whenStopped });
    expect(stopped).toBe(true);
  },
);
