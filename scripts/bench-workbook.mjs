// Writes a file as a workbook and imports that into another, each in a process of its own. It fails if either takes
// more memory than its target, or if the records differ.
//
//   node scripts/bench-workbook.mjs [--rows 500000] [--keep DIRECTORY]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import fieldmark from "../dist/api.js";

const LAUNCHER = path.join(path.dirname(fileURLToPath(import.meta.url)), "..", "bin", "fieldmark.js");
const MOST_MEGABYTES = 300;
const ITEMS = {
  NAME: ["", "24L"],
  TOWN: ["", "12L"],
  DAY: ["D4", "11R"],
  QTY: ["", "5R"],
  PRICE: ["MD2,", "10R"],
};
const TOWNS = ["Leeds", "York", "Köln", "São Paulo", "東京"];

const { values: options } = parseArgs({
  options: { rows: { type: "string", default: "500000" }, keep: { type: "string" } },
});
const scratch = options.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-bench-"));
const [home, directory, probe] = ["home", "BENCH", "probe.cjs"].map((name) => path.join(scratch, name));

function fill(account) {
  for (const name of ["SALES", "LOADED"]) {
    account.execute(`CREATE.FILE ${name}`);
    Object.entries(ITEMS).forEach(([item, [conversion, format]], at) =>
      account.file(`DICT ${name}`).write(item, ["D", at + 1, conversion, "", format, "S"]),
    );
  }
  const sales = account.file("SALES");
  account.batch(() => {
    for (let row = 0; row < Number(options.rows); row++)
      sales.write(`S${row}`, [
        `Customer number ${row}`,
        TOWNS[row % 5],
        20000 + (row % 999),
        row % 97,
        (row * 7919) % 1e6,
      ]);
  });
}

/** Linux would give a new process the peak of its parent as its own, but not in /proc. */
const PROBE = `process.on("exit", () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const fs = require("node:fs");
  const status = fs.existsSync("/proc/self/status") ? fs.readFileSync("/proc/self/status", "utf8") : "";
  const kilobytes = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS);
  fs.writeSync(3, JSON.stringify([kilobytes / 1024, (userCPUTime + systemCPUTime) / 1e6]));
});`;

function measure(command) {
  const { status, output } = spawnSync(
    process.execPath,
    ["-r", probe, LAUNCHER, "-a", directory, "-c", command],
    {
      env: { ...process.env, FIELDMARK_HOME: home },
      stdio: ["ignore", "inherit", "inherit", "pipe"],
    },
  );
  const [megabytes, seconds] = JSON.parse(output[3]);
  console.log(`${command}: ${megabytes.toFixed(0)} MB, ${seconds.toFixed(1)} s of processor time`);
  if (status !== 0 || megabytes > MOST_MEGABYTES) process.exitCode = 1;
}

fs.mkdirSync(scratch, { recursive: true });
fs.writeFileSync(probe, PROBE);
const account = fieldmark.createAccount(directory, { home });
fill(account);
measure(`LIST SALES ${Object.keys(ITEMS).join(" ")} COL.HDG.ID XLSX TO sales.xlsx`);
measure("IMPORT.XLSX sales.xlsx LOADED");
const copy = account.file("LOADED");
let wrong = 0;
account.batch(() => {
  for (const [id, record] of account.file("SALES").records()) if (copy.read(id) !== record) wrong++;
});
console.log(`${wrong} records differ`);
if (wrong > 0) process.exitCode = 1;
account.close();
if (!options.keep) fs.rmSync(scratch, { recursive: true });
