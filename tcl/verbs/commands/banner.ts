// Large letters, for the banner pages of reports.
import { CommandError } from "../../../src/errors/command-error";
import type { PrintUnit } from "../../../src/session/printing/print-units";
import { type Arguments, type Verb, verb } from "../../verb";

/** A character, then its five columns in hexadecimal. The lowest bit of a column is its top row. */
const GLYPHS =
  "A7e1111117e B7f49494936 C3e41414122 D7f4141221c E7f49494941 F7f09090901 G3e4149497a H7f0808087f " +
  "I00417f4100 J2040413f01 K7f08142241 L7f40404040 M7f020c027f N7f0408107f O3e4141413e P7f09090906 " +
  "Q3e4151215e R7f09192946 S4649494931 T01017f0101 U3f4040403f V1f2040201f W3f4038403f X6314081463 " +
  "Y0708700807 Z6151494543 03e5149453e 100427f4000 24261514946 32141454b31 41814127f10 52745454539 " +
  "63c4a494930 70171090503 83649494936 9064949291e !00005f0000 #147f147f14 $242a7f2a12 %2313086462 " +
  "&3649552250 '0005030000 (001c224100 )0041221c00 *14083e0814 +08083e0808 ,0050300000 -0808080808 " +
  ".0060600000 /2010080402 :0036360000 =1414141414 ?0201510906 @324979413e _4040404040";

const [ROWS, COLUMNS, GAP] = [7, 5, 2];

function rowOf(character: string, row: number): string {
  const glyph = character === " " ? " 0000000000" : GLYPHS.split(" ").find((each) => each[0] === character);
  if (!glyph) throw new CommandError(`There is no block form of '${character}'`);
  return [...Buffer.from(glyph.slice(1), "hex")]
    .map((column) => ((column >> row) & 1 ? character : " "))
    .join("");
}

function printBlocks(unit: PrintUnit, args: Arguments): void {
  const lines: string[] = [];
  do {
    const text = args.require("some text").toUpperCase();
    const spare = unit.width - (text.length * (COLUMNS + GAP) - GAP);
    if (spare < 0) throw new CommandError(`'${text}' is too wide for the page`);
    for (let row = 0; row < ROWS; row++) {
      lines.push(
        " ".repeat(spare >> 1) + [...text].map((character) => rowOf(character, row)).join(" ".repeat(GAP)),
      );
    }
    lines.push("");
  } while (args.peek());
  for (const line of lines) unit.writeLine(line.trimEnd());
}

export const bannerVerbs: Verb[] = [
  verb({
    name: "BLOCK.TERM",
    syntax: "BLOCK.TERM text...",
    doc: "Shows each word or quoted string in large capitals, centred on a line of its own.",
    example: 'BLOCK.TERM "MONTH END"',
    run: ({ session, args }) => printBlocks(session.printer.unit(-1), args),
  }),
  verb({
    name: "BLOCK.PRINT",
    syntax: "BLOCK.PRINT text...",
    doc: "As BLOCK.TERM, on print unit 0.",
    example: "BLOCK.PRINT PAYROLL",
    run: ({ session, args }) => printBlocks(session.printer.printer(0), args),
  }),
];
