// The interpreter's form of the code. A step names its operands, where an instruction takes them from a stack, so
// there are less than half as many. It leaves its result in the accumulator.
//
// An operand is the index of a cell, or ACCUMULATOR. After its variables, a frame's cells hold the routine's
// constants and what is put aside in the middle of an expression.

export const ACCUMULATOR = -1;

/**
 * V8 makes a jump table only of literal numbers, as these become. A test ends in two more words: the truth that it
 * looks for, and a target or Target.NONE.
 */
// prettier-ignore
export enum Step {
  // These start with two operands.
  ADD, SUBTRACT, MULTIPLY, DIVIDE, CONCATENATE,
  EQUAL, GREATER, LESS, AND, OR, // tests
  EQUAL_WORD,     // a test against text that is not a number
  FOR_STEP,       // limit, step, reference, Switch; a test
  STORE_ELEMENT,  // row, value, matrix
  EXTRACT,        // field, value, reference
  SUBSTRING,      // start, length, reference
  REPLACE,        // field, value, subvalue, text, reference, Switch

  // These start with one.
  LOAD,
  PUT_ASIDE,      // value, cell
  STORE,          // value, variable
  ELEMENT,        // row, matrix
  REFER_ELEMENT,  // row, matrix
  APPEND,         // text, reference
  IS_TRUE,        // a test

  LIST,           // count, argument...
  FUNCTION,       // site, count, argument...
  TEST,           // site, count, argument...; a test
  STATEMENT,      // site, count, argument..., Switch
  CALL,           // site, count, argument...
  IS_NULL,        // reference; a test
  OUTCOME,        // Clause; a test
  JUMP,           // target

  // These two come last.
  GOSUB,          // offset to return to, target
  RETURN,
}

/** The first word of a step. */
export enum Word {
  STEP = 0x7f,
  STARTS_STATEMENT = 0x80,
  /** Above the low byte is the offset of the statement. */
  SHIFT = 8,
}

/** A target is a position among the steps, or the complement of an offset if the jump counts toward a tick. */
export enum Target {
  NONE = 0,
  /** Is added to the offset of a forward jump that has not yet been taken. */
  UNRESOLVED = 0x2000_0000,
}

/** An argument is an operand, shifted, over one of these. */
export enum Passing {
  /** Whatever is there. */
  AS_IS,
  VALUE,
  TEXT,
  NUMBER,
  WHOLE,
  /** The variable's cell itself. */
  REFERENCE,
  /** The cell of a variable that holds a matrix. */
  MATRIX,
  /** A value that is lent a cell. */
  SOURCE,
  TRUTH,
  /** A list of whole numbers. */
  WHOLES,
  /** Anything else that needs coercing. */
  OTHER,
}

/** A reference is the index of a variable, or else this of the operand that holds the cell of an element. */
export const indirect = (operand: number): number => -3 - operand;

export enum Argument {
  SHIFT = 4,
  PASSING = 15,
}
