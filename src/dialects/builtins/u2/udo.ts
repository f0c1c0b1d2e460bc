// U2 Dynamic Objects. A handle is a collection, so QM's braces and JBUILD() work on it too.
import {
  builtin,
  type Builtin,
  type Arguments,
  type Example,
  type ParamText,
} from "../../../builtins/declare";
import type { Session } from "../../../session/session";
import type { Cell } from "../../../values/cell";
import {
  APPEND,
  asElement,
  Collection,
  CollectionArray,
  Container,
} from "../../../values/collections/collection";
import { JsonSyntaxError, parseJson } from "../../../values/collections/parser";
import { flag, type Value } from "../../../values/value";
import { UDO } from "../../includes/u2";
import { cloneOf, COMPACT, jsonLiteral, type JsonType, jsonTypeOf, namesOf, writeJson } from "../json";
import { readXml, writeXml, XmlError } from "./xml";

const TYPES: Readonly<Record<JsonType, number>> = {
  false: UDO.UDO_FALSE,
  true: UDO.UDO_TRUE,
  null: UDO.UDO_NULL,
  number: UDO.UDO_NUMBER,
  string: UDO.UDO_STRING,
  array: UDO.UDO_ARRAY,
  object: UDO.UDO_OBJECT,
};

const FORMATTED = { indent: "\t", newline: "\n", afterName: "\t", flatArrays: true };

class Udo {
  error: [code: number, message: string] = [0, ""];
  readonly options = new Map<number, Value>([
    [UDO.UDOOPTION_OUTPUTMODE, UDO.UDO_OUTPUT_FORMATTED],
    [UDO.UDOOPTION_UDO2XML_ROOTNAME, "ROOT"],
  ]);
  /** How far each container has been walked. */
  readonly walked = new WeakMap<Container, { names: string[]; next: number }>();
}

class Failure extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly result: number = UDO.UDO_ERROR,
  ) {
    super(message);
  }
}

function handle<Type extends Container>(value: Value, type: abstract new () => Type, what: string): Type {
  if (value instanceof type) return value;
  if (value instanceof Container) throw new Failure(UDO.UDOERROR_NOTSUPPORTED, `This needs ${what}`);
  throw new Failure(UDO.UDOERROR_NOTSUPPORTED, "This is not a UDO handle", UDO.UDO_INVALIDHANDLE);
}

const toObject = (value: Value) => handle(value, Collection, "an object");
const toArray = (value: Value) => handle(value, CollectionArray, "an array");
const toAny = (value: Value) => (typeof value === "object" ? value : handle(value, Container, "a handle"));

function give(found: Value | undefined, value: Cell, type: Cell | undefined, failure: () => Failure): void {
  if (found === undefined) throw failure();
  type?.set(TYPES[jsonTypeOf(found)]);
  value.set(found);
}

const noItem = (index: number) => new Failure(UDO.UDOERROR_INVALIDINDEX, `The array has no item ${index}`);
const noProperty = (name: string) =>
  new Failure(UDO.UDOERROR_PROPERTYNOTFOUND, `The object has no property ${name}`);

/** At the end it fails, and starts again. */
function walk(session: Session, container: Container): string {
  const { walked } = session.state(Udo);
  const place = walked.get(container) ?? { names: namesOf(container), next: 0 };
  const name = place.names[place.next++];
  if (name !== undefined) walked.set(container, place);
  else walked.delete(container);
  if (name === undefined) throw new Failure(UDO.UDOERROR_INVALIDINDEX, "There are no more");
  return name;
}

function created(session: Session, type: number, value: Value = ""): Value {
  if (type === UDO.UDO_OBJECT) return new Collection();
  if (type === UDO.UDO_ARRAY) return new CollectionArray();
  if (type === UDO.UDO_NUMBER) return session.vm.number(value);
  if (type === UDO.UDO_STRING) return session.vm.text(value);
  const word = (["false", "true", "null"] as const).find((each) => TYPES[each] === type);
  if (!word) throw new Failure(UDO.UDOERROR_NOTSUPPORTED, `${type} is not a UDO type`);
  return jsonLiteral(word);
}

/** Each gives UDO_SUCCESS, or else UDO_ERROR or UDO_INVALIDHANDLE. */
function udo<const P extends readonly ParamText[]>(
  name: string,
  params: P,
  doc: string,
  example: Example,
  action: (session: Session, ...args: Arguments<P>) => void,
): Builtin {
  const start = `$INCLUDE INCLUDE UDO.H\nRC = UDORead('{"b":1,"a":[7]}', UDOFORMAT_JSON, H)\nRC = UDOGetProperty(H, "a", A, T)\n`;
  return builtin({
    name: name.toUpperCase(),
    params,
    returns: "number",
    doc,
    examples: [[start + example[0], example[1]]],
    run(session, ...args) {
      try {
        action(session, ...args);
        return UDO.UDO_SUCCESS;
      } catch (error) {
        const isBadInput = error instanceof JsonSyntaxError || error instanceof XmlError;
        if (!isBadInput && !(error instanceof Failure)) throw error;
        session.state(Udo).error = [
          error instanceof Failure ? error.code : UDO.UDOERROR_INVALIDINPUT,
          error.message,
        ];
        return error instanceof Failure ? error.result : UDO.UDO_ERROR;
      }
    },
  });
}

