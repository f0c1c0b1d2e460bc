// Runs seeded random programs on OpenQM 2.6-6 (`qm` on PATH) and on Fieldmark's engines, and prints where they differ.
// The last line is a count, and the exit status is 1 if there is any difference.
//
//   node scripts/differ.mjs [--seed 1] [--count 60] [--only SUITE,...] [--engines default,interpret,translate] [--keep]
//
// Each suite has `count` episodes. One starts afresh, so only its first difference is shown. The generators keep
// clear of the differences that docs/compatibility.md lists, each of which is named where it is avoided.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import randomness from "../test/support/random.js";
import { arrays } from "./differ/arrays.mjs";
import { conversions } from "./differ/conversions.mjs";
import { correlatives } from "./differ/correlatives.mjs";
import { formats } from "./differ/formats.mjs";
import { matrices } from "./differ/matrices.mjs";
import { numbers } from "./differ/numbers.mjs";
import { paragraphs } from "./differ/paragraphs.mjs";
import { patterns } from "./differ/patterns.mjs";
import { procs } from "./differ/procs.mjs";
import { several } from "./differ/program.mjs";
import { queries } from "./differ/queries.mjs";
import { reports } from "./differ/reports.mjs";
import { sequential } from "./differ/sequential.mjs";
import { onFieldmark, onQm } from "./differ/systems.mjs";
import { texts } from "./differ/texts.mjs";

const SUITES = {
  arrays,
  numbers,
  texts,
  queries,
  reports,
  correlatives,
  conversions,
  formats,
  patterns,
  matrices,
  sequential,
  procs,
  paragraphs,
};

const { values: options } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "60" },
    only: { type: "string", default: Object.keys(SUITES).join() },
    engines: { type: "string", default: "default,interpret,translate" },
    keep: { type: "boolean" },
  },
});
const count = Number(options.count);

function generate(name) {
  if (!Object.hasOwn(SUITES, name)) throw new Error(`The suites are ${Object.keys(SUITES).join(", ")}`);
  const random = randomness.seeded(Math.imul(Number(options.seed), 2654435761));
  const oneOf = (...makers) => random.pick(makers)();
  const maybe = (text, probability = 0.3) => (random.chance(probability) ? text : "");
  return { name, ...SUITES[name]({ ...random, oneOf, maybe }, count) };
}

function driverOf(suites) {
  const commands = suites.flatMap(({ name, programs }) => [
    `DISPLAY ==${name}==`,
    ...Object.keys(programs).flatMap((id) => [`BASIC BP ${id}`, `CATALOGUE BP ${id}`]),
    `RUN BP ${name.toUpperCase()} NO.PAGE`,
    `DISPLAY ==${name}==`,
  ]);
  return ["TERM 400,9999", ...commands]
    .map((command) => `X = @(0,0); EXECUTE '${command}' TRAPPING ABORTS`)
    .join("\n");
}

/** The lines of each episode of one suite, and all that the suite printed. */
function episodesOf(output, name) {
  const text = output.split(`==${name}==`)[1] ?? output.replace(/^#.*\n/gm, "");
  const episodes = several(count, () => []);
  for (const [, episode, rest] of text.matchAll(/^#(\d+) (.*)$/gm))
    episodes[episode - 1].push(rest.trimEnd());
  return { episodes, text };
}

/** Prints the first difference of each episode. */
function compare({ name, describe }, reference, outputs) {
  const expected = episodesOf(reference, name);
  if (expected.episodes.at(-1).length === 0) {
    const reached = expected.episodes.findLastIndex((lines) => lines.length > 0) + 1;
    console.log(`${name}: QM stopped after episode ${reached}\n${expected.text.slice(-300)}`);
    if (reached > 0) console.log(`The next step is ${describe(reached + 1)}`);
    return { checks: 0, differences: 1 };
  }
  const actual = [...outputs].map(([engine, output]) => [engine, episodesOf(output, name).episodes]);
  const show = (who, line) => console.log(`  ${who.padEnd(9)} ${line?.replace(/^\d+ ?/, "") ?? "(nothing)"}`);
  const tally = { checks: 0, differences: 0 };
  expected.episodes.forEach((lines, index) => {
    const length = Math.max(lines.length, ...actual.map(([, episodes]) => episodes[index].length));
    let at = 0;
    while (at < length && actual.every(([, episodes]) => episodes[index][at] === lines[at])) at++;
    tally.checks += Math.min(at + 1, length);
    if (at === length) return;
    tally.differences++;
    const step = parseInt(lines[at] ?? lines[0] ?? index + 1);
    console.log(`${name}, episode ${index + 1}, line ${at + 1}: ${describe(step).replaceAll("\n", "; ")}`);
    show("qm", lines[at]);
    const answers = actual.map(([engine, episodes]) => [engine, episodes[index][at]]);
    if (answers.every(([, line]) => line === answers[0][1])) show("fieldmark", answers[0][1]);
    else for (const [engine, line] of answers) show(engine, line);
  });
  return tally;
}

const suites = options.only.split(",").map(generate);
const programs = Object.assign({ DRIVER: driverOf(suites) }, ...suites.map((suite) => suite.programs));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "differ-"));
const reference = await onQm(scratch, programs);
const outputs = new Map();
for (const engine of options.engines.split(","))
  outputs.set(engine, await onFieldmark(scratch, programs, engine));

const tallies = suites.map((suite) => compare(suite, reference, outputs));
const total = (key) => tallies.reduce((sum, tally) => sum + tally[key], 0);
if (options.keep) {
  for (const [name, output] of [["qm", reference], ...outputs])
    fs.writeFileSync(path.join(scratch, `${name}.txt`), output, "latin1");
  console.log(`kept ${scratch}`);
} else fs.rmSync(scratch, { recursive: true, force: true });
console.log(`differ: ${total("differences")} differences in ${total("checks")} checks`);
process.exitCode = total("differences") > 0 ? 1 : 0;
