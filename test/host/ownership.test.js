// What Fieldmark makes in an account is like the account, whoever makes it.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { draftBeside, draftNamer } = require("../../src/host/drafts");
const { backUp } = require("../../src/store/backup/backup");
const { restore } = require("../../src/store/backup/restore");
const { withAccount } = require("../support/account");
const { describeNeeding } = require("../support/needs");
const { program, useSharedAccount } = require("../support/processes");

const NOBODY = 65534;

const below = (folder) => ["", ...fs.readdirSync(folder, { recursive: true })];
const modeOf = (...names) => (fs.statSync(path.join(...names)).mode & 0o777).toString(8);

function likeness(file) {
  const { uid, gid } = fs.statSync(file);
  return `${uid}:${gid} ${modeOf(file)}`;
}

function giveAway(folder, { uid = -1, gid = -1 } = {}) {
  for (const name of below(folder)) {
    const file = path.join(folder, name);
    fs.chownSync(file, uid, gid);
    fs.chmodSync(file, fs.statSync(file).isDirectory() ? 0o770 : 0o660);
  }
}

/** Makes a file, or a directory, in every way that there is. */
function makeThings({ tcl, run, directory }) {
  tcl("CREATE.FILE D DIRECTORY", "CREATE.FILE H", "COMO ON SEEN", "COMO OFF", "LOGMSG hello");
  tcl("SELECT VOC SAMPLE 1", "SAVE.LIST KEPT", "LIST VOC SAMPLE 1 CSV TO report.csv");
  const said = run(`OPEN 'D' TO D ELSE ABORT
    OPEN 'H' TO H ELSE ABORT
    WRITE 1 TO H, 'A' ; WRITE 1 TO D, 'A' ; WRITE 2 TO D, 'B' ; WRITE 3 TO D, 'A'
    BEGIN TRANSACTION
      RECORDLOCKU D, 'T' ; WRITE 1 TO D, 'T'
      COMMIT
    END TRANSACTION
    OSWRITE 'x' TO 'written'
    OPENSEQ 'D', 'SEQ' TO S ELSE NULL
    WRITESEQ 'x' TO S ELSE ABORT
    CLOSESEQ S
    CRT OSPATH('one', 13) : OSPATH('two/three', 14)
    END`);
  expect(said).toBe("11");
  fs.rmSync(`${directory}/BP/MAIN`);
}

function kindsIn(folder) {
  return [...new Set(below(folder).map((name) => likeness(path.join(folder, name))))].sort();
}

test("the modes of new files come from the account, not from the umask", () =>
  withAccount((account) => {
    for (const folder of [account.directory, account.home]) giveAway(folder);
    makeThings(account);
    const me = `${process.getuid()}:${process.getgid()}`;
    expect(kindsIn(account.directory)).toEqual([`${me} 660`, `${me} 770`]);
    expect(modeOf(account.home, "QMSYS/errlog")).toBe("660");
    expect(below(account.directory)).toEqual(expect.arrayContaining(["report.csv", "D/SEQ", "$COMO/SEEN"]));
  }));

describeNeeding("root", process.getuid() === 0)("root", () => {
  test("leaves all that it makes, backs up and restores to the account's owner", () =>
    withAccount((account) => {
      const { directory, scratch } = account;
      giveAway(directory, { uid: NOBODY, gid: NOBODY });
      makeThings(account);
      backUp({ name: "CASE", directory }, `${scratch}/B`);
      restore(`${scratch}/B`, `${scratch}/R`);
      for (const folder of [directory, `${scratch}/B`, `${scratch}/R`])
        expect(kindsIn(folder)).toEqual(["65534:65534 660", "65534:65534 770"]);
    }));
});

test("a record keeps its mode, and the log and a backup are as private as the data file", () =>
  withAccount(({ directory, scratch, put, run }) => {
    put("BP/SECRET", "old");
    for (const name of ["BP/SECRET", ".fieldmark/data.mdb"]) fs.chmodSync(path.join(directory, name), 0o600);
    run("OPEN 'BP' TO F ELSE ABORT\nWRITE 'new' TO F, 'SECRET'\nEND");
    backUp({ name: "CASE", directory }, `${scratch}/B`);
    const logs = below(directory).filter((name) => /\/(log|overlay)-\d+/.test(name));
    expect(logs).not.toEqual([]);
    for (const name of ["BP/SECRET", ...logs]) expect(modeOf(directory, name)).toBe("600");
    for (const name of ["BP/SECRET", ".fieldmark/data.mdb", ".fieldmark/backup.json"])
      expect(modeOf(scratch, "B", name)).toBe("600");
  }));

describe("in a process of its own", () => {
  const shared = useSharedAccount();

  test("the umask holds outside the account, and UMASK inside it too", async () => {
    const { directory, scratch, compile, start } = shared;
    giveAway(directory);
    compile("P", program("OSWRITE 1 TO 'a'", "OSWRITE 1 TO '../b'", "X = UMASK(63)", "OSWRITE 1 TO 'c'"));
    await start("P", "umask 022").ended;
    expect([modeOf(directory, "a"), modeOf(scratch, "b"), modeOf(directory, "c")]).toEqual([
      "660",
      "644",
      "600",
    ]);
  });

  const draftOf = (pid) => `.fieldmark-${draftNamer()().replace(`_${process.pid}_`, `_${pid}_`)}`;

  test("the draft of a killed session goes when the next session finds it dead", async () => {
    const { directory, start, put } = shared;
    const victim = start("SH echo $PPID; exec >&- 2>&-; while kill -0 $PPID; do sleep 0.1; done");
    const [pid] = await victim.says(/\d+/);
    const drafts = [draftOf(pid), draftOf(process.pid), ".fieldmark-elsewhere_1_x"];
    for (const name of drafts) put(`BP/${name}`, "half");
    victim.child.kill("SIGKILL");
    await victim.ended;
    await start("WHO").ended;
    expect(fs.readdirSync(`${directory}/BP`).sort()).toEqual(drafts.slice(1).sort());
  });

  test("so do those that a listing comes upon, and those of a killed backup", () => {
    const { directory, scratch, tcl, put } = shared;
    const dead = draftOf(spawnSync("true").pid);
    put(`BP/${dead}`, "half");
    tcl("COUNT BP");
    expect(fs.readdirSync(`${directory}/BP`)).toEqual([]);
    for (const name of [dead.replace(".fieldmark-", ""), "mine"])
      fs.mkdirSync(`${scratch}/B.partial-${name}`);
    draftBeside(`${scratch}/B`);
    expect(fs.readdirSync(scratch).filter((name) => name.startsWith("B."))).toEqual(["B.partial-mine"]);
  });
});
