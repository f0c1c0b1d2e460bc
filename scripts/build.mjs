// Builds dist/: generates the QMBasic matcher, bundles each entry point, and has V8 compile the command line.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { joinCore, joinLater, planProgram } from "./bundle/join.mjs";
import { split } from "./bundle/split.mjs";
import "./generate-matcher.mjs";

const PROGRAMS = {
  cli: "src/cli/main.ts",
  api: "src/api/index.ts",
  "host-worker": "src/host/worker.ts",
  "server-worker": "src/server/worker.ts",
};

const OPTIONS = {
  outdir: "dist",
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  logLevel: "warning",
  write: false,
};

/** FIELDMARK_BUILD=readable keeps the names of functions, for a profile. */
const SMALL = { ...OPTIONS, minify: process.env.FIELDMARK_BUILD !== "readable", lineLimit: 200 };

/** What V8's cache is made from. More would quicken a first use, but slow every start. */
const TYPICAL_COMMANDS = ["WHO", "BASIC BP TYPICAL", "RUN BP TYPICAL", "COUNT PARTS"];

const hashOf = (text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

/** The launcher runs this as a script, and names its cache after the hash on the first line. Others require it. */
function writeFunction(file, code) {
  // esbuild leaves regular expressions as they are written, and the launcher reads ASCII.
  const ascii = code.replace(/[^\0-\x7f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const exported = '(typeof module === "object" ? module : {}).exports';
  fs.writeFileSync(file, `// ${hashOf(ascii)}\n${exported} = (${ascii});\n`);
}

async function bundle() {
  const chunks = await split(PROGRAMS, OPTIONS);
  const plans = Object.keys(PROGRAMS).map((name) => planProgram(chunks, `${name}.js`));
  // A session that outlives an update must not load a part of the new build.
  const folder = `parts-${hashOf([...chunks.values()].map((chunk) => chunk.text).join())}`;
  const define = { PARTS_FOLDER: JSON.stringify(folder) };

  for (const name of fs.readdirSync("dist"))
    if (name.startsWith("parts-") && name !== folder) fs.rmSync(path.join("dist", name), { recursive: true });
  fs.mkdirSync(path.join("dist", folder), { recursive: true });

  async function writeCore(plan) {
    const file = path.join("dist", plan.entry);
    if (plan.entry === "cli.js") {
      const code = await joinCore(chunks, plan, { ...SMALL, define });
      return writeFunction(
        file,
        `function (require, __dirname, module, loadFile) {\n"use strict";\n${code}\n}`,
      );
    }
    const banner = { js: '"use strict";\nconst loadFile = (name) => require(`./${name}`);' };
    fs.writeFileSync(file, await joinCore(chunks, plan, { ...OPTIONS, define, banner }));
  }

  async function writeLater() {
    const names = [...new Set(plans.flatMap((plan) => plan.later))];
    for (const [name, code] of await joinLater(chunks, names, SMALL))
      writeFunction(
        path.join("dist", folder, name),
        `function (require, __dirname, module, loadPart) {\n"use strict";\n${code}\n}`,
      );
  }

  await Promise.all([...plans.map(writeCore), writeLater()]);
}

function removeCaches() {
  for (const name of fs.readdirSync("dist", { recursive: true }))
    if (name.includes(".cache")) fs.rmSync(path.join("dist", name));
}

/** The launcher saves a cache at the end of a session that had none. */
function makeCache() {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-build-"));
  const account = path.join(home, "BUILD");
  const env = { ...process.env, FIELDMARK_HOME: home, FIELDMARK_ENGINE: "" };
  const fieldmark = (args, input) =>
    spawnSync(process.execPath, ["bin/fieldmark.js", ...args], { env, input });
  fieldmark(["init", account]);
  fieldmark(["-a", account], "CREATE.FILE PARTS\n");
  fs.copyFileSync("scripts/TYPICAL", path.join(account, "BP", "TYPICAL"));
  removeCaches();
  const { status, stderr } = fieldmark(["-a", account], `${TYPICAL_COMMANDS.join("\n")}\n`);
  fs.rmSync(home, { recursive: true, force: true });
  if (status !== 0) console.warn(`The build could not run its typical commands:\n${stderr}`);
}

fs.mkdirSync("dist", { recursive: true });
await bundle();
makeCache();
