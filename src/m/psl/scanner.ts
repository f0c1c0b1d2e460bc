// A PSL source without its comments, read a line at a time.

/** What is wrong, or lies outside the subset. */
export class PslFault extends Error {
  /** @param line From 1. */
  constructor(
    readonly line: number,
    readonly column: number,
    message: string,
  ) {
    super(message);
  }
}

/** Comments become spaces, so that lines and columns keep their numbers. */
function withoutComments(lines: readonly string[]): string[] {
  const text = lines
    .join("\n")
    .replace(/"[^"\n]*"|\/\*[^]*?(?:\*\/|$)|(?:\/\/|;)[^\n]*/g, (found, at: number, all: string) => {
      if (found.startsWith("/*") && !found.endsWith("*/", found.length))
        throw new PslFault(all.slice(0, at).split("\n").length, 0, "This comment is never closed");
      return found.startsWith('"') ? found : found.replace(/[^\n]/g, " ");
    });
  return text.split("\n").map((line) => line.trimEnd());
}

export class Scanner {
  /** From 0. */
  row = 0;
  at = 0;
  private readonly lines: string[];

  constructor(lines: readonly string[]) {
    this.lines = withoutComments(lines);
  }

  get ended(): boolean {
    return this.row >= this.lines.length;
  }

  /** What is left of the line. */
  get rest(): string {
    return this.lines[this.row]?.slice(this.at) ?? "";
  }

  nextLine(): void {
    this.row++;
    this.at = 0;
  }

  /** The pattern must start with ^. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    const found = pattern.exec(this.rest) ?? undefined;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  require(pattern: RegExp, what: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(`${what} was expected`);
  }

  fail(message: string): never {
    throw new PslFault(this.row + 1, this.at, message);
  }

  refuse(what: string): never {
    return this.fail(`${what} is outside the subset of PSL that Fieldmark translates`);
  }
}
