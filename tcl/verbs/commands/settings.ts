import { CommandError } from "../../../src/errors/command-error";
import { chooseUmask } from "../../../src/host/ownership";
import { configParameters, isAllowed, isParameterName } from "../../../src/session/config";
import { timeZoneNamed } from "../../../src/session/conversions/conversion-context";
import { logMessage } from "../../../src/session/processes/error-log";
import { upcase } from "../../../src/values/characters/letter-case";
import { TclState } from "../../flow";
import { type Verb, verb } from "../../verb";

export const settings: Verb[] = [
  verb({
    name: "ALIAS",
    syntax: "ALIAS {word {command}}",
    doc:
      "Makes a word run as another command for the rest of the session, ahead of the VOC. With only the word it " +
      "removes the alias, and on its own it lists them.",
    example: "ALIAS LS LISTF",
    keepsReturnCode: true,
    run({ session, args }) {
      const { aliases } = session.state(TclState);
      const [word, command] = [args.next()?.text, args.next()?.text];
      args.expectEnd();
      if (word === undefined) {
        const lines = [...aliases].map(([name, target]) => `${name} -> ${target}`).sort();
        for (const line of lines.length > 0 ? lines : ["There are no aliased commands"])
          session.terminal.writeLine(line);
      } else if (command === undefined) aliases.delete(upcase(word));
      else aliases.set(upcase(word), command);
    },
  }),
  verb({
    name: "CONFIG",
    syntax: "CONFIG {parameter value}",
    doc: "Lists the configuration parameters, or changes a private one for the rest of the session.",
    example: "CONFIG YEARBASE 1950",
    run({ session: { config, terminal }, args }) {
      if (!args.peek()) {
        for (const [name, value] of config.entries().sort())
          terminal.writeLine(`${name.padEnd(9)} ${value}`.trimEnd());
        return;
      }
      const name = upcase(args.require("a parameter name"));
      const value = args.require("a new parameter value");
      args.expectEnd();
      const settable = configParameters()[name]?.settable;
      if (!isParameterName(name) || !settable)
        throw new CommandError("Not a recognised private configuration parameter name");
      if (!isAllowed(value, settable)) throw new CommandError("Invalid value for this parameter");
      if (name === "TIMEZONE") timeZoneNamed(value);
      config.set(name, value);
    },
  }),
  verb({
    name: "REPORT.SRC",
    syntax: "REPORT.SRC {ON | OFF}",
    doc: "Shows @SYSTEM.RETURN.CODE on each return to the prompt. On its own it changes over.",
    example: "REPORT.SRC ON",
    keepsReturnCode: true,
    run({ session, args }) {
      const state = session.state(TclState);
      const wanted = args.takeKeyword("ON") || (!args.takeKeyword("OFF") && !state.showsReturnCode);
      args.expectEnd();
      state.showsReturnCode = wanted;
    },
  }),
  verb({
    name: "UMASK",
    syntax: "UMASK {octal}",
    doc: "Shows or sets the permissions that are withheld from the files this process creates.",
    example: "UMASK 002",
    run({ session, args }) {
      const mask = args.next()?.text;
      args.expectEnd();
      if (mask === undefined)
        session.terminal.writeLine(`UMASK value is ${process.umask().toString(8).padStart(3, "0")}`);
      else if (/^0?[0-7]{1,3}$/.test(mask)) chooseUmask(parseInt(mask, 8));
      else throw new CommandError("A umask is up to three octal digits");
    },
  }),
  verb({
    name: "LOGMSG",
    syntax: "LOGMSG text",
    doc: "Adds a line to the file errlog in the QMSYS account.",
    example: "LOGMSG Month end started",
    run: ({ session, args }) => logMessage(session, args.rest()),
  }),
];
