// jBASE's dynamic objects, over collections. Their arrays count from 0.
import { builtin, type Builtin, statement } from "../../../builtins/declare";
import { programError } from "../../../errors/errors";
import { statOf } from "../../../host/files";
import { FileVariable } from "../../../session/files/file-variable";
import { SelectList } from "../../../session/lists/select-list";
import type { Session } from "../../../session/session";
import { Cell } from "../../../values/cell";
import {
  APPEND,
  asElement,
  Collection,
  CollectionArray,
  Container,
  toContainer,
} from "../../../values/collections/collection";
import { JsonSyntaxError, parseJson } from "../../../values/collections/parser";
import { compareValues } from "../../../values/compare";
import { FM, SM, splitOn, VM } from "../../../values/marks";
import { flag, isTrue, Resource, type Scalar, toScalar, type Value } from "../../../values/value";
import { UnnamedArguments } from "./unnamed-arguments";
import { cloneOf, COMPACT, jsonLiteral, jsonTypeOf, namesOf, writeJson } from "../json";

const keyIn = (container: Container, name: string): string =>
  container instanceof CollectionArray && name !== APPEND ? `${Number(name) + 1}` : name;

const keysOf = (container: Container): Scalar[] =>
  namesOf(container).map((name) => (container instanceof CollectionArray ? Number(name) - 1 : name));

const valuesOf = (container: Container): Value[] => namesOf(container).map((name) => container.get(name)!);
const find = (of: Value, name: string): Value | undefined =>
  of instanceof Container ? of.get(keyIn(of, name)) : undefined;

function property({ vm }: Session, of: Value, name: string): Value {
  if (of instanceof UnnamedArguments) return of.answer(name);
  const found =
    typeof of === "object" && !(of instanceof Container)
      ? vm.invoke(of, "function", name.toUpperCase(), [])
      : find(toContainer(of), name);
  return (
    found ??
    vm.excuse(programError("DATATYPE.UNASSIGNED", `The object has no property ${name}`), "UNASS.WARNING", "")
  );
}

function setProperty(of: Value, name: string, value: Value): Value {
  const container = toContainer(of);
  container.set(keyIn(container, name), asElement(value));
  return of;
}

function objectOf(entries: Record<string, Value>): Collection {
  const object = new Collection();
  for (const [name, value] of Object.entries(entries)) object.set(name, value);
  return object;
}

function typeName(value: Value | undefined, numeric: string): string {
  const type = value === undefined ? "" : jsonTypeOf(value);
  return type === "true" || type === "false" ? "boolean" : type === "number" ? numeric : type;
}

function insert(of: Value, value: Value, position: number): Value {
  if (!(of instanceof CollectionArray))
    throw programError("DATATYPE.NOT_COLLECTION", "Only an array has positions");
  of.insert(`${Math.min(Math.max(position, 0), of.inmat()) + 1}`, asElement(value));
  return of;
}

function fromJson(json: string): Value {
  try {
    return parseJson(json);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    throw programError("DATATYPE.INVALID", `This is not JSON: ${error.message}`);
  }
}

/** Bit 1 indents with tabs and 4 with spaces, and 2 ends lines with field marks. */
const layoutFor = (bits: number) =>
  bits & 5 ? { indent: bits & 4 ? "    " : "\t", newline: bits & 2 ? FM : "\n", afterName: "" } : COMPACT;

const positionOf = (of: Value, value: Value, noCase: boolean): number =>
  valuesOf(toContainer(of)).findIndex(
    (item) =>
      item === value ||
      (!(item instanceof Container) &&
        !(value instanceof Container) &&
        compareValues(toScalar(item), toScalar(value), undefined, noCase) === 0),
  );

type Method = (session: Session, of: Value, args: Value[], text: (index: number) => string) => Value;

