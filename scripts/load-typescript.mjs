// Lets a script use the project's TypeScript, which Node 20 cannot load.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";

/** Gives the exports of a module, whose imports are relative to the top of the package. */
export function loadTypeScript(contents) {
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir },
    bundle: true,
    packages: "external",
    platform: "node",
    write: false,
  });
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0].text, ["module", "require", "__dirname"]);
  run(module, createRequire(import.meta.url), fileURLToPath(new URL("../dist", import.meta.url)));
  return module.exports;
}
