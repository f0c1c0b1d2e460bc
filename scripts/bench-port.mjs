// Times `fieldmark port` on 10,000 programs of about 100 lines, in 20 folders. Run it after a build.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const PROGRAMS = Number(process.argv[2] ?? 10_000);

const paragraph = (n, at) => `STEP${at}:
   READU REC FROM F.ORDERS, ID:"*${n}" ELSE REC = ""
   FOR I = 1 TO DCOUNT(REC<${at}>, @VM)
      LOCATE REC<${at},I> IN SEEN<1> BY "AL" SETTING POS ELSE INS REC<${at},I> BEFORE SEEN<1,POS>
      IF REC<2,I> > ${n} THEN TOTAL += REC<2,I> * RATE / 100 ELSE CRT OCONV(REC<3,I>, "D2/") "L#10"
   NEXT I
   CALL SUB${(n + at) % PROGRAMS}(ID, TOTAL)
   WRITE REC ON F.ORDERS, ID
   RETURN
*`;

/** One in twenty does not compile. */
const program = (n) => `SUBROUTINE SUB${n}(ID, TOTAL)
$OPTIONS PICK
$INCLUDE INCLUDES SHARED
   SEEN = "" ${n % 20 === 0 ? "THEN" : ""}
${Array.from({ length: 10 }, (_, at) => paragraph(n, at + 1)).join("\n")}
END
`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-port-"));
function put(file, id, text) {
  fs.mkdirSync(path.join(folder, file), { recursive: true });
  fs.writeFileSync(path.join(folder, file, id), text);
}
try {
  put("INCLUDES", "SHARED", "COMMON /SHARED/ F.ORDERS, RATE\n");
  for (let n = 0; n < PROGRAMS; n++) put(`BP${n % 20}`, `SUB${n}`, program(n));
  const start = performance.now();
  const report = execFileSync(process.execPath, ["bin/fieldmark.js", "port", folder], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  console.log(`${/.* compile .*/.exec(report)}, in ${((performance.now() - start) / 1000).toFixed(1)} s`);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
