import type { AtCellSignature, Library, Signature } from "../bytecode/signature";
import { collections } from "./collections";
import { commands } from "./commands";
import { conversions } from "./conversions";
import { debugging } from "./debugging";
import { dictionaries } from "./dictionaries";
import { files } from "./files";
import { language } from "./language";
import { m } from "./m";
import { maths } from "./maths";
import { sharing } from "./sharing";
import { sockets } from "./sockets";
import { system } from "./system";
import { terminal } from "./terminal";
import { text } from "./text";
import type { Builtin } from "./declare";

/** Every builtin, under the heading that HELP and the reference pages give it. */
export const topics: Readonly<Record<string, readonly Builtin[]>> = {
  language,
  text,
  maths,
  conversions,
  collections,
  system,
  files,
  sharing,
  terminal,
  commands,
  dictionaries,
  sockets,
  debugging,
  m,
};

/** @param base A library whose builtins these are added to, or take the place of. */
export function indexBuiltins(builtins: readonly Builtin[], base?: Library): Library {
  const functions = new Map<string, Signature>(base?.functions);
  const statements = new Map<string, Signature>(base?.statements);
  const atCells = new Map<string, AtCellSignature>(base?.atCells);
  for (const declared of builtins) {
    for (const name of [declared.name, ...(declared.aliases ?? [])]) {
      if (declared.kind === "function") functions.set(name, declared);
      else if (declared.kind === "statement") statements.set(name, declared);
      else if (declared.kind === "atCell") atCells.set(name, declared);
    }
  }
  return { functions, statements, atCells };
}

export const library = indexBuiltins(Object.values(topics).flat());
