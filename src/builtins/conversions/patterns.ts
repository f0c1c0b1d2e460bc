import { Conversions } from "../../session/conversions/conversion-context";
import { mapElements } from "../../values/arrays/elementwise";
import { FM } from "../../values/marks";
import type { Pattern } from "../../values/patterns";
import { flag } from "../../values/value";
import { builtin } from "../declare";

export const patterns = [
  builtin({
    name: "MATCHES",
    params: ["text: text", "pattern: text"],
    returns: "number",
    doc: "The operator `text MATCHES pattern` is true if the whole text fits the pattern. 3N is three digits, 0A any number of letters, 2-4X two to four characters, ... anything, and quoted text is literal. ~ negates an element, and value marks separate alternatives.",
    examples: [[`"AB-12" MATCHES "2A'-'0N"`, "1"]],
    run: (session, text, pattern) => flag(session.state(Conversions).pattern(pattern).matches(text)),
    prepare(_text, literal) {
      if (literal === undefined) return undefined;
      let pattern: Pattern | undefined;
      return (session, text) => flag((pattern ??= session.state(Conversions).pattern(literal)).matches(text));
    },
  }),
  builtin({
    name: "MATCHFIELD",
    params: ["text: text", "pattern: text", "element: int"],
    returns: "text",
    doc: "The part of the text that one element of a pattern matched, or a null string if the text does not match. Each unquoted literal character is an element.",
    examples: [[`MATCHFIELD("AB123-xy", "2A0N'-'0X", 2)`, "123"]],
    run: (session, text, pattern, element) =>
      session.state(Conversions).pattern(pattern).parts(text)?.[Math.max(element, 1) - 1] ?? "",
  }),
  builtin({
    name: "MATCHESS",
    params: ["array: text", "pattern: text"],
    returns: "text",
    doc: "Gives 1 for each element of a dynamic array that fits the pattern, and 0 for the others.",
    examples: [['MATCHESS("12" : @VM : "ab", "2N")', "1]0"]],
    run(session, array, text) {
      const pattern = session.state(Conversions).pattern(text);
      return mapElements(array, (element) => `${flag(pattern.matches(element))}`);
    },
  }),
  builtin({
    name: "MATCHFIELDS",
    params: ["array: text", "pattern: text", "element: int"],
    returns: "text",
    doc: "Applies MATCHFIELD() to each element of a dynamic array.",
    examples: [['MATCHFIELDS("AB1" : @VM : "C23", "0A0N", 2)', "1]23"]],
    run(session, array, text, number) {
      const pattern = session.state(Conversions).pattern(text);
      return mapElements(array, (element) => pattern.parts(element)?.[Math.max(number, 1) - 1] ?? "");
    },
  }),
  builtin({
    name: "PARSE",
    params: ["text: text", "pattern: text", "delimiter: text"],
    returns: "text",
    doc: "The parts of the text that each element of a pattern matched, with the delimiter (a field mark if it is null) between them. Text that does not match gives a null string.",
    examples: [['PARSE("ABC123DEF", "0X2-3N0X", "/")', "ABC/123/DEF"]],
    run: (session, text, pattern, delimiter) =>
      session
        .state(Conversions)
        .pattern(pattern)
        .parts(text)
        ?.join(delimiter[0] ?? FM) ?? "",
  }),
  builtin({
    name: "REGEX",
    params: ["text: text", "expression: text", "modes?: text"],
    returns: "number",
    runsBasic: true,
    doc: "Whether any part of the text matches a POSIX extended regular expression, in which \\d, \\w and \\s also work. Mode I ignores case. The time taken is in proportion to the text's length, so there are no back-references. A bad expression is a run-time error.",
    examples: [
      ['REGEX("AB-12", "^[[:alpha:]]{2}-[0-9]+$")', "1"],
      ['REGEX("Leeds", "LEE") : REGEX("Leeds", "LEE", "I")', "01"],
      ['REGEX(STR("a", 100) : "!", "^(a+)+$")', "0"],
    ],
    run(session, text, expression, modes = "") {
      const { matchesExpression } =
        require("./regular-expressions") as typeof import("./regular-expressions");
      return flag(matchesExpression(session, text, expression, modes));
    },
  }),
];
