// Three sessions keep books in hashed and directory files, and an audit says whether a copy of them is right.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { bareStore } = require("../support");

const PEOPLE = 12;
const NOTES = ["A", "B", "C"];

/** Several sectors long, so that it can be torn. */
const noteText = (version) => `${version} `.repeat(400);
const transferOf = (number) => ({
  from: (number * 7) % PEOPLE,
  to: (number * 7 + 1 + (number % 5)) % PEOPLE,
});
const hasReceipt = (number) => number % 9 === 0;

function openBooks(account, home) {
  const store = bareStore(home);
  const names = ["BALANCES", "JOURNAL", "CONTROL", "WORK", "TEXTS"];
  return { store, ...Object.fromEntries(names.map((name) => [name, store.open(path.join(account, name))])) };
}

function createBooks(account, home) {
  const store = bareStore(home);
  store.initialise(account);
  for (const name of ["BALANCES", "JOURNAL", "CONTROL", "WORK"])
    store.createHashedFile(path.join(account, name));
  fs.mkdirSync(path.join(account, "TEXTS"));
  const { design } = store.open(path.join(account, "JOURNAL"));
  design.createIndex({
    name: "FROM",
    definition: "1",
    multivalued: false,
    rightJustified: true,
    noNulls: false,
  });
  design.buildIndex("FROM");
  store.close();
}

class Bookkeepers {
  /** What somebody outside has been told. */
  announced = { transfers: 0, notes: {} };
  #version = 0;

  constructor(account, home, random) {
    this.sessions = [0, 1, 2].map(() => openBooks(account, home));
    this.random = random;
  }

  step() {
    const { random } = this;
    const books = random.pick(this.sessions);
    const roll = random.below(100);
    if (roll < 50) this.#transfer(books);
    else if (roll < 62) this.#announce(books);
    else if (roll < 76) this.#writeNote(books);
    else if (roll < 88) for (let n = 0; n < 60; n++) books.WORK.write(`${random.below(700)}`, "x".repeat(60));
    else if (roll < 90) books.WORK.clear();
    else if (roll < 92) books.JOURNAL.design.buildIndex("FROM");
    else books.store.tick();
  }

  close() {
    for (const { store } of this.sessions.splice(0)) store.close();
  }

  #transfer({ store, BALANCES, JOURNAL, CONTROL, TEXTS }) {
    const change = (file, id, how) => {
      file.lock(id, "update", true);
      const record = `${how(Number(file.read(id) ?? 0))}`;
      file.write(id, record);
      return Number(record);
    };
    store.transactions.begin();
    const number = change(CONTROL, "LAST", (last) => last + 1);
    const { from, to } = transferOf(number);
    change(BALANCES, `${from}`, (balance) => balance - number);
    change(BALANCES, `${to}`, (balance) => balance + number);
    change(JOURNAL, `${number}`, () => from);
    if (hasReceipt(number)) change(TEXTS, "RECEIPT", () => number);
    store.transactions.commit();
  }

  #writeNote({ TEXTS }) {
    TEXTS.write(this.random.pick(NOTES), noteText(++this.#version));
  }

  /** The session may only have read what it tells of. */
  #announce({ store, CONTROL, TEXTS }) {
    const transfers = Number(CONTROL.read("LAST") ?? 0);
    const id = this.random.pick([...NOTES, "none", "none"]);
    const note = id === "none" ? undefined : TEXTS.read(id);
    store.sync();
    this.announced.transfers = transfers;
    if (note) this.announced.notes[id] = parseInt(note);
  }
}

/** Throws unless the account holds a first part of the work, with all that was announced. */
function audit(account, home, announced) {
  const { store, BALANCES, JOURNAL, CONTROL, TEXTS } = openBooks(account, home);
  try {
    const last = Number(CONTROL.read("LAST") ?? 0);
    assert.ok(
      last >= announced.transfers,
      `Transfer ${announced.transfers} was announced, and ${last} is the last`,
    );
    const balances = Array(PEOPLE).fill(0);
    for (let number = 1; number <= last; number++) {
      const { from, to } = transferOf(number);
      balances[from] -= number;
      balances[to] += number;
      assert.equal(JOURNAL.read(`${number}`), `${from}`);
    }
    assert.equal(`${balances.map((_, person) => Number(BALANCES.read(`${person}`) ?? 0))}`, `${balances}`);
    assert.equal(JOURNAL.count(), last);
    assert.equal([...JOURNAL.indices().get("FROM").entries()].length, last);
    assert.equal(Number(TEXTS.read("RECEIPT") ?? 0), last - (last % 9), "A transaction is half there");
    for (const [id, version] of Object.entries(announced.notes)) {
      const note = TEXTS.read(id) ?? "";
      assert.ok(parseInt(note) >= version && note === noteText(parseInt(note)), `Note ${id} is lost or torn`);
    }
    assert.equal(store.verify(account).problems.join(), "");
  } finally {
    store.close();
  }
}

module.exports = { audit, Bookkeepers, createBooks };
