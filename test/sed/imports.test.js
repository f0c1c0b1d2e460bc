// The linter holds the order of the layers. This holds the order within the editor.
const fs = require("node:fs");
const path = require("node:path");

const SED = path.join(__dirname, "..", "..", "sed");
const FILES = fs.readdirSync(SED, { recursive: true }).filter((name) => name.endsWith(".ts"));

/** The files of sed/ that one imports, types and lazy parts included. */
function importsOf(file) {
  const source = fs.readFileSync(path.join(SED, file), "utf8");
  return [...source.matchAll(/(?:from |import\()"(\.[^"]*)"/g)]
    .map(([, name]) => path.join(path.dirname(file), name))
    .flatMap((name) => [`${name}.ts`, path.join(name, "index.ts")])
    .filter((name) => FILES.includes(name));
}

/** In the order in which they can be read. */
const STAGES = [
  ["state", /^(state\/|refusal)/],
  ["keymap", /^keymap/],
  ["view", /^view\//],
  ["assembly", /^(screen-workbench|edit-records|index)/],
];
const ORDER = ["state", "commands", "keymap", "view", "assembly"];
const stageOf = (file) => ORDER.indexOf(STAGES.find(([, pattern]) => pattern.test(file))?.[0] ?? "commands");

test("sed/ reads in the order state, commands, keymap, view", () => {
  const imports = FILES.flatMap((file) => importsOf(file).map((imported) => [file, imported]));
  expect(imports.length).toBeGreaterThan(FILES.length);
  expect(imports.filter(([file, imported]) => stageOf(imported) > stageOf(file))).toEqual([]);
});

test("no imports in sed/ go round in a circle", () => {
  const circles = [];
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    else if (!finished.has(file)) {
      for (const imported of importsOf(file)) visit(imported, [...trail, file]);
      finished.add(file);
    }
  }
  for (const file of FILES) visit(file, []);
  expect(circles).toEqual([]);
});
