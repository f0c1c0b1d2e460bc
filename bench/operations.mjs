#!/usr/bin/env node
// Times each line of operations.txt, or those that hold one of the given words. See docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { makeSystems } from "./systems.mjs";

const { values: options, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    bin: { type: "string", default: "bin/fieldmark.js" },
    ms: { type: "string", default: "40" },
    enforce: { type: "boolean" },
  },
});
const [setup, list] = fs.readFileSync(new URL("operations.txt", import.meta.url), "utf8").split("\n\n");
const operations = list
  .split("\n")
  .filter((line) => line !== "" && (words.length === 0 || words.some((word) => line.includes(word))));

/** Shows the least time for a pass, in nanoseconds, over three spells, and then the result. */
const programFor = (operation) => `${setup}
BEST = 1000000000
FOR SPELL = 1 TO 3
   PASSES = 0 ; STARTED = SYSTEM(1020)
   LOOP
      FOR I = 1 TO 2000
         ${operation}
      NEXT I
      PASSES += 2000 ; TAKEN = MOD(SYSTEM(1020) - STARTED, 86400000)
   UNTIL TAKEN >= ${Number(options.ms)} REPEAT
   IF TAKEN * 1000000 / PASSES < BEST THEN BEST = TAKEN * 1000000 / PASSES
NEXT SPELL
CRT 'NS ' : BEST : ' ' : CONVERT(@FM : @VM : @SM : @TM, '^]\\|', X) : ';'
END
`;

/** One session runs them all, as a user's does many kinds of work. */
function timeAll({ account, tcl }) {
  const put = (id, source) => fs.writeFileSync(path.join(account, "BP", id), source);
  operations.forEach((operation, index) => put(`OP${index}`, programFor(operation)));
  const each = (verb) => `FOR I = 0 TO ${operations.length - 1}\nEXECUTE '${verb} BP OP' : I\nNEXT I\n`;
  put("ALL", `${each("BASIC")}${each("RUN")}END\n`);
  tcl("CREATE.FILE OPS");
  tcl("BASIC BP ALL");
  const output = tcl("RUN BP ALL");
  const timings = [...output.matchAll(/^NS (\S+) (.*);/gm)].map(([, ns, result]) => ({
    ns: Number(ns),
    result,
  }));
  if (timings.length !== operations.length)
    throw new Error(`Not every operation ran:\n${output.slice(-1000)}`);
  return timings;
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bench-"));
const systems = makeSystems(scratch, options.bin);
const [ours, theirs] = [systems.fieldmark, systems.reference].map((system) => system && timeAll(system));
fs.rmSync(scratch, { recursive: true, force: true });

const behind = [];
let logarithms = 0;
console.log("fieldmark ns  reference ns  speed-up  operation");
operations.forEach((operation, index) => {
  const [a, b] = [ours?.[index], theirs?.[index]];
  const differs = a && b && a.result !== b.result;
  const speedUp = differs ? NaN : b?.ns / a?.ns;
  logarithms += Math.log(speedUp);
  if (!(speedUp >= 1)) behind.push(operation);
  const figures = `${a?.ns.toFixed(0) ?? ""}`.padStart(12) + `${b?.ns.toFixed(0) ?? ""}`.padStart(14);
  const note = differs ? `   gave "${a.result}", not "${b.result}"` : "";
  console.log(`${figures}${speedUp.toFixed(2).padStart(10)}  ${operation}${note}`);
});
const mean = Math.exp(logarithms / operations.length).toFixed(2);
if (ours && theirs)
  console.log(`geometric mean ${mean}x; ${behind.length} of ${operations.length} are behind`);
process.exitCode = options.enforce && behind.length > 0 ? 1 : 0;
