import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import type { DataFile } from "../../../src/store/store";
import { FM, splitOn } from "../../../src/values/marks";
import { CommandStack } from "../../command-stack";
import { type Arguments, type Verb, verb } from "../../verb";

function withSavedStack(
  { files, terminal }: Session,
  args: Arguments,
  use: (file: DataFile, name: string) => void,
): void {
  const name = args.next()?.text ?? terminal.ask("Stack name: ");
  args.expectEnd();
  const file = files.open("$SAVEDLISTS");
  if (!file) throw new CommandError("Cannot open $SAVEDLISTS", Status.FNF);
  try {
    use(file, name);
  } finally {
    file.close();
  }
}

function replaceStack(session: Session, commands: string[]): void {
  const stack = session.state(CommandStack);
  stack.splice(1, stack.entries.length, commands);
}

export const stackVerbs: Verb[] = [
  verb({
    name: "CLEAR.STACK",
    syntax: "CLEAR.STACK",
    doc: "Empties the command stack.",
    example: "CLEAR.STACK",
    run: ({ session }) => replaceStack(session, []),
  }),
  verb({
    name: "SAVE.STACK",
    syntax: "SAVE.STACK {name}",
    doc: "Copies the command stack to a record of $SAVEDLISTS.",
    example: "SAVE.STACK MONDAY",
    run: ({ session, args }) =>
      withSavedStack(session, args, (file, name) => {
        file.write(name, session.state(CommandStack).entries.join(FM));
        session.terminal.writeLine(`Command stack ${name} saved in $SAVEDLISTS`);
      }),
  }),
  verb({
    name: "GET.STACK",
    syntax: "GET.STACK {name}",
    doc: "Replaces the command stack with one that SAVE.STACK has saved.",
    example: "GET.STACK MONDAY",
    run: ({ session, args }) =>
      withSavedStack(session, args, (file, name) => {
        const record = file.read(name);
        if (record === undefined)
          throw new CommandError(`Error ${Status.RNF} reading command stack record`, Status.RNF);
        replaceStack(session, splitOn(record, FM));
        session.terminal.writeLine(`Command stack restored from ${name}`);
      }),
  }),
];
