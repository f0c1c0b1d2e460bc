import type { VendorName } from "./dialects";

/** A compiled module. object-format.ts stores it; opcodes.ts says what its code means. */
export interface ObjectCode {
  name: string;
  type: "program" | "subroutine" | "function" | "class";
  source?: SourcePlace;
  /** Whose builtins the code names. QM's, if there is none. */
  dialect?: VendorName;
  /** The include records that hold statements. One with no file is in the program's own. */
  includes?: { file?: string; record: string }[];
  /** $QMCALL: a restricted QMClient connection may call it. */
  qmcall?: true;
  constants: (string | number)[];
  /** The first is the module's own body; the rest are its LOCAL or public routines. */
  routines: Routine[];
  commons: CommonLayout[];
  /** The public variables of a class. */
  publics: { name: string; variable: number; readOnly: boolean }[];
}

/** Where a module's source was, for the debugger. */
export interface SourcePlace {
  /** The file's VOC name, or its path. */
  file: string;
  record: string;
  /** Finds the file from an account in which its name means another. */
  path?: string;
  /** Of the text that was compiled. */
  checksum?: number;
}

export interface Routine {
  name: string;
  scope: "main" | "local" | "public";
  /** A function's first argument is its result. */
  isFunction: boolean;
  /** The arguments are the first variables. */
  argCount: number;
  varArgs: boolean;
  /** The arguments that are copied on entry, by index. */
  byValue: number[];
  variables: Variable[];
  code: number[];
  /** Pairs of an offset in the code where a statement starts, and its line. */
  lines: number[];
  /** For the statements from include records: triples of an offset, an index in `includes`, and the line there. */
  included?: number[];
  /** Inner ones come after the ones around them. */
  tries: TryBlock[];
}

/** Names that the compiler made up start with "~". */
export type Variable =
  | { name: string; storage: "own" | "at" }
  /** Shared with the module's body: a variable of the main program, or of the object. */
  | { name: string; storage: "outer"; index: number }
  | { name: string; storage: "common"; block: number; index: number };

export interface CommonLayout {
  /** A null string for unnamed common. */
  name: string;
  size: number;
  startsUnassigned: boolean;
  /** Its variables start as null strings, and not as zero. */
  startsNull?: true;
}

/** Its clauses are active while the routine is between these offsets, or in a GOSUB made from there. */
export interface TryBlock {
  start: number;
  end: number;
  catches: CatchClause[];
}

export interface CatchClause {
  names: string[];
  dumping: boolean;
  savingStack: boolean;
  offset: number;
}
