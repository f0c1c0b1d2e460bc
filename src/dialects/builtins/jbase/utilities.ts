// The subroutines of jBASE's own library that programs call. The compiler turns a CALL of one into its function.
import { runFunction, runStatement } from "../../../builtins/by-name";
import { builtin, type Builtin } from "../../../builtins/declare";
import { FM } from "../../../values/marks";
import { COMMAND_KEYS } from "../../includes/jbase";
import { commandWords } from "../commands";

/** By what KEYCODE() gives. */
// prettier-ignore
const COMMANDS: Readonly<Record<number, string>> = {
  8: "backspace", 9: "forward_tab", 10: "carriage_return", 13: "carriage_return", 27: "escape", 127: "backspace",
  203: "cursor_left", 204: "cursor_right", 205: "cursor_up", 206: "cursor_down", 207: "scroll_up_page", 208: "scroll_down_page",
  209: "start_line", 210: "end_line", 211: "toggle_insert", 212: "delete_char", 213: "back_tab",
};

const F1 = 128;

export const utilities: Builtin[] = [
  builtin({
    name: "CALL JBASECOMMANDINIT",
    aliases: ["CALL COMMANDINIT"],
    params: [],
    doc: "Has nothing to do, since keys need no setting up.",
    examples: [['CALL JBASECommandInit\nCRT "ready"', "ready"]],
    run: () => 0,
  }),
  builtin({
    name: "CALL JBASECOMMANDNEXT",
    aliases: ["CALL COMMANDNEXT"],
    params: ["command: variable", "key: variable", "tenths: number"],
    doc: "Waits for a key, and gives its name in jCmdKeys.h. It knows the cursor, editing and function keys, but not JED's control keys.",
    examples: [],
    run(session, command, key, tenths) {
      const typed = session.vm.text(runFunction(session, "KEYCODE", tenths > 0 ? tenths / 10 : undefined));
      const code = typed.charCodeAt(0);
      const name =
        typed === ""
          ? "timeout"
          : code >= F1 && code < F1 + 12
            ? `key_f${code - F1 + 1}`
            : (COMMANDS[code] ?? "alpha_numeric");
      command.set(COMMAND_KEYS[`cmd_${name}`]);
      key.set(typed);
      return 0;
    },
  }),
  builtin({
    name: "CALL JBASEPARSECOMMANDLINE1",
    params: ["dashes: variable", "brackets: variable", "words: variable"],
    doc: "Parts the command into the letters after dashes, the letters after a bracket, and fields of its other words.",
    examples: [["CALL JBASEParseCommandLine1(D, B, W)\nCRT D : B : W", ""]],
    run(session, dashes, brackets, rest) {
      const words = commandWords(session).slice(1);
      const bracket = words.findIndex((word) => word.startsWith("("));
      const plain = bracket < 0 ? words : words.slice(0, bracket);
      dashes.set(plain.flatMap((word) => (word.startsWith("-") ? word.slice(1) : [])).join(""));
      brackets.set(words.slice(plain.length).join("").replace(/[()]/g, ""));
      rest.set(plain.filter((word) => !word.startsWith("-")).join(FM));
      return 0;
    },
  }),
  builtin({
    name: "JBASEGETLISTFILE",
    params: ["file: variable", "local: value"],
    doc: "Opens the file of saved lists. Gives 0 if it could.",
    examples: [["DEFC JBASEGetListFile(VAR, VAR)\nCRT JBASEGetListFile(F, 0) : FILEINFO(F, 0)", "01"]],
    run: (session, file) => (runStatement(session, "OPEN", { name: "$SAVEDLISTS", file }) ? 0 : 1),
  }),
];