const shown = (call: string, of = "A"): string => `RC = ${call}\nCRT JBUILD(${of})`;

export const dynamicObjects: Builtin[] = [
  udo(
    "UDORead",
    ["text: text", "format: int", "handle: variable"],
    "Reads JSON or XML.",
    ["CRT RC : T", "05"],
    (_, text, format, target) => target.set(format === UDO.UDOFORMAT_XML ? readXml(text) : parseJson(text)),
  ),
  udo(
    "UDOWrite",
    ["handle: value", "format: int", "text: variable"],
    "Writes JSON or XML. It is spread over lines unless UDOOPTION_OUTPUTMODE is UDO_OUTPUT_COMPACT.",
    [
      "RC = UDOSetOption(UDOOPTION_OUTPUTMODE, UDO_OUTPUT_COMPACT)\nRC = UDOWrite(H, UDOFORMAT_XML, X)\nCRT X",
      "<ROOT><b>1</b><a>7</a></ROOT>",
    ],
    (session, value, format, target) => {
      const { options } = session.state(Udo);
      const isCompact = Number(options.get(UDO.UDOOPTION_OUTPUTMODE)) === UDO.UDO_OUTPUT_COMPACT;
      const root = session.vm.text(options.get(UDO.UDOOPTION_UDO2XML_ROOTNAME)!);
      if (format === UDO.UDOFORMAT_XML) target.set(writeXml(session, toAny(value), root, isCompact));
      else target.set(writeJson(toAny(value), isCompact ? COMPACT : FORMATTED));
    },
  ),
  udo(
    "UDOCreate",
    ["type: int", "handle: variable"],
    "Makes an empty object or array, or true, false or null.",
    [shown("UDOCreate(UDO_OBJECT, A)"), "{}"],
    (session, type, target) => target.set(created(session, type)),
  ),
  udo(
    "UDOClone",
    ["handle: value", "copy: variable"],
    "Copies a value and all that is in it.",
    [shown("UDOClone(A, C)", "C"), "[7]"],
    (_, value, target) => target.set(cloneOf(toAny(value))),
  ),
  udo(
    "UDOFree",
    ["handle: source"],
    "Lets go of a handle.",
    ["RC = UDOFree(A)\nCRT UDOFree(A)", "-2"],
    (_, cell) => {
      toAny(cell.peek() ?? "");
      cell.set(0);
    },
  ),
  udo(
    "UDOGetType",
    ["handle: value", "type: variable"],
    "The UDO type of a value.",
    ["RC = UDOGetType(H, T)\nCRT T = UDO_OBJECT", "1"],
    (_, value, type) => type.set(TYPES[jsonTypeOf(value)]),
  ),
  builtin({
    name: "UDOISTYPEOF",
    params: ["handle: value", "type: int"],
    returns: "number",
    doc: "Whether a value is of a UDO type.",
    examples: [['UDOIsTypeOf("a", 4)', "1"]],
    run: (_, value, type) => flag(TYPES[jsonTypeOf(value)] === type),
  }),
  udo(
    "UDOGetProperty",
    ["handle: value", "name: text", "value: variable", "type?: variable"],
    "Gets a property, and its type.",
    ['RC = UDOGetProperty(H, "b", V, T)\nCRT V : T', "13"],
    (_, object, name, value, type) => give(toObject(object).get(name), value, type, () => noProperty(name)),
  ),
  udo(
    "UDOSetProperty",
    ["handle: value", "name: text", "value: value", "type?: int"],
    "Sets a property. A number stays a number unless a type is given.",
    [shown('UDOSetProperty(H, "a", "x")', "H"), '{"a":"x","b":1}'],
    (session, object, name, value, type) =>
      toObject(object).set(
        name,
        type === undefined || value instanceof Container ? asElement(value) : created(session, type, value),
      ),
  ),
  udo(
    "UDODeleteProperty",
    ["handle: value", "name: text"],
    "Deletes a property.",
    [shown('UDODeleteProperty(H, "a")', "H"), '{"b":1}'],
    (_, object, name) => {
      if (toObject(object).get(name) === undefined) throw noProperty(name);
      toObject(object).delete(name);
    },
  ),
  udo(
    "UDOGetPropertyNames",
    ["handle: value", "names: variable"],
    "An array of the names.",
    [shown("UDOGetPropertyNames(H, A)"), '["b","a"]'],
    (_, object, target) => target.set(new CollectionArray(namesOf(toObject(object)))),
  ),
  udo(
    "UDOGetNextProperty",
    ["handle: value", "name: variable", "value: variable", "type?: variable"],
    "Gets each property in turn. After the last it fails, and starts again.",
    ["RC = UDOGetNextProperty(H, N, V, T)\nCRT N : V", "b1"],
    (session, object, name, value, type) => {
      const next = walk(session, toObject(object));
      name.set(next);
      give(toObject(object).get(next), value, type, () => noProperty(next));
    },
  ),
  udo(
    "UDOArrayGetSize",
    ["handle: value", "size: variable"],
    "The number of items.",
    ["RC = UDOArrayGetSize(A, N)\nCRT N", "1"],
    (_, array, size) => size.set(toArray(array).inmat()),
  ),
  udo(
    "UDOArrayGetItem",
    ["handle: value", "index: int", "value: variable", "type?: variable"],
    "Gets an item, counting from 1, and its type.",
    ["RC = UDOArrayGetItem(A, 1, V, T)\nCRT V", "7"],
    (_, array, index, value, type) => give(toArray(array).get(`${index}`), value, type, () => noItem(index)),
  ),
  udo(
    "UDOArrayGetNextItem",
    ["handle: value", "value: variable", "type?: variable"],
    "Gets each item in turn. After the last it fails, and starts again.",
    ["RC = UDOArrayGetNextItem(A, V, T)\nCRT V : UDOArrayGetNextItem(A, V, T)", "7-1"],
    (session, array, value, type) => {
      const next = walk(session, toArray(array));
      give(toArray(array).get(next), value, type, () => noItem(Number(next)));
    },
  ),
  udo(
    "UDOArrayAppendItem",
    ["handle: value", "value: value"],
    "Adds an item at the end.",
    [shown('UDOArrayAppendItem(A, "x")'), '[7,"x"]'],
    (_, array, value) => toArray(array).set(APPEND, asElement(value)),
  ),
  udo(
    "UDOArraySetItem",
    ["handle: value", "index: int", "value: value"],
    "Sets an item. Any gap before it is filled with null.",
    [shown("UDOArraySetItem(A, 3, 9)"), "[7,null,9]"],
    (_, array, index, value) => filledTo(toArray(array), index).set(`${index}`, asElement(value)),
  ),
  udo(
    "UDOArrayInsertItem",
    ["handle: value", "index: int", "value: value"],
    "Inserts an item.",
    [shown("UDOArrayInsertItem(A, 1, 9)"), "[9,7]"],
    (_, array, index, value) => filledTo(toArray(array), index).insert(`${index}`, asElement(value)),
  ),
  udo(
    "UDOArrayDeleteItem",
    ["handle: value", "index: int"],
    "Deletes an item.",
    [shown("UDOArrayDeleteItem(A, 1)"), "[]"],
    (_, array, index) => {
      if (toArray(array).get(`${index}`) === undefined) throw noItem(index);
      toArray(array).delete(`${index}`);
    },
  ),
  udo(
    "UDOSetOption",
    ["option: int", "value: text"],
    "Sets UDOOPTION_OUTPUTMODE or UDOOPTION_UDO2XML_ROOTNAME. Any other option is refused.",
    ["CRT UDOSetOption(99, 1)", "-1"],
    (session, option, value) => void knownOptions(session, option).set(option, value),
  ),
  udo(
    "UDOGetOption",
    ["option: int", "value: variable"],
    "Gets an option.",
    ["RC = UDOGetOption(UDOOPTION_OUTPUTMODE, V)\nCRT V = UDO_OUTPUT_FORMATTED", "1"],
    (session, option, value) => value.set(knownOptions(session, option).get(option)),
  ),
  udo(
    "UDOGetLastError",
    ["code: variable", "message: variable"],
    "Why the last UDO function that failed did so.",
    ['RC = UDOGetProperty(H, "z", V, T)\nRC = UDOGetLastError(C, M)\nCRT M', "The object has no property z"],
    (session, code, message) => {
      const { error } = session.state(Udo);
      code.set(error[0]);
      message.set(error[1]);
    },
  ),
];

/** More of a gap than this is a mistake, and would fill memory. */
const MAX_GAP = 1_000_000;

function filledTo(array: CollectionArray, index: number): CollectionArray {
  if (index < 1 || index > array.inmat() + MAX_GAP) throw noItem(index);
  while (array.inmat() < index - 1) array.set(APPEND, jsonLiteral("null"));
  return array;
}

function knownOptions(session: Session, option: number): Map<number, Value> {
  const { options } = session.state(Udo);
  if (!options.has(option))
    throw new Failure(UDO.UDOERROR_NOTSUPPORTED, `The option ${option} has no effect in Fieldmark`);
  return options;
}
