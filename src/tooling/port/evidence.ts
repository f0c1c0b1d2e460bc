// Guesses which system some programs were written for, from what only that system has.
import type { DialectName } from "../../bytecode/dialects";

export interface Clue {
  /** The first is chosen if nothing else tells them apart. */
  dialects: readonly DialectName[];
  what: string;
  pattern: RegExp;
  /** Several systems have it, so it counts for little. */
  weak?: true;
}

const atStart = (source: string): RegExp => new RegExp(String.raw`^[ \t]*(?:${source})`, "im");
const U2 = ["UNIVERSE", "UNIDATA"] as const;

// prettier-ignore
const CLUES: readonly Clue[] = [
  ...(["QM", "D3", "UNIVERSE", "UNIDATA", "JBASE"] as const).map((name): Clue => ({ dialects: [name], what: `$DIALECT ${name}`, pattern: atStart(String.raw`\$DIALECT[ \t]+${name}\b`) })),
  { dialects: ["QM"], what: "$MODE, $CATALOGUE or QM's include records", pattern: atStart(String.raw`\$(MODE|CATALOG(UE)?|QMCALL|INTERNAL)\b|\$INCLUDE[ \t]+(SYSCOM[ \t]+)?(KEYS|ERR|KEYIN|PARSER)\.H`) },
  { dialects: ["QM"], what: "classes, or QM's own functions", pattern: /^[ \t]*(PUBLIC[ \t]+(SUB|FUNCTION)|LOCAL[ \t]+(SUB|FUNCTION)|OS\.EXECUTE)|\b(JPARSE|JBUILD|OSPATH|OPEN\.SOCKET|KEYCODE)\(|@QMSYS\b/im },
  { dialects: ["JBASE"], what: "JBC.h", pattern: atStart(String.raw`[$#]?INCLUDE[ \t]+["<]?JBC\.h`) },
  { dialects: ["JBASE"], what: "$OPTION JABBA, or dynamic objects", pattern: /^[ \t]*\$OPTIONS?[ \t]+JABBA|=[ \t]*NEW[ \t]+(OBJECT|ARRAY)\b|->\$\w/im },
  { dialects: ["JBASE"], what: "Temenos's I_COMMON, $PACKAGE or $USING", pattern: atStart(String.raw`\$(PACKAGE|USING|(INSERT|INCLUDE)[ \t]+I_COMMON)\b`) },
  { dialects: ["JBASE"], what: "DEFC or CALLJ", pattern: atStart(String.raw`(DEFCE?|CALLJ)[ \t]`) },
  { dialects: ["JBASE"], what: "IOCTL(), PUTENV(), GETCWD() or SENTENCE(n)", pattern: /\b(IOCTL|PUTENV|GETCWD|TRANSQUERY|LOWCASE)\(|\bSENTENCE\(\d/i },
  { dialects: ["JBASE"], what: "++ or BREAK as a statement", pattern: atStart(String.raw`[A-Z][\w.]*(\+\+|--)[ \t\r]*$|(IF[ \t].*[ \t]THEN[ \t]+)?BREAK[ \t\r]*$`) },
  { dialects: ["JBASE"], what: "T24's I_COMMON", pattern: atStart(String.raw`\$INSERT[ \t].*\bI_(COMMON|EQUATE)\b`) },
  { dialects: ["UNIDATA"], what: "$BASICTYPE", pattern: atStart(String.raw`\$BASICTYPE\b`) },
  { dialects: ["UNIDATA"], what: "@UDTNO, PCPERFORM or UDTEXECUTE", pattern: /@UDT(NO|HOME)\b|\b(PCPERFORM|UDTEXECUTE|MDPERFORM|U2__UNIDATA)\b/i },
  { dialects: ["UNIDATA"], what: "SWAP ... WITH ... IN", pattern: atStart(String.raw`SWAP[ \t].*[ \t]WITH[ \t].*[ \t]IN[ \t]`) },
  { dialects: ["UNIDATA"], what: "OSBREAD, SETINDEX, READFWD or _HOLD_", pattern: /\b(OSBREAD|OSBWRITE|SETINDEX|READFWD|READBCK|_HOLD_|_PH_)\b/ },
  { dialects: ["UNIDATA"], what: "the file INCLUDE", pattern: atStart(String.raw`\$INCLUDE[ \t]+INCLUDE[ \t]+(UDO|SSL|XML)\.H`) },
  { dialects: ["UNIVERSE"], what: "UniVerse's $OPTIONS", pattern: atStart(String.raw`\$OPTIONS[ \t]+(?!JABBA|EXT\b|AP\b|GA\b|R83|MVBASE|D3)[-A-Z]`) },
  { dialects: ["UNIVERSE"], what: "UNIVERSE.INCLUDE", pattern: /\bUNIVERSE\.INCLUDE\b|\bU2__UNIVERSE\b/i },
  { dialects: ["UNIVERSE"], what: "BSCAN, REVREMOVE, &SAVEDLISTS& or SYSTEM(9001)", pattern: /\b(BSCAN|REVREMOVE|TPRINT)\b|&(SAVEDLISTS|UFD|PH)&|SYSTEM\((9001|1030)\)|\bOUT\.[ \t]*>|["']SH -c/ },
  { dialects: ["UNIVERSE"], what: "WRITE with ELSE or LOCKED", pattern: atStart(String.raw`WRITEV?U?[ \t].*[ \t](ELSE|LOCKED)\b`) },
  { dialects: U2, what: "ENCODE() or DIGEST() with U2's arguments", pattern: /\bENCODE\(["']BASE64|\bDIGEST\(["']\w+["'],[^\n]*,[ \t]*[12][ \t]*,/i },
  { dialects: U2, what: "UDO, HTTP or socket functions of U2", pattern: /\b(UDO(Read|Create|Write|GetProperty)|create(Secure)?Request|(open|read|write)Socket|Py(Call\w*|Import))[ \t]*\(/i },
  { dialects: ["D3"], what: "D3's $OPTIONS", pattern: atStart(String.raw`\$OPTIONS[ \t]+(EXT|AP|GA|R83|MVBASE|D3)\b`) },
  { dialects: ["D3"], what: "a path in dm,bp", pattern: /\bDM,\w+,/i },
  { dialects: ["D3"], what: "CFUNCTION or %functions", pattern: /^[ \t]*CFUNCTION\b|=[ \t]*(\(CHAR\*\))?%[a-z]\w+\(/im },
  { dialects: ["D3"], what: "ROOT, KEY() or ACCESS()", pattern: /^[ \t]*(ROOT[ \t].*[ \t]TO[ \t]|KEY\(["'][CRNPVLX]["'])|\bACCESS\(\d+\)/im },
  { dialects: ["D3", "JBASE"], what: "CASING", pattern: atStart(String.raw`CASING[ \t]+O`) },
  { dialects: ["D3", "JBASE"], what: "Pick's STOP 201, TCLREAD or MD", pattern: /\b(STOP|ABORT)[ \t]+["']?20[12]\b|^[ \t]*TCLREAD\b|OPEN[ \t]+(["']{2},[ \t]*)?["']MD["']/im, weak: true },
  { dialects: ["D3", "JBASE", ...U2], what: "the default file variable", pattern: /^[ \t\d]*OPEN[ \t](?![^\n]*\bTO\b)[^\n]*\bELSE\b/im, weak: true },
];

const COMMENT_LINES = /^[ \t]*[*!].*$/gm;

export function cluesIn(text: string): Clue[] {
  const code = text.replace(COMMENT_LINES, "");
  return CLUES.filter(({ pattern }) => pattern.test(code));
}

export interface Evidence {
  dialects: readonly DialectName[];
  what: string;
  programs: number;
  example: string;
}

/** The clues in some programs. */
export class Tally {
  private readonly found = new Map<Clue, Evidence>();

  add(name: string, clues: Clue[]): void {
    for (const clue of clues) {
      const evidence = this.found.get(clue) ?? {
        dialects: clue.dialects,
        what: clue.what,
        programs: 0,
        example: name,
      };
      evidence.programs++;
      this.found.set(clue, evidence);
    }
  }

  get evidence(): Evidence[] {
    return [...this.found.values()].sort((a, b) => b.programs - a.programs);
  }

  /** @param usual What the whole tree is in. It wins a tie, and only a clue that is not weak is set against it. */
  guess(usual?: DialectName): DialectName {
    const scores = new Map<DialectName, number>(usual ? [[usual, 0.01]] : [["QM", 0]]);
    for (const [{ dialects, weak }, { programs }] of this.found) {
      if (weak && usual && usual !== "QM") continue;
      for (const dialect of dialects)
        scores.set(dialect, (scores.get(dialect) ?? 0) + programs * (weak ? 0.1 : 1));
    }
    return [...scores].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
  }
}
