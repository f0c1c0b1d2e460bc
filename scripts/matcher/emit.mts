// Writes the matcher's JavaScript. Each node is an expression that is true if it matched. One that fails may
// leave `pos` and `top` anywhere: whatever offers another choice puts them back.
import type { LoweredGrammar, Node, Token } from "./nodes.mjs";
import { runtime } from "./runtime.mjs";
import { analyseStarts } from "./starts.mjs";
import { NOT_ASCII } from "./tokens.mjs";

/** A choice among this many alternatives that start with keywords looks the word up, instead of trying each. */
const DISPATCH_THRESHOLD = 12;
const NEXT_CODE = "codes[pos]";

/** Code that tries something, and code that goes back to where that began. */
interface Attempt {
  code: string;
  restore: string;
}

/** A test that the variable holds one of the character codes. */
function codeTest(variable: string, codes: number[]): string {
  const ranges: { low: number; high: number }[] = [];
  for (const code of [...new Set(codes)].sort((a, b) => a - b)) {
    const last = ranges.at(-1);
    if (last?.high === code - 1) last.high = code;
    else ranges.push({ low: code, high: code });
  }
  const tests = ranges.map(({ low, high }) => {
    if (high === NOT_ASCII) return `${variable} >= ${low}`;
    return low === high ? `${variable} === ${low}` : `${variable} >= ${low} && ${variable} <= ${high}`;
  });
  return `(${tests.join(" || ")})`;
}

