// What programs can ask about the terminal.
import { Status } from "../../errors/status";
import type { Session } from "../../session/session";
import { FM } from "../../values/marks";
import { flag, isTrue } from "../../values/value";
import { builtin, statement } from "../declare";

/**
 * An ANSI terminal's capabilities: their terminfo names, their fields in TERMINFO.H and their values,
 * in which ~ at the start stands for the escape character.
 */
// prettier-ignore
const CAPABILITIES: readonly (readonly [name: string, field: number, value: string])[] = [
  ["cr", 4, "\r"], ["bel", 7, "\x07"], ["ht", 8, "\t"], ["cbt", 9, "~[Z"], ["clear", 10, "~[H\x1b[2J"],
  ["el", 11, "~[K"], ["ed", 12, "~[J"], ["hpa", 13, "~[%i%p1%dG"], ["cup", 14, "~[%i%p1%d;%p2%dH"],
  ["cub1", 15, "\b"], ["cub", 16, "~[%p1%dD"], ["cuf1", 17, "~[C"], ["cuf", 18, "~[%p1%dC"],
  ["cuu1", 19, "~[A"], ["cuu", 20, "~[%p1%dA"], ["cud1", 21, "~[B"], ["cud", 22, "~[%p1%dB"],
  ["home", 23, "~[H"], ["dch1", 24, "~[P"], ["dl1", 25, "~[M"], ["dl", 26, "~[%p1%dM"], ["ich1", 27, "~[@"],
  ["il1", 28, "~[L"], ["il", 29, "~[%p1%dL"], ["blink", 30, "~[5m"], ["bold", 31, "~[1m"], ["dim", 32, "~[2m"],
  ["rev", 33, "~[7m"], ["smul", 34, "~[4m"], ["sgr0", 35, "~[m"], ["rmul", 36, "~[24m"], ["mc4", 37, "~[4i"],
  ["mc5", 38, "~[5i"], ["ind", 39, "\n"], ["ri", 40, "~M"], ["setaf", 41, "~[3%p1%dm"],
  ["setab", 42, "~[4%p1%dm"], ["kbs", 53, "\x7f"], ["kcbt", 54, "~[Z"], ["kcub1", 55, "~[D"],
  ["kcuf1", 56, "~[C"], ["kcuu1", 57, "~[A"], ["kcud1", 58, "~[B"], ["knp", 59, "~[6~"], ["kpp", 60, "~[5~"],
  ["khome", 63, "~[H"], ["kend", 64, "~[F"], ["kent", 65, "~OM"], ["kich1", 69, "~[2~"], ["kdch1", 71, "~[3~"],
  ["kf1", 76, "~OP"], ["kf2", 77, "~OQ"], ["kf3", 78, "~OR"], ["kf4", 79, "~OS"], ["kf5", 80, "~[15~"],
  ["kf6", 81, "~[17~"], ["kf7", 82, "~[18~"], ["kf8", 83, "~[19~"], ["kf9", 84, "~[20~"], ["kf10", 85, "~[21~"],
  ["kf11", 86, "~[23~"], ["kf12", 87, "~[24~"], ["cnorm", 112, "~[?25h"], ["civis", 113, "~[?25l"],
  ["am", 0, "1"], ["colors", 0, "16"],
];

function capabilities({ terminal }: Session): (typeof CAPABILITIES)[number][] {
  return [
    ["", 1, terminal.type],
    ["cols", 2, `${terminal.width}`],
    ["lines", 3, `${terminal.depth}`],
    ...CAPABILITIES.map(([name, field, value]) => [name, field, value.replace(/^~/, "\x1b")] as const),
  ];
}

const PtermKey = { BREAK: 1, INVERT: 2, BREAK_CHARACTER: 3 } as const;
const CTRL_C = 3;

export const terminfo = [
  builtin({
    name: "TERMINFO",
    params: ["name?: text"],
    returns: "text",
    doc: "Gives a capability of the terminal by its terminfo name, or a null string if it has none such. With no name, gives them all, in the fields that TERMINFO.H names.",
    examples: [['TERMINFO("el")[2, 9]', "[K"]],
    run(session, wanted) {
      const known = capabilities(session);
      if (wanted) return known.find(([name]) => name === wanted)?.[2] ?? "";
      const fields: string[] = [];
      for (const [, field, value] of known) fields[field] = value;
      return fields.slice(1).join(FM);
    },
  }),
  builtin({
    name: "TTYGET",
    params: [],
    returns: "text",
    doc: "Gives the terminal's modes for TTYSET: whether Ctrl-C is the break key, whether case is inverted (it never is), the break character, and the output and input line ends.",
    examples: [["TTYGET()<1>", "1"]],
    run: ({ terminal }) => [flag(terminal.breakKey.trapped), 0, CTRL_C, "\r\n", "\r"].join(FM),
  }),
  statement({
    name: "TTYSET",
    syntax: "TTYSET modes",
    params: ["settings: text"],
    doc: "Sets the modes that TTYGET() gives. Only field 1 can change; asking for case inversion sets STATUS() to ER$UNSUPPORTED.",
    examples: [["M = TTYGET()\nM<1> = 0\nTTYSET M\nCRT TTYGET()<1>\nM<1> = 1\nTTYSET M", "0"]],
    run(session, settings) {
      const [trapped = "", inverted = ""] = settings.split(FM);
      session.terminal.breakKey.trapped = isTrue(trapped);
      session.status = isTrue(inverted) ? Status.UNSUPPORTED : 0;
    },
  }),
  builtin({
    name: "PTERM",
    params: ["key: int", "setting: text"],
    doc: "Gives a terminal mode, after setting it unless the setting is negative or null. Key 1 is whether Ctrl-C is the break key. Keys 2 (case inversion) and 3 (the break character) cannot change, and trying sets STATUS() to ER$UNSUPPORTED.",
    examples: [["PTERM(1, -1)", "1"]],
    run(session, key, setting) {
      const { breakKey } = session.terminal;
      const sets = setting !== "" && !setting.startsWith("-");
      if (key === PtermKey.BREAK && sets) breakKey.trapped = isTrue(setting);
      const modes: Record<number, number> = {
        [PtermKey.BREAK]: flag(breakKey.trapped),
        [PtermKey.INVERT]: 0,
        [PtermKey.BREAK_CHARACTER]: CTRL_C,
      };
      const mode = modes[key];
      session.status = mode === undefined || (sets && `${mode}` !== setting) ? Status.UNSUPPORTED : 0;
      return mode ?? "";
    },
  }),
];
