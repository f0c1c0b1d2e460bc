// For `node --require`. At the first commit, it leaves the store as a kill at the very end of one does: the commit is
// on disk, LMDB's writer lock is held by the dead, and the counter that readers go by has not moved on.
const fs = require("node:fs");

/** Where a lock file keeps that counter: `mtb_txnid` in LMDB's source. */
const COUNTER = 8;

function readCounter(lockFile) {
  const counter = Buffer.alloc(8);
  fs.readSync(lockFile, counter, 0, counter.length, COUNTER);
  return counter;
}

const mortal = (Env) =>
  class extends Env {
    open(options, ...rest) {
      super.open(options, ...rest);
      if (options.path.endsWith("data.mdb")) this.lockFile = fs.openSync(`${options.path}-lock`, "r+");
    }

    commitTxn() {
      const before = this.lockFile && readCounter(this.lockFile);
      super.commitTxn();
      if (!before || before.equals(readCounter(this.lockFile))) return;
      this.beginTxn(0);
      fs.writeSync(this.lockFile, before, 0, before.length, COUNTER);
      process.kill(process.pid, "SIGKILL");
    }
  };

const { dlopen } = process;
process.dlopen = (addon, ...rest) => {
  dlopen(addon, ...rest);
  if (addon.exports.Env) addon.exports.Env = mortal(addon.exports.Env);
};
