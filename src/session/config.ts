// Configuration parameters, under QM's names. QMSYS/config overrides the defaults with NAME=value lines.
import os from "node:os";
import path from "node:path";
import { CommandError } from "../errors/command-error";
import { readBytes } from "../host/files";
import { decodeText } from "../values/characters/encodings";
import { systemDirectory } from "./files/file-paths";

export interface Parameter {
  initial: string | number;
  /** What the CONFIG command may set it to for one session: a range of whole numbers, or any text. */
  settable?: readonly [lowest: number, highest: number] | "text";
  /** In QM it changes what programs do, so another value cannot be passed over in silence. */
  fixed?: true;
  /** It has no effect, so any value of QM's will do. */
  idle?: true;
}

const SWITCH = [0, 1] as const;
const ANY_TEXT: Parameter = { initial: "", settable: "text" };

const parameters = () =>
  ({
    CMDSTACK: { initial: 999 },
    DEADLOCK: { initial: 0, idle: true },
    DUMPDIR: { initial: "", settable: "text" },
    ERRLOG: { initial: 0 },
    EXCLREM: { initial: 0, settable: SWITCH },
    FILERULE: { initial: 0, settable: [0, 15] },
    FLTDIFF: { initial: "0.0000000000291", fixed: true },
    FSYNC: { initial: 0, settable: [0, 3], idle: true },
    GDI: { initial: 0, idle: true },
    GRPSIZE: { initial: 2, settable: [1, 8], idle: true },
    INTPREC: { initial: 13, fixed: true },
    KEYFILE: { initial: "", settable: "text" },
    LPTRHIGH: { initial: 66, settable: [10, 32767] },
    LPTRWIDE: { initial: 80, settable: [10, 1000] },
    MAILHOST: ANY_TEXT,
    MAXCALL: { initial: 10000, fixed: true },
    MAXIDLEN: { initial: 255, fixed: true },
    MUSTLOCK: { initial: 0, settable: SWITCH },
    NETFILES: { initial: 0 },
    NUMFILES: { initial: 5000, idle: true },
    NUMUSERS: { initial: 500 },
    OBJECTS: { initial: 0, idle: true },
    OBJMEM: { initial: 0, idle: true },
    PDUMP: { initial: 0 },
    QMCLIENT: { initial: 0, settable: [0, 2] },
    RECCACHE: { initial: 0, settable: [0, 32], idle: true },
    SH: { initial: "", settable: "text" },
    SH1: { initial: "", settable: "text" },
    SORTMEM: { initial: 65536, settable: [1, 4194304], idle: true },
    SORTWORK: { initial: os.tmpdir(), settable: "text" },
    SPOOLER: { initial: "", settable: "text" },
    TEMPDIR: { initial: os.tmpdir(), settable: "text" },
    TIMEZONE: { initial: process.env.TZ ?? "", settable: "text" },
    VFSCACHE: { initial: 0, settable: [0, 100] },
    YEARBASE: { initial: 1930, settable: [1, 9900] },
  }) satisfies Record<string, Parameter>;

/** QMCLIENT.ENCODING exists only where the file sets it. */
export type ParameterName = keyof ReturnType<typeof parameters> | "QMCLIENT.ENCODING";

export const configParameters = (): Readonly<Record<string, Parameter>> => parameters();

export const isParameterName = (name: string): name is ParameterName => Object.hasOwn(parameters(), name);

/** A session's parameters. The file may also hold names of a site's own, for its programs to read. */
export class Config {
  constructor(private readonly values: Map<string, string>) {}

  get(name: ParameterName): string {
    return this.values.get(name) ?? "";
  }

  set(name: ParameterName, value: string): void {
    this.values.set(name, value);
  }

  /** By a name that a user gave. */
  find(name: string): string | undefined {
    return this.values.get(name);
  }

  entries(): [name: string, value: string][] {
    return [...this.values];
  }

  copy(): Config {
    return new Config(new Map(this.values));
  }
}

export function keyFileOf(config: Config): string | undefined {
  const file = process.env.FIELDMARK_KEY_FILE || config.get("KEYFILE");
  return file ? path.resolve(file) : undefined;
}

export const isAllowed = (value: string, settable: NonNullable<Parameter["settable"]>): boolean =>
  settable === "text" || (/^\d+$/.test(value) && +value >= settable[0] && +value <= settable[1]);

/** The value of a parameter, without any comment. One that could not be obeyed is refused, never passed over. */
function settingOf(name: string, parameter: Parameter, written: string, file: string): string {
  const { initial, settable, fixed, idle } = parameter;
  if (settable === "text") return written.replace(/\s+#.*/, "").trim();
  const value = written.replace(/[#;].*/, "").trim() || `${initial}`;
  if (fixed && Number(value) !== Number(initial))
    throw new CommandError(`${name} is always ${initial}. Remove it from ${file}`);
  if (fixed || idle) return value;
  if (isAllowed(value, settable ?? [0, Infinity])) return `${Number(value)}`;
  const range = settable ? ` from ${settable[0]} to ${settable[1]}` : "";
  throw new CommandError(`${name} must be a whole number${range}, not "${value}". Correct it in ${file}`);
}

export function loadConfig(home: string): Config {
  const known = configParameters();
  const config = new Map(Object.entries(known).map(([name, { initial }]) => [name, `${initial}`]));
  const file = path.join(systemDirectory(home), "config");
  const bytes = readBytes(file);
  for (const line of bytes ? decodeText(bytes).split(/[\r\n]+/) : []) {
    const [, word = "", value] = /^\s*([\w.]+)\s*(?:=(.*))?/.exec(line) ?? [];
    const name = word.toUpperCase();
    const parameter = name === "QMCLIENT.ENCODING" ? ANY_TEXT : known[name];
    if (value !== undefined)
      config.set(name, parameter ? settingOf(name, parameter, value, file) : value.trim());
    else if (parameter)
      throw new CommandError(`"${line.trim()}" should be ${name}=value. Correct it in ${file}`);
  }
  return new Config(config);
}
