// Stores with no session around them.
const fs = require("node:fs");
const path = require("node:path");
const { createStore } = require("../../src/store/create-store");
const { extract } = require("../../src/values/arrays/dynamic-array");
const { makeScratch } = require("../support/paths");

/** Gives each test of the file a scratch account with a hashed file F. An index's definition is a field number. */
function useScratchAccount() {
  const stores = [];
  const scratch = {
    /** Another session. */
    newStore(host) {
      const store = createStore({
        home: path.join(scratch.root, "home"),
        compileKey: (definition) => (_id, record) => extract(record, Number(definition)),
        whileWaiting() {},
        warn() {},
        writesLost() {},
        receive() {},
        ...host,
      });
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

module.exports = { useScratchAccount };
