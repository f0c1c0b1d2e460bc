// The builtins that more than one vendor has. A name costs a program nothing, since its own matrix or DEFFUN comes first.
import type { Builtin } from "../../builtins/declare";
import { arrays } from "../builtins/arrays";
import { casedBuiltins, casing } from "../builtins/casing";
import { commands } from "../builtins/commands";
import { conversions } from "../builtins/conversions";
import { fields } from "../builtins/fields";
import { files } from "../builtins/files";
import { indices } from "../builtins/indices";
import { lists } from "../builtins/lists";
import { maths } from "../builtins/maths";
import { osFiles } from "../builtins/os-files";
import { environment, movedBuiltins } from "../builtins/paths";
import { nullValue, sorting, strings } from "../builtins/strings";
import { system } from "../builtins/system";
import { terminalBuiltins } from "../builtins/terminal";
import { encoding } from "../builtins/u2/encoding";
import { http } from "../builtins/u2/http";
import { security } from "../builtins/u2/security";
import { sockets } from "../builtins/u2/sockets";
import { dynamicObjects } from "../builtins/u2/udo";

/** QM's own, changed too little to be listed again. */
export const UNLISTED: Builtin[] = [...casedBuiltins, ...movedBuiltins];

/** What all four have, under the headings of the reference pages. */
export const COMMON: Readonly<Record<string, readonly Builtin[]>> = {
  language: [...arrays, ...casing, ...strings, sorting, ...fields, ...maths, ...conversions],
  files: [...files, ...lists, ...indices, ...osFiles],
  system: [...commands, ...terminalBuiltins, ...system, ...environment],
};

export const U2: readonly Builtin[] = [
  ...nullValue,
  ...dynamicObjects,
  ...encoding,
  ...http,
  ...sockets,
  ...security,
];
