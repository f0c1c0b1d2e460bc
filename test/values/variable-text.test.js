// Whatever form a variable's text is in, it must behave as plain text does. The model here is plain text.
const { Cell } = require("../../src/values/cell");
const { compareText } = require("../../src/values/compare");
const { FM, SM, VM } = require("../../src/values/marks");
const { outermostLevel, SplitArray } = require("../../src/values/arrays/split-array");
const { locateInSplit, locateInText } = require("../../src/values/arrays/locate");
const { withItem, withoutItem } = require("../../src/values/arrays/splice");
const { toText } = require("../../src/values/value");
const text = require("../../src/values/arrays/variable-text");
const { seeded } = require("../support/random");

const MARKS = [FM, VM, SM];
const reader = { text: toText, load: (cell) => cell.get() };
const levelsOf = (positions) =>
  positions.includes(0) ? positions.slice(0, positions.indexOf(0)) : positions;

function modelExtract(whole, positions) {
  return levelsOf(positions).reduce(
    (part, position, level) => part.split(MARKS[level])[position - 1] ?? "",
    whole,
  );
}

function modelChange(whole, [position, ...inner], change, level = 0) {
  const items = whole.split(MARKS[level]);
  const index = position > 0 ? position - 1 : whole === "" ? 0 : items.length;
  while (items.length <= index) items.push("");
  if (inner.length > 0) items[index] = modelChange(items[index], inner, change, level + 1);
  else change(items, index);
  return items.join(MARKS[level]);
}

function modelDelete(whole, [position, ...inner], level = 0) {
  const items = whole.split(MARKS[level]);
  if (position < 0 || position > items.length) return whole;
  if (inner.length > 0) items[position - 1] = modelDelete(items[position - 1], inner, level + 1);
  else items.splice(position - 1, 1);
  return items.join(MARKS[level]);
}

test.each([1, 2, 3, 4, 5, 6])("random changes and looks agree with plain text (seed %i)", (seed) => {
  const { below, between, chance, pick } = seeded(seed);
  const piece = () =>
    pick(["", "a", "b\u01fec", "12", "x".repeat(below(400)), `p${pick(MARKS)}q`, pick(MARKS)]);
  const position = () => (chance(0.15) ? -1 : between(1, pick([3, 20])));
  for (let round = 0; round < 40; round++) {
    const cell = new Cell("");
    let model = "";
    const appendsOnly = chance(0.3);
    for (let step = 0; step < 120; step++) {
      const at = [position(), chance(0.5) ? position() : 0, chance(0.3) ? position() : 0];
      const item = piece();
      const start = pick([below(20), below(model.length + 2), Math.max(model.length - below(9), 0)]);
      const action = appendsOnly ? pick([3, 3, 4, 5]) : below(8);
      if (action === 0) {
        text.replaceIn(reader, cell, ...at, item, false);
        model = modelChange(model, levelsOf(at), (items, index) => (items[index] = item));
      } else if (action === 1) {
        text.insertIn(reader, cell, ...at, item, false);
        const insert = (items, index) =>
          items.splice(index, index === items.length - 1 && !items[index] ? 1 : 0, item);
        model = modelChange(model, levelsOf(at), insert);
      } else if (action === 2) {
        text.deleteIn(reader, cell, ...at);
        model = modelDelete(model, levelsOf(at));
      } else if (action === 3) {
        text.appendTo(reader, cell, item);
        model += item;
      } else if (action === 4 && start + item.length <= model.length) {
        text.overlayIn(reader, cell, start, item);
        model = model.slice(0, start) + item + model.slice(start + item.length);
      } else if (action === 5) {
        const length = pick([1, 5, 1500]);
        expect(text.sliceOf(reader, cell, start, length)).toBe(model.slice(start, start + length));
      } else if (action === 6) expect(text.extractFrom(reader, cell, ...at)).toBe(modelExtract(model, at));
      else expect(text.countIn(reader, cell, FM)).toBe(model === "" ? 0 : model.split(FM).length);
      if (chance(0.1)) expect(cell.get()).toBe(model);
      if (chance(0.03)) cell.set(cell.get());
    }
    expect(text.lengthOf(reader, cell)).toBe(model.length);
    expect(cell.get()).toBe(model);
  }
});

