/** The systems whose BASIC a program may be written in. src/dialects says what each means. */
export const DIALECT_NAMES = ["QM", "D3", "UNIVERSE", "UNIDATA", "JBASE"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];
export type VendorName = Exclude<DialectName, "QM">;

/** Case is ignored. */
export const dialectNamed = (word: string): DialectName | undefined =>
  DIALECT_NAMES.find((name) => name === word.trim().toUpperCase());

export const notADialect = (word: string): string =>
  `${word} is not a dialect: expected QM, D3, UNIVERSE, UNIDATA or JBASE`;
