// The instruction set. An instruction is its opcode followed by its operands, all whole numbers.
// An opcode is its position in this list and is stored in object code, so new ones go at the end.

export type OperandKind = "constant" | "variable" | "target" | "routine" | "count" | "number";

export interface Instruction {
  name: string;
  operands: readonly OperandKind[];
  /** Besides these, it pops as many as its "count" operand says. */
  pops: number;
  /** The kind of thing it pushes, if it pushes anything. */
  gives: string | undefined;
}

/** @param effect The stack before and after, top last. "..." is as many as the count operand says. */
function takes(effect: string, ...operands: OperandKind[]): Omit<Instruction, "name"> {
  const [before = "", after = ""] = effect.split("--");
  return { operands, pops: before.match(/\w+/g)?.length ?? 0, gives: after.trim() || undefined };
}

// prettier-ignore
const TABLE = {
  INTEGER:       takes("-- value", "number"),
  CONSTANT:      takes("-- value", "constant"),
  OMITTED:       takes("-- nothing"),                        // an optional argument that was left out
  LIST:          takes("... -- list", "count"),              // a builtin's list of arguments
  POP:           takes("value --"),

  LOAD:          takes("-- value", "variable"),
  STORE:         takes("value --", "variable"),
  REFER:         takes("-- cell", "variable"),
  // Of the matrix in the cell. The column of a matrix of one dimension is OMITTED.
  LOAD_ELEMENT:  takes("cell row column -- value"),
  STORE_ELEMENT: takes("cell row column value --"),
  REFER_ELEMENT: takes("cell row column -- cell"),
  FETCH:         takes("cell -- value"),
  PUT:           takes("cell value --"),

  JUMP:          takes("--", "target"),                      // going backward, any jump counts down to a tick
  JUMP_IF:       takes("value --", "target"),
  JUMP_UNLESS:   takes("value --", "target"),
  SKIP_CLAUSE:   takes("--", "target", "number"),            // jumps unless the last statement had this outcome
  GOSUB:         takes("--", "target"),
  RETURN:        takes("--"),                                // from a GOSUB if there is one, or else the routine
  FORGET_GOSUB:  takes("-- truth"),                          // for RETURN TO: whether there was one
  FOR_TEST:      takes("cell limit step -- truth"),
  FOR_STEP:      takes("cell limit step -- truth", "number"), // a Switch: stores the variable even past the limit
  EACH:          takes("list delimiter -- value"),           // from text, or from a LIST of values
  EACH_NEXT:     takes("items cell -- truth"),
  TRY:           takes("--", "number"),                      // notes the transaction level for this TRY block

  FUNCTION:      takes("... -- value", "constant", "count"), // a builtin, by name
  STATEMENT:     takes("... --", "constant", "count", "number"), // sets the outcome; a Switch: it has ON ERROR
  SUCCEEDED:     takes("-- truth"),                          // whether the outcome was THEN
  CALL:          takes("name ... -- value", "count", "number"),  // a CallKind
  CALL_LOCAL:    takes("... -- value", "routine", "count"),
  INVOKE:        takes("object name ... -- value", "count", "number"), // a CallKind
  ENTER:         takes("name --"),                           // replaces the running programs
  ME:            takes("-- value"),

  ADD:           takes("a b -- value"),
  SUBTRACT:      takes("a b -- value"),
  MULTIPLY:      takes("a b -- value"),
  DIVIDE:        takes("a b -- value"),
  QUOTIENT:      takes("a b -- value"),
  POWER:         takes("a b -- value"),
  NEGATE:        takes("a -- value"),
  NUMBER:        takes("a -- number"),
  WHOLE:         takes("a -- number"),
  CONCATENATE:   takes("a b -- text"),
  EQUAL:         takes("a b -- truth"),
  UNEQUAL:       takes("a b -- truth"),
  LESS:          takes("a b -- truth"),
  GREATER:       takes("a b -- truth"),
  AT_MOST:       takes("a b -- truth"),
  AT_LEAST:      takes("a b -- truth"),
  COMPARE_NOCASE: takes("a b -- number"),
  AND:           takes("a b -- truth"),
  OR:            takes("a b -- truth"),
  NOT:           takes("a -- truth"),

  // A "source" is a cell where the operand is a variable, so that its text need not be put together.
  IS_NULL:       takes("source -- truth"),
  LENGTH:        takes("source -- number"),
  EXTRACT:       takes("source field value subvalue -- text"),
  COUNT_BELOW:   takes("source field value mark -- number"), // DCOUNT of an extraction
  REPLACE:       takes("cell field value subvalue text --", "number"), // a Switch: COMPATIBLE.APPEND
  APPEND:        takes("cell text --"),
  SUBSTRING:     takes("source start length -- text"),
  TAIL:          takes("source length -- text"),
  OVERLAY:       takes("cell start length text --", "number"), // an OverlayStyle
  SET_TAIL:      takes("cell length text --"),

  DIM:           takes("cell rows columns --", "number"),    // a Switch: PICK.MATRIX
  DIM_COMMON:    takes("cell rows columns --"),              // only if it is not yet a matrix
  DIM_OVERLAY:   takes("cell rows columns --", "number", "number"), // over the cells of a common block, from an index
  MAT_FILL:      takes("cell value --"),
  MAT_COPY:      takes("cell source --"),

  SUM_PRODUCTS:  takes("a b -- value"),                      // SUM(a * b); no longer emitted
};

export type OpName = keyof typeof TABLE;

export const INSTRUCTIONS: readonly Instruction[] = Object.entries(TABLE).map(([name, rest]) => ({
  name,
  ...rest,
}));

export const Op = Object.fromEntries(INSTRUCTIONS.map(({ name }, code) => [name, code])) as Readonly<
  Record<OpName, number>
>;

/** What a statement came to, for SKIP_CLAUSE. */
export const Clause = { ELSE: 0, THEN: 1, LOCKED: 2, ON_ERROR: 3 } as const;

/** An operand that says whether a $MODE is in force, or whether a statement has ON ERROR. */
export enum Switch {
  OFF,
  ON,
}

/** What CALL and INVOKE call. A function has a hidden first argument, which takes its result. */
export enum CallKind {
  SUBROUTINE,
  FUNCTION,
}

/** The variable that is that hidden argument. */
export const RESULT_VARIABLE = 0;

/** How substring assignment treats the length of the text. */
export const OverlayStyle = { FIXED: 0, EXTENDING: 1, REPLACING: 2 } as const;

/** The offset of the instruction after the one at this offset. */
export const nextOffset = (code: readonly number[], offset: number): number =>
  offset + 1 + INSTRUCTIONS[code[offset]!]!.operands.length;

/** Where the instruction at this offset may jump to. */
export const targetAt = (code: readonly number[], offset: number): number | undefined =>
  INSTRUCTIONS[code[offset]!]!.operands[0] === "target" ? code[offset + 1] : undefined;
