import { several } from "./program.mjs";

const DRAW = "SEED = MOD(SEED * 75 + 74, 65537)";
const subroutines = (bodies) => bodies.map((body, index) => `S${index + 1}: ${body}\nRETURN`).join("\n");
const labels = (bodies) => bodies.map((_, index) => `S${index + 1}`).join(",");

/** Dynamic array and string operations on the same few variables, from empty to many kilobytes. */
export function arrays({ between, pick }, count) {
  const words = [
    "",
    ..."a b ab abc B 1 2 10 007 7 1.0 -0 0 1E3".split(" "),
    " 1",
    "x y",
    "long text ".repeat(6),
  ];
  // The reference loses its place after a LOCATE that starts inside a long list, and is erratic about a null item.
  const word = "WORDS(MOD(K + J, NW - 1) + 2)";
  const often = (statement) => `FOR J = 1 TO 7\n${statement}\nR := P : ' '\nNEXT J`;
  const operations = [
    ...["<F>", "<F,V>", "<F,V,S>", "<G,F>", "[K,V]", "[K,1]", "[F]", "[LEN(%) - F,V]"].map(
      (part) => `R = %${part}`,
    ),
    ...["<F>", "<G,F>", "<F,V>", "<F,V,S>", "<G,V,S>", "<-1>", "<G,-1>", "<G,V,-1>", "<-1,V>"].flatMap(
      (part) => ["W", "Z"].map((item) => `%${part} = ${item}`),
    ),
    ...["<F>", "<G,F>", "<G,V,S>"].flatMap((part) => [
      `INS W BEFORE %${part}`,
      `INS Z BEFORE %${part}`,
      `DEL %${part}; % = %`,
    ]),
    ...["%<F> = K", "%<G,F> = K / 4", "%<F> := W", "%<F>[1,1] = W", "%[K,V] = Z", "%[F,1] = @FM"],
    ...[
      "% := W",
      "% := Z",
      "% = % : @FM : W",
      "FOR J = 1 TO 40; % := W; NEXT J",
      "FOR J = 1 TO 40; %<-1> = J; NEXT J",
    ],
    ...[
      "% = INSERT(%, G, F, 0, W)",
      "% = INSERT(%, G, -1, 0, W)",
      "% = REPLACE(%, F, V, 0, W)",
      "% = %",
      "% = B",
    ],
    ...[
      "R = LEN(%)",
      "R = (% = '')",
      "R = DCOUNT(%, @FM)",
      "R = DCOUNT(%<G>, @VM)",
      "R = DCOUNT(%<G,V>, @SM)",
    ],
    ...["R = FIELD(%, @VM, F) : COL1() : '/' : COL2()", "R = INDEX(%, 'a', F)", "CONVERT 'a' TO @VM IN %"],
    ...several(3, () => "REMOVE R FROM % SETTING J; R := '/' : J"),
    "CALL CHANGE.FIELD(%, F, W, R)",
    "MATPARSE PARTS FROM %, @FM; PARTS(G)<1,V> = W; MATBUILD % FROM PARTS",
    "FIND W IN % SETTING J, P THEN R = J : ',' : P",
    often(`LOCATE ${word} IN %<1> SETTING P ELSE P = -P`),
    often(`LOCATE(${word}, %, G ; P) ELSE P = -P`),
    often(`LOCATE(${word}, %, G, V ; P) ELSE P = -P`),
    often(`LOCATE K + J : @VM : G IN PAIRS<1> BY 'AL' SETTING P ELSE INS K + J : @VM : G BEFORE PAIRS<P>`),
    ...["AL", "AR", "DL", "DR"].flatMap((order) => {
      const keep = often(
        `LOCATE MOD(K * J, 60) IN ${order}<1> BY '${order}' SETTING P ELSE INS MOD(K * J, 60) BEFORE ${order}<P>`,
      );
      return [keep, `${keep}\nDEL ${order}<F>`, `${keep}\n${order}<-1> = K`];
    }),
  ];
  const steps = several(160, () => pick(operations).replaceAll("%", pick(["A", "A", "B", "SHARED", "M(2)"])));
  const main = `COMMON /ARRAYS/ SHARED
DIM M(3), PARTS(2000), WORDS(${words.length})
NW = ${words.length}; MARKS = @FM : @VM : @SM
${words.map((text, index) => `WORDS(${index + 1}) = '${text}'`).join("\n")}
FOR EPISODE = 1 TO ${count}
SEED = MOD(EPISODE * 7919 + ${between(0, 65535)}, 65536)
A = ''; B = ''; SHARED = ''; PAIRS = ''; AL = ''; AR = ''; DL = ''; DR = ''
SIZE = FIELD('0,3,10,80,400,1500', ',', MOD(EPISODE, 6) + 1); REACH = INT(SIZE / 3) + 3
FOR J = 1 TO SIZE
GOSUB OPERANDS; A := W : MARKS[G,1]; B := W : MARKS[1 + (V > 1) * (J > 3),1]; SHARED := W : @FM
NEXT J
M(2) = A : 'm'
* Few kinds of step let a variable settle into one form; many kinds make it change form.
FIRST = SEED; KINDS = IF MOD(EPISODE, 5) < 3 THEN 12 ELSE ${steps.length}
FOR TURN = 1 TO 150
GOSUB OPERANDS; R = ''
${DRAW}; KIND = MOD(FIRST + MOD(SEED, KINDS), ${steps.length}) + 1
ON KIND GOSUB ${labels(steps)}
R = 'F=' : F : ' G=' : G : ' V=' : V : ' S=' : S : ' K=' : K : ' W=' : W[1,9] : ' gives ' : R[1,80]
* Looking at a whole variable changes its form, so a long one is looked at seldom.
IF SIZE < 10 THEN R := ' leaving ' : (A : '|' : B : '|' : SHARED : '|' : M(2))[1,150]
IF SIZE < 10 OR MOD(TURN, 50) = 0 THEN R := ' ' : CHECKSUM(A : '|' : B : '|' : SHARED : '|' : M(2))
CRT '#' : EPISODE : ' ' : KIND : ' ' : CONVERT(MARKS, '^]\\', R)
NEXT TURN
NEXT EPISODE
STOP
OPERANDS:
${DRAW}; F = MOD(SEED, REACH) + 1
${DRAW}; G = MOD(SEED, 3) + 1; V = MOD(SEED, 5) + 1; S = MOD(INT(SEED / 16), 2) + 1
${DRAW}; W = WORDS(MOD(SEED, NW) + 1); K = MOD(SEED, REACH * 7) + 1
${DRAW}; Z = W : MARKS[MOD(SEED, 3) + 1,1] : WORDS(MOD(SEED, 7) + 1)
RETURN
${subroutines(steps)}`;
  const changeField = `SUBROUTINE CHANGE.FIELD(LIST, F, W, R)
COMMON /ARRAYS/ SHARED
LIST<F> = W; SHARED<-1> = W; R = LIST<F + 1> : LEN(LIST)
RETURN`;
  return { programs: { "CHANGE.FIELD": changeField, ARRAYS: main }, describe: (step) => steps[step - 1] };
}
