// Joins chunks into what runs: for each program a core, in one scope, and a file for each chunk that may come later.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

/** A module of constants. An ordinary import of CommonJS would read a property at each use. */
function constantsOf(expression, names) {
  const named = names.map(
    (name, at) => `const c${at} = /* @__PURE__ */ pick("${name}"); export { c${at} as ${name} };`,
  );
  return [`const whole = ${expression}; const pick = (name) => whole[name];`, ...named].join("\n");
}

/** For each `import fs from "node:fs"`, esbuild would copy every property of the module at start-up. */
const sharedNodeModules = {
  name: "shared-node-modules",
  setup(esbuild) {
    esbuild.onResolve({ filter: /^node:(fs|path|os)$/ }, ({ path, kind }) =>
      kind === "import-statement" ? { path, namespace: "shared" } : undefined,
    );
    esbuild.onLoad({ filter: /./, namespace: "shared" }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => name !== "default");
      return { contents: `${constantsOf(`require("${path}")`, names)} export default whole;` };
    });
  },
};

/** Serves modules from memory. `textOf` is told whether the module is being bundled for its own sake. */
const inMemory = (textOf) => ({
  name: "in-memory",
  setup(esbuild) {
    esbuild.onResolve({ filter: /^\.\// }, ({ path: request, kind }) => ({
      path: path.basename(request),
      namespace: kind === "entry-point" ? "entry" : "chunk",
    }));
    for (const namespace of ["entry", "chunk"])
      esbuild.onLoad({ filter: /./, namespace }, ({ path: name }) => ({
        contents: textOf(name, namespace === "entry"),
        resolveDir: ".",
      }));
  },
});

function reachable(start, next) {
  const found = new Set([start]);
  for (const name of found) for (const other of next(name)) found.add(other);
  return found;
}

/** The chunks that a program starts with, those that it may load, and those of the first that the second need. */
export function planProgram(chunks, entry) {
  const needs = (name) => [...chunks.get(name).imports, ...chunks.get(name).parts];
  const core = reachable(entry, (name) => chunks.get(name).imports);
  const later = [...reachable(entry, needs)].filter((name) => !core.has(name));
  const shared = new Set(later.flatMap(needs).filter((name) => core.has(name)));
  return { entry, later, shared: [...shared] };
}

function coreChunksModule(chunks, shared) {
  const imports = ['import { shareCore } from "./load-part";'];
  const cases = shared.map((name, at) => {
    const { exports } = chunks.get(name);
    imports.push(`import { ${exports.map((item) => `${item} as c${at}_${item}`)} } from "./${name}";`);
    return `case "${name}": return { ${exports.map((item) => `${item}: c${at}_${item}`)} };`;
  });
  return `${imports.join("\n")}\nshareCore((name) => { switch (name) { ${cases.join("\n")} } });`;
}

/** The text of a program's core, as CommonJS that calls `loadFile` for whatever it lacks. */
export async function joinCore(chunks, { entry, shared }, options) {
  const textOf = (name, isEntry) => {
    if (name === "load-part") return fs.readFileSync(new URL("load-part.mjs", import.meta.url));
    if (name === "core-chunks") return coreChunksModule(chunks, shared);
    if (isEntry) return `import "./core-chunks"; export * from "./${entry}";`;
    const { text, parts } = chunks.get(name);
    return parts.length > 0 ? `${text}\nimport { loadPart } from "./load-part";` : text;
  };
  const { outputFiles } = await build({
    ...options,
    entryPoints: [`./${entry}`],
    plugins: [sharedNodeModules, inMemory(textOf)],
  });
  return outputFiles[0].text;
}

/** The text of each named chunk, as CommonJS that calls `loadPart` for its imports. */
export async function joinLater(chunks, names, options) {
  if (names.length === 0) return [];
  const textOf = (name, isEntry) =>
    isEntry ? chunks.get(name).text : constantsOf(`loadPart("${name}")`, chunks.get(name).exports);
  const { outputFiles } = await build({
    ...options,
    entryPoints: names.map((name) => ({ in: `./${name}`, out: name.slice(0, -3) })),
    plugins: [sharedNodeModules, inMemory(textOf)],
  });
  return outputFiles.map((file) => [path.basename(file.path), file.text]);
}
