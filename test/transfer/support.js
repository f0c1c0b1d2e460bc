const fs = require("node:fs");
const path = require("node:path");

const FIXTURES = path.join(__dirname, "..", "fixtures");

/** "^" is a field mark, "]" a value mark and "\" a subvalue mark. */
const marked = (text) => text.replaceAll("^", "\xfe").replaceAll("]", "\xfd").replaceAll("\\", "\xfc");
const shown = (text) => text.replaceAll("\xfe", "^").replaceAll("\xfd", "]").replaceAll("\xfc", "\\");

function withFile(session, name, use) {
  const file = session.files.open(name);
  try {
    return file && use(file);
  } finally {
    file?.close();
  }
}

/** All of a file, with its marks shown. Undefined if there is no such file. */
const recordsOf = (session, name) =>
  withFile(session, name, (file) =>
    Object.fromEntries([...file.records()].map(([id, record]) => [id, shown(record)])),
  );

/** Makes the file if need be. */
function fill(session, name, records) {
  const fileName = name.replace(/^DICT |,.*/, "");
  if (!session.files.vocEntry(fileName)) session.files.create(fileName);
  withFile(session, name, (file) =>
    Object.entries(records).forEach(([id, record]) => file.write(id, marked(record))),
  );
}

/** Gives a function that imports into a file of its own, which has the items unless it is to be new. */
function loader(account, usualItems, usualVerb = "IMPORT.CSV") {
  let files = 0;
  return (content, options = "", { verb = usualVerb, items = usualItems } = {}) => {
    const name = `LOADED${++files}`;
    if (items) fill(account.session, `DICT ${name}`, items);
    account.put("input", content);
    const said = account.tcl(`${verb} input ${name} ${options}`);
    return { name, said, records: recordsOf(account.session, name) };
  };
}

/** The bytes of every file under a directory. */
const snapshot = (directory) =>
  fs
    .readdirSync(directory, { recursive: true })
    .sort()
    .map((name) => path.join(directory, name))
    .map((file) => [file, fs.statSync(file).isFile() && fs.readFileSync(file, "latin1")]);

/** The bytes cut short, or with a few changed to values that are likely to matter. */
function spoil(random, original, likely) {
  if (random.chance(0.15)) return original.subarray(0, random.below(original.length));
  const bytes = Buffer.from(original);
  for (let count = random.between(1, 6); count > 0; count--) {
    const at = random.chance(0.5) ? random.below(bytes.length) : likely(bytes.length);
    bytes[at] = random.pick([0, 1, 2, 0x7f, 0xfb, 0xfe, 0xff, random.below(256)]);
  }
  return bytes;
}

module.exports = { FIXTURES, fill, loader, marked, recordsOf, snapshot, spoil, withFile };
