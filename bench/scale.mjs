#!/usr/bin/env node
// Runs the file workloads as they are and with ten times the records. See docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { makeSystems } from "./systems.mjs";

const WORKLOADS = ["WRITES", "READS", "QUERIES", "UPDATES"];

const OWN_PROGRAMS = {
  COUNTING: "EXECUTE 'COUNT SALES' CAPTURING SAID\nEND\n",
  WALKING: "OPEN 'SALES' TO F ELSE ABORT\nSELECT F\nLOOP\nREADNEXT ID ELSE EXIT\nREPEAT\nEND\n",
  TIMER: `START = SYSTEM(1020)
EXECUTE 'RUN BP ' : FIELD(TRIM(@SENTENCE), ' ', 4)
CRT 'MS ' : MOD(SYSTEM(1020) - START, 86400000)
EXECUTE 'SH grep RssAnon /proc/' : SYSTEM(1031) : '/status'
END
`,
};

/** The counts in the workloads are their only round numbers of six digits. */
const enlarged = (source, factor) => source.replace(/\b\d\d0000\b/g, (count) => count * factor);

function measure(factor) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bench-"));
  const { account, tcl } = makeSystems(scratch, "bin/fieldmark.js").fieldmark;
  const put = (id, source) => fs.writeFileSync(path.join(account, "BP", id), source);
  for (const id of ["DICTS", ...WORKLOADS])
    put(id, enlarged(fs.readFileSync(new URL(`BP/${id}`, import.meta.url), "utf8"), factor));
  for (const [id, source] of Object.entries(OWN_PROGRAMS)) put(id, source);
  for (const command of ["BASIC BP *", "CREATE.FILE SALES", "RUN BP DICTS"]) tcl(command);
  const results = [...WORKLOADS, "COUNTING", "WALKING"].map((name) => {
    const output = tcl(`RUN BP TIMER ${name}`);
    const [, ms, kilobytes] = /^MS (\d+)\s+RssAnon:\s+(\d+)/m.exec(output) ?? [];
    if (!ms) throw new Error(`${name} did not finish:\n${output}`);
    return { name, ms: Number(ms), megabytes: Math.round(kilobytes / 1024) };
  });
  fs.rmSync(scratch, { recursive: true, force: true });
  return results;
}

const [small, large] = [1, 10].map(measure);
console.log("workload    time grows   ms                memory, MB");
small.forEach(({ name, ms, megabytes }, at) => {
  const growth = `${(large[at].ms / ms).toFixed(1)}x`.padStart(10);
  const times = `${ms} to ${large[at].ms}`.padEnd(18);
  console.log(`${name.padEnd(12)}${growth}   ${times}${megabytes} to ${large[at].megabytes}`);
});
