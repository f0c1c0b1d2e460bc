// Writes docs/reference/ from the declarations of the verbs, builtins and topics. Run it after a build.
// With --check it writes nothing, and fails if a page is stale.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { loadTypeScript } from "./load-typescript.mjs";

const FOLDER = "docs/reference";

const {
  topics,
  vendorTopics,
  topicGroups,
  allVerbTopics,
  isDocumented,
  kindOf,
  syntaxOf,
  vocabulary,
  functionSyntax,
} = loadTypeScript(`
  export { vocabulary } from "./src/m/topics";
  export { functionSyntax } from "./src/m/commands/help";
  export { topics } from "./src/builtins/library";
  export { vendorTopics } from "./src/dialects/vendors";
  export { allVerbTopics } from "./src/login/verbs";
  export { topicGroups } from "./tcl/help-topics";
  export { isDocumented, kindOf, syntaxOf } from "./tcl/help";`);

const pages = new Map();

const code = (text) => `\`\`\`\n${text}\n\`\`\``;
const plain = (text) => text.replace(/[\\`*_<>[\]$|]/g, "\\$&");
const byName = (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

function section({ name, aliases = [], doc }, kind, syntax, examples) {
  const also = aliases.length > 0 ? `Also ${aliases.map((alias) => `\`${alias}\``).join(", ")}.` : "";
  return [`## ${plain(name)}${kind}`, code(syntax), plain(doc), also, ...examples]
    .filter(Boolean)
    .join("\n\n");
}

const verbSection = (verb) =>
  section(verb, "", verb.syntax, verb.example ? ["For example:", code(verb.example)] : []);

function exampleBlocks(examples) {
  const shown = examples.map(([source, result]) =>
    `${source}\n=> ${result.replaceAll("\n", "\n   ")}`.replace(/ +$/gm, "").trimEnd(),
  );
  return shown.length > 0 ? [code(shown.join("\n\n"))] : [];
}

const builtinSection = (builtin) =>
  section(builtin, ` (${kindOf(builtin)})`, syntaxOf(builtin), exampleBlocks(builtin.examples));

function topicSection(topic) {
  const [[source, result] = []] = topic.examples;
  return section(
    topic,
    "",
    topic.syntax,
    result === "" ? ["For example:", code(source)] : exampleBlocks(topic.examples),
  );
}

/** Makes the page of a group, and gives its line of the index. */
function addGroup({ subjects, title, topics: members }) {
  const file = `${subjects[0].toLowerCase()}.md`;
  const sorted = members.toSorted(byName);
  pages.set(file, `# ${title}\n\n${sorted.map(topicSection).join("\n\n")}\n`);
  return `- [${title}](${file}): ${sorted.map(({ name }) => `\`${name}\``).join(" ")}`;
}

/** Makes a page for each topic, and gives the part of the index that lists them. */
function addPages(title, prefix, groups, sectionOf) {
  const entries = Object.entries(groups).flatMap(([topic, declared]) => {
    const members = declared.filter(isDocumented).toSorted(byName);
    if (members.length === 0) return [];
    const file = `${prefix}-${topic}.md`;
    pages.set(file, `# ${title}: ${topic}\n\n${members.map(sectionOf).join("\n\n")}\n`);
    return `- [${topic}](${file}): ${[...new Set(members.map(({ name }) => `\`${name}\``))].join(" ")}`;
  });
  return `## ${title}\n\n${entries.join("\n")}`;
}

/** M's declarations are already in Markdown, apart from the $ of their names. */
function addMPage({ title, commands = [], functions = [], specialVariables = [] }) {
  const entry = (declaration, name, syntax) => {
    const { short = [], doc, examples = [] } = declaration;
    const also = short.map((word) => `\`${name.replace(declaration.name, word)}\``).join(", ");
    const text = doc.replace(/`[^`]*`|[$*]/g, (part) => (part.length > 1 ? part : `\\${part}`));
    const parts = [`## ${plain(name)}`, syntax && code(syntax), text, also && `Also ${also}.`];
    return { name, text: [...parts, ...exampleBlocks(examples)].filter(Boolean).join("\n\n") };
  };
  const entries = [
    ...commands.toSorted(byName).map((command) => entry(command, command.name, command.syntax)),
    ...functions.toSorted(byName).map((each) => entry(each, `$${each.name}()`, functionSyntax(each))),
    ...specialVariables.toSorted(byName).map((variable) => entry(variable, `$${variable.name}`)),
  ];
  const file = `m-${title.toLowerCase().replace(/\W+/g, "-")}.md`;
  pages.set(file, `# M: ${title}\n\n${entries.map(({ text }) => text).join("\n\n")}\n`);
  return `- [${title}](${file}): ${entries.map(({ name }) => `\`${name}\``).join(" ")}`;
}

const index = [
  "# Reference",
  "`node scripts/reference.mjs` makes these pages from the declarations that `HELP` shows. In a syntax, braces\n" +
    "enclose what may be left out. In the result of an example, `^`, `]` and `\\` stand for field, value and\n" +
    "subvalue marks.",
  addPages("TCL verbs", "verbs", allVerbTopics, verbSection),
  addPages("QMBasic", "qmbasic", topics, builtinSection),
  addPages("Dialects", "dialects", vendorTopics, builtinSection),
  `## M\n\n${vocabulary.topics.map(addMPage).join("\n")}`,
  `## Keywords, codes and topics\n\n${topicGroups().map(addGroup).join("\n")}`,
];
pages.set("README.md", `${index.join("\n\n")}\n`);

if (process.argv.includes("--check")) {
  const stored = new Map(
    readdirSync(FOLDER).map((file) => [file, readFileSync(path.join(FOLDER, file), "utf8")]),
  );
  for (const file of new Set([...pages.keys(), ...stored.keys()])) {
    if (pages.get(file) === stored.get(file)) continue;
    console.error(`${FOLDER}/${file} is stale. Run: npm run reference`);
    process.exitCode = 1;
  }
} else {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  for (const [file, text] of pages) writeFileSync(path.join(FOLDER, file), text);
}
