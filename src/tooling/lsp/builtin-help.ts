// What the declarations of builtins say, for hovers, completions and signatures.
import { isDocumented, kindOf, syntaxOf } from "../../../tcl/help";
import type { Builtin } from "../../builtins/declare";
import { topics } from "../../builtins/library";
import { swapMarks } from "../../values/marks";
import type { Program } from "../analysis/program";

/** A dialect's own take the place of QM's. */
export function documentedBuiltins({ dialect }: Program): Builtin[] {
  const all = [...Object.values(topics).flat(), ...(dialect?.builtins ?? [])].filter(isDocumented);
  return [...new Map(all.map((declared) => [`${kindOf(declared)} ${declared.name}`, declared])).values()];
}

/** A statement and a function may have the same name. */
export function builtinNamed(
  program: Program,
  name: string,
  as: "function" | "statement",
): Builtin | undefined {
  return documentedBuiltins(program).findLast(
    (declared) =>
      (kindOf(declared) === "statement") === (as === "statement") &&
      (declared.name === name || declared.aliases?.includes(name)),
  );
}

/** A fence longer than any within, so that a program's text stays text. */
export function codeBlock(code: string): string {
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}qmbasic\n${swapMarks(code)}\n${fence}`;
}

/** Dots and underscores within a word mean nothing in Markdown, and names are full of them. */
export const plain = (text: string): string =>
  swapMarks(text).replace(/[\\`*<>[\]#|~&]|(?<!\w)_|_(?!\w)/g, "\\$&");

export function describeBuiltin(declared: Builtin): string {
  const [source, result] = declared.examples[0] ?? [];
  const example =
    source === undefined
      ? []
      : ["Example:", codeBlock(source), ...(result ? ["gives", codeBlock(result)] : [])];
  return [codeBlock(syntaxOf(declared)), plain(declared.doc), ...example].join("\n\n");
}
