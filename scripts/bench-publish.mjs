// Publishes a large file to a PostgreSQL server of its own, loads it again over those tables, and then times how long
// changes take to arrive. It fails if a target is missed, or if SQL's totals are wrong.
//
//   node scripts/bench-publish.mjs [--records 1000000]
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import pg from "pg";
import fieldmark from "../dist/api.js";
import paths from "../test/support/paths.js";
import postgres from "../test/vfs/postgres.js";

const MOST_LOAD_SECONDS = 60;
const MOST_DELAY_SECONDS = 2;
const CHANGES = 20;
const ITEMS = {
  NAME: ["", "24L", "S"],
  DAY: ["D4", "11R", "S"],
  CARRIAGE: ["MD2", "8R", "S"],
  PART: ["", "6L", "M", "LINES"],
  QTY: ["", "5R", "M", "LINES"],
  PRICE: ["MD2,", "10R", "M", "LINES"],
};

const { values: options } = parseArgs({ options: { records: { type: "string", default: "1000000" } } });
const count = Number(options.records);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-bench-"));
const [home, directory] = ["home", "BENCH"].map((name) => path.join(scratch, name));

/** Gives the total quantity. An order has two lines on average. */
function fill(account) {
  account.execute("CREATE.FILE SALES");
  Object.entries(ITEMS).forEach(([item, [conversion, ...rest]], at) =>
    account.file("DICT SALES").write(item, ["D", at + 1, conversion, "", ...rest]),
  );
  const sales = account.file("SALES");
  let total = 0;
  account.batch(() => {
    for (let row = 0; row < count; row++) {
      const each = (value) => Array.from({ length: 1 + (row % 3) }, (_, line) => value(row + line));
      const quantities = each((n) => n % 97);
      total += quantities.reduce((sum, quantity) => sum + quantity);
      const lines = [each((n) => `P${n % 500}`), quantities, each((n) => (n * 7919) % 1e6)];
      sales.write(`S${row}`, [`Customer number ${row}`, 20000 + (row % 999), row % 2500, ...lines]);
    }
  });
  return total;
}

async function timed(what, most, action) {
  const start = performance.now();
  await action();
  const seconds = (performance.now() - start) / 1000;
  if (seconds > most) process.exitCode = 1;
  if (what) console.log(`${what}: ${seconds.toFixed(1)} s`);
  return seconds;
}

async function measure(account, { url }, client) {
  const sql = async (text) => (await client.query({ text, rowMode: "array" })).rows[0].join();
  const publish = (...more) =>
    spawn(process.execPath, [paths.LAUNCHER, "-a", directory, "publish", url, "SALES", ...more], {
      env: { ...process.env, FIELDMARK_HOME: home },
      stdio: ["ignore", "pipe", "inherit"],
    });
  const total = fill(account);
  for (const what of [`First load of ${count} records`, "A load over those tables"]) {
    await timed(what, MOST_LOAD_SECONDS, () => once(publish(), "exit"));
    const found = await sql('SELECT (SELECT count(*) FROM "SALES"), sum("QTY") FROM "SALES_LINES"');
    if (found !== `${count},${total}`) throw new Error(`SQL has ${found}, and not ${count},${total}`);
  }
  const follower = publish("--follow");
  try {
    await once(follower.stdout, "data");
    const delays = [];
    for (let change = 0; change < CHANGES; change++) {
      account.file("SALES").write(`NEW${change}`, ["New"]);
      const arrival = async () => {
        while ((await sql(`SELECT count(*) FROM "SALES" WHERE id = 'NEW${change}'`)) === "0") await sleep(5);
      };
      delays.push(await timed("", MOST_DELAY_SECONDS, arrival));
    }
    console.log(`The slowest of ${CHANGES} changes arrived in ${Math.max(...delays).toFixed(2)} s`);
  } finally {
    follower.kill();
    await once(follower, "exit");
  }
}

const server = await postgres.startServer({ fsync: true });
const client = new pg.Client(server.url);
const account = fieldmark.createAccount(directory, { home });
try {
  await client.connect();
  await measure(account, server, client);
} finally {
  await client.end();
  account.close();
  server.remove();
  fs.rmSync(scratch, { recursive: true });
}