export function emitMatcher(
  { rules, keywords, skipsSpaces, word }: LoweredGrammar,
  startRules: readonly string[],
): string {
  const { splitLeftRecursion, startOf, alternativesOf } = analyseStarts(rules);
  const declarations: string[] = [];
  const declared = new Map<unknown, string>();
  /** The temporary variables of the function that is being written. */
  let temporaries: string[] = [];

  /** Declares something once for each key, and gives its name. */
  function declare(key: unknown, prefix: string, write: (name: string) => string): string {
    if (!declared.has(key)) {
      const name = `${prefix}_${declared.size}`;
      declared.set(key, name);
      const declaration = write(name);
      declarations.push(declaration);
    }
    return declared.get(key)!;
  }

  const declareFunction = (key: unknown, prefix: string, writeBody: () => string): string =>
    declare(key, prefix, (name) => {
      const outer = temporaries;
      temporaries = [];
      const body = writeBody();
      const variables = temporaries.length ? `let ${temporaries.join(", ")}; ` : "";
      temporaries = outer;
      return `function ${name}() { ${variables}${body} }`;
    });

  const builderNames = new Set<string>();
  const builderVariable = (name: string): string => builderNames.add(name) && `build_${name}`;
  const temporary = (letter: string): string =>
    temporaries[temporaries.push(letter + temporaries.length) - 1]!;
  const regex = (pattern: string): string =>
    declare(`/${pattern}`, "pattern", (name) => `const ${name} = /${pattern}/iy;`);
  const ruleFunction = (name: string): string =>
    declareFunction(name, name.split("<")[0]!, () => ruleBody(name));

  /** Gives code that saves the matcher's place, and code that goes back to it. */
  function place(): { save: string; restore: string } {
    const [pos, top] = [temporary("p"), temporary("t")];
    return { save: `${pos} = pos, ${top} = top`, restore: `pos = ${pos}, top = ${top}` };
  }

  /** Tries each {node, code} in turn, but only if the next character could start it. */
  function firstOf(options: { node: Node; code?: string }[]): Attempt {
    const { save, restore } = place();
    const next = temporary("c");
    const tries = options.map(({ node, code = emit(node) }, index) => {
      const { first, nullable } = startOf(node);
      const attempt = index === 0 ? code : `(${restore}, ${code})`;
      return nullable ? attempt : `${codeTest(next, first)} && ${attempt}`;
    });
    return { code: `(${save}, ${next} = ${NEXT_CODE}, ${tries.join(" || ")})`, restore };
  }

  const tryEach = (nodes: Node[]): Attempt => firstOf(nodes.map((node) => ({ node })));

  function dispatch(alternatives: Node[]): string | undefined {
    const wordsOf = (node: Node) => (startOf(node).nullable ? undefined : startOf(node).words);
    if (alternatives.filter(wordsOf).length < DISPATCH_THRESHOLD) return undefined;
    const candidatesFor = (found: string) =>
      alternatives.filter((node) => wordsOf(node)?.includes(found) ?? true);
    const attempt = (nodes: Node[]): string =>
      nodes.length > 1 ? tryEach(nodes).code : nodes.length ? emit(nodes[0]!) : "false";
    // Words that lead to the same alternatives share a case.
    const cases = new Map<string, { number: number; nodes: Node[] }>();
    const caseNumbers = [...new Set(alternatives.flatMap((node) => wordsOf(node) ?? []))].map((found) => {
      const nodes = candidatesFor(found);
      const key = nodes.map((node) => alternatives.indexOf(node)).join();
      if (!cases.has(key)) cases.set(key, { number: cases.size, nodes });
      return [found, cases.get(key)!.number];
    });
    const table = declare(
      cases,
      "words",
      (name) => `const ${name} = new Map(${JSON.stringify(caseNumbers)});`,
    );
    const body = () => {
      const lines = [...cases.values()].map(
        ({ number, nodes }) => `case ${number}: return ${attempt(nodes)};`,
      );
      const otherwise = `default: return ${attempt(candidatesFor(""))};`;
      return `switch (lookUpWord(${table})) {\n${lines.join("\n")}\n${otherwise}\n}`;
    };
    return `${declareFunction(alternatives, "dispatch", body)}()`;
  }

  const loop = ({ code, restore }: Attempt, body = ""): string =>
    `while (${code}) ${body}; ${restore}; return true;`;

  /** Left recursion is a loop, in which each builder is given the result so far. */
  function ruleBody(name: string): string {
    const { seed, tails } = splitLeftRecursion(name);
    if (tails.length === 0) return `return ${emit(seed)};`;
    const options = tails.map(({ builder, node }) => ({
      node,
      code: `${emit(node)} && build(${builderVariable(builder)}, mark)`,
    }));
    const counted = loop(firstOf(options), "if (++links > longestChain) tooDeep()");
    return `const mark = top; let links = 0; if (!${emit(seed)}) return false; ${counted}`;
  }

  function emitToken({ pattern, set, first, unless }: Token): string {
    if (pattern === "") return "true";
    if (set) return `(${codeTest(NEXT_CODE, first)} && ++pos > 0)`;
    if (unless?.set) return `!${codeTest(NEXT_CODE, unless.first)}`;
    const match = `token(${regex(pattern)})`;
    return unless && !unless.nullable ? `(!${codeTest(NEXT_CODE, unless.first)} || ${match})` : match;
  }

  function emit(node: Node): string {
    switch (node.type) {
      case "token":
        return emitToken(node);
      case "spaced":
        return `(${emit(node.part)} && skipSpaces())`;
      case "call":
        return `${ruleFunction(node.name)}()`;
      case "say":
        return `push(${JSON.stringify(node.text)})`;
      case "column":
        return "push(pos + 1)";
      case "text": {
        const start = temporary("s");
        return `(${start} = pos, ${emit(node.part)} && push(typed.slice(${start}, pos)))`;
      }
      case "build": {
        const mark = temporary("m");
        return `(${mark} = top, ${emit(node.part)} && build(${builderVariable(node.builder)}, ${mark}))`;
      }
      case "sequence":
        return `(${node.parts.map(emit).join(" && ")})`;
      case "choice":
        return dispatch(alternativesOf(node)) ?? tryEach(node.parts).code;
      case "optional": {
        const { code, restore } = tryEach([node.part]);
        return `(${code} || (${restore}, true))`;
      }
      case "repeat":
        return `${declareFunction(node, "repeat", () => loop(tryEach([node.part])))}()`;
      case "not":
      case "lookahead": {
        const { code, restore } = tryEach([node.part]);
        return `(${node.type === "not" ? "!" : ""}${code} && (${restore}, true))`;
      }
      case "nested": {
        const matched = temporary("r");
        return `(--depthLeft < 0 && tooDeep(), ${matched} = ${emit(node.part)}, depthLeft++, ${matched})`;
      }
      case "memo": {
        const start = temporary("s");
        return `(${start} = pos, !failures?.has(pos) && (${emit(node.part)} || failedAt(${start})))`;
      }
    }
  }

  const starts = startRules.map((name) => `${name}: ${ruleFunction(name)}`).join(", ");
  return runtime({
    builderNames: [...builderNames],
    keywords: [...keywords].join(" "),
    skipsSpaces,
    word,
    declarations: declarations.join("\n"),
    starts,
  });
}
