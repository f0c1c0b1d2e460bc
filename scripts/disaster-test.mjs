// Kills the primary's writers, the standby's follower, restores and encryption at random moments of a load of transfers,
// and audits the books at many restore points, and in the standby once it is promoted.
// Usage, after a build: node scripts/disaster-test.mjs [--rounds 30] [--writers 2] [--seed 1] [--encrypted]
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";

const ROUNDS_PER_WIPE_OUT = 3;
const ROUNDS_PER_BACKUP = 2;
const PATIENCE_MS = 120_000;

const { values } = parseArgs({
  options: {
    rounds: { type: "string", default: "30" },
    writers: { type: "string", default: "2" },
    seed: { type: "string", default: "1" },
    encrypted: { type: "boolean" },
  },
});
const here = path.dirname(fileURLToPath(import.meta.url));
const launcher = path.join(here, "..", "bin", "fieldmark.js");
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-disaster-"));
const env = {
  ...process.env,
  FIELDMARK_HOME: path.join(cwd, "home"),
  FIELDMARK_KEY_FILE: path.join(cwd, "key"),
};

let seed = Number(values.seed) * 7919;
const random = (below) => (seed = (seed * 48271) % 2147483647) % Math.ceil(below);

/** Rejects if the command fails. */
const fieldmark = async (...args) =>
  (
    await promisify(execFile)(process.execPath, [launcher, ...args], {
      cwd,
      env,
      timeout: PATIENCE_MS,
      maxBuffer: Infinity,
    })
  ).stdout;

const running = new Set();
let kills = 0;

function start(...args) {
  const child = spawn(process.execPath, [launcher, ...args], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const job = { child, lines: createInterface({ input: child.stdout }), ended: once(child, "close") };
  job.hasSpoken = Promise.race([once(job.lines, "line"), job.ended]);
  running.add(job);
  return job;
}

async function kill(job) {
  job.child.kill("SIGKILL");
  const [status] = await job.ended;
  running.delete(job);
  assert.ok(!status, `fieldmark ${job.child.spawnargs.slice(2).join(" ")} failed`);
  if (status === null) kills++;
}

async function killWithin(milliseconds, ...args) {
  const job = start(...args);
  await Promise.race([sleep(random(milliseconds)), job.ended]);
  await kill(job);
}

/** When each transfer was announced, which is after it was committed. */
const announced = new Map();
const writers = [];
let started = 0;

async function startWriters() {
  while (writers.length < Number(values.writers)) {
    const writer = start("-a", "BANK", "-c", `RUN BP TRANSFERS W${++started} ${random(1e6) + 1}`);
    writer.lines.on("line", (id) => announced.set(id, Date.now()));
    writers.push(writer);
  }
  await Promise.all(writers.map(({ hasSpoken }) => hasSpoken));
}

/** The books must balance, and have all that was announced before the time. Gives the transfers. */
async function audit(account, time) {
  const lines = (await fieldmark("-a", account, "-c", "RUN BP AUDIT")).trim().split("\n");
  assert.equal(lines.pop(), "balanced");
  await fieldmark("verify", account);
  const found = new Set(lines);
  for (const [id, when] of announced)
    assert.ok(when >= time || found.has(id), `${account} lacks the transfer ${id}`);
  return found;
}

const backups = [];
let usualRestoreMs = 1000;

async function backUp() {
  const name = `backup-${backups.length}`;
  await fieldmark(
    "backup",
    "-a",
    "BANK",
    name,
    ...(backups.length > 0 ? ["--since", backups.at(-1).name] : []),
  );
  backups.push({ name, time: Date.now() });
}

async function auditRestorePoint() {
  const { name, time: earliest } = backups[random(backups.length)];
  const time = earliest + random(Date.now() - earliest + 1);
  const command = [
    "restore",
    name,
    "RESTORED",
    "--archive",
    "archive",
    "--until",
    new Date(time).toISOString(),
  ];
  await killWithin(usualRestoreMs * 1.1, ...command);
  // If it is there at all, it must be whole.
  if (!fs.existsSync(path.join(cwd, "RESTORED"))) {
    const began = Date.now();
    await fieldmark(...command);
    usualRestoreMs = Date.now() - began;
  }
  const found = await audit("RESTORED", time);
  const listed = await fieldmark(
    "log",
    "-a",
    "BANK",
    "--file",
    "LEDGER",
    "--json",
    "--until",
    new Date(time).toISOString(),
  );
  const logged = listed.split("\n").flatMap((line) => (line ? JSON.parse(line).changes[0].id : []));
  assert.deepEqual([...found].sort(), logged.sort(), "The restore and the log differ");
  fs.rmSync(path.join(cwd, "RESTORED"), { recursive: true });
}

async function encryptUnderFire() {
  await startWriters();
  await sleep(500);
  await Promise.all(writers.splice(0).map(kill));
  const began = Date.now();
  await fieldmark("verify", "BANK");
  const [usual, command] = [Date.now() - began, ["encrypt", "-a", "BANK", "--key-file", "key"]];
  for (let attempt = 0; attempt < 6; attempt++) await killWithin(usual, ...command);
  await fieldmark(...command);
  await audit("BANK", Infinity);
  announced.clear();
}

async function main() {
  await fieldmark("init", "BANK");
  fs.cpSync(path.join(here, "crash-test"), path.join(cwd, "BANK", "BP"), { recursive: true });
  await fieldmark("-a", "BANK", "-c", "BASIC BP OPEN.BOOKS TRANSFERS AUDIT");
  await fieldmark("-a", "BANK", "-c", "RUN BP OPEN.BOOKS");
  if (values.encrypted) await encryptUnderFire();
  await fieldmark("archive", "-a", "BANK", "archive");
  await startWriters();
  await backUp();
  await fieldmark("restore", backups[0].name, "STANDBY", "--standby");
  for (let round = 1; round <= Number(values.rounds); round++) {
    const follower = start("standby", "-a", "STANDBY", "--archive", "archive");
    await Promise.all([startWriters(), follower.hasSpoken]);
    await sleep(random(400));
    const doomed =
      round % ROUNDS_PER_WIPE_OUT === 0 ? writers.splice(0) : writers.splice(random(writers.length), 1);
    await Promise.all([follower, ...doomed].map(kill));
    if (round % ROUNDS_PER_BACKUP === 0) await backUp();
    await auditRestorePoint();
  }
  // The primary is lost with all its sessions, and is never recovered.
  await startWriters();
  await Promise.all(writers.splice(0).map(kill));
  await fieldmark("promote", "-a", "STANDBY");
  await audit("STANDBY", Infinity);
  console.log(
    `${kills} kills, ${values.rounds} restore points, ${announced.size} transfers announced, none lost`,
  );
}

try {
  await main();
  fs.rmSync(cwd, { recursive: true });
} catch (error) {
  for (const { child } of running) child.kill("SIGKILL");
  console.error(`${error.message}\nThe accounts are kept in ${cwd}`);
  process.exitCode = 1;
}
