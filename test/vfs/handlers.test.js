const { Status } = require("../../src/errors/status");
const { sharedAccount } = require("../support/commands");
const { defineClass, defineModule, inSystem, sample, statusOf } = require("./support");

const account = sharedAccount();

/** Shows each call. The id says how to answer. */
const SPY = `
CLASS SPY
   PRIVATE PAGE
   PUBLIC FUNCTION V$OPEN(A, U, P, PORT, Q)
      CRT 'open ' : A : ' ' : U : ' ' : P : ' ' : PORT : ' ' : Q
      RETURN IF NUM(Q) THEN Q ELSE 0
   END
   PUBLIC SUBROUTINE V$CLOSE
      CRT 'close'
   END
   PUBLIC FUNCTION V$READ(ID, FLAGS, REC)
      CRT 'read ' : ID : ' ' : FLAGS ; REC = 'rec'
      RETURN IF NUM(ID) THEN ID ELSE 0
   END
   PUBLIC FUNCTION V$READV(ID, FIELD.NO, FLAGS, REC)
      REC = 'field ' : FIELD.NO : ' ' : FLAGS
      RETURN 0
   END
   PUBLIC FUNCTION V$WRITE(ID, KEEP, REC)
      CRT 'write ' : ID : ' ' : KEEP : ' ' : REC
      RETURN IF ID = 'BAD' THEN -3010 ELSE 0
   END
   PUBLIC FUNCTION V$LOCK(ID, FOR.UPDATE, WAIT)
      CRT 'lock ' : ID : ' ' : FOR.UPDATE : ' ' : WAIT
      RETURN IF ID = 'BUSY' THEN 3011 ELSE 0
   END
   PUBLIC SUBROUTINE V$UNLOCK(ID)
      CRT 'unlock ' : ID
   END
   PUBLIC FUNCTION V$SELECT(LIST.NO)
      PAGE = 0
      RETURN 'A' : @FM : 'B'
   END
   PUBLIC FUNCTION V$CONTINUE.SELECT(LIST.NO)
      PAGE += 1
      RETURN FIELD('C D', ' ', PAGE)
   END
   PUBLIC SUBROUTINE V$END.SELECT
      CRT 'end select'
   END
   PUBLIC FUNCTION V$FILEINFO(KEY)
      RETURN IF KEY = 1015 OR KEY = 3 THEN 42 ELSE ''
   END
   PUBLIC FUNCTION V$INDICES(NAME) VAR.ARGS
      RETURN IF ASSIGNED(NAME) THEN 'about ' : NAME ELSE 'names'
   END
END`;

/** The lines shown between the opening of S and its closing. */
const calls = (source) => account.run(`OPEN 'S' TO F ELSE STOP\n${source}`).split("\n").slice(1, -1);
const opening = (pathname) =>
  account.run(
    `OPENPATH '${pathname}' TO F ON ERROR CRT 'error ':STATUS() THEN CRT 'then' ELSE CRT 'else ':STATUS()`,
  );

beforeAll(() => {
  defineClass(account, "SPY", "SPY", SPY);
  account.voc("S", "F|VFS:spy:a:b c");
});