const METHODS: Readonly<Record<string, Method>> = {
  $append: (_, of, [value = "", unique = 0, noCase = 0]) =>
    isTrue(unique) && positionOf(of, value, isTrue(noCase)) >= 0 ? of : setProperty(of, APPEND, value),
  $prepend: (_, of, [value = ""]) => insert(of, value, 0),
  $insert: ({ vm }, of, [value = "", position = 0]) => insert(of, value, vm.int(position)),
  $delete(_, of, _args, text) {
    toContainer(of).delete(keyIn(toContainer(of), text(0)));
    return of;
  },
  $clear(_, of) {
    for (const name of toContainer(of).names().reverse()) toContainer(of).delete(name);
    return of;
  },
  $merge(_, of, others) {
    for (const other of others.map(toContainer)) {
      for (const name of namesOf(other))
        toContainer(of).set(of instanceof CollectionArray ? APPEND : name, other.get(name)!);
    }
    return of;
  },
  $clone: (_, of) => cloneOf(of),
  $equals: (_, of, [other = ""]) => flag(writeJson(of, COMPACT) === writeJson(other, COMPACT)),
  $size: (_, of) => toContainer(of).inmat(),
  $keys: (_, of, [other]) => new CollectionArray(keysOf(toContainer(other ?? of))),
  $locate: (_, of, [value = "", noCase = 0]) => positionOf(of, value, isTrue(noCase)),
  $join: ({ vm }, of, _args, text) =>
    valuesOf(toContainer(of))
      .map((item) => vm.text(item))
      .join(text(0)),
  $split: ({ vm }, of, _args, text) => new CollectionArray(vm.text(of).split(text(0))),
  $isobject: (_, of) => flag(of instanceof Container),
  $isfile: (_, of) => flag(of instanceof FileVariable),
  $objecttype: (_, of) => (of instanceof Container ? jsonTypeOf(of) : ""),
  $valuetype: (_, of, _args, text) => typeName(find(of, text(0)), "numeric"),
  $hasproperty: (_, of, _args, text) => flag(find(of, text(0)) !== undefined),
  $isproperty: (_, of, _args, text) => flag(find(of, text(0)) !== undefined),
  $hasmethod: () => 0,
  $ismethod: () => 0,
  $setnull: (_, of, _args, text) => setProperty(of, text(0), jsonLiteral("null")),
  $setboolean: (_, of, [, value = 0], text) =>
    setProperty(of, text(0), jsonLiteral(isTrue(value) ? "true" : "false")),
  $setnumber: ({ vm }, of, [, value = 0], text) => setProperty(of, text(0), vm.number(value)),
  $setstring: (_, of, _args, text) => setProperty(of, text(0), text(1)),
  $tojson: ({ vm }, of, [bits = 0]) => writeJson(of, layoutFor(vm.int(bits))),
  $fromjson: ({ vm }, of) => fromJson(vm.text(of)),
};

type Step = [item: Value, about: () => Record<string, Value>];

function* stepsOf({ vm }: Session, over: Value, delimiter: string | undefined): Generator<Step> {
  if (over instanceof Container) {
    for (const key of keysOf(over)) {
      const value = find(over, `${key}`) ?? "";
      yield [value, () => ({ key, type: typeName(value, "number") })];
    }
  } else if (over instanceof FileVariable) {
    const changed = () => Math.floor((statOf(over.file.path)?.mtimeMs ?? Date.now()) / 1000);
    for (const key of [...over.file.ids()])
      yield [over.file.read(key) ?? "", () => ({ key, update_time: changed() })];
  } else if (over instanceof SelectList || delimiter !== undefined) {
    for (const item of over instanceof SelectList ? over.copy().take() : splitOn(vm.text(over), delimiter!))
      yield [item, () => ({})];
  } else {
    for (const [field, values] of splitOn(vm.text(over), FM).entries()) {
      for (const [value, subvalues] of values.split(VM).entries()) {
        for (const [at, item] of subvalues.split(SM).entries())
          yield [item, () => ({ attribute: field + 1, value: value + 1, subvalue: at + 1 })];
      }
    }
  }
}

class Iteration extends Resource {
  readonly typeName = "FOR IN loop";
  readonly vartype = 0;

  /** @param over Keeps what is walked from being disposed of. */
  constructor(
    private readonly over: Cell,
    readonly steps: Iterator<Step, void>,
  ) {
    super();
  }

  override dispose(): void {
    this.over.set(undefined);
  }
}

