// What a program can learn of the session's settings and catalogues.
import { Status } from "../../errors/status";
import { isOptionName } from "../../values/options";
import { flag } from "../../values/value";
import { type Builtin, builtin } from "../declare";

const SCOPE_CODES = { local: 1, private: 2, global: 3 };

export const settings: Builtin[] = [
  builtin({
    name: "CATALOGUED",
    params: ["name: text"],
    returns: "number",
    doc: "Where a program is catalogued: 0 nowhere, 1 locally in the VOC, 2 privately, 3 globally.",
    examples: [
      ['CATALOGUED("!ATVAR")', "3"],
      ['CATALOGUED("NO.SUCH.NAME")', "0"],
    ],
    run({ catalogue }, name) {
      const scope = catalogue.scopeOf(name);
      return scope ? SCOPE_CODES[scope] : 0;
    },
  }),
  builtin({
    name: "CONFIG",
    params: ["name: text"],
    doc: "A configuration parameter. For an unknown name it is a null string, and STATUS() is ER$NOT.FOUND.",
    examples: [['CONFIG("LPTRWIDE")', "80"]],
    run(session, name) {
      const value = session.config.find(name);
      session.status = value === undefined ? Status.NOT_FOUND : 0;
      return value ?? "";
    },
  }),
  builtin({
    name: "OPTION",
    params: ["name: text"],
    returns: "number",
    doc: "Whether the OPTION command has set an option.",
    examples: [['OPTION("PICK.NULL")', "0"]],
    run({ options }, name) {
      const option = name.toUpperCase();
      return flag(isOptionName(option) && options.has(option));
    },
  }),
];
