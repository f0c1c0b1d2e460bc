// A session whose input and output are not a terminal.
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { describeNeeding } = require("../support/needs");
const { openAccount } = require("../support/account");
const { LAUNCHER } = require("../support/paths");

let account;
beforeAll(() => (account = openAccount()));
afterAll(() => account.close());

const processOptions = () => ({
  cwd: account.directory,
  env: { ...process.env, FIELDMARK_HOME: account.home },
});

/** Runs a pipeline in which `fieldmark` is the built product. */
function shell(pipeline, input) {
  const script = `fieldmark() { "${process.execPath}" "${LAUNCHER}" "$@"; }; ${pipeline}`;
  return spawnSync("sh", ["-c", script], { ...processOptions(), input, encoding: "utf8" }).stdout;
}

describe("in this process", () => {
  test("a reply from the pipe has no prompt or echo, and the end of input aborts", () => {
    account.device.type("Müller\r\n");
    const output = account.run('INPUT A\nCRT A:LEN(A)\nINPUT B\nCRT "unreached"');
    expect(output).toBe("Müller6\nEnd of input while waiting for a reply at line 3 of MAIN");
  });

  test("a line ends with CR, LF or both, even if the two come apart", () => {
    for (const text of ["a\rb\r", "\nc\n\n"]) account.device.type(text);
    expect(account.run('FOR I = 1 TO 4 ; INPUT X ; CRT X:"|": ; NEXT I')).toBe("a|b|c||");
  });

  test("INPUTBLK reads across line ends", () => {
    account.device.type("a\nbcd");
    expect(account.run('CRT INPUTBLK(3):"|":INPUTBLK(9)')).toBe("a\nb|cd");
  });

  test("a character may be split between reads", () => {
    const bytes = Buffer.from("日本\n");
    const read = jest.spyOn(account.device, "read");
    for (const byte of bytes) read.mockReturnValueOnce(Buffer.of(byte));
    expect(account.run("INPUT A\nCRT LEN(A):A")).toBe("2日本");
    read.mockRestore();
  });

  test("marks leave as raw bytes, and the letters that they displace as UTF-8", () => {
    account.session.terminal.write("\xfe\uf8fe");
    account.session.terminal.flush();
    expect([...account.device.takeOutput()]).toEqual([0xfe, 0xc3, 0xbe]);
  });

  test("output follows a sync, which a loop does not need for every line", () => {
    account.compile(
      "MAIN",
      'OPEN "VOC" TO F ELSE STOP\nFOR I = 1 TO 5000\nWRITE "X" TO F, "R"\nCRT I\nNEXT I',
    );
    const sync = jest.spyOn(account.session.store, "sync");
    const write = jest.spyOn(account.device, "write");
    account.tcl("RUN BP MAIN");
    const [syncs, writes] = [sync, write].map((spy) => spy.mock.invocationCallOrder);
    jest.restoreAllMocks();
    expect(writes.every((order) => syncs.includes(order - 1))).toBe(true);
    expect(syncs.length).toBeLessThan(500);
  });

  test("KEYCODE decodes keys, and BINDKEY adds to them", () => {
    account.device.type("a\x1b[A\x1bOP\x1b[15;2~\x1b[3~\x7f\x1b[99~\x1bq");
    const source = 'X = BINDKEY(CHAR(27):"q", 218)\nFOR I = 1 TO 7 ; CRT SEQ(KEYCODE()):" ": ; NEXT I';
    expect(account.run(source)).toBe("97 205 128 168 212 8 218");
  });
});

describe("as a process", () => {
  test("errors and the output of shell commands stay in order", () => {
    const output = shell("fieldmark 2>&1", "DISPLAY a\nCOMO OFF\nDISPLAY b\n!echo c; cat\nDISPLAY d");
    expect(output).toBe("a\nNo COMO file active\nb\nc\nd\n");
  });

  test("a script may be UTF-16, with a byte order mark and CR LF", () => {
    expect(shell("fieldmark", Buffer.from("\ufeffDISPLAY ü\r\nDISPLAY b\r\n", "utf16le"))).toBe("ü\nb\n");
  });

  test("a slow reader gets everything, and one that leaves ends the session quietly", () => {
    account.compile("MANY", "FOR I = 1 TO 100000 ; CRT I ; NEXT I");
    account.compile("ENDLESS", 'LOOP ; CRT "y" ; REPEAT');
    expect(shell("fieldmark -c MANY | (sleep 1; tail -1)")).toBe("100000\n");
    expect(shell("{ fieldmark -c ENDLESS 2>&3 | head -1; } 3>&1")).toBe("y\n");
  });

  test("INPUT times out on a pipe, and SIGINT stops the program but not the session", async () => {
    account.compile("SPIN", 'INPUT X TIMEOUT 0.1 ELSE CRT "late"\nLOOP ; REPEAT');
    const child = spawn(process.execPath, [LAUNCHER], processOptions());
    const nextOutput = async () => `${(await once(child.stdout, "data"))[0]}`;
    child.stdin.write("SPIN\n");
    expect(await nextOutput()).toBe("late\n");
    child.kill("SIGINT");
    child.stdin.end("DISPLAY after\n");
    expect(await nextOutput()).toBe("after\n");
    expect(await once(child, "exit")).toEqual([1, null]);
  });

  describeNeeding("/dev/full", fs.existsSync("/dev/full"))("output that cannot be written", () => {
    test("is a failure", () => {
      expect(shell("fieldmark -c WHO 2>&1 >/dev/full; echo $?")).toMatch(
        /^Cannot write to standard output.*\n1\n$/,
      );
    });
  });
});
