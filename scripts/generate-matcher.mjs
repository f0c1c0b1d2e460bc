// Makes the matcher of each grammar that has changed. The generator is in scripts/matcher.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { loadTypeScript } from "./load-typescript.mjs";

const BASIC_RULES = ["FirstPhrase", "Phrase", "Directive", "Definition", "Expressions"];

const MATCHERS = [
  {
    grammar: "src/compiler/qmbasic.ohm",
    output: "src/compiler/generated/index.js",
    startRules: BASIC_RULES,
  },
  {
    grammar: "src/compiler/qmbasic.ohm",
    name: "VendorBasic",
    output: "src/dialects/syntax/generated/index.js",
    startRules: BASIC_RULES,
  },
  {
    grammar: "src/m/syntax/m.ohm",
    output: "src/m/syntax/generated/index.js",
    startRules:
      `Head Command Expression RequiredVariable RequiredName RequiredEntry PatternOperand IndirectArgument
      IndirectParameters Call Jump Execution Unwinding Loop Assignment Merger Removal Hiding Result Output Input
      Device Lock Job Transaction Values Showing Listing Breakpoint Stepping Selection`.split(/\s+/),
  },
];

const inPackage = (path) => new URL(`../${path}`, import.meta.url);
const changedAt = (path) => statSync(inPackage(path)).mtimeMs;

function isUpToDate({ grammar, output }) {
  const scripts = readdirSync(inPackage("scripts/matcher")).map((name) => `scripts/matcher/${name}`);
  const inputs = [grammar, "scripts/generate-matcher.mjs", ...scripts];
  return existsSync(inPackage(output)) && inputs.every((input) => changedAt(input) < changedAt(output));
}

for (const { grammar, name, output, startRules } of MATCHERS.filter((matcher) => !isUpToDate(matcher))) {
  const { generateMatcher } = loadTypeScript('export * from "./scripts/matcher/index.mts";');
  const code = generateMatcher(readFileSync(inPackage(grammar), "utf8"), startRules, name);
  mkdirSync(new URL(".", inPackage(output)), { recursive: true });
  writeFileSync(inPackage(output), `// Generated from ${grammar} by scripts/generate-matcher.mjs.\n${code}`);
}
