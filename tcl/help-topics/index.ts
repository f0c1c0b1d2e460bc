import { directiveHelp } from "../../src/compiler/directive-help";
import { conversionCodes } from "./conversion-codes";
import { queryKeywords } from "./query-keywords";
import { subjects } from "./subjects";
import type { TopicGroup } from "./topic";

export const topicGroups = (): TopicGroup[] => [
  {
    subjects: ["DIRECTIVES", "DIRECTIVE", "$"],
    title: "Compiler directives",
    kind: "compiler directive",
    topics: directiveHelp().map(({ example, ...help }) => ({
      ...help,
      examples: example ? [[example, ""]] : [],
    })),
  },
  {
    subjects: ["KEYWORDS", "QUERY", "QUERIES"],
    title: "Query keywords",
    kind: "query keyword",
    topics: queryKeywords(),
  },
  {
    subjects: ["CONVERSIONS", "CONVERSION", "CODES"],
    title: "Conversion codes",
    kind: "conversion code",
    topics: conversionCodes(),
  },
  { subjects: ["TOPICS"], title: "Topics", kind: "topic", topics: subjects() },
];
