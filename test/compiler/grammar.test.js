const fs = require("node:fs");
const path = require("node:path");
const { library } = require("../../src/builtins/library");
const { matcherFor, treeBuilders } = require("../../src/compiler/builders");
const { compile } = require("../../src/compiler/compile");
const { loadOhmMatcher } = require("../../src/compiler/explain");
const { formatSource } = require("../../src/compiler/format-source");
const { grammarRecipe } = require("../../src/compiler/generated");
const { tokenize } = require("../../src/compiler/highlight");
const { Symbols } = require("../../src/compiler/symbols");
const { seeded } = require("../support/random");

const rules = JSON.parse(grammarRecipe())[5];
const matcher = matcherFor(treeBuilders(new Symbols()));

/** Writes random text by following the grammar's rules. It ignores lookahead, so not all of it is sound. */
function sentence(rule, random) {
  const SHORT = {
    Expr: "A",
    Sum: "1",
    Target: "B",
    Subscripted: "C<1>",
    word: "D",
    any: "x",
    end: "",
    spaces: "",
  };
  const write = ([type, , ...parts], args, depth) => {
    const each = (items, gap) => items.map((item) => write(item, args, depth)).join(gap);
    if (type === "terminal" || type === "range") return parts[0];
    if (type === "param") return write(args[parts[0]].node, args[parts[0]].args, depth);
    if (type === "alt") return write(parts[depth > 8 ? parts.length - 1 : random(parts.length)], args, depth);
    if (type === "seq") return each(parts, args.gap);
    if (type === "plus") return each(parts);
    if (type === "opt" || type === "star") return random(2) ? each(parts) : "";
    if (type !== "app") return "";
    const [name, given] = parts;
    if (name in SHORT && (!/^[A-Z]/.test(name) || depth > 8 || random(8))) return SHORT[name];
    if (!rules[name]) return "1";
    const inner = Object.assign(
      given.map((node) => ({ node, args })),
      { gap: /^[A-Z]/.test(name) ? " " : "" },
    );
    return depth > 30 ? "1" : write(rules[name].at(-1), inner, depth + (name.includes("_") ? 0 : 0.5));
  };
  return write(["app", {}, rule, []], [], 0).trim();
}

function damaged(text, random) {
  const at = random(text.length + 1);
  const scraps = ["", "(", ")", "<", ">", ",", ";", ":", "'", "~", "_", " ELSE ", "\xfd", "é", "@", "."];
  return text.slice(0, at) + scraps[random(scraps.length)] + text.slice(at + random(3));
}

test("the generated matcher accepts what Ohm's does", () => {
  const ohm = loadOhmMatcher();
  const random = seeded(1).below;
  const verdicts = { true: 0, false: 0 };
  for (let count = 0; count < 250; count++) {
    const sound = sentence(count % 2 ? "Statement" : "Assignment", random);
    for (const line of [sound, damaged(sound, random)]) {
      const accepted = matcher.match("FirstPhrase", line, 0) !== undefined && matcher.end === line.length;
      expect([line, accepted]).toEqual([line, ohm("FirstPhrase", line).succeeded()]);
      verdicts[accepted]++;
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
});

test("each statement's operands are the params of its builtin", () => {
  const random = seeded(2).below;
  const mismatches = new Set();
  const seen = new Set();
  const samples = Object.keys(rules).flatMap((rule) => (/Builtin_/.test(rule) ? Array(30).fill(rule) : []));
  for (const rule of samples) {
    const { kind, name, operands } = matcher.match("Phrase", sentence(rule, random), 0) ?? {};
    if (kind !== "builtin") continue;
    seen.add(name);
    const params = library.statements.get(name)?.params;
    if (!params) mismatches.add(`${name} is not declared`);
    for (const [operand, value] of params ? Object.entries(operands) : []) {
      const param = params.find((candidate) => candidate.name === operand);
      if (param?.list !== Array.isArray(value)) mismatches.add(`${name} has no param to suit ${operand}`);
    }
    for (const { name: param, type, optional, list } of params ?? []) {
      const mayBeMissing = optional || list || ["bool", "mode", "clause"].includes(type);
      if (!mayBeMissing && !operands[param]) mismatches.add(`${name} can be written without ${param}`);
    }
  }
  const calledByName = /^(BEGIN TRANSACTION|COMMIT|ROLLBACK|.*\{\}=?)$/;
  for (const name of library.statements.keys()) {
    if (!seen.has(name) && !calledByName.test(name)) mismatches.add(`${name} has no rule`);
  }
  expect([...mismatches].sort()).toEqual([]);
  const grammar = fs
    .readFileSync(path.join(__dirname, "../../src/compiler/qmbasic.ohm"), "utf8")
    .split("\nVendorBasic <:")[0];
  expect(
    [...grammar.matchAll(/verb<"(.*?)">/g)].map(([, name]) => name).filter((name) => !seen.has(name)),
  ).toEqual([]);
});

test("random programs compile or are refused, and are never a JavaScript error", () => {
  const random = seeded(3).below;
  for (let count = 0; count < 10; count++) {
    const lines = Array.from({ length: 40 }, () => {
      const line = `${sentence(random(3) ? "Statement" : "Assignment", random)} ${random(3) ? "" : sentence("Joint", random)}`;
      return random(8) ? line : damaged(line, random);
    });
    const { object, diagnostics } = compile({ record: "FUZZ", source: lines.join("\n"), library });
    expect(object === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
    const withoutSpaces = (texts) => texts.map((text) => text.replace(/\s/g, ""));
    expect(withoutSpaces(formatSource(lines).lines)).toEqual(withoutSpaces(lines));
    expect(lines.map((line) => tokenize(line).reduce((text, token) => text + token.text, ""))).toEqual(lines);
  }
});
