// Ctrl-Z and other signals, with and without the private interfaces of Node.
const fs = require("node:fs");
const path = require("node:path");
const { stateOf } = require("../../src/host/threads");
const { LAUNCHER } = require("../support/paths");
const { describeOnTerminal, eventually, openTerminal } = require("../support/terminal");

const FIELDMARK = `'${process.execPath}' '${LAUNCHER}'`;
const PRELOAD = require.resolve("../support/without-internals");
const SHELL = /shell>$/;
const SPIN = 'CRT "started"\nLOOP ; REPEAT\nEND\n';

describeOnTerminal("signals", () => {
  let terminal;
  beforeAll(() => void (terminal = openTerminal()));
  afterAll(() => terminal.close());

  function shell(line) {
    terminal.waitFor(SHELL);
    terminal.enter("clear");
    terminal.waitFor(/^shell>$/);
    terminal.enter(line);
  }

  const without = (what) => `FIELDMARK_TEST_WITHOUT=${what} NODE_OPTIONS="-r ${PRELOAD}"`;
  const isStopped = (pid) => stateOf({ pid, tid: pid }).stopped;

  function interrupt() {
    terminal.press("C-c");
    terminal.waitFor(SHELL);
  }

  test("a writer that Ctrl-Z stops holds up nobody, and carries on after fg", () => {
    const write = (count) => `OPEN "VOC" TO F ELSE STOP
      CRT "started"
      FOR I = 1 TO ${count}
        WRITE "X" : I TO F, "COUNTER"
        READ R FROM F, "LIST" ELSE STOP
      NEXT I
      CRT "wrote"
      END`;
    terminal.put("endless", write(1e9));
    terminal.put("once", write(1));
    shell(`${FIELDMARK} run endless`);
    terminal.waitFor("started");
    const pid = terminal.pid();
    for (let round = 0; round < 3; round++) {
      terminal.press("C-z");
      eventually(() => isStopped(pid));
      shell(`${FIELDMARK} run once`);
      expect(terminal.waitFor("wrote")).not.toContain("Waiting");
      shell("fg");
      eventually(() => !isStopped(pid));
    }
    interrupt();
  });

  test("SIGTSTP at the prompt gives the terminal back, and fg takes it again", () => {
    terminal.login();
    terminal.type("DISPLAY BA");
    terminal.waitFor("DISPLAY BA");
    process.kill(terminal.pid(), "SIGTSTP");
    shell("stty -a | grep -o -- '-*icanon'");
    terminal.waitFor(/^icanon/m);
    shell("fg");
    terminal.waitFor(":DISPLAY BA");
    terminal.enter("CK");
    terminal.waitFor(/^BACK/m);
    terminal.logout();
  });

  test("Ctrl-Z stops an operating system command, and its session with it", () => {
    terminal.login();
    terminal.enter("SH echo run$?; read line; echo got $line");
    terminal.waitFor("run0");
    terminal.press("C-z");
    shell("fg");
    terminal.enter("it");
    terminal.waitFor(/got it\n:$/);
    terminal.logout();
  });

  test.each([
    ["for input", "| cat", "INPUT X"],
    ["for its reader", "| sleep 1000", "LOOP ; CRT SPACE(1000) ; REPEAT"],
    ["for a time", "< /dev/null", "SLEEP 1000"],
  ])("Ctrl-Z stops a piped session that is waiting %s", (_, redirection, statement) => {
    const mark = path.join(terminal.directory, "pid");
    fs.rmSync(mark, { force: true });
    terminal.put("waits", `OS.EXECUTE "echo $PPID > pid.new; mv pid.new pid"\n${statement}\nEND\n`);
    shell(`${FIELDMARK} run waits ${redirection}`);
    eventually(() => fs.existsSync(mark));
    const pid = Number(fs.readFileSync(mark, "utf8"));
    eventually(() => /^\S+ \S+ S/.test(fs.readFileSync(`/proc/${pid}/stat`, "latin1")));
    terminal.press("C-z");
    terminal.waitFor(SHELL);
    expect(isStopped(pid)).toBe(true);
    shell("fg");
    eventually(() => !isStopped(pid));
    interrupt();
  });

  test("SIGTERM runs ON.EXIT in a command that has never read a key, with no private binding", () => {
    terminal.put("BP/ON.EXIT", "PA\nDISPLAY LEAVING\n");
    terminal.put("spin", `EXECUTE "COPY FROM BP TO VOC ON.EXIT"\nNAP 100\n${SPIN}`);
    shell(`${without("binding")} ${FIELDMARK} run spin`);
    terminal.waitFor("started");
    process.kill(terminal.pid(), "SIGTERM");
    expect(terminal.waitFor(SHELL)).toContain("LEAVING");
  });

  test("without the signal pipe, signals have their usual effect, and the break key still works", () => {
    terminal.put("BP/SPIN", SPIN);
    shell(`${without("pipe")} ${FIELDMARK}; echo status $?; stty -a | grep -o -- '-*icanon'`);
    terminal.waitForPrompt();
    terminal.command("BASIC BP SPIN");
    terminal.enter("RUN BP SPIN");
    terminal.waitFor("started");
    terminal.press("C-c");
    terminal.waitForPrompt();
    process.kill(terminal.pid(), "SIGTERM");
    expect(terminal.waitFor(SHELL)).toMatch(/status 143\s+icanon/);
  });

  test("without _refreshSize, a change of size is still seen", () => {
    terminal.put("size", 'CRT "started"\nLOOP UNTIL @CRTWIDE = 61 ; NAP 10 ; REPEAT\nCRT "seen"\nEND\n');
    shell(`${without("refreshSize")} ${FIELDMARK} run size`);
    terminal.waitFor("started");
    terminal.resize(61, 24);
    expect(terminal.waitFor(SHELL)).toContain("seen");
  });
});
