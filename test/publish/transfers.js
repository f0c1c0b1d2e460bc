// The crash test's transfers, published by a process that is killed, to a server that is killed too.
const fs = require("node:fs");
const path = require("node:path");

const PROGRAMS = path.join(__dirname, "..", "..", "scripts", "crash-test");
const FILES = ["CURRENT", "SAVINGS", "LEDGER"];
const TOTALS = `SELECT (SELECT sum("BALANCE") FROM "CURRENT"), (SELECT sum("BALANCE") FROM "SAVINGS"),
  coalesce(sum("AMOUNT"), 0), count(*) FROM "LEDGER"`;

module.exports = (server, { account, sql, write, becomes, until }) => {
  const total = (file, item) =>
    /-?\d+/.exec(account.tcl(`LIST ${file} TOTAL ${item} DET.SUP ID.SUP COL.HDR.SUPP`))[0];

  /** Every state that SQL can see must be one that the books were in. */
  async function watchTransfers(count) {
    const seen = [];
    await until(async () => {
      seen.push((await sql(TOTALS))[0].map(Number));
      return seen.at(-1)[3] >= seen[0][3] + count;
    }, true);
    for (const [current, savings, moved] of seen)
      expect([current + moved, savings - moved]).toEqual([20000, 20000]);
  }

  test("under the transfer load SQL's totals balance, and end as the query language's", async () => {
    account.run(fs.readFileSync(path.join(PROGRAMS, "OPEN.BOOKS"), "utf8"));
    account.compile("TRANSFERS", fs.readFileSync(path.join(PROGRAMS, "TRANSFERS"), "utf8"));
    write("DICT LEDGER", { AMOUNT: "D^3^^^12R^S" });
    const writers = [1, 2, 3].map((writer) => account.start(`RUN BP TRANSFERS ${writer} ${writer}`));
    await Promise.all(writers.map((writer) => writer.says(/-20\n/)));
    const start = async () => {
      const run = account.launch(["publish", "-a", account.directory, server.url, ...FILES, "--follow"]);
      await run.says(/Following/);
      return run;
    };

    const first = await start();
    await watchTransfers(200);
    first.child.kill("SIGKILL");
    await first.ended;
    const second = await start();
    await watchTransfers(200);
    server.stop();
    await second.says(/trying again/);
    server.start();
    await second.says(/trying again[^]*Following/);
    await watchTransfers(200);

    for (const { child } of writers) child.kill("SIGKILL");
    await Promise.all(writers.map(({ ended }) => ended));
    const count = /\d+/.exec(account.tcl("COUNT LEDGER"))[0];
    await becomes(TOTALS, [
      [total("CURRENT", "BALANCE"), total("SAVINGS", "BALANCE"), total("LEDGER", "AMOUNT"), count],
    ]);
    second.child.kill("SIGTERM");
    const { status, output } = await second.ended;
    expect(status).toBe(0);
    expect(output).not.toMatch(/afresh|records in|s3cret/);
  });
};
