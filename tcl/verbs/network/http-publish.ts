import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { changePublished, publishedNames } from "../../../src/session/programs/published";
import type { Session } from "../../../src/session/session";
import { upcase } from "../../../src/values/characters/letter-case";
import { type Arguments, verb } from "../../verb";

const ARGUMENT_COUNT = 18;

function takeNames(args: Arguments): string[] {
  const names = [args.require("the name of a subroutine")];
  for (let token; (token = args.next());) names.push(token.text);
  return names.map(upcase);
}

function checkRoutine({ catalogue }: Session, name: string): void {
  const program = catalogue.find(name);
  if (!program) throw new CommandError(`${name} is not in the catalogue`, Status.RNF);
  const { argCount } = program.routines[0]!;
  if (argCount === ARGUMENT_COUNT) return;
  throw new CommandError(
    `${name} has ${argCount} argument(s), and a published routine needs ${ARGUMENT_COUNT}`,
  );
}

export const httpVerbs = [
  verb({
    name: "HTTP.PUBLISH",
    syntax: "HTTP.PUBLISH {name...}",
    doc:
      "Lets the web server call catalogued subroutines of 18 arguments as /openqm/name, from the next request " +
      "on. With no name, lists those that are published.",
    example: "HTTP.PUBLISH PRICE.LIST",
    run({ session, args }) {
      const { terminal } = session;
      if (!args.peek())
        return terminal.writeLine(publishedNames(session).join("\n") || "Nothing is published");
      const names = takeNames(args);
      for (const name of names) checkRoutine(session, name);
      changePublished(session, (published) => names.forEach((name) => published.add(name)));
      for (const name of names) terminal.writeLine(`${name} is published as /openqm/${name}`);
    },
  }),
  verb({
    name: "HTTP.UNPUBLISH",
    syntax: "HTTP.UNPUBLISH name...",
    doc: "Undoes HTTP.PUBLISH. The subroutines stay in the catalogue.",
    example: "HTTP.UNPUBLISH PRICE.LIST",
    run({ session, args }) {
      const names = new Set(takeNames(args));
      changePublished(session, (published) => {
        for (const name of names)
          if (!published.delete(name)) throw new CommandError(`${name} is not published`, Status.RNF);
      });
      for (const name of names) session.terminal.writeLine(`${name} is no longer published`);
    },
  }),
];
