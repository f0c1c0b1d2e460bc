import { CommandError } from "../../../src/errors/command-error";
import type { Session } from "../../../src/session/session";
import { type Trigger, TriggerMode } from "../../../src/store/store";
import { upcase } from "../../../src/values/characters/letter-case";
import { verb } from "../../verb";
import { designOf } from "./operands";

const DEFAULT_MODES = TriggerMode["PRE.WRITE"] | TriggerMode["PRE.DELETE"];

function show({ terminal }: Session, trigger: Trigger | undefined): void {
  if (!trigger) return terminal.writeLine("File has no trigger function");
  const events = Object.entries(TriggerMode).filter(([, mode]) => trigger.modes & mode);
  terminal.writeLine(`Trigger function: ${trigger.name}`);
  terminal.writeLine(`Modes: ${events.map(([event]) => event).join(", ")}`);
}

export const setTrigger = verb({
  name: "SET.TRIGGER",
  syntax: 'SET.TRIGGER {DICT} file {subroutine {event...} | ""}',
  doc:
    "Sets the catalogued subroutine that is called when a hashed file is used, removes it, or shows it. The events " +
    "are PRE.WRITE and PRE.DELETE, the default, and POST.WRITE, POST.DELETE, READ, PRE.CLEAR and POST.CLEAR.",
  example: "SET.TRIGGER ORDERS CHECK.ORDER PRE.WRITE",
  run({ session, args }) {
    const { file } = args.takeFile();
    const design = designOf(file, "Dynamic file required");
    const word = args.next();
    const modes = Object.entries(TriggerMode).reduce(
      (sum, [event, mode]) => sum + (args.takeOption(event) ? mode : 0),
      0,
    );
    args.expectEnd();
    if (word?.text === "") return design.setTrigger(undefined);
    if (word) {
      const name = upcase(word.text);
      if (!session.catalogue.scopeOf(name)) throw new CommandError("Trigger function is not catalogued");
      design.setTrigger({ name, modes: modes || DEFAULT_MODES });
    }
    show(session, file.trigger);
  },
});
