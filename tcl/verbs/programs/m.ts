import { CommandError } from "../../../src/errors/command-error";
import { verb } from "../../verb";

export const m = verb({
  name: "M",
  syntax: "M {words}",
  doc: "Runs a line of M, or with none enters M's direct mode, which HALT leaves. Locals last until the session ends.",
  example: "M WRITE 2+3*4,!",
  run({ session, args }) {
    const { asProgram, directMode, runLine } = require("../../../src/m") as typeof import("../../../src/m");
    const { textToM } =
      require("../../../src/m/multivalue/values") as typeof import("../../../src/m/multivalue/values");
    // Spaces are syntax in M, so the line is taken as it was typed.
    const line = textToM(args.sentence.replace(/^\s*\S+\s*/, ""));
    const status = line === "" ? directMode(session) : asProgram(session, () => runLine(session, line));
    if (status !== 0) throw new CommandError(`M ended with the status ${status}`);
  },
});
