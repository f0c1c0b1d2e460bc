// The parameters of OPEN, USE and CLOSE. Each device heeds those that apply to it, and ignores the rest.
import type { Setting } from "../compiler/parameters";
import { fail } from "../errors/m-error";
import { toText, type Value } from "../values/value";

/** By whole name, in the order in which they were written. One with no value has a null string. */
export type Parameters = ReadonlyMap<string, Value>;

export type DeviceCommand = "OPEN" | "USE" | "CLOSE";

/**
 * The commands that take each, by initial. = marks one that needs a value, and ? one that also has a NO form.
 * A name may be cut short, and then stands for the first here that it starts.
 */
const PARAMETERS: Readonly<Record<string, string>> = {
  O: `APPEND NEWVERSION READONLY? WRITEONLY? RECORDSIZE= FIXED? VARIABLE STREAM? FIFO COMMAND= SHELL= STDERR= PARSE
      INDEPENDENT BLOCKSIZE= BIGRECORD? PAD= ALLOCATION= EXTENSION= SHARED CONTIGUOUS`,
  OU: `REWIND SEEK= TRUNCATE? WRAP? FOLLOW? FFLF? CHSET= ICHSET= OCHSET= CONNECT= LISTEN= ATTACH= DELIMITER=? IOERROR=
      MOREREADTIME= OPTIONS= DELAY? FF=? BFSIZE= IBFSIZE= CANONICAL? CONVERT? EDITING? INSERT? EMPTERM? HUPENABLE?`,
  U: `WIDTH= LENGTH= X= Y= ECHO? ESCAPE? TERMINATOR=? CTRAP= CENABLE? PASTHRU? FILTER=? CLEARSCREEN ERASELINE DOWNSCROLL
      UPSCROLL TYPEAHEAD? HOSTSYNC? TTSYNC? READSYNC? FLUSH DETACH= INREWIND OUTREWIND INSEEK= OUTSEEK=`,
  UC: "SOCKET=",
  C: "DELETE RENAME= REPLACE= DESTROY? TIMEOUT=",
  OC: "OWNER= SYSTEM= GROUP= WORLD= UIC=",
  OUC: "EXCEPTION=",
};

const KNOWN = Object.entries(PARAMETERS).flatMap(([commands, list]) =>
  list.split(/\s+/).flatMap((entry) => {
    const name = entry.replace(/[=?]/g, "");
    const plain = { name, commands, needsValue: entry.includes("=") };
    return entry.includes("?") ? [plain, { name: `NO${name}`, commands, needsValue: false }] : [plain];
  }),
);

function wholeName({ name, value }: Setting, command: DeviceCommand): string {
  const written = name.replace(/^Z(?=.)/, "");
  const exact = KNOWN.filter((known) => known.name === written);
  const found = exact.length > 0 ? exact : KNOWN.filter((known) => known.name.startsWith(written));
  if (found.length === 0) fail("DEVPARUNK", name);
  const known = found.find(({ commands }) => commands.includes(command[0]!)) ?? fail("DEVPARINAP", name);
  return known.needsValue && value === undefined ? fail("DEVPARVALREQ", name) : known.name;
}

export function parametersFor(command: DeviceCommand, settings: readonly Setting[]): Parameters {
  const parameters = new Map<string, Value>();
  for (const setting of settings) {
    const name = wholeName(setting, command);
    // Each FILTER adds to those before it.
    const earlier = name === "FILTER" && parameters.has(name) ? `${textOf(parameters, name)},` : "";
    parameters.delete(name);
    parameters.set(name, earlier + toText(setting.value ?? ""));
  }
  return parameters;
}

export function textOf(parameters: Parameters, name: string): string | undefined {
  const value = parameters.get(name);
  return value === undefined ? undefined : toText(value);
}

/** Whether the parameter or its NO form came last, or undefined if neither is there. */
export function switchOf(parameters: Parameters, name: string): boolean | undefined {
  const last = [...parameters.keys()].findLast((key) => key === name || key === `NO${name}`);
  return last === undefined ? undefined : last === name;
}
