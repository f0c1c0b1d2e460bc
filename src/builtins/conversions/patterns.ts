import { Conversions } from "../../session/conversions/conversion-context";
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
];
