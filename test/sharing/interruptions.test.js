// Sessions that are killed, or stopped by force, at the worst moments.
const { haltAt, program, useSharedAccount } = require("../support/processes");

const a = useSharedAccount();

const BOTH = [
  "BEGIN TRANSACTION",
  "RECORDLOCKU F, 'A' ; WRITE 'new' TO F, 'A'",
  "RECORDLOCKU F, 'B' ; WRITE 'halt here, in the middle of it' TO F, 'B'",
  "COMMIT",
  "END TRANSACTION",
];
const PEEK = ["READ A FROM F, 'A' ELSE A = '-'", "READ B FROM F, 'B' ELSE B = '-'", "CRT A : ' ' : B[1, 4]"];
/** Clearing a file that has many records in LMDB makes a checkpoint. */
const FILL = program("FOR I = 1 TO 2000 ; WRITE I TO F, I ; NEXT I");

const checkpoint = () =>
  a.session.store.accounts.opened.forEach(({ hashed }) => hashed.data.upkeep.checkpoint());

beforeEach(() => {
  a.compile("BOTH", program(...BOTH));
  a.compile("PEEK", program(...PEEK));
  a.compile("ADD", program("WRITE 'added' TO F, 'A'", "CRT 'written'"));
});

test.each(["entry", "linked"])(
  "a writer killed at its %s leaves none of it, and others go on",
  async (step) => {
    expect((await a.start("BOTH", haltAt("SIGKILL", step)).ended).output).toBe("halting");
    expect(a.tcl("PEEK")).toBe("- -");
    expect([a.tcl("ADD"), a.tcl("PEEK")]).toEqual(["written", "added -"]);
    checkpoint();
    expect([a.tcl("PEEK"), a.session.store.verify(a.directory).problems]).toEqual(["added -", []]);
  },
);

test("while a writer is stopped in its entry, logins and reads go on, and writers are told who it is", async () => {
  const stopped = a.start("BOTH", haltAt("SIGSTOP", "linked"));
  await stopped.says(/halting/);
  expect((await a.start("PEEK").ended).output).toBe("- -");
  const writer = a.start("ADD");
  await writer.says(
    new RegExp(`Waiting for user \\d+ \\(process ${stopped.child.pid}\\), which was stopped`),
  );
  stopped.child.kill("SIGCONT");
  await writer.says(/written/);
  expect(a.tcl("PEEK")).toBe("added halt");
});

describe("a session in a checkpoint", () => {
  beforeEach(() => {
    a.run(FILL);
    checkpoint();
  });

  test("holds up no login and no writer when it is stopped", async () => {
    await a.start("CLEAR.FILE F", haltAt("SIGSTOP", "commit")).says(/halting/);
    expect((await a.start("ADD").ended).output).toBe("written");
    expect(a.tcl("COUNT F")).toBe("1 record(s) counted");
  });

  test.each(["commit", "committed"])("leaves the rest to others when it is killed at %s", async (step) => {
    const before = a.session.store.open(`${a.directory}/F`).updates();
    await a.start("CLEAR.FILE F", haltAt("SIGKILL", step)).ended;
    a.tcl("ADD");
    checkpoint();
    expect(a.tcl("COUNT F")).toBe("1 record(s) counted");
    expect(a.session.store.open(`${a.directory}/F`).updates()).toBe(before + 2);
  });
});

test("whoever finds the store growing is told of a reader that was stopped", async () => {
  a.compile("READER", program("READ R FROM F, 'B' ELSE ABORT"));
  a.tcl("BOTH");
  checkpoint();
  const reader = a.start("READER", haltAt("SIGSTOP", "read"));
  await reader.says(/halting/);
  const warn = jest.spyOn(a.session.store.accounts, "warn").mockImplementation(() => {});
  a.run(program("FOR I = 1 TO 2000 ; WRITE SPACE(999) TO F, I ; NEXT I"));
  checkpoint();
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(`process ${reader.child.pid}\\) was stopped while it was reading`)],
  ]);
});
