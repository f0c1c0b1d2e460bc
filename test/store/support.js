// Stores with no session around them.
const fs = require("node:fs");
const path = require("node:path");
const { createStore } = require("../../src/store/create-store");
const { extract } = require("../../src/values/arrays/dynamic-array");
const { makeScratch } = require("../support/paths");

/** An index's definition is a field number. */
const bareStore = (home, host) =>
  createStore({
    home,
    compileKey: (definition) => (_id, record) => extract(record, Number(definition)),
    whileWaiting() {},
    warn() {},
    writesLost() {},
    receive() {},
    ...host,
  });

/** Makes the log's segments as small as on a nearly full disk, and each slice of a checkpoint as short as can be. */
function useSmallSegments() {
  const { statfsSync } = fs;
  const { now } = performance;
  beforeEach(() => {
    let calls = 0;
    fs.statfsSync = () => ({ bavail: 1, bsize: 4096 });
    performance.now = () => now.call(performance) + 100 * calls++;
  });
  afterEach(() => {
    fs.statfsSync = statfsSync;
    performance.now = now;
  });
}

/** Gives each test of the file a scratch account with a hashed file F. */
function useScratchAccount() {
  const stores = [];
  const scratch = {
    /** Another session. */
    newStore(host) {
      const store = bareStore(path.join(scratch.root, "home"), host);
      stores.push(store);
      return store;
    },
    at: (...names) => path.join(scratch.root, "A", ...names),
    /** F, as another session sees it now. */
    otherFile: () => scratch.newStore().open(scratch.at("F")),
    closeAll: () => stores.splice(0).forEach((store) => store.close()),
  };
  beforeEach(() => {
    scratch.root = makeScratch();
    scratch.store = scratch.newStore();
    scratch.store.initialise(scratch.at());
    scratch.store.createHashedFile(scratch.at("F"));
    scratch.file = scratch.store.open(scratch.at("F"));
  });
  afterEach(() => {
    scratch.closeAll();
    fs.rmSync(scratch.root, { recursive: true });
  });
  return scratch;
}

module.exports = { bareStore, useScratchAccount, useSmallSegments };
