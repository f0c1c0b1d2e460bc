import { buildJson, NoJsonForm } from "../../values/collections/builder";
import { JsonLiteral, toContainer } from "../../values/collections/collection";
import { JsonSyntaxError, parseJson } from "../../values/collections/parser";
import { flag } from "../../values/value";
import { builtin } from "../declare";

/** ER$PARSE.ERROR and ER$BUILD.ERROR in ERR.H. */
const PARSE_ERROR = 1030;
const BUILD_ERROR = 1031;

/** Fifteen digits hide the error of binary fractions, so that 0.1 + 0.2 is built as 0.3. */
export const tidyNumber = (number: number): string =>
  `${Number.isInteger(number) ? number : Number(number.toPrecision(15))}`;

export const jsonFunctions = [
  builtin({
    name: "JPARSE",
    params: ["json: text", "modes?: int"],
    doc: "Makes a collection from a JSON object or array. Bad text gives a null string, with STATUS() set and the position of the fault in INMAT(). The modes are the JP$ names in KEYS.H.",
    examples: [
      [`C = JPARSE('{"client": {"limit": 5000}}')\nCRT C{"client/limit"} + 1`, "5001"],
      [`C = JPARSE('{"a": ?}')\nCRT INMAT()`, "7"],
    ],
    run(session, json, modes) {
      try {
        session.status = 0;
        return parseJson(json, modes);
      } catch (error) {
        if (!(error instanceof JsonSyntaxError)) throw error;
        session.status = PARSE_ERROR;
        session.inmat = error.position;
        return "";
      }
    },
  }),
  builtin({
    name: "JBUILD",
    params: ["collection: value", "modes?: int"],
    returns: "text",
    doc: "Writes a collection as JSON. An element with no JSON form, such as a file variable, gives a null string with STATUS() set. The modes are the JB$ names in KEYS.H.",
    examples: [['C = COLLECTION()\nC{"n"} = 12\nC{"s"} = "12"\nCRT JBUILD(C)', '{"n":12,"s":"12"}']],
    run(session, collection, modes = 0) {
      try {
        session.status = 0;
        return buildJson(toContainer(collection), modes, tidyNumber);
      } catch (error) {
        if (!(error instanceof NoJsonForm)) throw error;
        session.status = BUILD_ERROR;
        return "";
      }
    },
  }),
  builtin({
    name: "BOOL",
    params: ["value: bool"],
    doc: "1 or 0, by the truth of the value. JBUILD() writes it as true or false.",
    examples: [['C = COLLECTION()\nC{"paid"} = BOOL("yes")\nCRT JBUILD(C) : BOOL("") + 1', '{"paid":true}1']],
    run: (_, value) => new JsonLiteral(`${value}`, flag(value)),
  }),
  builtin({
    name: "@NULL",
    params: [],
    doc: "JSON's null. Outside a collection it acts as a null string.",
    examples: [['C = COLLECTION()\nC{"note"} = @NULL\nCRT JBUILD(C)', '{"note":null}']],
    run: () => new JsonLiteral("null", ""),
  }),
  builtin({
    name: "IS.NULL",
    params: ["value: value"],
    returns: "number",
    doc: "Whether the value is @NULL, or a null that JPARSE() read. A null string is not.",
    examples: [['IS.NULL(@NULL) : IS.NULL("")', "10"]],
    run: (_, value) => flag(value instanceof JsonLiteral && value.json === "null"),
  }),
];
