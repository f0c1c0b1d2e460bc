// Sessions in processes of their own, for tests of what they share. They run the built dist/.
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { setTimeout: sleep } = require("node:timers/promises");
const { openAccount } = require("./account");
const { LAUNCHER } = require("./paths");

const PATIENCE_MS = 60_000;

/** Gives the first thing that the probe gives that is not false. */
async function eventually(probe) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(10)) {
    const result = probe();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${probe}`);
}

/** Gives each test of the file an account with a hashed file F, a session in this process, and `start`. */
function useSharedAccount() {
  const started = [];
  const shared = {
    /** @param prelude Shell commands that run first, in the same process. */
    launch(args, prelude = "") {
      const env = { ...process.env, FIELDMARK_HOME: shared.home };
      const child = spawn(
        "/bin/sh",
        ["-c", `${prelude}\nexec "$@"`, "sh", process.execPath, LAUNCHER, ...args],
        { env },
      );
      const run = { child, output: "" };
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (run.output += text));
      run.ended = once(child, "close").then(([status]) => ({ status, output: run.output.trim() }));
      run.says = (pattern) => eventually(() => pattern.exec(run.output));
      started.push(run);
      return run;
    },
    start: (command, prelude) => shared.launch(["-a", shared.directory, "-c", command], prelude),
  };
  let account;
  beforeEach(() => {
    account = openAccount();
    Object.assign(shared, account);
    account.tcl("CREATE.FILE F");
  });
  afterEach(async () => {
    for (const { child } of started) child.kill("SIGKILL");
    await Promise.all(started.splice(0).map(({ ended }) => ended));
    account.close();
  });
  return shared;
}

/** A program that has the file F open. */
const program = (...lines) => ["OPEN 'F' TO F ELSE ABORT", ...lines, "END"].join("\n");

/** A prelude by which the process sends itself a signal at one of the steps of halt-in-store.js. */
const haltAt = (signal, step) =>
  `export HALT='${signal} ${step}' NODE_OPTIONS='--require "${require.resolve("./halt-in-store")}"'`;

module.exports = { eventually, haltAt, program, useSharedAccount };
