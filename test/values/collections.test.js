const {
  Collection,
  copyContainer,
  MAX_COLLECTION_DEPTH,
} = require("../../src/values/collections/collection");
const { parseJson } = require("../../src/values/collections/parser");
const { elementAt, setElement } = require("../../src/values/collections/paths");
const { decodeCollection, encodeCollection } = require("../../src/values/collections/text");
const { FM, swapMarks } = require("../../src/values/marks");
const { release, retain, toText } = require("../../src/values/value");

const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

test.each([
  '{"a":[1,-2.5,"3",true,false,null],"b":{},"c":[]}',
  '{"id":12345678901234567890123,"price":0.1234567890123456789,"vast":1e999}',
  '{"__proto__":1,"a/b":2,"constructor":3}',
  '["\\"\\\\\\n\\u0000","\\ud800"]',
  nested(MAX_COLLECTION_DEPTH),
])("JSON survives a round trip (%#)", (json) => {
  expect(encodeCollection(parseJson(json))).toBe(json);
});

test.each([
  ["", 1],
  ["5", 1],
  ['{"a":1,}', 8],
  ['{"a" 1}', 6],
  ["[01]", 3],
  ['["open', 7],
  ['["\\x"]', 3],
  ['["a\nb"]', 4],
  ["[1] 2", 5],
])("%j is refused at character %i", (json, position) => {
  expect(() => parseJson(json)).toThrow(`Invalid JSON at character ${position}`);
});

test("JSON that is too deep is refused without overflowing the stack", () => {
  expect(() => parseJson(nested(100_000))).toThrow("Invalid JSON");
});

test("a byte order mark, line ends and marks between elements are passed over", () => {
  expect(encodeCollection(parseJson(`\ufeff{\r\n"a":${FM}\t1}${FM}`))).toBe('{"a":1}');
});

test("an escaped ü is the letter, not the mark", () => {
  expect(elementAt(parseJson('["M\\u00fcller"]'), ["1"])).toBe(swapMarks("Müller"));
});

test("a name with a slash in it is found whole", () => {
  expect(elementAt(parseJson('{"types":{"text/html":7}}'), ["types", "text/html"])).toBe(7);
});

test("a long number reads as its digits", () => {
  expect(toText(elementAt(parseJson("[12345678901234567890]"), ["1"]))).toBe("12345678901234567890");
});

test.each([`a${FM}b${swapMarks("ü")}`, 0.1 + 0.2, 2 ** 53, 1e21, 1e-7, "12"])(
  "a record keeps %j exactly",
  (value) => {
    const collection = new Collection();
    setElement(collection, ["x"], value);
    const record = encodeCollection(collection);
    expect(record).not.toMatch(/[\xfb-\xff]/);
    expect(elementAt(decodeCollection(record), ["x"])).toBe(value);
  },
);

test("a collection that holds itself can be copied but not stored", () => {
  const loop = new Collection();
  loop.set("self", loop);
  const copy = copyContainer(loop);
  expect(copy).not.toBe(loop);
  expect(copy.get("self")).toBe(copy);
  expect(() => encodeCollection(loop)).toThrow("holds itself");
});

test("a chain longer than the stack is deep is let go of", () => {
  const head = new Collection();
  let tail = head;
  for (let link = 0; link < 50_000; link++) tail.set("next", (tail = new Collection()));
  retain(head);
  release(head);
  expect(tail.holders).toBe(0);
});
