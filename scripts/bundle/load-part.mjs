// Runs at the top of each program in dist/. The build supplies the rest of what it names.
/* global PARTS_FOLDER, loadFile */

const loaded = new Map();
let coreChunks;

/** `exportsOf` gives the exports of each chunk that is in the program already. */
export function shareCore(exportsOf) {
  coreChunks = exportsOf;
}

/** The exports of a chunk, which is run at most once. */
export function loadPart(name) {
  let exports = loaded.get(name);
  if (!exports) loaded.set(name, (exports = coreChunks(name) ?? run(name)));
  return exports;
}

function run(name) {
  const part = { exports: {} };
  read(name)(require, __dirname, part, loadPart);
  // Plain properties are quicker than esbuild's getters.
  return { ...part.exports };
}

function read(name) {
  try {
    return loadFile(`${PARTS_FOLDER}/${name}`);
  } catch (error) {
    if (error.code !== "ENOENT" && error.code !== "MODULE_NOT_FOUND") throw error;
    throw new Error("Fieldmark has been updated or removed since this session began. Start it again.");
  }
}
