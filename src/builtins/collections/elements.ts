import { Status } from "../../errors/status";
import { toFile } from "../../session/files/file-variable";
import type { Session } from "../../session/session";
import type { DataFile } from "../../store/store";
import { Collection, CollectionArray, copyContainer, toContainer } from "../../values/collections/collection";
import { deleteElement, elementAt, insertElement, setElement } from "../../values/collections/paths";
import { decodeCollection } from "../../values/collections/text";
import { FM } from "../../values/marks";
import type { Matrix } from "../../values/matrices/matrix";
import { flag, type Value } from "../../values/value";
import { builtin, statement } from "../declare";

/** A matrix of two dimensions becomes an array of its rows. */
function arrayFrom(matrix: Matrix): CollectionArray {
  const { rows, columns } = matrix;
  const values = matrix.values().map((value) => value ?? "");
  if (columns === 0) return new CollectionArray(values.slice(1));
  const rowAt = (row: number) =>
    new CollectionArray(values.slice(1 + row * columns, 1 + (row + 1) * columns));
  return new CollectionArray(Array.from({ length: rows }, (_, row) => rowAt(row)));
}

/** The record that "file:id" names. With a default file, the link may be ":id" or the id alone. */
function readLinked(session: Session, link: string, defaultFile: DataFile | undefined): Value | undefined {
  const colon = link.indexOf(":");
  const opened = colon > 0 ? session.files.open(link.slice(0, colon), { readOnly: true }) : undefined;
  const file = colon > 0 ? opened : defaultFile;
  if (!file) {
    if (colon <= 0) session.status = Status.NAM;
    return undefined;
  }
  try {
    const record = file.read(link.slice(colon + 1));
    session.status = record === undefined ? Status.RNF : 0;
    return record !== undefined && file.collection ? decodeCollection(record) : record;
  } finally {
    opened?.close();
  }
}

export const elementFunctions = [
  builtin({
    name: "COLLECTION",
    params: ["original?: value"],
    doc: 'Makes a data collection, empty or a deep copy of another. Its elements are named in braces: C{"a"}, and for a nested one C{"a", "b"}, C{"a"}{"b"} or C{"a/b"}.',
    examples: [['C = COLLECTION()\nC{"client/town"} = "Leeds"\nCRT C{"client", "town"}', "Leeds"]],
    run: (_, original) => (original === undefined ? new Collection() : copyContainer(toContainer(original))),
  }),
  builtin({
    name: "MAT",
    params: ["matrix?: matrix"],
    doc: "Makes an array for a collection, empty or holding the elements of a matrix. Assigning to position -1 appends.",
    examples: [['C = COLLECTION()\nC{"n"} = MAT()\nC{"n", -1} = 5\nC{"n", -1} = 7\nCRT C{"n/*"}', "5]7"]],
    run: (_, matrix) => (matrix ? arrayFrom(matrix) : new CollectionArray()),
  }),
  builtin({
    name: "{}",
    params: ["collection: value", "path: text[]"],
    doc: "An element of a collection, or a null string if there is none.",
    examples: [[`C = JPARSE('{"a": [4, 5]}')\nCRT C{"a", 2}`, "5"]],
    run: (_, collection, path) => elementAt(toContainer(collection), path) ?? "",
  }),
  statement({
    name: "{}=",
    syntax: "collection{path} = value",
    params: ["collection: value", "path: text[]", "value: value"],
    doc: "Sets an element of a collection, making any levels that are missing.",
    examples: [['C = COLLECTION()\nC{"a/b"} = 1\nCRT JBUILD(C)', '{"a":{"b":1}}']],
    run: (_, collection, path, value) => setElement(toContainer(collection), path, value),
  }),
  statement({
    name: "INS{}",
    syntax: "INS value AS collection{path}",
    params: ["collection: value", "path: text[]", "value: value"],
    doc: "Inserts an element into an array of a collection.",
    examples: [[`C = JPARSE('{"a": [4, 5]}')\nINS 3 AS C{"a", 1}\nCRT C{"a/*"}`, "3]4]5"]],
    run: (_, collection, path, value) => insertElement(toContainer(collection), path, value),
  }),
  statement({
    name: "DEL{}",
    syntax: "DEL collection{path}",
    params: ["collection: value", "path: text[]"],
    doc: "Removes an element from a collection, if it is there.",
    examples: [[`C = JPARSE('{"a": 1, "b": 2}')\nDEL C{"a"}\nCRT JBUILD(C)`, '{"b":2}']],
    run: (_, collection, path) => deleteElement(toContainer(collection), path),
  }),
  builtin({
    name: "ELEMENT.EXISTS",
    params: ["collection: value", "path: text"],
    returns: "number",
    doc: "True if a collection has an element at the path, even a null one.",
    examples: [[`ELEMENT.EXISTS(JPARSE('{"a": {"b": ""}}'), "a/b")`, "1"]],
    run: (_, collection, path) => flag(elementAt(toContainer(collection), [path]) !== undefined),
  }),
  builtin({
    name: "ENUMERATE",
    params: ["collection: value"],
    returns: "text",
    doc: "The names of a collection's elements in order, or the positions of an array's, as fields.",
    examples: [[`ENUMERATE(JPARSE('{"b": 1, "a": 2}'))`, "a^b"]],
    run: (_, collection) => toContainer(collection).names().join(FM),
  }),
  builtin({
    name: "EXPAND",
    params: ["collection: value", "path: text", "file?: value"],
    returns: "number",
    doc: 'Written EXPAND(collection{path}, file). Replaces an element that holds a link, "file:id", with that record, and gives true. A link with no file name is looked up in the given file. If it gives false, STATUS() says why.',
    examples: [
      [
        'OPEN "VOC" TO VOC ELSE STOP\nWRITE "X" TO VOC, "NOTE"\nC = COLLECTION()\nC{"note"} = "VOC:NOTE"\nIF EXPAND(C{"note"}) THEN CRT C{"note"}',
        "X",
      ],
    ],
    run(session, collection, path, file) {
      const root = toContainer(collection);
      const link = elementAt(root, [path]) ?? "";
      const record =
        link instanceof Collection
          ? link
          : readLinked(session, session.vm.text(link), file === undefined ? undefined : toFile(file));
      if (record !== undefined) setElement(root, [path], record);
      return flag(record !== undefined);
    },
  }),
];
