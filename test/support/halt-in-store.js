// For `node --require`. HALT is a signal and a step: the process sends itself the one as it comes to the other.
const fs = require("node:fs");

const [signal, step] = process.env.HALT.split(" ");
let done = false;

function halt(reached) {
  if (reached !== step || done) return;
  done = true;
  fs.writeSync(1, "halting\n");
  process.kill(process.pid, signal);
}

// "sync": its entries are in the log, and not on disk.
const { fdatasyncSync } = fs;
fs.fdatasyncSync = (descriptor) => (halt("sync"), fdatasyncSync(descriptor));

// "entry" and "linked": it has the log's mutex, and has written or linked the record that says so.
const { latin1Write } = Buffer.prototype;
Buffer.prototype.latin1Write = function (text, ...rest) {
  if (text.startsWith("halt here")) halt("entry");
  return latin1Write.call(this, text, ...rest);
};
const { getInt32 } = DataView.prototype;
let tablesRead = 0;
DataView.prototype.getInt32 = function (at, littleEndian) {
  // Only linking reads a key's table, so at the second of an entry its first operation can be found by others.
  if (step === "linked" && littleEndian === undefined && ++tablesRead === 2) halt("linked");
  return getInt32.call(this, at, littleEndian);
};

// "read": it has a snapshot of LMDB.
const { latin1Slice } = Buffer.prototype;
Buffer.prototype.latin1Slice = function (...range) {
  const text = latin1Slice.apply(this, range);
  if (text.startsWith("halt here")) halt("read");
  return text;
};

// "commit" and "committed": before and after LMDB's first commit to the account's data.
const halting = (Env) =>
  class extends Env {
    open(options, ...rest) {
      super.open(options, ...rest);
      this.isData = options.path.endsWith("data.mdb");
    }

    commitTxn() {
      if (this.isData) halt("commit");
      super.commitTxn();
      if (this.isData) halt("committed");
    }
  };

const { dlopen } = process;
process.dlopen = (addon, ...rest) => {
  dlopen(addon, ...rest);
  if (addon.exports.Env) addon.exports.Env = halting(addon.exports.Env);
};
