// Programs that would fill the heap. Each runs in a process with a small one.
const { program, useSharedAccount } = require("../support/processes");

const shared = useSharedAccount();

/** The heap is watched at ticks, and on a quick machine a runaway takes a tenth of 64 MB from one to the next. */
const RUNAWAY_HEAP = 200;

const withSmallHeap = (command, megabytes = 64) =>
  shared.start(command, `export NODE_OPTIONS=--max-old-space-size=${megabytes}`).ended;
const caught = (statements) => ["TRY", statements, "CATCH SYS$ANY", "CRT @EXCEPTION", "END"];

const RUNAWAYS = [
  "S = '' ; I = 0 ; LOOP ; I += 1 ; S := STR(I, 200) ; REPEAT",
  "S = 1 ; S<2> = 2 ; S<1> = 3 ; S<2> = 4 ; S<1> = 5 ; LOOP ; S<-1> = RND(1000000) ; REPEAT",
  "S = COLLECTION() ; I = 0 ; LOOP ; I += 1 ; S{I} = COLLECTION() ; REPEAT",
  "DIM M(30000000)",
  "S = STR('x', 400000000)",
];

test("a runaway gets an error that TRY catches, and the session carries on", async () => {
  shared.compile(
    "P",
    program(...RUNAWAYS.flatMap((each) => [...caught(each), "S = '' ; NAP 1"]), "CRT 'alive'"),
  );
  expect(await withSmallHeap("P", RUNAWAY_HEAP)).toEqual({
    status: 0,
    output: `${"SYS.KERNEL.NO_MEMORY\n".repeat(RUNAWAYS.length)}alive`,
  });
});

test("one that catches the error and goes on is aborted, and what it committed is kept", async () => {
  const commit = [
    "BEGIN TRANSACTION",
    "RECORDLOCKU F, 1 ; WRITE 'kept' TO F, 1",
    "COMMIT",
    "END TRANSACTION",
  ];
  const growth = caught("LOOP ; I += 1 ; S{I} = COLLECTION() ; REPEAT");
  shared.compile("P", program(...commit, "I = 0 ; S = COLLECTION()", "LOOP", ...growth, "REPEAT"));
  expect(await withSmallHeap("P", RUNAWAY_HEAP)).toEqual({
    status: 1,
    output: expect.stringMatching(/Out of memory.* MB$/),
  });
  expect(shared.session.files.open("F").read("1")).toBe("kept");
});

test("a statement on vast text takes little more than the text", async () => {
  const statements = [
    "S = '' ; S<8000000> = 1 ; S<3> = 2 ; INS 3 BEFORE S<2> ; DEL S<1> ; S<4, 2> = 4",
    "CRT LEN(S) : ' ' : S<1> : S<3> : S<4, 2> : S<8000000>",
    "S = STR(1 : @VM, 1000000) ; CRT LEN(S + S) : ' ' : LEN(NOTS(S))",
    "S = STR('aü' : @VM, 400000) ; OPEN 'BP' TO D THEN WRITE UPCASE(S) TO D, 'BIG'",
    "READ T FROM D, 'BIG' THEN CRT DOWNCASE(T) = S",
  ];
  shared.compile("P", program(...statements));
  expect(await withSmallHeap("P")).toEqual({ status: 0, output: "8000004 3241\n2000001 2000001\n1" });
});

test("text cannot be appended past the longest string", () =>
  expect(shared.run(program(...caught("S = STR('x', 2^28) ; X = S ; S<-1> = 1 ; S := X")))).toBe(
    "SYS.KERNEL.NO_MEMORY",
  ));
