// Cuts the source into chunks: sets of modules that are always loaded together.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const SOURCE_FOLDERS = ["src", "tcl", "sed"];
const PART = "part:";

/** The module that a relative `require` names, unless that is data such as JSON. */
function moduleAt(folder, request) {
  const base = path.resolve(folder, request);
  return [`${base}.ts`, `${base}.js`, path.join(base, "index.ts")].find((file) => fs.existsSync(file));
}

const partName = (file) => path.relative(".", file).slice(0, -3).replaceAll(path.sep, "-");

/** Every module that is the target of a `require`, by the name of its chunk. */
function findParts() {
  const parts = {};
  for (const folder of SOURCE_FOLDERS) {
    for (const name of fs.readdirSync(folder, { recursive: true })) {
      if (!name.endsWith(".ts")) continue;
      const file = path.join(folder, name);
      for (const [, request] of fs.readFileSync(file, "latin1").matchAll(/\brequire\(\s*"(\.[^"]*)"/g)) {
        const target = moduleAt(path.dirname(file), request);
        if (target) parts[partName(target)] = target;
      }
    }
  }
  return parts;
}

/** Left to itself, esbuild would wrap a required module, and all that it imports, in lazy initialisers. */
const partsStayApart = {
  name: "parts-stay-apart",
  setup(esbuild) {
    esbuild.onResolve({ filter: /^\./ }, ({ path: request, kind, resolveDir }) => {
      const target = kind === "require-call" && moduleAt(resolveDir, request);
      return target ? { path: `${PART}${partName(target)}.js`, external: true } : undefined;
    });
  },
};

/**
 * Chunks by file name. Each is an ES module, `text`, with the names that it `exports`, the chunks that it `imports`,
 * and the `parts` that it fetches by calling `loadPart`. Each program and each part has a chunk of its name.
 */
export async function split(programs, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: { ...programs, ...findParts() },
    plugins: [partsStayApart],
    format: "esm",
    splitting: true,
    metafile: true,
  });
  const texts = new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
  const chunks = new Map();
  for (const [file, { exports, imports }] of Object.entries(metafile.outputs)) {
    const name = path.basename(file);
    chunks.set(name, {
      text: texts
        .get(name)
        .replaceAll(`__require("${PART}`, 'loadPart("')
        .replaceAll("__require(", "require("),
      exports,
      imports: imports.filter((item) => !item.external).map((item) => path.basename(item.path)),
      parts: imports.filter((item) => item.path.startsWith(PART)).map((item) => item.path.slice(PART.length)),
    });
  }
  return chunks;
}
