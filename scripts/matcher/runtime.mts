// The fixed part of the matcher, around the functions that are written for the rules.
// src/compiler/generated.d.ts gives its interface.
//
// The rules are defined once, on first use, and shared: a set for each compilation would have to be optimised
// afresh each time. They keep nothing from one match to the next that could change a result.

interface Parts {
  builderNames: string[];
  /** With a space between them. */
  keywords: string;
  skipsSpaces: boolean;
  word: string;
  declarations: string;
  /** The inside of an object that has a function for each start rule. */
  starts: string;
}

export const runtime = ({
  builderNames,
  keywords,
  skipsSpaces,
  word,
  declarations,
  starts,
}: Parts): string => `
class TooDeep extends Error {}
exports.TooDeep = TooDeep;

exports.isKeyword = (word) => " ${keywords} ".includes(" " + word + " ");

exports.keywords = () => "${keywords}".split(" ");

let run;
exports.createMatcher = (builders, limits) => {
  run ??= defineRules();
  return {
    end: 0,
    match(rule, input, start, read = input) {
      try {
        return run(this, builders, limits, rule, input, start, read);
      } catch (error) {
        throw error instanceof RangeError ? new TooDeep() : error;
      }
    },
  };
};

function defineRules() {
  const WORD = /${word}/iy;
  const captured = [undefined];
  var text = "", typed = "", codes = new Int32Array(256).fill(-1), pos = 0, top = 0, depthLeft = 0, longestChain = 0, builders, failures;

  var ${builderNames.map((name) => `build_${name}`).join(", ")};

  function bind(ownBuilders) {
    builders = ownBuilders;
    ${builderNames.map((name) => `build_${name} = builders.${name};`).join(" ")}
  }

  // An array of codes is read faster than a string, and the -1 at its end saves testing the length.
  function load(input) {
    const length = input.length;
    if (length >= codes.length) codes = new Int32Array(length * 2);
    for (let at = 0; at < length; at++) codes[at] = input.charCodeAt(at);
    codes[length] = -1;
    text = input;
  }

  function token(pattern) {
    pattern.lastIndex = pos;
    if (!pattern.test(text)) return false;
    pos = pattern.lastIndex;
    return true;
  }

  function skipSpaces() {
    while (codes[pos] <= 32 && codes[pos] >= 0) pos++;
    return true;
  }

  function lookUpWord(table) {
    WORD.lastIndex = pos;
    const word = WORD.test(text) ? text.slice(pos, WORD.lastIndex) : "";
    return table.get(word) ?? table.get(word.toUpperCase());
  }

  function push(value) {
    captured[top++] = value;
    return true;
  }

  function build(builder, mark) {
    if (builder !== undefined) {
      captured[mark] = apply(builder, mark);
      top = mark + 1;
    }
    return true;
  }

  function apply(builder, mark) {
    switch (top - mark) {
      case 1: return builder(captured[mark]);
      case 2: return builder(captured[mark], captured[mark + 1]);
      case 3: return builder(captured[mark], captured[mark + 1], captured[mark + 2]);
      default: return builder.apply(undefined, captured.slice(mark, top));
    }
  }

  function tooDeep() {
    throw new TooDeep();
  }

  function failedAt(start) {
    (failures ??= new Set()).add(start);
    return false;
  }

${declarations}

  const rules = { ${starts} };
  return (matcher, ownBuilders, limits, rule, input, start, read) => {
    if (read !== text) load(read);
    typed = input;
    if (ownBuilders !== builders) bind(ownBuilders);
    depthLeft = limits.depth;
    longestChain = limits.chain;
    pos = start;
    top = 0;
    failures = undefined;
    ${skipsSpaces ? "skipSpaces();" : ""}
    if (!rules[rule]()) return undefined;
    matcher.end = pos;
    return captured[0];
  };
}
`;
