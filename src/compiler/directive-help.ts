// What HELP, the reference and completion know of the directives that directives.ts obeys.
import { MODES } from "./modes";

export interface DirectiveHelp {
  name: string;
  aliases?: string[];
  syntax: string;
  doc: string;
  /** Lines that compile. */
  example?: string;
}

const CHOOSING = "$IFDEF FIELDMARK\nCRT 'Here'\n$ELSE\nCRT 'Elsewhere'\n$ENDIF";

export const directiveHelp = (): DirectiveHelp[] => [
  {
    name: "$INCLUDE",
    aliases: ["$INSERT", "#INCLUDE"],
    syntax: "$INCLUDE {file} record",
    doc: "Compiles the lines of another record here. With no file it looks in the program's own, and then in SYSCOM. The $ may be left out.",
    example: "$INCLUDE KEYS.H",
  },
  {
    name: "$DEFINE",
    syntax: "$DEFINE name {value}",
    doc: "Gives a name to a constant, as EQUATE does. $IFDEF tests whether a name has been defined.",
    example: "$DEFINE VAT.PERCENT 20",
  },
  {
    name: "$DEFAULT",
    syntax: "$DEFAULT name value",
    doc: "As $DEFINE, unless the program defines the name too, before or after. It suits an include record.",
    example: "$DEFAULT PAGE.WIDTH 80",
  },
  {
    name: "$UNDEFINE",
    syntax: "$UNDEFINE name",
    doc: "Forgets a name that $DEFINE or EQUATE has given.",
    example: "$DEFINE TRACING\n$UNDEFINE TRACING",
  },
  {
    name: "$IFDEF",
    syntax: "$IFDEF name",
    doc: "Compiles the lines up to $ELSE or $ENDIF only if the name is defined. QM, FIELDMARK and QM.LINUX or QM.WINDOWS are defined already.",
    example: CHOOSING,
  },
  {
    name: "$IFNDEF",
    syntax: "$IFNDEF name",
    doc: "Compiles the lines up to $ELSE or $ENDIF only if the name is not defined.",
    example: "$IFNDEF LIMIT\n$DEFINE LIMIT 100\n$ENDIF",
  },
  {
    name: "$ELSE",
    syntax: "$ELSE",
    doc: "Starts the other part of an $IFDEF or $IFNDEF.",
    example: CHOOSING,
  },
  { name: "$ENDIF", syntax: "$ENDIF", doc: "Ends an $IFDEF or $IFNDEF.", example: CHOOSING },
  {
    name: "$MODE",
    syntax: "$MODE {-}name...",
    doc:
      "Sets compiler modes from here on, most of them for programs written for other systems. A minus clears " +
      "one, and DEFAULT clears them all. A $BASIC.OPTIONS record, in the program's file or the VOC, can set " +
      `them for every program. The modes are ${MODES.join(", ")}.`,
    example: "$MODE UV.LOCATE, -PICK.READ",
  },
  {
    name: "$NOCASE.STRINGS",
    syntax: "$NOCASE.STRINGS",
    doc: "Makes the program's string comparisons ignore case.",
    example: "$NOCASE.STRINGS",
  },
  {
    name: "$CATALOGUE",
    aliases: ["$CATALOG"],
    syntax: "$CATALOGUE {name} {LOCAL | GLOBAL}",
    doc: "Catalogues the program whenever it compiles, by default in the private catalogue under its own name.",
    example: "$CATALOGUE LOCAL",
  },
  {
    name: "$DIALECT",
    syntax: "$DIALECT name",
    doc: "Says which system the program was written for: QM, D3, UNIVERSE, UNIDATA or JBASE. It overrides the account's dialect.",
    example: "$DIALECT UNIVERSE",
  },
  {
    name: "$OPTIONS",
    aliases: ["$OPTION"],
    syntax: "$OPTIONS {-}name...",
    doc: "Sets a flavour or compiler options of another system's dialect. One that has no effect here earns a warning.",
    example: "$DIALECT UNIVERSE\n$OPTIONS PICK",
  },
  {
    name: "$BASICTYPE",
    syntax: '$BASICTYPE "U" | "P"',
    doc: "Chooses UniData's own rules, or its Pick ones.",
    example: '$BASICTYPE "P"',
  },
  {
    name: "$EXECUTE",
    syntax: '$EXECUTE "command"',
    doc: "Runs a TCL command while the program is being compiled.",
    example: '$EXECUTE "DISPLAY Compiling"',
  },
  {
    name: "$ERROR",
    aliases: ["$STOP"],
    syntax: "$ERROR text",
    doc: "Fails the compilation with that message.",
    example: "$IFNDEF QM\n$ERROR This needs QM\n$ENDIF",
  },
  {
    name: "$QMCALL",
    syntax: "$QMCALL",
    doc: "Lets a restricted QMClient connection call the subroutine.",
    example: "$QMCALL",
  },
  {
    name: "$NO.XREF",
    syntax: "$NO.XREF",
    doc: "Leaves line numbers out of the object code from here on, so that they read as -1.",
    example: "$NO.XREF",
  },
  {
    name: "$DEBUG",
    syntax: "$DEBUG",
    doc: "Is accepted, and changes nothing: every program can be debugged.",
    example: "$DEBUG",
  },
  {
    name: "$LIST",
    aliases: ["$PAGE", "$EJECT", "$EXPLIST", "$NO.SYMBOLS", "$COPYRIGHT"],
    syntax: "$LIST {ON | OFF}",
    doc: "These shape a listing or trim the object code on other systems. They are accepted, and change nothing.",
    example: "$LIST OFF",
  },
];
