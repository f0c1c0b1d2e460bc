// A disk under one directory, which remembers what has been synced and can show what a power cut might leave.
const fs = require("node:fs");
const path = require("node:path");
const { Environment } = require("../../../src/store/lmdb/environment");

const SECTOR = 512;
/** LMDB writes its two header pages last, after a sync. */
const LMDB_HEADER = 2 * 4096;
const STEPS = ["writeSync", "renameSync", "unlinkSync", "ftruncateSync"];
const real = { ...fs };

const readAll = (descriptor) => {
  const bytes = Buffer.alloc(real.fstatSync(descriptor).size);
  real.readSync(descriptor, bytes, 0, bytes.length, 0);
  return bytes;
};

/** Each sector, and the size, is as it was or as it is. */
function tear(before, after, isNew) {
  const torn = Buffer.alloc(isNew() ? after.length : before.length);
  for (let at = 0; at < torn.length; at += SECTOR) {
    const source = isNew() ? after : before;
    if (at < source.length) source.copy(torn, at, at, at + SECTOR);
  }
  return torn;
}

class Disk {
  /** Is called before every step that could change what is on disk. */
  onStep = () => {};
  /** Gives "ignore" for a sync that is to do nothing, or "fail". It is told "log", "directory" or "record". */
  onSync = () => {};
  #files = new Map();
  #names = new Map();
  #committing;
  #busy = false;

  /** All that is there now counts as synced. */
  constructor(root) {
    this.root = root;
    const sync = (directory) => {
      for (const [name, entry] of this.#syncNames(directory)) {
        if (entry.isDirectory) sync(path.join(directory, name));
        else this.#syncBytes(entry);
      }
    };
    sync(root);
  }

  /** Runs the action with its file operations going to this disk. */
  watch(action) {
    const [saved, { write }, disk] = [{ ...fs }, Environment.prototype, this];
    for (const name of STEPS) fs[name] = (...args) => (this.#step(name), real[name](...args));
    fs.fsyncSync = fs.fdatasyncSync = (descriptor) => this.#sync(descriptor);
    Environment.prototype.write = function (change) {
      const result = write.call(this, change);
      if (this.path.startsWith(disk.root)) disk.#committed(this.path);
      return result;
    };
    try {
      return action();
    } finally {
      for (const name of [...STEPS, "fsyncSync", "fdatasyncSync"]) fs[name] = saved[name];
      Environment.prototype.write = write;
    }
  }

  /** Makes a copy as a power cut leaves it. `isNew` decides, each time, whether something unsynced got there. */
  cut(target, isNew, directory = this.root) {
    real.mkdirSync(target, { recursive: true });
    const [synced, current] = [this.#names.get(directory) ?? new Map(), this.#list(directory)];
    for (const name of new Set([...synced.keys(), ...current.keys()])) {
      const entry = (isNew() ? current : synced).get(name);
      const file = path.join(target, name);
      if (entry?.isDirectory) this.cut(file, isNew, path.join(directory, name));
      else if (entry) this.#leave(file, entry, isNew);
    }
  }

  close() {
    for (const { descriptor } of this.#files.values()) real.closeSync(descriptor);
  }

  #leave(file, entry, isNew) {
    // Nothing ever reads the overlays that are left, and they are large.
    if (/overlay-|-lock$/.test(file)) return real.writeFileSync(file, Buffer.alloc(2 ** 18, 7));
    const now = readAll(entry.descriptor);
    const bytes = entry.lost ? entry.synced : tear(entry.synced, now, isNew);
    if (entry === this.#committing) entry.synced.copy(bytes, 0, 0, LMDB_HEADER);
    real.writeFileSync(file, bytes);
    // The copy's change time is now, so its modification time moves with it.
    const microseconds = Math.round(real.fstatSync(entry.descriptor).mtimeMs * 1000) % 1000;
    const seconds = (Date.now() + (microseconds + 0.25) / 1000) / 1000;
    real.utimesSync(file, seconds, seconds);
  }

  #step(what) {
    if (this.#busy) return;
    this.#busy = true;
    try {
      this.onStep(what);
    } finally {
      this.#busy = false;
    }
  }

  #committed(file) {
    if (this.#busy) return;
    this.#committing = this.#entryOf(file);
    this.#step("commit");
    this.#syncBytes(this.#committing);
    this.#committing = undefined;
  }

  #sync(descriptor) {
    const file = real.readlinkSync(`/proc/self/fd/${descriptor}`);
    if (this.#busy || !file.startsWith(this.root) || file.endsWith("(deleted)")) return;
    this.#step("sync");
    const entry = this.#entryOf(file);
    const outcome = this.onSync(entry.isDirectory ? "directory" : /log-\d+$/.test(file) ? "log" : "record");
    if (outcome === "fail") {
      // Linux forgets the pages, and reports the next sync as a success.
      entry.lost = true;
      throw Object.assign(new Error("EIO: i/o error, fsync"), { code: "EIO" });
    }
    if (outcome === "ignore" || entry.lost) return;
    if (entry.isDirectory) this.#syncNames(file);
    else this.#syncBytes(entry);
  }

  #syncBytes(entry) {
    if (!entry.isScratch) entry.synced = readAll(entry.descriptor);
  }

  #syncNames(directory) {
    this.#names.set(directory, this.#list(directory));
    return this.#names.get(directory);
  }

  #list(directory) {
    return new Map(
      real.readdirSync(directory).map((name) => [name, this.#entryOf(path.join(directory, name))]),
    );
  }

  /** Each file is kept open, so that its number is never another's. */
  #entryOf(file) {
    const stats = real.statSync(file);
    if (!this.#files.has(stats.ino)) {
      const [descriptor, isScratch] = [real.openSync(file, "r"), /overlay-|-lock$/.test(file)];
      this.#files.set(stats.ino, {
        descriptor,
        isDirectory: stats.isDirectory(),
        isScratch,
        synced: Buffer.alloc(0),
      });
    }
    return this.#files.get(stats.ino);
  }
}

module.exports = { Disk };
