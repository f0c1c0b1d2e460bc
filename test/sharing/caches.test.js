// What a session remembers never hides a change, whoever makes it.
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { FM } = require("../../src/values/marks");
const { openAccount } = require("../support/account");

describe.each(["the same session", "another session"])("a change by %s", (who) => {
  let account;
  let other;
  beforeAll(() => {
    account = openAccount();
    account.tcl("CREATE.FILE ONE", "CREATE.FILE TWO");
    const { directory, home } = account;
    other = who === "another session" ? login({ directory, home, device: new MemoryDevice() }) : undefined;
    put("ONE", "A", "first", "10");
    put("TWO", "A", "second", "20");
  });
  afterAll(() => {
    other?.close();
    account.close();
  });

  function put(name, id, ...fields) {
    const session = other ?? account.session;
    const file = session.files.open(name);
    if (fields.length > 0) file.write(id, fields.join(FM));
    else file.delete(id);
    file.close();
    session.store.sync();
    account.session.store.refresh();
  }

  test("to a file's VOC entry is seen by the next OPEN", () => {
    account.compile("PEEK", "OPEN 'EITHER' TO F ELSE STOP 'none'\nREADV V FROM F, 'A', 1 THEN CRT V\nEND");
    expect(account.tcl("PEEK")).toBe("none");
    put("VOC", "EITHER", "F", "ONE");
    expect(account.tcl("PEEK", "PEEK")).toBe("first\nfirst");
    put("VOC", "EITHER", "F", "TWO");
    expect(account.tcl("PEEK")).toBe("second");
    put("VOC", "EITHER");
    expect(account.tcl("PEEK")).toBe("none");
  });

  test("to a sentence in the VOC is seen by the next command", () => {
    expect(account.tcl("greet")).toMatch(/not in your VOC/);
    put("VOC", "GREET", "S", "DISPLAY hello");
    expect(account.tcl("greet")).toBe("hello");
    put("VOC", "GREET", "S", "DISPLAY goodbye");
    expect(account.tcl("greet")).toBe("goodbye");
  });

  test("to an item that an I-type names is seen by the next query", () => {
    const shown = () => account.tcl("LIST ONE DOUBLED ID.SUP HDR.SUP COL.SUP COUNT.SUP").trim();
    put("DICT ONE", "PART", "D", "1", "", "", "10L", "S");
    put("DICT ONE", "DOUBLED", "I", "PART : PART", "", "", "10L", "S");
    expect(shown()).toBe("firstfirst");
    put("DICT ONE", "PART", "D", "2", "", "", "10L", "S");
    expect(shown()).toBe("1010");
  });
});

test("a literal conversion code follows the settings of a session that has been reset", () => {
  const account = openAccount();
  try {
    account.compile("SHOW.PRICE", "CRT OCONV(150, 'MD2$') : FMT(2, 'R0$')\nEND");
    account.compile("IN.POUNDS", "SETNLS 1, 'L'\nEND");
    expect(account.tcl("IN.POUNDS", "SHOW.PRICE")).toBe("L1.50L2");
    account.session.reset();
    expect(account.tcl("SHOW.PRICE")).toBe("$1.50$2");
  } finally {
    account.close();
  }
});
