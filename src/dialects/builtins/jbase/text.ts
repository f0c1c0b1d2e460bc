// jBASE's ways with text and dynamic arrays.
import { builtin, type Builtin } from "../../../builtins/declare";
import { runFunction } from "../../../builtins/by-name";
import type { Session } from "../../../session/session";
import type { Cell } from "../../../values/cell";
import { Collection, CollectionArray } from "../../../values/collections/collection";
import { FM, SM, VM } from "../../../values/marks";
import { divideDecimals } from "../../../values/text/decimals";
import { escapeXml, readXml, XmlError } from "../u2/xml";
import { functionVariant } from "../variant";

const POSITIONS = ["attribute", "value", "subvalue"];

function toXml(array: string): string {
  const elements = array.split(FM).flatMap((field, f) =>
    field.split(VM).flatMap((value, v) =>
      value.split(SM).map((text, s) => {
        const place = [f, v, s].map((at, level) => ` ${POSITIONS[level]}="${at + 1}"`).join("");
        return `<data${place}>${escapeXml(text)}</data>`;
      }),
    ),
  );
  return ['<?xml version="1.0" encoding ="ISO-8859-1"?>', "<array>", ...elements, "</array>"].join("\n");
}

function fromXml(session: Session, xml: string): string {
  const root = readXml(xml).get("array");
  if (root === undefined) throw new XmlError("The XML is not of an array");
  const data = root instanceof Collection ? root.get("data") : undefined;
  const elements = data instanceof CollectionArray ? data.names().map((at) => data.get(at)) : [data];
  let array = "";
  for (const element of elements) {
    if (!(element instanceof Collection)) continue;
    const place = POSITIONS.map((name) => element.get(`@${name}`) ?? 1);
    array = session.vm.text(runFunction(session, "REPLACE", array, ...place, element.get("#text") ?? ""));
  }
  return array;
}

/** Gives the reason in place of the answer when it fails. */
function withoutStylesheet(stylesheet: string, result: Cell, convert: () => string): string {
  try {
    if (stylesheet !== "") throw new XmlError("XSL is out of Fieldmark's scope");
    result.set(0);
    return convert();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    result.set(1);
    return error.message;
  }
}

export const jbaseText: Builtin[] = [
  builtin({
    name: "DYNTOXML",
    params: ["array: text", "stylesheet: text", "result: variable"],
    returns: "text",
    doc: "A dynamic array as XML. The stylesheet must be null. The result is 0, or 1 if it fails.",
    examples: [
      [
        'FIELD(DYNTOXML("a<", "", R), CHAR(10), 3)',
        '<data attribute="1" value="1" subvalue="1">a&lt;</data>',
      ],
    ],
    run: (_, array, stylesheet, result) => withoutStylesheet(stylesheet, result, () => toXml(array)),
  }),
  builtin({
    name: "XMLTODYN",
    params: ["xml: text", "stylesheet: text", "result: variable"],
    returns: "text",
    doc: "The reverse of DYNTOXML().",
    examples: [['XMLTODYN(DYNTOXML("a" : @FM : "b" : @VM : "c", "", R), "", R)', "a^b]c"]],
    run: (session, xml, stylesheet, result) =>
      withoutStylesheet(stylesheet, result, () => fromXml(session, xml)),
  }),
  functionVariant({
    name: "FOLD",
    params: [],
    doc: "As QM's, but a width of 0 is taken as 1.",
    examples: [['FOLD("the end", 0)', "t^h^e^e^n^d"]],
    run: (_, usual) => (usual.get("width") === "0" ? usual.set("width", "1") : usual).run(),
  }),
  functionVariant({
    name: "XTD",
    params: [],
    doc: "As QM's, but it stops at the first character that is not a hexadecimal digit.",
    examples: [['XTD("1aGHI")', "26"]],
    run: (_, usual) => usual.set("digits", /^[\dA-F]+/i.exec(usual.get("digits"))?.[0] ?? "0").run(),
  }),
  builtin({
    name: "SDIV",
    params: ["a: text", "b: text"],
    returns: "text",
    doc: "Divides a by b, whatever their length, cutting the quotient off at 14 places.",
    examples: [["SDIV(2, 3)", "0.66666666666666"]],
    run: (_, a, b) => divideDecimals(divideDecimals(a, b, 40).replace(/(\.\d{14})\d+/, "$1"), "1", 14),
  }),
];
