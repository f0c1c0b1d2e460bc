// XML as a UDO: an element is a property, one that repeats is an array, "@name" is an attribute and "#text" is text.
import type { Session } from "../../../session/session";
import {
  APPEND,
  Collection,
  CollectionArray,
  Container,
  JsonLiteral,
  MAX_COLLECTION_DEPTH,
} from "../../../values/collections/collection";
import { swapMarks } from "../../../values/marks";
import type { Value } from "../../../values/value";
import { namesOf } from "../json";

export class XmlError extends Error {}

const TEXT = "#text";

function addChild(parent: Collection, name: string, child: Value): void {
  const earlier = parent.get(name);
  if (earlier instanceof CollectionArray) earlier.set(APPEND, child);
  else parent.set(name, earlier === undefined ? child : new CollectionArray([earlier, child]));
}

export function readXml(xml: string): Collection {
  const { SaxesParser } = require("saxes") as typeof import("saxes");
  const parser = new SaxesParser();
  const open = [{ element: new Collection(), text: "" }];
  const addText = (text: string) => void (open.at(-1)!.text += text);
  parser.on("error", ({ message }) => {
    throw new XmlError(`This is not XML: ${message}`);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ attributes }) => {
    const element = new Collection();
    for (const [name, value] of Object.entries(attributes))
      element.set(`@${swapMarks(name)}`, swapMarks(value));
    open.push({ element, text: "" });
  });
  parser.on("closetag", ({ name }) => {
    const { element, text } = open.pop()!;
    const isPlain = element.inmat() === 0;
    if (!isPlain && text.trim() !== "") element.set(TEXT, swapMarks(text.trim()));
    addChild(open.at(-1)!.element, swapMarks(name), isPlain ? swapMarks(text) : element);
  });
  parser.write(swapMarks(xml)).close();
  return open[0]!.element;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (one) => ENTITIES[one]!);

function checked(name: string): string {
  if (!/^[\p{L}_:][\p{L}\d_:.-]*$/u.test(name))
    throw new XmlError(`${name} cannot be the name of an XML element`);
  return name;
}

/** An object of one property that is an object is its own root. */
export function writeXml({ vm }: Session, value: Value, rootName: string, isCompact: boolean): string {
  const textOf = (leaf: Value): string =>
    leaf instanceof JsonLiteral ? (leaf.json === "null" ? "" : leaf.json) : escapeXml(vm.text(leaf));

  function element(name: string, content: Value, depth: number, nesting = depth): string {
    if (nesting > MAX_COLLECTION_DEPTH) throw new XmlError("An object that holds itself has no XML");
    if (content instanceof CollectionArray)
      return content
        .names()
        .map((at) => element(name, content.get(at)!, depth, nesting + 1))
        .join("");
    const [before, after] = isCompact ? ["", ""] : ["\t".repeat(depth), "\n"];
    if (!(content instanceof Container))
      return `${before}<${checked(name)}>${textOf(content)}</${name}>${after}`;
    const names = namesOf(content);
    const attributes = names
      .filter((each) => each.startsWith("@"))
      .map((each) => ` ${checked(each.slice(1))}="${textOf(content.get(each)!)}"`);
    const children = names
      .filter((each) => each !== TEXT && !each.startsWith("@"))
      .map((each) => element(each, content.get(each)!, depth + 1, nesting + 1));
    const inner =
      textOf(content.get(TEXT) ?? "") + (children.length > 0 ? after + children.join("") + before : "");
    return `${before}<${checked(name)}${attributes.join("")}>${inner}</${name}>${after}`;
  }

  const [only, ...others] = value instanceof Collection ? namesOf(value) : [];
  const inner =
    only !== undefined && others.length === 0 && value instanceof Collection ? value.get(only) : undefined;
  if (inner instanceof Collection) return element(only!, inner, 0).trimEnd();
  if (!(value instanceof CollectionArray)) return element(rootName, value, 0).trimEnd();
  const wrapper = new Collection();
  wrapper.set("item", value);
  return element(rootName, wrapper, 0).trimEnd();
}
