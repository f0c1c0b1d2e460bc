import { timeAndDate } from "../conversions/convert";
import type { Session } from "../session";
import { countOption, expandHeading, type PageFacts } from "./heading";
import type { PrintUnit } from "./print-units";

const BREAKS = /([\n\f])/;

/** A heading or footing, and the lines that it takes. */
const bandOf = (text: string) => ({ text, lines: text === "" ? 0 : countOption(text, "L") + 1 });

class Page {
  number = 1;
  heading = bandOf("");
  footing = bandOf("");
  /** A page starts only when there is something to put on it. */
  started = false;
  first = true;
  /** Whether the page before was ended on purpose, not by filling. */
  thrown = false;
  /** Those used so far, with the heading's. */
  lines = 0;
  midLine = false;
}

/** Breaks text into pages with headings and footings. The display and the printers are both this. */
export abstract class PagedUnit implements PrintUnit {
  protected page = new Page();

  constructor(protected readonly session: Session) {}

  abstract readonly width: number;
  abstract readonly depth: number;
  /** What a page holds, with its heading and footing but without its margins. */
  protected abstract readonly pageLines: number;
  protected abstract emit(text: string): void;
  /** Does what comes before the heading. */
  protected abstract beginPage(first: boolean): void;
  abstract close(): void;

  get pageNumber(): number {
    return this.page.number;
  }

  set pageNumber(number: number) {
    this.page.number = number;
  }

  get headingLines(): number {
    return this.page.heading.lines;
  }

  get footingLines(): number {
    return this.page.footing.lines;
  }

  get dataLines(): number {
    return this.pageLines - this.headingLines - this.footingLines;
  }

  get linesLeft(): number {
    const { started, lines } = this.page;
    return started ? Math.max(this.pageLines - this.footingLines - lines, 0) : this.dataLines;
  }

  get lineNumber(): number {
    const { started, lines } = this.page;
    return started && this.linesLeft > 0 ? Math.max(lines - this.headingLines, 0) + 1 : 1;
  }

  write(text: string): void {
    if (!BREAKS.test(text)) return this.put(text);
    for (const part of text.split(BREAKS)) {
      if (part === "\n") this.endLine();
      else if (part === "\f") this.formFeed();
      else this.put(part);
    }
  }

  writeLine(text = ""): void {
    this.write(text);
    this.endLine();
  }

  setHeading(text: string, { eject = true } = {}): void {
    if (eject && this.page.started) this.endPage(true);
    this.page.heading = bandOf(text);
  }

  setFooting(text: string): void {
    this.page.footing = bandOf(text);
  }

  newPage(number?: number): void {
    // An empty page is printed only for the sake of its footing.
    if (!this.page.started && this.footingLines > 0) this.startPage();
    if (this.page.started) this.endPage(true);
    else this.page.thrown = true;
    if (number !== undefined) this.page.number = number;
  }

  endReport(): void {
    try {
      if (this.page.started && this.footingLines > 0) this.endPage(true);
    } finally {
      this.abandonPage();
    }
  }

  /** Forgets the page, heading and footing, without finishing them. */
  abandonPage(): void {
    this.page = new Page();
  }

  protected get hasLayout(): boolean {
    return this.headingLines + this.footingLines > 0;
  }

  /** The left margin. */
  protected get indent(): string {
    return "";
  }

  protected emitFooting(text: string): void {
    this.emit(text);
  }

  protected formFeed(): void {
    this.newPage();
  }

  private put(text: string): void {
    if (text === "") return;
    if (!this.page.midLine) {
      this.makeRoom();
      text = this.indent + text;
    }
    this.page.midLine = true;
    this.emit(text);
  }

  private endLine(): void {
    if (!this.page.midLine) this.makeRoom();
    this.page.midLine = false;
    this.page.lines++;
    this.emit("\n");
  }

  private makeRoom(): void {
    if (this.page.started && this.linesLeft === 0) this.endPage(false);
    if (!this.page.started) this.startPage();
  }

  private startPage(): void {
    this.beginPage(this.page.first);
    const { page } = this;
    page.started = true;
    page.first = false;
    page.lines = page.heading.lines;
    for (const line of this.expand(page.heading.text)) this.emit(`${line}\n`);
  }

  private endPage(thrown: boolean): void {
    const { page } = this;
    if (page.midLine) this.endLine();
    if (page.footing.lines > 0) {
      const padding = Number.isFinite(this.linesLeft) ? "\n".repeat(this.linesLeft) : "";
      this.emitFooting(padding + this.expand(page.footing.text).join("\n"));
    }
    page.started = false;
    page.thrown = thrown;
    page.number++;
  }

  private expand(text: string): string[] {
    const facts: PageFacts = {
      width: this.width,
      page: this.page.number,
      now: () => timeAndDate(this.session),
    };
    return expandHeading(text, facts).map((line) => line && this.indent + line);
  }
}
