// The Gregorian calendar in day numbers: day 0 is 31 December 1967.

export const SECONDS_PER_DAY = 86400;

/** The day number of 1 January 1970. */
const EPOCH_DAY = 732;

/** 1 January of the year 1, and the last day that the arithmetic here is good for. */
export const FIRST_DAY = -718430;
export const LAST_DAY = 100_000_000;

/** Counting from a 1 March, as below, puts each leap day at the end of its year. */
const DAYS_FROM_MARCH_OF_YEAR_0 = 718736;
const DAYS_IN_400_YEARS = 146097;

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** A day past the end of its month runs on into the next. */
export function dayNumber(year: number, month: number, day: number): number {
  // The added 400 years keep the divisions positive, where `| 0` rounds down.
  const years = (month > 2 ? year : year - 1) + 400;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const days = years * 365 + leapDays + (((153 * months + 2) / 5) | 0) + day - 1;
  return days - DAYS_IN_400_YEARS - DAYS_FROM_MARCH_OF_YEAR_0;
}

export function daysInMonth(year: number, month: number): number {
  return dayNumber(year, month + 1, 1) - dayNumber(year, month, 1);
}

export class CalendarDate {
  declare readonly number: number;
  declare readonly year: number;
  declare readonly month: number;
  declare readonly day: number;

  /** @param number From FIRST_DAY to LAST_DAY. */
  constructor(number: number) {
    const days = (number + DAYS_FROM_MARCH_OF_YEAR_0) | 0;
    const century = ((4 * days + 3) / DAYS_IN_400_YEARS) | 0;
    const dayOfCentury = days - ((century * DAYS_IN_400_YEARS) >> 2);
    const yearOfCentury = ((4 * dayOfCentury + 3) / 1461) | 0;
    const dayOfYear = dayOfCentury - ((yearOfCentury * 1461) >> 2);
    const months = ((5 * dayOfYear + 2) / 153) | 0;
    this.number = number;
    this.year = century * 100 + yearOfCentury + (months < 10 ? 0 : 1);
    this.month = months < 10 ? months + 3 : months - 9;
    this.day = dayOfYear - (((153 * months + 2) / 5) | 0) + 1;
  }

  /** Monday is 1 and Sunday 7. */
  get weekday(): number {
    return (((this.number % 7) + 6) % 7) + 1;
  }

  get dayOfYear(): number {
    return this.number - dayNumber(this.year, 1, 0);
  }

  /** An ISO week belongs to the year that its Thursday is in. */
  private get thursday(): CalendarDate {
    return new CalendarDate(this.number - this.weekday + 4);
  }

  get isoYear(): number {
    return this.thursday.year;
  }

  get isoWeek(): number {
    return Math.ceil(this.thursday.dayOfYear / 7);
  }
}

/** An internal date, and the seconds since its midnight. */
export interface WallClock {
  date: number;
  time: number;
}

/** @param seconds Since the start of 1970, on the same clock as the result. */
export function toWallClock(seconds: number): WallClock {
  const days = Math.floor(seconds / SECONDS_PER_DAY);
  return { date: days + EPOCH_DAY, time: seconds - days * SECONDS_PER_DAY };
}

export const fromWallClock = ({ date, time }: WallClock): number =>
  (date - EPOCH_DAY) * SECONDS_PER_DAY + time;

/** The system's date and time, to the millisecond. */
export class LocalClock {
  /** The offset from UTC is slow to ask for, and holds for all of a minute. */
  private minute = NaN;
  private offset = 0;

  read(): WallClock {
    const now = Date.now();
    const seconds = Math.floor(now / 1000);
    const minute = Math.floor(seconds / 60);
    if (minute !== this.minute) {
      this.minute = minute;
      this.offset = new Date(now).getTimezoneOffset() * 60;
    }
    const { date, time } = toWallClock(seconds - this.offset);
    return { date, time: time + (now - seconds * 1000) / 1000 };
  }
}

export const localClock = (): WallClock => new LocalClock().read();
