// Kills writers with SIGKILL at random moments of their transfers, and checks that nothing they showed is lost.
// Usage, after a build: node scripts/crash-test.mjs [--kills 200] [--writers 4] [--seed 1]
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

const KILLS_PER_BACKUP = 50;
/** With nobody left alive, all that was not synced is lost, as in a power cut. */
const KILLS_PER_WIPE_OUT = 10;
const KILLS_PER_AUDIT = 5;
const PATIENCE_MS = 60_000;

const { values } = parseArgs({
  options: {
    kills: { type: "string", default: "200" },
    writers: { type: "string", default: "4" },
    seed: { type: "string", default: "1" },
  },
});
const here = path.dirname(fileURLToPath(import.meta.url));
const launcher = path.join(here, "..", "bin", "fieldmark.js");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-crash-"));
const account = path.join(scratch, "BANK");
const env = { ...process.env, FIELDMARK_HOME: path.join(scratch, "home") };

let seed = Number(values.seed);
function random(below) {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
}

/** Rejects if the command fails. */
async function fieldmark(...args) {
  const options = { env, timeout: PATIENCE_MS, maxBuffer: Infinity };
  return (await promisify(execFile)(process.execPath, [launcher, ...args], options)).stdout;
}

/** Transfers that have been announced, and that no audit has yet accounted for. */
const announced = new Set();
/** The other way about: an audit can see a transfer before its announcement arrives. */
const audited = new Set();
const writers = [];
let started = 0;
let transfers = 0;

/** Transfers that a session has shown though it had only read them. */
const seen = new Set();
/** All that audits have found since the onlooker started. */
const stored = new Set();
let onlooker;
let shown = 0;

function start(command) {
  const stdio = ["ignore", "pipe", "inherit"];
  const child = spawn(process.execPath, [launcher, "-a", account, "-c", command], { env, stdio });
  return { child, count: 0, ended: once(child, "close") };
}

function startOnlooker() {
  onlooker = start("RUN BP ONLOOKER");
  createInterface({ input: onlooker.child.stdout }).on("line", (id) => seen.add(id));
}

function startWriter() {
  const writer = start(`RUN BP TRANSFERS W${++started} ${random(1e6) + 1}`);
  createInterface({ input: writer.child.stdout }).on("line", (id) => {
    if (!audited.delete(id)) announced.add(id);
    writer.count++;
    transfers++;
  });
  return writer;
}

async function kill({ child, ended }) {
  child.kill("SIGKILL");
  await ended;
}

async function expectAllToCarryOn() {
  const counts = writers.map(({ count }) => count);
  const deadline = Date.now() + PATIENCE_MS;
  while (writers.some(({ count }, at) => count === counts[at])) {
    if (Date.now() > deadline)
      assert.fail(`A writer is stuck\n${await fieldmark("-a", account, "-c", "PSTAT")}`);
    for (const { child } of writers)
      assert.equal(child.exitCode ?? child.signalCode, null, "A writer failed");
    await sleep(5);
  }
}

/** Gives the transfers that the ledger held, which must include all those that are due. */
async function audit(directory, due) {
  const checks = [fieldmark("-a", directory, "-c", "RUN BP AUDIT"), fieldmark("verify", directory)];
  const lines = (await Promise.all(checks))[0].trim().split("\n");
  assert.equal(lines.pop(), "balanced");
  const found = new Set(lines);
  for (const id of due) assert.ok(found.has(id), `The announced transfer ${id} was lost`);
  return found;
}

async function auditAccount() {
  for (const id of await audit(account, [...announced])) {
    if (!announced.delete(id)) audited.add(id);
    stored.add(id);
  }
}

async function wipeOut() {
  await Promise.all([onlooker, ...writers.splice(0)].map(kill));
  await auditAccount();
  for (const id of seen) assert.ok(stored.has(id), `The transfer ${id} was shown, and then lost`);
  shown += seen.size;
  for (const set of [seen, stored, audited]) set.clear();
}

function startAll() {
  while (writers.length < Number(values.writers)) writers.push(startWriter());
  startOnlooker();
}

async function auditBackup() {
  const [backup, restored] = [path.join(scratch, "backup"), path.join(scratch, "RESTORED")];
  const due = [...announced];
  await fieldmark("-a", account, "backup", backup, "--replace");
  await fieldmark("restore", backup, restored);
  await audit(restored, due);
  fs.rmSync(restored, { recursive: true });
}

async function main() {
  await fieldmark("init", account);
  fs.cpSync(path.join(here, "crash-test"), path.join(account, "BP"), { recursive: true });
  await fieldmark("-a", account, "-c", "BASIC BP OPEN.BOOKS TRANSFERS ONLOOKER AUDIT");
  await fieldmark("-a", account, "-c", "RUN BP OPEN.BOOKS");
  startAll();
  let backups = 0;
  for (let kills = 0; kills < Number(values.kills); kills++) {
    await expectAllToCarryOn();
    await sleep(random(60));
    if (kills % KILLS_PER_WIPE_OUT === KILLS_PER_WIPE_OUT - 1) {
      await wipeOut();
      startAll();
      continue;
    }
    await kill(writers.splice(random(writers.length), 1)[0]);
    await expectAllToCarryOn();
    if (kills % KILLS_PER_BACKUP === 0) {
      await auditBackup();
      backups++;
    }
    writers.push(startWriter());
    if (kills % KILLS_PER_AUDIT === KILLS_PER_AUDIT - 1) await auditAccount();
  }
  await wipeOut();
  await fieldmark("verify", account);
  console.log(
    `${values.kills} kills, ${backups} backups, ${transfers} transfers announced, none lost; nor any of ${shown} that an onlooker showed`,
  );
}

try {
  await main();
  fs.rmSync(scratch, { recursive: true });
} catch (error) {
  await Promise.all([onlooker ?? [], writers].flat().map(kill));
  console.error(`${error.message}${error.stdout ?? ""}\nThe account is kept in ${account}`);
  process.exitCode = 1;
}
