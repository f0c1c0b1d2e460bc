// Drives SED in this process: keys come from a string, and frames are kept instead of drawn.
const { login } = require("../../src/login");
const { Logout } = require("../../src/errors/errors");
const { openRecord } = require("../../sed/actions/opening");
const { obeyUntilQuit, perform } = require("../../sed/dispatch");
const { withWorkbench } = require("../../sed/edit-records");
const { openAccount, visible } = require("../support/account");

const NAMED_KEYS = {
  Esc: "\x1b",
  Up: "\x1b[A",
  Down: "\x1b[B",
  Right: "\x1b[C",
  Left: "\x1b[D",
  Home: "\x1b[H",
  End: "\x1b[4~",
  PgUp: "\x1b[5~",
  PgDn: "\x1b[6~",
  Insert: "\x1b[2~",
  Delete: "\x1b[3~",
  Backspace: "\x7f",
  F1: "\x1bOP",
  F8: "\x1b[19~",
  Paste: "\x1b[200~",
  Pasted: "\x1b[201~",
};

/** `^X` is Ctrl-X, and `{Up}` is a named key. */
const keysOf = (text) =>
  text.replace(/\^([A-Z_])|\{(\w+)\}/g, (_, letter, name) =>
    letter ? String.fromCharCode(letter.charCodeAt(0) & 31) : NAMED_KEYS[name],
  );

/** In these tests a newline is a field mark, ] a value mark and \ a subvalue mark. */
const toRecord = (text) => text.replaceAll("\n", "\xfe").replaceAll("]", "\xfd").replaceAll("\\", "\xfc");
const fromRecord = (record) =>
  record?.replaceAll("\xfe", "\n").replaceAll("\xfd", "]").replaceAll("\xfc", "\\");

/** A terminal whose user hangs up once every key has been read. */
class ScriptedDevice {
  interactive = true;
  keys = [];
  output = "";
  window = { columns: 80, rows: 24 };
  size = () => this.window;
  write = (bytes) => void (this.output += Buffer.from(bytes));
  read = (timeoutMs) => this.keys.shift() ?? (timeoutMs === 0 ? "timeout" : "end");
  takeBreak = () => false;
  close() {}
}

function untilHangUp(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Logout)) throw error;
  }
}

/** With | for the cursor. */
function textOf({ lines, cursor: { row, column } }) {
  const line = lines.at(row);
  return fromRecord(
    lines
      .toArray()
      .toSpliced(row, 1, `${line.slice(0, column)}|${line.slice(column)}`)
      .join("\n"),
  );
}

/** What a test can see of a running editor. */
function viewOf(sed, frame) {
  const rows =
    frame?.rows.map((cells) =>
      cells
        .map(({ text }) => text)
        .join("")
        .trimEnd(),
    ) ?? [];
  return {
    text: textOf(sed.buffer),
    frame,
    rows,
    screen: rows.join("\n"),
    fileLine: rows.at(-2)?.replace(/ +\^X\S+ save.*help$/, ""),
    statusLine: rows.at(-1),
    killed: fromRecord(sed.state.killed),
    buffers: sed.state.buffers.length,
    quitting: sed.quitting,
  };
}

function openUser({ directory, home }, engine) {
  const device = new ScriptedDevice();
  const session = login({ directory, home, device, engine });

  function withFile(name, use) {
    session.store.refresh();
    const file = session.files.open(name);
    try {
      return use(file);
    } finally {
      file.close();
      session.store.sync();
    }
  }

  const read = (file, id) => fromRecord(withFile(file, (data) => data.read(id)));
  const write = (file, id, text) => withFile(file, (data) => data.write(id, toRecord(text)));

  /**
   * Opens "FILE id", with any `first` keys typed ahead, and gives the body a function that presses more.
   * Nothing is left for recovery unless `hangUp` is set.
   */
  function editing(name, body, { hangUp = false, first = "" } = {}) {
    const [, file, id] = /^(.*) (\S+)$/.exec(name);
    let result;
    session.store.refresh();
    withWorkbench(session, (sed) => {
      let frame;
      sed.console.show = (shown) => (frame = shown);
      function press(keys, start) {
        if (keys !== "") device.keys.push(Buffer.from(keysOf(keys)));
        device.output = "";
        untilHangUp(() => {
          start?.();
          obeyUntilQuit(sed);
        });
        session.terminal.flush();
        return {
          ...viewOf(sed, frame),
          output: visible(device.output),
          rang: device.output.includes("\x07"),
        };
      }
      const opened = press(first, () => {
        perform(sed, () => openRecord(sed, sed.records.open(file), id));
        perform(sed, () => sed.extensions.startUp());
      });
      result = body(press, sed, opened);
      if (!hangUp) sed.endRecord();
    });
    return result;
  }

  /** Presses keys in a record of NOTES that holds the text, which has | for the cursor. */
  function edit(text, keys) {
    write("NOTES", "N", text.replace("|", ""));
    const before = text.slice(0, text.indexOf("|")).split("\n");
    const cursor = { row: before.length - 1, column: before.at(-1).length };
    return editing("NOTES N", (press, sed) => {
      sed.edit((buffer) => ({ ...buffer, cursor }));
      return press(keys);
    });
  }

  /** Runs a TCL command with keys typed ahead, and gives what it wrote. */
  function tcl(command, keys = "") {
    if (keys !== "") device.keys.push(Buffer.from(keysOf(keys)));
    device.output = "";
    untilHangUp(() => session.commands.run(command));
    session.terminal.flush();
    return visible(device.output);
  }

  return { session, device, read, write, editing, edit, tcl };
}

/** An account, with the hashed file NOTES, that lasts for the tests of one file. */
function useAccount() {
  const users = [];
  const context = {
    login(engine) {
      users.push(openUser(context.account, engine));
      return users.at(-1);
    },
  };
  beforeAll(() => {
    context.account = openAccount();
    context.account.tcl("CREATE.FILE NOTES", "CREATE.FILE &SED.EXTENSIONS&");
    Object.assign(context, context.login());
  });
  afterAll(() => {
    for (const { session } of users) session.close();
    context.account.close();
  });
  return context;
}

const numberedLines = (count) => Array.from({ length: count }, (_, row) => `line ${row + 1}`).join("\n");

/** Matches any text that holds this. */
const has = (text) => expect.stringContaining(text);

module.exports = { has, numberedLines, toRecord, useAccount };
