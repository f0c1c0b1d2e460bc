// Finds the fenced blocks of the docs. CONTRIBUTING.md says what their labels and notes mean.
const fs = require("node:fs");
const path = require("node:path");
const { allVerbTopics } = require("../../src/login/verbs");

const ROOT = path.join(__dirname, "..", "..");
const BLOCK = /((?:^ *<!--(?:(?!-->)[^])*-->\s*\n)*)^( *)(`{3,})(\S*).*\n([^]*?)^\2\3$/gm;
const NOTE = /<!--\s*(setup|input|not run):([^]*?)-->/g;
const VERBS = new Set(
  Object.values(allVerbTopics).flatMap((verbs) =>
    verbs.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
  ),
);

const pages = () => [
  "README.md",
  "CONTRIBUTING.md",
  ...fs
    .readdirSync(path.join(ROOT, "docs"), { recursive: true })
    // The reference shows the examples of declarations, and the tutorial needs a terminal. Each has its own test.
    .filter((name) => name.endsWith(".md") && !name.startsWith("reference/") && name !== "tutorial.md")
    .map((name) => `docs/${name}`),
];

function guessLabel(lines) {
  if (/^(\$ |fieldmark\b)/.test(lines[0])) return "sh";
  return lines.some((line) => /^:\S/.test(line)) || VERBS.has(lines[0].split(" ")[0]) ? "tcl" : "";
}

function blocksIn(text) {
  return Array.from(text.matchAll(BLOCK), ({ 1: comments, 2: indent, 4: label, 5: body, index }) => {
    const lines = body
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => line.slice(indent.length));
    const notes = Array.from(comments.matchAll(NOTE));
    const note = (name) =>
      notes
        .filter(([, kind]) => kind === name)
        .flatMap(([, , words]) => words.trim().split(/\s*\n\s*/))
        .filter(Boolean);
    return {
      line: text.slice(0, index + comments.length).split("\n").length,
      label: label || guessLabel(lines),
      lines,
      setup: note("setup"),
      input: note("input"),
      whyNotRun: note("not run").join(" "),
    };
  });
}

const blocksOf = (page) => blocksIn(fs.readFileSync(path.join(ROOT, page), "utf8"));

module.exports = { blocksIn, blocksOf, pages };
