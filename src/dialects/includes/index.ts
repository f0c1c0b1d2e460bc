// Where a vendor's program finds its include records, and the standard ones that its system came with.
import type { VendorName } from "../../bytecode/dialects";
import type { IncludeReader } from "../../compiler/dialect";
import { COMMAND_KEYS, JBC_H, JBC_VARIABLES } from "./jbase";
import { FILEINFO, RECORDLOCKED, SSL, UDO } from "./u2";

type Names = Readonly<Record<string, string | number>>;

const lines = (names: Names, line: (name: string, value: string) => string): string =>
  Object.entries(names)
    .map(([name, value]) => `${line(name, typeof value === "string" ? `"${value}"` : `${value}`)}\n`)
    .join("");

const equates = (names: Names): string => lines(names, (name, value) => `EQUATE ${name} TO ${value}`);

const outOfScope = (what: string, nearest: string): string =>
  `$ERROR This include record is for ${what}, which is out of Fieldmark's scope. The nearest thing is ${nearest}`;

/** By the record's id in upper case. */
const STANDARD: Readonly<Record<string, (read: IncludeReader) => string>> = {
  "JBC.H": () => equates(JBC_H) + lines(JBC_VARIABLES, (name, value) => `${name} = ${value}`),
  "JCMDKEYS.H": () => equates(COMMAND_KEYS),
  // QM took its names for @(-n) from these.
  "ATFUNCTIONS.H": (read) => (read("SYSCOM", "KEYS.H")?.match(/\$DEFINE IT\$[^\n\xfe]*/g) ?? []).join("\n"),
  "MACHINE.NAME": () => `$DEFINE UV.UNIX\nOS.TYPE = "UNIX"`,
  "UDO.H": () => equates(UDO),
  "SSL.H": () => equates(SSL),
  "FILEINFO.H": () => equates(FILEINFO),
  "FILEINFO.INS.IBAS": () => equates(FILEINFO),
  "RECORDLOCKED.INS.IBAS": () => equates(RECORDLOCKED),
  "SYSID.INC": () => 'sys$os = "Linux" ; sys$imp = "Fieldmark"\n',
  "ODBC.H": () =>
    outOfScope("calls on the vendor's SQL engine", "EXECUTE of a query, or a file in PostgreSQL"),
  "XML.H": () =>
    outOfScope("calls on the vendor's XML library", "UDORead() and UDOWrite() with UDOFORMAT_XML"),
};

/** The files that the vendors keep those in. */
const STANDARD_FILES = /^(UNI(VERSE|DATA)\.INCLUDE|INCLUDE|SYSCOM|DM,BP(,.*)?)$/i;

export const includeReader =
  (vendor: VendorName, read: IncludeReader): IncludeReader =>
  (file, record) => {
    const spellings = vendor === "D3" ? [record, record.toLowerCase()] : [record];
    for (const id of new Set(spellings)) {
      const own = read(file, id);
      if (own !== undefined) return own;
    }
    // With no file named, SYSCOM is the last to be tried.
    if (file === undefined || !STANDARD_FILES.test(file)) return undefined;
    if (/^DM,BP,(UNIX|NT)\.H/i.test(file))
      return outOfScope("calls on C", "OPEN.SOCKET(), OPENSEQ or OS.EXECUTE");
    return Object.hasOwn(STANDARD, record.toUpperCase()) ? STANDARD[record.toUpperCase()]!(read) : undefined;
  };
