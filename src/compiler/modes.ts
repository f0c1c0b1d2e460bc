// prettier-ignore
export const MODES = [
  "AUTOLOCK", "CASE.SENSITIVE", "CHANGE.NO.OVERLAP", "COMPATIBLE.APPEND", "COMPOSITE.READNEXT",
  "CONDITIONAL.STATEMENTS", "COUNT.OVERLAP", "DEBUG.EQUATES", "DEFAULT.UNASS.ARGS", "EXCEPTION.SAVE.STACK",
  "EXECUTE.CLEARLIST", "EXPLICIT", "FOR.STORE.BEFORE.TEST", "HEADING.NO.EJECT", "IMPLIED.STOP",
  "INDEX.OVERLAP", "NO.CASE.INVERT", "NO.ECHO.DATA", "NO.XREF", "NOCASE.STRINGS", "NON.DURABLE.TXN",
  "OPEN.FAIL.ZERO.FVAR", "OPTIONAL.FINAL.END", "OPTIONAL.THEN.ELSE", "PARTIAL.EXPRESSIONS", "PICK.CONVERT",
  "PICK.ENTER", "PICK.ERRMSG", "PICK.JUMP.RANGE", "PICK.MATRIX", "PICK.READ", "PICK.READNEXT", "PICK.SELECT",
  "PICK.SUBSTR", "PICK.SUBSTR.ASSIGN", "PRCLOSE.DEFAULT.0", "SELECTV", "STDFIL", "STDFIL.SHARED",
  "STRICT.EQUATE", "STRING.LOCATE", "TIME.MS", "TRAP.UNUSED", "TRAP.UNUSED.MAIN", "UNASSIGNED.COMMON",
  "UV.LOCATE", "WRITE.DELETE.THEN.ELSE",
] as const;

/** These act only in the other systems' dialects. docs/dialects.md says what each does. */
// prettier-ignore
const VENDOR_MODES = [
  "CASING", "CHARACTER.MX", "CUT.PRODUCTS", "NEGATIVE.SUBSTR", "NO.RESELECT", "NULL.NAMED.COMMON",
  "NUMERIC.SIGNS", "OWN.LIST", "RADIANS", "SEQ.255", "STATIC.DIM", "SYSTEM.12.MS", "WHOLE.DELIMITER",
] as const;

export type Mode = (typeof MODES)[number] | (typeof VENDOR_MODES)[number];

const isMode = (name: string, inDialect: boolean): name is Mode =>
  MODES.some((mode) => mode === name) || (inDialect && VENDOR_MODES.some((mode) => mode === name));

/** These are not provided, so setting one earns a warning. */
export const MODES_WITHOUT_EFFECT: ReadonlySet<string> = new Set<Mode>(["DEBUG.EQUATES"]);

/** Applies the words of a $MODE: a name sets a mode, -NAME clears it, and DEFAULT clears them all. */
export function changeModes(
  current: ReadonlySet<Mode>,
  words: readonly string[],
  inDialect = false,
): { modes: ReadonlySet<Mode>; unknown: string[] } {
  const modes = new Set(current);
  const unknown: string[] = [];
  for (const word of words) {
    const name = word.toUpperCase().replace(/^-/, "");
    if (name === "DEFAULT") modes.clear();
    else if (!isMode(name, inDialect)) unknown.push(word);
    else if (word.startsWith("-")) modes.delete(name);
    else modes.add(name);
  }
  // These are directives of their own, which $MODE DEFAULT does not undo.
  for (const name of ["NOCASE.STRINGS", "NO.XREF"] as const) if (current.has(name)) modes.add(name);
  return { modes, unknown };
}
