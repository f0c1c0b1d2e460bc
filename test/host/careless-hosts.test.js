// Locks hold when a process copies its own account, and between containers.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { describeNeeding } = require("../support/needs");
const { program, useSharedAccount } = require("../support/processes");

const shared = useSharedAccount();
const TRY_LOCK = program("READU R FROM F, 'K' LOCKED CRT 'locked' THEN CRT 'free' ELSE CRT 'free'");

test("a process that copies its account keeps its locks", async () => {
  const { session, directory, scratch, compile, start } = shared;
  compile("TRY.LOCK", TRY_LOCK);
  const file = session.files.open("F");
  file.lock("K", "update", false);
  fs.cpSync(directory, `${scratch}/copy`, { recursive: true });
  expect((await start("TRY.LOCK").ended).output).toBe("locked");
  expect((await shared.launch(["-a", `${scratch}/copy`, "-c", "TRY.LOCK"]).ended).output).toBe("free");
  file.close();
  expect((await start("TRY.LOCK").ended).output).toBe("free");
});

const UNSHARE = "unshare --map-root-user --pid --fork --kill-child";

describeNeeding("unshare", spawnSync("sh", ["-c", `${UNSHARE} true`]).status === 0)("containers", () => {
  const inContainer = (command, wrapper = "") => shared.start(command, `set -- ${UNSHARE} ${wrapper} "$@"`);

  test("share locks if their process ids differ, and are told the cause if they do not", async () => {
    shared.compile("TRY.LOCK", TRY_LOCK);
    shared.compile("HOLD", program("RECORDLOCKU F, 'K'", "CRT 'held'", "INPUT X"));
    await inContainer("HOLD").says(/held/);
    expect((await inContainer("TRY.LOCK", `sh -c '"$@"; true' sh`).ended).output).toBe("locked");
    expect((await inContainer("TRY.LOCK").ended).output).toMatch(
      /another container has this one's process id/,
    );
  });
});
