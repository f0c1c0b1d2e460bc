// What the OPTION command switches. The list lies this low because conversions obey some of them.

export const OPTIONS = {
  "AMPM.UPCASE": "Time conversions give AM and PM in upper case",
  "ASSOC.UNASSOC.MV": "Queries treat unassociated fields as one association",
  "CHAIN.KEEP.COMMON": "CHAIN keeps unnamed common",
  "CRDB.UPCASE": "Number conversions give CR and DB in upper case",
  "CREATE.FILE.UPCASE": "Accepted for QM's sake; pathnames keep their case",
  "DEBUG.REBIND.KEYS": "Accepted for QM's sake; changes nothing",
  "DIV.ZERO.WARNING": "Division by zero gives a warning and zero",
  "DUMP.ON.ERROR": "A run-time error writes a process dump",
  "ED.NO.QUERY.FD": "ED deletes a record without asking",
  INHERIT: "A phantom starts with these options",
  "LOCK.BEEP": "Accepted for QM's sake; changes nothing",
  "NO.DATE.WRAPPING": "A day past the end of its month is an error",
  "NO.SEL.LIST.QUERY": "Verbs use an active select list without asking",
  "NO.USER.ABORTS": "A at the page prompt quits instead of aborting",
  "NON.NUMERIC.WARNING": "Text used as a number gives a warning and zero",
  "PICK.BREAKPOINT": "BREAK.ON and BREAK.SUP take Pick's word order",
  "PICK.BREAKPOINT.U": "The U option of a breakpoint underlines as in Pick",
  "PICK.EXPLODE": "BY.EXP repeats a lone value as in Pick",
  "PICK.GRAND.TOTAL": "GRAND.TOTAL text shares the line of the totals",
  "PICK.IMPLIED.EQ": "A field followed by a value means EQ",
  "PICK.NULL": "ML, MR and FMT() leave a null string null",
  "PICK.WILDCARD": "Queries take [ ] and ^ as wildcards",
  "PROC.A": "A(n,m) in a PROC copies across parameters",
  "QUALIFIED.DISPLAY": "A displayed field may be followed by a condition",
  "QUERY.NO.CASE": "Queries compare without regard to case",
  "QUERY.PRIORITY.AND": "In queries AND binds tighter than OR",
  "RUN.NO.PAGE": "RUN starts programs without pauses between pages",
  "SELECT.KEEP.CASE": "Accepted for QM's sake; ids always keep their case",
  "SHOW.STACK.ON.ERROR": "Accepted for QM's sake; errors always show the stack",
  "SPACE.MCT": "MCT starts a word only after a space",
  "SUPPRESS.ABORT.MSG": "ABORT does not name its program and line",
  "UNASS.WARNING": "An unassigned variable gives a warning and a null string",
  "WITH.IMPLIES.OR": "Several WITH clauses are alternatives",
};

export type OptionName = keyof typeof OPTIONS;

export const isOptionName = (name: string): name is OptionName => Object.hasOwn(OPTIONS, name);
