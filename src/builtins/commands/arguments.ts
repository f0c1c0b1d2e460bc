import { splitWords } from "../../session/commands/words";
import type { Session } from "../../session/session";
import { upcase } from "../../values/characters/letter-case";
import { statement } from "../declare";

/** How many arguments GET(ARG.) has passed, in the program that is running or one that it called. */
class ArgumentPointer {
  position: number | undefined;
}

/** The words after the program's name, which follows RUN or DEBUG and perhaps a file's. */
function commandArguments({ vm, files }: Session): string[] {
  const [verb = "", ...words] = splitWords(vm.text(vm.at("@SENTENCE").get())).map(({ text }) => text);
  if (!/^(RUN|P?DEBUG)$/i.test(files.vocEntry(verb)?.fields[2] ?? verb)) return words;
  const running = vm.stack().map(({ object }) => upcase(object.source?.record ?? object.name));
  return words.slice(running.includes(upcase(words[1] ?? "")) ? 2 : 1);
}

export const commandLine = [
  statement({
    name: "GET(ARG.)",
    syntax: "GET(ARG. {, number}) variable {THEN ...} {ELSE ...}",
    params: ["number?: int", "target: variable"],
    doc: "Takes the next word of the command after the program's name, or the one with this number, without its quotes. If there is none the variable is null, and ELSE is taken.",
    examples: [["GET(ARG.) WORD ELSE CRT 'no arguments'", "no arguments"]],
    run(session, number, target) {
      const pointer = session.state(ArgumentPointer);
      if (pointer.position === undefined) session.vm.onReturn(() => (pointer.position = undefined));
      pointer.position = number ?? (pointer.position ?? 0) + 1;
      const word = commandArguments(session)[pointer.position - 1];
      target.set(word ?? "");
      return word !== undefined;
    },
  }),
];
