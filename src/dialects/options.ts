// UniVerse's $OPTIONS and UniData's $BASICTYPE, as modes.
import type { Mode } from "../compiler/modes";

/** What an option turns on. One that is marked with a minus is on when the option is off. */
type Effect = readonly (Mode | `-${Mode}`)[];

export const UNIVERSE_OPTIONS: Readonly<Record<string, Effect>> = {
  "COUNT.OVLP": ["COUNT.OVERLAP", "INDEX.OVERLAP"],
  "END.WARN": ["-OPTIONAL.FINAL.END"],
  "EXTRA.DELIM": ["-COMPATIBLE.APPEND"],
  "FOR.INCR.BEF": ["FOR.STORE.BEFORE.TEST"],
  "HEADER.EJECT": ["-HEADING.NO.EJECT"],
  "INFO.ENTER": ["-PICK.ENTER"],
  "INFO.LOCATE": ["-UV.LOCATE"],
  "NO.CASE": ["-CASE.SENSITIVE"],
  "NO.RESELECT": ["NO.RESELECT"],
  "ONGO.RANGE": ["PICK.JUMP.RANGE"],
  "PCLOSE.ALL": ["-PRCLOSE.DEFAULT.0"],
  RADIANS: ["RADIANS"],
  "READ.RETAIN": ["PICK.READ"],
  "REAL.SUBSTR": ["NEGATIVE.SUBSTR"],
  "RNEXT.EXPL": ["COMPOSITE.READNEXT"],
  "SEQ.255": ["SEQ.255"],
  "STATIC.DIM": ["STATIC.DIM", "PICK.MATRIX"],
  "STOP.MSG": ["PICK.ERRMSG"],
  "SUPP.DATA.ECHO": ["NO.ECHO.DATA"],
  "TIME.MILLISECOND": ["SYSTEM.12.MS"],
  "VAR.SELECT": ["SELECTV"],
};

/** What these ask for always holds here. Only turning one off has no effect. */
export const ALWAYS_ON = new Set(["CASE", "VEC.MATH", "NO.RETURN.WARN"]);

/** What these ask for never holds here. Only turning one on has no effect. */
// prettier-ignore
export const ALWAYS_OFF = new Set([
  "COMP.PRECISION", "EXEC.EQ.PERF", "FORMAT.OCONV", "FSELECT", "HEADER.BRK", "HEADER.DATE", "IN2.SUBSTR", "INFO.ABORT",
  "INFO.CONVERT", "INFO.INCLUDE", "INFO.MARKS", "INFO.MOD", "INPUTAT", "INPUT.ELSE", "INT.PRECISION", "LOCATE.R83",
  "PERF.EQ.EXEC", "PIOPEN.EXECUTE", "PIOPEN.INCLUDE", "PIOPEN.MATREAD", "PIOPEN.SELIDX", "RAW.OUTPUT", "STRING.MATH",
  "ULT.FORMAT", "USE.ERRMSG", "WIDE.IF",
]);

// prettier-ignore
export const OPTION_LETTERS: Readonly<Record<string, string>> = {
  B: "USE.ERRMSG", C: "PERF.EQ.EXEC", D: "HEADER.DATE", E: "STOP.MSG", F: "FOR.INCR.BEF", G: "ONGO.RANGE",
  H: "HEADER.EJECT", I: "SUPP.DATA.ECHO", J: "INFO.ABORT", K: "REAL.SUBSTR", L: "INFO.LOCATE", M: "STATIC.DIM",
  N: "SEQ.255", O: "COUNT.OVLP", P: "EXEC.EQ.PERF", Q: "READ.RETAIN", R: "END.WARN", S: "VAR.SELECT", T: "IN2.SUBSTR",
  U: "NO.RESELECT", V: "VEC.MATH", W: "EXTRA.DELIM", X: "RNEXT.EXPL", Y: "INPUT.ELSE", Z: "PCLOSE.ALL",
};

// prettier-ignore
const PICK_FAMILY = [
  "COUNT.OVLP", "FOR.INCR.BEF", "NO.RESELECT", "ONGO.RANGE", "PCLOSE.ALL", "READ.RETAIN", "SEQ.255", "STATIC.DIM",
  "STOP.MSG", "SUPP.DATA.ECHO", "VAR.SELECT",
];
const PRIME_FAMILY = ["END.WARN", "EXTRA.DELIM", "HEADER.EJECT", "INFO.LOCATE", "RNEXT.EXPL"];

/** The options that each flavour turns on. It turns the others off. */
export const FLAVOURS: Readonly<Record<string, readonly string[]>> = {
  DEFAULT: ["FOR.INCR.BEF"],
  IDEAL: ["FOR.INCR.BEF"],
  PICK: PICK_FAMILY,
  IN2: PICK_FAMILY,
  REALITY: [...PICK_FAMILY, "REAL.SUBSTR"],
  INFORMATION: PRIME_FAMILY,
  PIOPEN: [...PRIME_FAMILY, "INFO.ENTER"],
};

export function setOption(modes: Set<Mode>, option: string, on: boolean): void {
  for (const effect of UNIVERSE_OPTIONS[option] ?? []) {
    const mode = effect.replace(/^-/, "") as Mode;
    if (on === (mode === effect)) modes.add(mode);
    else modes.delete(mode);
  }
}

export function setFlavour(modes: Set<Mode>, flavour: string): Set<Mode> {
  for (const option in UNIVERSE_OPTIONS) setOption(modes, option, FLAVOURS[flavour]!.includes(option));
  return modes;
}

/** What BASICTYPE P, M and R add to U. */
// prettier-ignore
export const PICK_BASICTYPE: readonly Mode[] = [
  "UV.LOCATE", "SELECTV", "PICK.MATRIX", "PICK.ERRMSG", "PICK.JUMP.RANGE", "PICK.READ", "CHARACTER.MX", "COUNT.OVERLAP",
  "INDEX.OVERLAP",
];
