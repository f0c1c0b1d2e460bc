// Times the language server on a program of 5,000 lines: from sending a change until its diagnostics arrive.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { LAUNCHER } from "../test/support/paths.js";
import { languageClient } from "../test/tooling/client.js";

const LINES = 5000;
const CHANGES = 20;
const TARGET_MS = 200;

const section = (n) => `* Posts batch ${n}
POST.${n}:
   READU ORDER FROM ORDERS, ID:'*${n}' LOCKED RETURN ELSE ORDER = ''
   TOTAL.${n} = 0
   FOR I = 1 TO DCOUNT(ORDER<O.PART>, @VM)
      BEGIN CASE
         CASE ORDER<O.QTY, I> > ${n} AND STATE # 'HELD'
            TOTAL.${n} += ORDER<O.QTY, I> * ORDER<O.PRICE, I>
         CASE 1
            CALL NOTE(ID, OCONV(ORDER<2>, 'D4'):' ':FMT(I, '5R'))
      END CASE
   NEXT I
   LOCATE ID IN SEEN<1> BY 'AR' SETTING AT ELSE INS ID BEFORE SEEN<AT>
   IF TOTAL.${n} THEN
      ORDER<7> = TOTAL.${n} ; WRITE ORDER TO ORDERS, ID:'*${n}'
   END ELSE
      RELEASE ORDERS, ID:'*${n}'
   END
   RETURN`;
const sections = Array.from({ length: LINES / 20 }, (_, n) => n);
const source = [
  "$INCLUDE ORDER.H",
  "OPEN 'ORDERS' TO ORDERS ELSE STOP",
  "INPUT ID ; SEEN = ''",
  ...sections.map((n) => `GOSUB POST.${n}`),
  "STOP",
  ...sections.map(section),
  "END",
].join("\n");

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "fieldmark-bench-"));
const account = { home: path.join(scratch, "home"), directory: path.join(scratch, "BENCH") };
const inBp = (name) => path.join(account.directory, "BP", name);
spawnSync(process.execPath, [LAUNCHER, "init", account.directory], {
  env: { ...process.env, FIELDMARK_HOME: account.home },
});
fs.writeFileSync(inBp("ORDER.H"), "COMMON /BATCH/ STATE\nEQU O.PART TO 3, O.QTY TO 4, O.PRICE TO 5\n");
fs.writeFileSync(inBp("NOTE"), "SUBROUTINE NOTE(ID, TEXT)\nEND\n");
const uri = pathToFileURL(inBp("POST")).href;

async function time(action) {
  const start = performance.now();
  const diagnostics = await action();
  return { ms: performance.now() - start, diagnostics };
}

const client = languageClient(account);
await client.request("initialize", { capabilities: {} });
client.notify("initialized", {});
const opened = await time(() => client.open(uri, source));
if (opened.diagnostics.length > 0) throw new Error(opened.diagnostics[0].message);
console.log(`${source.split("\n").length} lines, opened in ${opened.ms.toFixed(0)} ms`);
await sleep(1000);

const KINDS = {
  "a sound line": { text: (n) => `CRT ${n}`, expected: 0 },
  "a syntax error": { text: (n) => `CRT (${n} +`, expected: 1 },
  "a warning": { text: (n) => `NEW.${n} += 1`, expected: 1 },
};
const line = source.split("\n").indexOf(`POST.${sections.length >> 1}:`) - 1;
const range = { start: { line: line + 4, character: 0 }, end: { line: line + 4, character: 0 } };
await client.change(uri, range, "\n");
range.end.character = 100;
for (const [kind, { text, expected }] of Object.entries(KINDS)) {
  const times = [];
  for (let n = 0; n < CHANGES; n++) {
    const { ms, diagnostics } = await time(() => client.change(uri, range, text(n)));
    if (diagnostics.length !== expected) throw new Error(`${kind}: ${JSON.stringify(diagnostics)}`);
    times.push(ms);
  }
  times.sort((a, b) => a - b);
  const [median, slowest] = [times[CHANGES >> 1], times.at(-1)];
  console.log(
    `${kind.padEnd(16)} median ${median.toFixed(0)} ms, slowest ${slowest.toFixed(0)} ms (target ${TARGET_MS})`,
  );
  if (median > TARGET_MS) process.exitCode = 1;
}
await client.request("shutdown");
client.notify("exit");
await client.ended;
fs.rmSync(scratch, { recursive: true });
