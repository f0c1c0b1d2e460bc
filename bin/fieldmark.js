#!/usr/bin/env node
// Loads dist/cli.js and its parts with V8's compiled form of them, which more than halves the time to a prompt.
const fs = require("node:fs");
const path = require("node:path");
const { Script } = require("node:vm");

/** A shorter file compiles in less time than its cache takes to read. */
const WORTH_CACHING = 4000;

const dist = path.join(__dirname, "..", "dist");
const unsaved = [];

/** The function that a file of the build holds. */
function loadFile(name) {
  const filename = `${dist}/${name}`;
  const source = fs.readFileSync(filename, "latin1");
  if (source.length < WORTH_CACHING) return new Script(source, { filename }).runInThisContext();

  // V8 matches a cache to its source by length alone, so the name holds the file's hash, from the first line.
  const cache = `${filename}.${source.slice(3, 19)}.${process.versions.v8}.cache`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    // By the end of a session, V8 has compiled what sessions use.
    if (unsaved.length === 0) process.on("exit", () => unsaved.forEach(saveCache));
    unsaved.push({ script, cache });
  }
  return script.runInThisContext();
}

function saveCache({ script, cache }) {
  const partial = `${cache}.${process.pid}`;
  try {
    fs.writeFileSync(partial, script.createCachedData(), { flush: true });
    fs.renameSync(partial, cache);
  } catch {
    // Where the package is read-only, Fieldmark merely starts more slowly.
    if (fs.existsSync(partial)) fs.rmSync(partial, { force: true });
  }
}

if (parseInt(process.versions.node) < 20) {
  console.error(`fieldmark: Node 20 or later is needed, and this is ${process.version}`);
  process.exit(1);
}
loadFile("cli.js")(require, dist, {}, loadFile);
