// Runs random lines of M on Fieldmark and on GT.M, and shows those that differ.
// Usage: node scripts/m-fuzz.mjs [--seed N] [--lines N]. It needs Debian's fis-gtm, or $gtm_dist.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

const { randomLines, routineOf } = createRequire(import.meta.url)("../test/m/random-lines.js");
const { values } = parseArgs({
  options: { seed: { type: "string", default: "1" }, lines: { type: "string", default: "5000" } },
});
const bin = path.join(import.meta.dirname, "..", "bin", "fieldmark.js");

function findGtm() {
  const files = execFileSync("dpkg", ["-L", "fis-gtm-7.0"], { encoding: "utf8" }).split("\n");
  return path.dirname(files.find((file) => /\/V[^/]+\/mumps$/.test(file)));
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "m-fuzz-"));
const run = (command, args, env) =>
  spawnSync(command, args, {
    cwd: scratch,
    env: { ...process.env, ...env },
    input: "",
    encoding: "latin1",
    maxBuffer: 2 ** 30,
    timeout: 300_000,
  }).stdout.split("\n#");

const lines = randomLines(Number(values.seed), Number(values.lines));
const own = { FIELDMARK_HOME: path.join(scratch, "home") };
run(process.execPath, [bin, "init", "."], own);
fs.mkdirSync(path.join(scratch, "ROUTINES"), { recursive: true });
fs.writeFileSync(path.join(scratch, "ROUTINES", "RANDOM.m"), routineOf(lines), "latin1");
const gtm = process.env.gtm_dist ?? findGtm();
const expected = run(path.join(gtm, "mumps"), ["-run", "RANDOM"], {
  gtm_dist: gtm,
  gtmroutines: ".(ROUTINES)",
  gtm_lct_stdnull: "1",
});
const actual = run(process.execPath, [bin, "m", "-run", "RANDOM"], own);
fs.rmSync(scratch, { recursive: true });

const differing = lines
  .map((_, at) => at + 1)
  .filter((at) => expected[at] === undefined || expected[at] !== actual[at]);
for (const at of differing.slice(0, 25))
  console.log(`${lines[at - 1]}\n  GT.M      ${expected[at]}\n  Fieldmark ${actual[at]}`);
console.log(`${lines.length} lines, ${differing.length} differ`);
process.exitCode = differing.length > 0 ? 1 : 0;
