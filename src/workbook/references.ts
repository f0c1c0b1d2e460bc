// The names of cells, such as AB12.

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

/** @param column From 0. */
export const columnLetters = (column: number): string =>
  (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** From 0. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0, code; (code = reference.charCodeAt(at)) >= 65; at++) column = column * 26 + (code & 31);
  return column - 1;
}

export const rowOf = (reference: string): number => Number(reference.replace(/\D/g, ""));
