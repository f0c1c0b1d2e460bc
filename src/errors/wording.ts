// Numbers as messages and dates write them.

/** "1 record", "2 records". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A day of the month as "1st", "12th" or "22nd". */
export function ordinal(day: number): string {
  const suffix = day >= 11 && day <= 13 ? undefined : ["th", "st", "nd", "rd"][day % 10];
  return day + (suffix ?? "th");
}

/** The last two, so a year loses its century. */
export const twoDigits = (number: number): string => `${number % 100}`.padStart(2, "0");
