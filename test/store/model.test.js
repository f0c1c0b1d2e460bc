// Sessions take random turns, and each answer is compared with what one plain Map would give.
const { loadAddon } = require("../../src/store/lmdb/addon");
const { CommitLog } = require("../../src/store/log/commit-log");
const { outsideSession } = require("../../src/store/log/outside-session");
const { seeded } = require("../support/random");
const { useScratchAccount, useSmallSegments } = require("./support");

useSmallSegments();
const s = useScratchAccount();

test.each([1, 2, 3])(
  "reads and scans of any range see every write, through checkpoints (seed %i)",
  (seed) => {
    const random = seeded(seed);
    const logs = [0, 1, 2].map(() =>
      CommitLog.open(s.at(".fieldmark", "data.mdb"), outsideSession(loadAddon())),
    );
    const model = new Map([100, 101, 102].map((table) => [table, { values: new Map(), changes: 1 }]));
    const anyKey = () =>
      random.pick(["", "k", "k\0", "語", "a long start to a key "]) +
      random.below(300) +
      random.pick(["", "", "\0"]);
    const wrong = [];
    const compare = (step, what, got, expected) => {
      if (JSON.stringify(got) !== JSON.stringify(expected)) wrong.push({ step, what, got, expected });
    };
    for (let step = 0; step < 6000 && wrong.length === 0; step++) {
      const [log, table, key, roll] = [random.pick(logs), 100 + random.below(3), anyKey(), random.below(100)];
      const { values } = model.get(table);
      if (roll < 45) {
        // Now and then the first keys are all removed, as in a queue.
        const keys = random.chance(0.03) ? [...values.keys()].sort().slice(0, 40) : [key, anyKey()];
        const changes = keys.map((each) => [
          each,
          keys.length > 2 || random.chance(0.3) ? undefined : `${step}語`.repeat(random.below(9)),
        ]);
        log.write(() =>
          changes.forEach(([each, value]) =>
            value === undefined ? log.remove(table, each) : log.put(table, each, value),
          ),
        );
        for (const [each, value] of changes) values[value === undefined ? "delete" : "set"](each, value);
        model.get(table).changes += changes.length;
      } else if (roll < 70)
        compare(
          step,
          key,
          [log.get(table, key), log.changes(table)],
          [values.get(key), model.get(table).changes],
        );
      else if (roll < 92) {
        const [descending, after] = [random.chance(0.4), random.chance(0.5)];
        const from = random.pick([undefined, undefined, "k", key]);
        const options = { from, after, descending, before: random.chance(0.3) ? anyKey() : undefined };
        const precedes = (a, b) => (descending ? a > b : a < b);
        const expected = [...values]
          .filter(([each]) => from === undefined || precedes(from, each) || (each === from && !after))
          .filter(([each]) => options.before === undefined || precedes(each, options.before))
          .sort(([a], [b]) => (precedes(a, b) ? -1 : 1));
        const [got, wanted] = [[], random.pick([1, 3, 1000])];
        for (const entry of log.scan(table, options)) if (got.push(entry) === wanted) break;
        compare(step, options, got, expected.slice(0, wanted));
      } else log.upkeep.tick(false);
    }
    const started = logs[0].shared.segments.newest.number;
    for (const log of logs) log.close();
    expect(wrong).toEqual([]);
    expect(started).toBeGreaterThan(4);
  },
);

test("a change of structure fails only the writes that it must, and no index ever answers wrongly", () => {
  const random = seeded(5);
  const stores = [s.store, s.newStore(), s.newStore()];
  const flags = { multivalued: false, rightJustified: false, noNulls: false };
  let [name, records, built] = ["F", new Map(), false];
  let files = stores.map((store) => store.open(s.at(name)));
  for (let step = 0; step < 3000; step++) {
    const [who, id, key, roll] = [
      random.below(3),
      `${random.below(200)}`,
      `K${random.below(9)}`,
      random.below(200),
    ];
    const [store, file] = [stores[who], files[who]];
    const write = (writer) => writer.write(id, key) ?? records.set(id, key);
    const clear = (writer) => writer.clear() ?? records.clear();
    if (roll < 120) write(file);
    else if (roll < 140) {
      file.delete(id);
      records.delete(id);
    } else if (roll < 142) clear(file);
    else if (roll < 144) store.renameFile(s.at(name), s.at((name = `F${step}`)));
    else if (roll < 148) {
      if (!file.indices().has("K")) file.design.createIndex({ name: "K", definition: "1", ...flags });
      file.design.buildIndex("K", () => {
        const other = files[(who + 1) % 3];
        write(other);
        if (random.chance(0.1)) clear(other);
        else if (built) expect(other.indices().get("K").ids(key)).toContain(id);
      });
      built = true;
    } else if (roll < 149 && built) {
      file.design.deleteIndex("K");
      built = false;
    } else if (roll < 150) {
      store.deleteFile(s.at(name));
      for (const each of files) expect(() => each.write(id, key)).toThrow("deleted");
      store.createHashedFile(s.at(name));
      [records, built, files] = [new Map(), false, stores.map((each) => each.open(s.at(name)))];
    } else if (roll < 180 && built) {
      const expected = [...records].filter(([, value]) => value === key).map(([each]) => each);
      expect(file.indices().get("K").ids(key)).toEqual(expected.sort());
    } else store.tick();
  }
  s.closeAll();
  const store = s.newStore();
  expect(new Map(store.open(s.at(name)).records())).toEqual(records);
  expect(store.verify(s.at()).problems).toEqual([]);
});
