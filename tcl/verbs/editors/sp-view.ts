import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import type { Session } from "../../../src/session/session";
import { FM, splitOn } from "../../../src/values/marks";
import { pickId } from "../../modify/pick";
import { Screen } from "../../modify/screen";
import { verb } from "../../verb";
import type { NamedFile } from "../files/copy";
import { showing } from "../files/show";
import { HOLD_FILE, openNamed } from "./records";

function chosenId({ terminal }: Session, { name, file }: NamedFile): string | undefined {
  const screen = new Screen(terminal, "SP.VIEW");
  const id = pickId(screen, name, [...file.ids()].sort());
  screen.close();
  return id;
}

export const spView = verb({
  name: "SP.VIEW",
  syntax: "SP.VIEW {{file} id} {NO.PAGE} {LPTR {unit}}",
  doc: "Shows a print job that is held in $HOLD or another file, or with LPTR prints it. With no id, offers a list.",
  example: "SP.VIEW P0",
  run({ session, args }) {
    const noPage = args.takeOption("NO.PAGE");
    const words: string[] = [];
    let printer: number | undefined;
    while (args.peek()) {
      if (args.takeKeyword("LPTR")) printer = args.takeNumber() ?? 0;
      else if (words.length < 2) words.push(args.next()!.text);
      else args.expectEnd();
    }
    const place = openNamed(session, words.at(-2) ?? HOLD_FILE, false);
    if (!place) throw new CommandError("File not found", session.status);
    try {
      const id = words.at(-1) ?? chosenId(session, place);
      if (id === undefined) return;
      const job = place.file.read(id);
      if (job === undefined)
        throw new CommandError("Unable to read item. It may have been deleted.", Status.RNF);
      showing(session, { printer, noPage }, (show) => splitOn(job, FM).forEach(show));
    } finally {
      place.file.close();
    }
  },
});