const making = (type: "OBJECT" | "ARRAY", json: string): Builtin =>
  builtin({
    name: `NEW ${type}`,
    params: ["class: value[]"],
    doc: `Makes an empty ${type.toLowerCase()}. A class that it names gives it no methods.`,
    examples: [[`x = new ${type.toLowerCase()}\nCRT x->$tojson()`, json]],
    run: () => (type === "OBJECT" ? new Collection() : new CollectionArray()),
  });

export const objects: Builtin[] = [
  making("OBJECT", "{}"),
  making("ARRAY", "[]"),
  builtin({
    name: "NEW VARARG",
    params: ["named: int"],
    doc: 'What new object("$vararg") makes.',
    examples: [],
    run: ({ vm }, named) =>
      new UnnamedArguments(
        vm
          .arguments()
          .slice(named)
          .map((cell) => vm.load(cell)),
      ),
  }),
  builtin({
    name: "{}",
    runsBasic: true,
    params: ["object: value", "path: text[]"],
    doc: "Gets a property.",
    examples: [],
    run: (session, object, path) => path.reduce((of, name) => property(session, of, name), object),
  }),
  statement({
    name: "{}=",
    syntax: "object->name = value",
    params: ["collection: value", "path: text[]", "value: value"],
    doc: "Sets a property.",
    examples: [['x = new object\nx->Name = "a" ; n = "Name"\nCRT x->@n', "a"]],
    run(session, object, path, value) {
      const of = path.slice(0, -1).reduce((outer, name) => property(session, outer, name), object);
      if (typeof of !== "object" || of instanceof Container) setProperty(of, path.at(-1)!, value);
      else session.vm.invoke(of, "subroutine", path.at(-1)!.toUpperCase(), [new Cell(value)]);
    },
  }),
  builtin({
    name: "->",
    runsBasic: true,
    params: ["object: value", "method: text", "args: value[]"],
    doc: `Calls a method of a QM object, or one of ${Object.keys(METHODS).join(", ")}.`,
    examples: [['x = new array\nx->$append("a")\nCRT x->$size() : x->0', "1a"]],
    run(session, of, name, args) {
      const { vm } = session;
      const builtIn = Object.hasOwn(METHODS, name.toLowerCase()) ? METHODS[name.toLowerCase()] : undefined;
      if (builtIn) return builtIn(session, of, args, (index) => vm.text(args[index] ?? ""));
      const invoke = (type: "function" | "subroutine") =>
        typeof of === "object" && !(of instanceof Container)
          ? vm.invoke(
              of,
              type,
              name.toUpperCase(),
              args.map((arg) => new Cell(arg)),
            )
          : undefined;
      const result = invoke("function") ?? invoke("subroutine");
      if (result !== undefined) return result;
      throw programError(
        "INVALID_NAME",
        `There is no method ${name}. jBASE's classes are out of Fieldmark's scope: the nearest thing is CLASS`,
      );
    },
  }),
  builtin({
    name: "FOR IN",
    params: ["over: value", "delimiter?: text"],
    doc: "Starts a loop over an object, a file, a select list or a dynamic array.",
    examples: [['for x in "a,b" using ","\nCRT x:\nnext', "ab"]],
    run: (session, over, delimiter) => new Iteration(new Cell(over), stepsOf(session, over, delimiter)),
  }),
  builtin({
    name: "NEXT IN",
    params: ["loop: value", "item: variable", "about?: variable"],
    returns: "number",
    doc: "Takes the next step of such a loop.",
    examples: [],
    run(_, loop, item, about) {
      const step = loop instanceof Iteration ? loop.steps.next().value : undefined;
      if (!step) return 0;
      item.set(step[0]);
      about?.set(objectOf(step[1]()));
      return 1;
    },
  }),
  builtin({
    name: "CAUGHT OBJECT",
    params: [],
    doc: "What CATCH gives its variable: catch_type, message_id, message and user.",
    examples: [['try\nthrow "OOPS"\ncatch ex\nCRT ex->user\nend try', "OOPS"]],
    run({ vm }) {
      const [name, data] = [vm.text(vm.at("@EXCEPTION").get()), vm.at("@EXCEPTION.DATA").get()];
      const isSystem = name.startsWith("SYS.");
      return objectOf({
        catch_type: isSystem ? "system" : "user",
        message_id: name,
        message: isSystem ? data : name,
        user: data === "" ? name : data,
      });
    },
  }),
];
