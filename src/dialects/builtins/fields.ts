// FIELD() and its kin, where a delimiter may be several characters long.
import { builtin, type Builtin } from "../../builtins/declare";
import type { Session } from "../../session/session";
import { mapElements } from "../../values/arrays/elementwise";
import { functionVariant } from "./variant";

/** Sets COL1() and COL2(). */
function delimited({ vm }: Session, text: string, delimiter: string, first: number, count = 1): string {
  const parts = delimiter === "" ? [text] : text.split(delimiter);
  const before = parts.slice(0, Math.max(first, 1) - 1);
  const found = parts.slice(before.length, before.length + Math.max(count, 1)).join(delimiter);
  const exists = before.length < parts.length;
  vm.col1 = exists ? before.reduce((size, part) => size + part.length + delimiter.length, 0) : 0;
  vm.col2 = exists ? vm.col1 + found.length + 1 : 0;
  return found;
}

const wholeDelimiter = (name: "FIELD" | "FIELDS", example: string, result: string): Builtin =>
  functionVariant({
    name,
    params: ["WHOLE.DELIMITER: mode"],
    doc: "As QM's, but under the mode WHOLE.DELIMITER all of the delimiter counts, and not only its first character.",
    examples: [[`$MODE WHOLE.DELIMITER\nCRT ${example}`, result]],
    isUsual: (usual, whole) => whole === false || usual.get<string | undefined>("delimiter")?.length === 1,
    run(session, usual, whole) {
      const delimiter = usual.get<string>("delimiter");
      if (!whole || delimiter.length < 2) return usual.run();
      const part = (text: string) =>
        delimited(session, text, delimiter, usual.get("first"), usual.get("count"));
      return name === "FIELD" ? part(usual.get("text")) : mapElements(usual.get("array"), part);
    },
  });

export const fields: Builtin[] = [
  wholeDelimiter("FIELD", 'FIELD("a-b--c", "--", 2)', "c"),
  wholeDelimiter("FIELDS", 'FIELDS("a--b":@VM:"c--d", "--", 2)', "b]d"),
  builtin({
    name: "GROUP",
    params: ["text: text", "delimiter: text", "first: int", "count?: int"],
    returns: "text",
    doc: "As FIELD(), with a delimiter of any length.",
    examples: [['GROUP("a:-b:-c", ":-", 2, 2)', "b:-c"]],
    run: delimited,
  }),
];