test.each([1, 2, 3, 4])(
  "a long list that is appended to, walked and changed agrees with plain text (seed %i)",
  (seed) => {
    const { below, between, chance, pick } = seeded(seed);
    const piece = () =>
      pick(["", "k", `${below(1e6)}`, "語\ud800", `a${FM}b`, "x".repeat(chance(0.02) ? 1500 : 12)]);
    for (let round = 0; round < 15; round++) {
      let model = `first${FM}second`;
      const cell = new Cell(model);
      for (let step = 0; step < 25; step++) {
        for (let count = pick([0, 1, 400]); count > 0; count--) {
          const [item, asField] = [piece(), chance(0.8)];
          if (asField) text.replaceIn(reader, cell, -1, 0, 0, item, false);
          else text.appendTo(reader, cell, item);
          model += asField ? FM + item : item;
        }
        const fields = model.split(FM);
        const from = between(1, fields.length);
        if (chance(0.3)) {
          fields[from - 1] = pick(["", "changed", "y".repeat(fields[from - 1].length)]);
          text.replaceIn(reader, cell, from, 0, 0, fields[from - 1], false);
          model = fields.join(FM);
        }
        const walk = Array.from({ length: 300 }, (_, index) => from - 3 + index);
        expect(walk.map((at) => text.extractFrom(reader, cell, at, 0, 0))).toEqual(
          walk.map((at) => fields[at - 1] ?? ""),
        );
        if (chance(0.3)) expect(text.countIn(reader, cell, FM)).toBe(fields.length);
        if (chance(0.2)) expect(cell.get()).toBe(model);
      }
      expect([text.lengthOf(reader, cell), cell.get()]).toEqual([model.length, model]);
    }
  },
);

test("a splice of plain text does as SplitArray does", () => {
  const { below, between, chance, pick } = seeded(1);
  const wrong = [];
  for (let round = 0; round < 20_000; round++) {
    const whole = Array.from({ length: below(9) }, () => pick(["a", "b", ...MARKS])).join("");
    const at = [between(-1, 3), between(-1, 3), between(-1, 3)];
    const item = pick(["", "x", `x${pick(MARKS)}`]);
    const [deletes, inserts, reuseLast] = [chance(0.3), chance(0.5), chance(0.3)];
    const array = new SplitArray(whole);
    if (deletes) array.delete(...at);
    else array.put(...at, item, outermostLevel(item), inserts, reuseLast);
    const result = deletes ? withoutItem(whole, ...at) : withItem(whole, ...at, item, inserts, reuseLast);
    if (result !== array.text()) wrong.push([whole, at, item, result, array.text()]);
  }
  expect(wrong).toEqual([]);
});

test("LOCATE in plain text does as it does in a SplitArray", () => {
  const { below, between, chance, pick } = seeded(1);
  const wrong = [];
  for (let round = 0; round < 20_000; round++) {
    const whole = Array.from({ length: below(9) }, () => pick(["a", "1", "-", "2", ...MARKS])).join("");
    const positions = Array.from({ length: below(4) }, () => between(-1, 3));
    const wanted = pick(["", "a", "0", "2", "12", `a${pick(MARKS)}`]);
    const order = chance(0.3)
      ? undefined
      : { descending: chance(0.5), justify: pick(["left", "right", "numeric"]) };
    const expected = locateInSplit(new SplitArray(whole), wanted, positions, order, false);
    if (locateInText(whole, wanted, positions, order) !== expected)
      wrong.push([whole, wanted, positions, order]);
  }
  expect(wrong).toEqual([]);
});

test.each([1, 2, 3])("the short way to put text with no marks does as the long way (seed %i)", (seed) => {
  const { between, chance, pick } = seeded(seed);
  let taken = 0;
  for (let round = 0; round < 100; round++) {
    const [quick, plain] = [new SplitArray(""), new SplitArray("")];
    for (let step = 0; step < 30; step++) {
      const [field, value, item] = [between(-1, 3), between(-1, 4), pick(["", "a", "12"])];
      if (value === 0 ? quick.putItem(field, item) : quick.putBelow(field, value, item)) taken++;
      else quick.put(field, value, 0, item, outermostLevel(item), false, false);
      plain.put(field, value, 0, item, outermostLevel(item), false, false);
      if (chance(0.1)) expect([quick.length, quick.text()]).toEqual([plain.length, plain.text()]);
    }
  }
  expect(taken).toBeGreaterThan(500);
});

test.each([1, 2, 3])("LOCATE's shortcuts give what a scan gives (seed %i)", (seed) => {
  const { below, between, chance } = seeded(seed);
  const ascending = { descending: false, justify: "left" };
  for (const ordered of [true, false]) {
    const list = text.splitIn(reader, new Cell("k0"));
    for (let step = 0; step < 3000; step++) {
      const key = `k${below(step < 2500 ? 30 : 200)}`;
      const items = list.text().split(FM);
      const stop = items.findIndex((item) => (ordered ? compareText(item, key) >= 0 : item === key));
      const expected = stop < 0 ? -(items.length + 1) : items[stop] === key ? stop + 1 : -(stop + 1);
      const search = list.searcher();
      expect(ordered ? search.findInOrder(key, 1, ascending, false) : search.find(key, 1, false)).toBe(
        expected,
      );
      if (expected < 0) list.put(-expected, 0, 0, key, 3, true, false);
      // Later it is left alone, which earns it an index.
      if (step >= 300 && step < 2500) continue;
      if (chance(0.01)) list.put(between(1, list.count), 0, 0, `k${below(200)}`, 3, false, false);
      if (chance(0.05) && list.count > 1) list.delete(between(1, list.count), 0, 0);
    }
  }
});
