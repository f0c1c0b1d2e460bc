#!/usr/bin/env node
// Times each workload on Fieldmark and, where `qm` (OpenQM 2.6-6) is on PATH, on that too. See docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { install, makeSystems } from "./systems.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    bin: { type: "string", default: "bin/fieldmark.js" },
    suite: { type: "string", default: here },
    runs: { type: "string", default: "3" },
    enforce: { type: "boolean" },
  },
});
const suite = JSON.parse(fs.readFileSync(path.join(options.suite, "suite.json"), "utf8"));
const workloads = suite.workloads.filter(({ name }) => !positionals.length || positionals.includes(name));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bench-"));

// The clock is read inside the session, so start-up is not counted.
const TIMER = `NAME = FIELD(TRIM(@SENTENCE), ' ', 4)
START = SYSTEM(1020)
EXECUTE 'RUN BP ' : NAME
CRT 'MS ' : MOD(SYSTEM(1020) - START, 86400000)
END
`;

function prepare(system) {
  const { account, tcl } = system;
  fs.writeFileSync(path.join(account, "BP", "TIMER"), TIMER);
  install(system, path.join(options.suite, "BP"));
  for (const command of suite.setup) tcl(command);
  if (workloads.some((workload) => workload.needsData)) for (const command of suite.load) tcl(command);
}

function time(system, { name, check }) {
  const output = system.tcl(`RUN BP TIMER ${name}`);
  if (/^CHECK (.*?)\s*$/m.exec(output)?.[1] === check) return Number(/^MS (\d+)/m.exec(output)?.[1]);
  console.log(`${name}: expected "CHECK ${check}", got: ${output.slice(0, 300)}`);
  return NaN;
}

const median = (values) =>
  values.some(Number.isNaN) ? NaN : values.toSorted((a, b) => a - b)[values.length >> 1];
const systems = makeSystems(scratch, options.bin);
Object.values(systems).forEach(prepare);

const short = [];
let product = 1;
console.log("workload    fieldmark ms  reference ms  speed-up  target");
for (const workload of workloads) {
  const times = { fieldmark: [], reference: [] };
  for (let run = 0; run < Number(options.runs); run++) {
    for (const [name, system] of Object.entries(systems)) times[name].push(time(system, workload));
  }
  const [ours, theirs] = [median(times.fieldmark) ?? NaN, median(times.reference) ?? NaN];
  const speedUp = theirs / ours;
  product *= speedUp;
  if (!(speedUp >= workload.target))
    short.push(`${workload.name} ${speedUp.toFixed(2)}x (target ${workload.target}x)`);
  const cells = [
    [ours, 12],
    [theirs, 14],
    [speedUp.toFixed(2), 10],
    [workload.target, 8],
  ];
  console.log(
    workload.name.padEnd(12) + cells.map(([value, width]) => String(value).padStart(width)).join(""),
  );
}
fs.rmSync(scratch, { recursive: true, force: true });
const mean = `geometric mean ${(product ** (1 / workloads.length)).toFixed(2)}x`;
console.log(`${mean}; ${short.length ? `below target: ${short.join(", ")}` : "every target is met"}`);
process.exitCode = options.enforce && short.length ? 1 : 0;
