// ZHELP, and the forms of the declarations that the reference shares with it.
import type { Declaration, FunctionDeclaration } from "../compiler/declarations";
import type { Vocabulary } from "../compiler/vocabulary";

const WIDTH = 78;

export function functionSyntax({ name, params, syntax }: FunctionDeclaration): string {
  const written = params.map(({ name, optional, repeats }, at) => {
    const text = `${at > 0 ? "," : ""}${name}${repeats ? ",..." : ""}`;
    return optional ? `{${text}}` : text;
  });
  return syntax ?? `$${name}(${written.join("")})`;
}

const wrapped = (text: string): string[] =>
  text.match(new RegExp(`\\S.{0,${WIDTH - 3}}(?= |$)`, "g"))!.map((line) => `  ${line}`);

function entry(syntax: string, { doc, examples = [] }: Declaration): string[] {
  return [
    syntax,
    ...wrapped(doc.replaceAll("`", "")),
    ...examples.map(([code, result]) => `  ${code}  gives  ${result.trimEnd()}`),
  ];
}

export function helpOn(
  { topics, commands, functions, specialVariables }: Vocabulary,
  word: string,
): string[] {
  if (word === "") {
    return topics.flatMap(({ title, commands = [], functions = [], specialVariables = [] }) => {
      const names = [
        commands.map(({ name }) => name),
        functions.map(({ name }) => `$${name}()`),
        specialVariables.map(({ name }) => `$${name}`),
      ];
      return [title, ...wrapped(names.flat().join(" "))];
    });
  }
  const name = word.replace(/[$()]/g, "");
  const command = word.startsWith("$") ? undefined : commands.find(name);
  const [call, variable] = command
    ? []
    : [functions.find(name), word.includes("(") ? undefined : specialVariables.find(name)];
  const lines = [
    command && entry(command.syntax, command),
    call && entry(functionSyntax(call), call),
    variable && entry(`$${variable.name}`, variable),
  ].flatMap((found) => found ?? []);
  return lines.length > 0 ? lines : [`There is no help on ${word}. ZHELP alone lists the words.`];
}
