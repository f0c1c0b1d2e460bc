import { episodeSuite, quoted, several, show } from "./program.mjs";

/** Reads, writes and seeks in one sequential file, which is then read back whole. */
export function sequential({ between, maybe, oneOf, pick }, count) {
  const text = () =>
    oneOf(
      () => quoted(pick(["", "a", "one two", " x ", "a,b", '"q",2'])),
      () => `STR('long', ${between(1, 700)})`,
    );
  const outcome = (statement, result = "''") =>
    `${statement} THEN R = 'then' ELSE R = 'else'\n${show(`R : ' ' : ${result}`)}`;
  const read = (statement) => `X = 'old'\n${outcome(statement, "LEN(X) : ' ' : X[1,20]")}`;
  const open = (mode) => outcome(`OPENSEQ 'NOTES', ID ${mode} TO F`, "STATUS()");
  const step = () =>
    oneOf(
      ...several(3, () => () => read("READSEQ X FROM F")),
      () => read(`READBLK X FROM F, ${pick([1, 3, 10, 3000])}`),
      ...several(2, () => () => outcome(`WRITESEQ ${text()} TO F`)),
      () => outcome(`WRITEBLK ${text()} TO F`),
      // QM negates an offset from the end.
      () => outcome(`SEEK F, ${pick([`${between(0, 12)}, 0`, `${between(-4, 4)}, 1`, "0, 2", "0"])}`),
      () => "WEOFSEQ F",
      () => `CLOSESEQ F\n${open(pick(["", "", "APPEND", "OVERWRITE"]))}`,
      () => `X = 'old'; Y = 'old'\n${outcome("READCSV FROM F TO X, Y", "X[1,20] : '/' : Y[1,20]")}`,
      () => outcome(`WRITECSV ${text()}, ${text()} TO F`),
    );
  const contents = () =>
    pick([
      "''",
      "'a'",
      "'a' : LF",
      "'one' : LF : LF : 'three'",
      "LF : LF",
      "STR('line' : LF, 600)",
      "'a,b' : LF : 'c' : LF",
    ]);
  const episode = (index) =>
    [
      `ID = 'T${index}'`,
      maybe(`OPENSEQ 'NOTES', ID TO F ELSE NULL\nWRITEBLK ${contents()} TO F ELSE STOP\nCLOSESEQ F`, 0.8),
      open(maybe(pick(["APPEND", "OVERWRITE"]))),
      ...several(between(2, 7), step),
      "CLOSESEQ F",
      `X = 'no file'\nOPENSEQ 'NOTES', ID TO F THEN READBLK X FROM F, 99999 ELSE X = ''`,
      "CLOSESEQ F",
      show("LEN(X) : ' ' : CHECKSUM(X) : ' ' : X[1,60]"),
    ].join("\n");
  const prelude = `EXECUTE 'CREATE.FILE NOTES DIRECTORY' CAPTURING R\nLF = CHAR(10)`;
  const suite = episodeSuite("SEQUENTIAL", several(count, episode), { prelude });
  return {
    ...suite,
    describe: (step) => suite.describe(step).replace(/ THEN R = .*\n.*|X = 'old'.*\n/g, ""),
  };
}
