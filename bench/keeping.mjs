#!/usr/bin/env node
// What archiving or encryption costs: the same workloads, turn about, in a plain account and in one that has it.
// Usage: node bench/keeping.mjs archive|encrypt [--runs 3] [workload...]. See docs/performance.md.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const here = path.dirname(fileURLToPath(import.meta.url));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } },
});
const [feature, ...chosen] = positionals;
assert.ok(["archive", "encrypt"].includes(feature), "Say archive or encrypt");
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "bench-"));
const env = {
  ...process.env,
  FIELDMARK_HOME: path.join(cwd, "home"),
  FIELDMARK_KEY_FILE: path.join(cwd, "key"),
};

const TRANSFERS = `OPEN 'BANK' TO BANK ELSE ABORT
OPEN 'MOVES' TO MOVES ELSE ABORT
CLEARFILE MOVES
FOR I = 1 TO 30000
   PAYER = MOD(I * 7, 100) ; PAYEE = 100 + MOD(I * 13, 100)
   BEGIN TRANSACTION
      READU A FROM BANK, PAYER ELSE A = 0
      READU B FROM BANK, PAYEE ELSE B = 0
      WRITE A - 5 TO BANK, PAYER
      WRITE B + 5 TO BANK, PAYEE
      RECORDLOCKU MOVES, I
      WRITE PAYER : @FM : PAYEE : @FM : 5 TO MOVES, I
      COMMIT
   END TRANSACTION
NEXT I
CRT 'CHECK done'
END
`;

/** Gives the output, and how long it took with logging in and out, and so with the last checkpoint. */
function fieldmark(args, input = "") {
  const start = performance.now();
  const output = execFileSync(process.execPath, [path.join(here, "..", "bin", "fieldmark.js"), ...args], {
    cwd,
    env,
    input,
  });
  return { output: output.toString("latin1"), ms: performance.now() - start };
}

const folder = feature === "archive" ? here : path.join(here, "everyday");
const suite = JSON.parse(fs.readFileSync(path.join(folder, "suite.json"), "utf8"));
const all =
  feature === "archive"
    ? [suite.workloads.find(({ name }) => name === "WRITES"), { name: "TRANSFERS", check: "done" }]
    : suite.workloads;
const workloads = all.filter(({ name }) => chosen.length === 0 || chosen.includes(name));

fieldmark(["init", "PLAIN"]);
fs.cpSync(path.join(folder, "BP"), path.join(cwd, "PLAIN", "BP"), { recursive: true });
fs.writeFileSync(path.join(cwd, "PLAIN", "BP", "TRANSFERS"), TRANSFERS);
fieldmark(
  ["-a", "PLAIN"],
  ["BASIC BP *", "CREATE.FILE BANK", "CREATE.FILE MOVES", ...suite.setup, ""].join("\n"),
);
fs.cpSync(path.join(cwd, "PLAIN"), path.join(cwd, "KEPT"), { recursive: true });
fieldmark(
  feature === "archive" ? ["archive", "-a", "KEPT", "log"] : ["encrypt", "-a", "KEPT", "--key-file", "key"],
);
if (feature === "archive") fieldmark(["backup", "-a", "KEPT", "backup"]);

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
let [product, written] = [1, 0];
console.log("workload      plain ms   with it ms    cost");
for (const { name, check } of workloads) {
  const times = { PLAIN: [], KEPT: [] };
  for (let run = 0; run < Number(values.runs); run++) {
    for (const account of run % 2 ? ["KEPT", "PLAIN"] : ["PLAIN", "KEPT"]) {
      const { output, ms } = fieldmark(["-a", account, "-c", `RUN BP ${name}`]);
      assert.equal(/^CHECK (.*?)\s*$/m.exec(output)?.[1], check);
      times[account].push(ms);
    }
  }
  const [plain, kept] = [median(times.PLAIN), median(times.KEPT)];
  product *= kept / plain;
  written += times.KEPT.reduce((sum, ms) => sum + ms);
  console.log(
    name.padEnd(12) +
      [plain.toFixed(0), kept.toFixed(0), `${((kept / plain - 1) * 100).toFixed(0)}%`]
        .map((cell) => cell.padStart(10))
        .join(""),
  );
}
console.log(`geometric mean ${((product ** (1 / workloads.length) - 1) * 100).toFixed(0)}%`);
if (feature === "archive") {
  const { ms } = fieldmark(["restore", "backup", "RESTORED", "--archive", "log"]);
  console.log(`${written.toFixed(0)} ms of writing is restored in ${ms.toFixed(0)} ms`);
}
fs.rmSync(cwd, { recursive: true });