describe("a class", () => {
  test("is given the server's details, and is closed with the last reference", () => {
    const shown = account.run("OPEN 'S' TO F ELSE STOP\nG = F\nCLOSE F\nCRT 'still open'\nCLOSE G");
    expect(shown).toBe("open far.example ann hush 77 a:b c\nstill open\nclose");
  });

  test("is told of locks", () => {
    expect(calls("READU R FROM F, 'A' ELSE STOP\nWRITEU R TO F, 'A'\nWRITE R TO F, 'A'")).toEqual([
      "lock A 1 1",
      "read A 8",
      "write A 1 rec",
      "write A 0 rec",
    ]);
    expect(calls("READVL R FROM F, 'A', 3 LOCKED STOP THEN CRT R")).toEqual([
      "lock A 0 0",
      "field 3 6",
      "unlock A",
    ]);
    expect(calls("READU R FROM F, 'BUSY' LOCKED CRT RECORDLOCKED(F, 'BUSY') ELSE STOP")).toEqual([
      "lock BUSY 1 0",
      "0",
    ]);
  });

  test("chooses the clause by its status", () => {
    expect(opening("VFS:SPY:3035")).toMatch(/\nelse 3035$/);
    expect(opening("VFS:SPY:-3010")).toMatch(/\nerror 3010$/);
    expect(
      calls("READ R FROM F, 3006 ELSE CRT 'else'\nREAD R FROM F, -7 ON ERROR CRT STATUS() ELSE STOP"),
    ).toEqual(["read 3006 0", "else", "read -7 0", "7"]);
    expect(calls("CLEARFILE F ON ERROR CRT STATUS()")).toEqual([`${Status.UNSUPPORTED}`]);
  });

  test("answers FILEINFO() and INDICES(), except for the type", () => {
    const asked =
      "CRT FILEINFO(F, 1015):' ':FILEINFO(F, 3):' ':FILEINFO(F, 1):' ':INDICES(F):' ':INDICES(F, 'X')";
    expect(calls(asked)).toEqual(["42 6 S names about X"]);
  });

  test("serves one scan inside another, and hears of one that is abandoned", () => {
    const file = account.session.files.open("S");
    expect(Array.from(file.ids(), (id) => id + [...file.ids()].join(""))).toEqual([
      "AABCD",
      "BABCD",
      "CABCD",
      "DABCD",
    ]);
    account.tcl();
    const [first] = file.ids();
    file.close();
    expect([first, account.tcl()]).toEqual(["A", "end select\nclose"]);
  });

  test("has its changes undone if it fails in the middle of a commit", () => {
    const shown = calls(`TRANSACTION START ELSE STOP
      RECORDLOCKU F, 'A' ; RECORDLOCKU F, 'BAD'
      WRITE 'new' TO F, 'A' ; WRITE 'new' TO F, 'BAD'
      TRANSACTION COMMIT ELSE CRT STATUS()`);
    expect(shown.filter((line) => !/^(un)?lock|^read/.test(line))).toEqual([
      "write A 1 new",
      "write BAD 1 new",
      "write A 1 rec",
      "3010",
    ]);
  });

  test("must be defined, catalogued and global", () => {
    account.compile("PRIVATE.CLS", "CLASS PRIVATE.CLS\nEND");
    inSystem(
      account,
      "SET.VFS.SERVER GONE NOWHERE none none x",
      "SET.VFS.SERVER OWN PRIVATE.CLS none none x",
    );
    expect(["VFS:WHAT:x", "VFS:../x:y", "VFS:GONE:x", "VFS:OWN:x"].map(opening)).toEqual([
      "else 3038",
      "else 3038",
      "else 3039",
      "else 3040",
    ]);
  });

  test("can start from the template", () => {
    defineClass(account, "BLANK", "VFS.CLS", sample("VFS.CLS"));
    expect(opening("VFS:BLANK:x")).toBe(`else ${Status.FNF}`);
  });
});

test("an extended name needs FILERULE 8, and its tildes are spaces", () => {
  const source = "OPEN 'VFS:SPY:DICT~X,Y' TO F ELSE CRT STATUS()";
  expect(account.run(source)).toBe(`${Status.NVR}`);
  account.session.config.set("FILERULE", "8");
  expect(account.run(source)).toBe("open far.example ann hush 77 DICT X,Y\nclose");
  expect(account.tcl("COUNT VFS:SPY:X")).toMatch(/4 record\(s\) counted/);
});

test("the cache keeps closed files until it is full or flushed, or the command ends", () => {
  account.tcl("CONFIG VFSCACHE 1");
  const visit = (name) => `OPENPATH 'VFS:SPY:${name}' TO F THEN CLOSE F`;
  const shown = account.run(
    [visit("A"), visit("A"), visit("B"), "CRT 'flush'", "FLUSH.DH.CACHE", visit("B"), "CRT 'end'"].join("\n"),
  );
  account.tcl("CONFIG VFSCACHE 0");
  expect(shown.replace(/far.* /g, "").split("\n")).toEqual([
    "open A",
    "open B",
    "close",
    "flush",
    "close",
    "open B",
    "end",
    "close",
  ]);
});

describe("a module", () => {
  beforeAll(() => {
    const source = `exports.open = async ({ qualifier, password }) => {
      if (qualifier === "refuse") throw Object.assign(new Error("bad password " + password), { status: 7008 });
      if (qualifier === "none") return undefined;
      return { read: (id) => (id === "odd" ? {} : id), lock: async (id) => id !== "BUSY", fileInfo: (key) => key === 1001 || undefined };
    };`;
    defineModule(account, "JS", "vfs_probe.cjs", source);
    defineModule(account, "BROKEN", "vfs_broken.cjs", "exports.open = (");
  });

  test("reports faults by status, and never with the password", () => {
    expect(["JS:none", "JS:refuse", "BROKEN:x"].map((name) => opening(`VFS:${name}`))).toEqual([
      "else 3003",
      "error 7008",
      "error 3010",
    ]);
    expect(() => account.session.store.open("VFS:JS:refuse")).toThrow(
      "The VFS handler probe failed: bad password ****",
    );
  });

  test("need have only the methods that it wants", () => {
    const file = account.session.store.open("VFS:JS:x");
    expect([file.read("A"), file.lock("A", "update", false), file.lock("BUSY", "update", false)]).toEqual([
      "A",
      0,
      Status.LCK,
    ]);
    expect(file.answers.fileInfo(1001)).toBe("1");
    expect([() => file.write("A", ""), () => [...file.ids()], () => file.read("odd")].map(statusOf)).toEqual([
      12, 12, 3010,
    ]);
    file.close();
  });
});

test("DELETE.FILE leaves a handler's records where they are", () => {
  account.voc("THEIRS", "F|VFS:SPY:x");
  expect(account.tcl("DELETE.FILE THEIRS FORCE")).toMatch(
    /is kept, because it belongs to a VFS server\nDICT part of file does not exist\nVOC entry 'THEIRS' deleted/,
  );
});
