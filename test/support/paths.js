const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

/** The `fieldmark` command, which runs the built dist/. */
const LAUNCHER = path.join(__dirname, "..", "..", "bin", "fieldmark.js");

const IN_MEMORY = "/dev/shm";
const ROOM_WANTED = 2 ** 32;

function hasRoomInMemory() {
  if (!fs.existsSync(IN_MEMORY)) return false;
  const { bavail, bsize } = fs.statfsSync(IN_MEMORY);
  return bavail * bsize >= ROOM_WANTED;
}

/**
 * A new, empty folder, for the caller to remove. Its path has no links, so it is what Fieldmark reports.
 * Making an account on a disk takes longer than most cases do, so `quick` puts it in memory where it can.
 */
const makeScratch = ({ quick = false } = {}) =>
  fs.realpathSync(
    fs.mkdtempSync(path.join(quick && hasRoomInMemory() ? IN_MEMORY : os.tmpdir(), "fieldmark-")),
  );

module.exports = { LAUNCHER, makeScratch };
