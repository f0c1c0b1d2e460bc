import { Abort, Stop } from "../../errors/errors";
import { cutToWidth } from "../../values/characters/display-width";
import { countOption } from "../printing/heading";
import { PagedUnit } from "../printing/paged-unit";
import type { Session } from "../session";
import { CLEAR_LINE, CLEAR_SCREEN, columnAfter } from "./codes";
import type { ScreenSize } from "./screen-size";
import type { Terminal } from "./terminal";

const PAGE_PROMPT = "Press RETURN to continue, A to abort, Q to Quit, S to suppress pagination";

/** The screen as a print unit. Its last line is kept for the prompt between pages. */
export class Display extends PagedUnit {
  /** Whether to wait after each page. NO.PAGE and cursor movement turn it off for the rest of a command. */
  paging = true;
  /** Where the cursor is thought to be. It is followed only on a terminal. */
  column = 0;

  constructor(
    session: Session,
    private readonly terminal: Terminal,
    private readonly size: ScreenSize,
  ) {
    super(session);
  }

  get width(): number {
    return this.size.width;
  }

  get depth(): number {
    return this.size.depth;
  }

  override setHeading(text: string, options?: { eject?: boolean }): void {
    if (countOption(text, "N") > 0) this.paging = false;
    super.setHeading(text, options);
  }

  close(): void {
    this.endReport();
  }

  /** The user has answered, and so has seen all that is on the screen. */
  noteReply(lineEnded: boolean): void {
    if (lineEnded) {
      this.column = 0;
      this.page.midLine = false;
    }
    if (!this.hasLayout && this.terminal.output.onScreen) this.page.lines = 0;
  }

  /** Pages are laid out afresh, until the returned function puts back the page that was under way. */
  setAside(): () => void {
    const { page, paging } = this;
    this.abandonPage();
    return () => {
      try {
        this.endReport();
      } finally {
        this.page = page;
        this.paging = paging;
      }
    };
  }

  protected get pageLines(): number {
    // Piped output is one long page, unless TERM has given it a depth.
    const { interactive, output } = this.terminal;
    return interactive || output.capturing || this.size.depthIsSet ? this.size.depth - 1 : Infinity;
  }

  protected emit(text: string): void {
    const { output } = this.terminal;
    output.write(text);
    if (output.onScreen) this.follow(text);
  }

  protected override emitFooting(text: string): void {
    this.emit(`${text}\n`);
  }

  protected override formFeed(): void {
    this.emit("\f");
  }

  protected beginPage(first: boolean): void {
    const { output } = this.terminal;
    if (!output.onScreen) return;
    if (!first && this.paging) this.waitForReader();
    if (this.paging && (this.page.thrown || this.hasLayout)) output.write(CLEAR_SCREEN);
  }

  /** A line that wraps uses more of the page. */
  private follow(text: string): void {
    this.column = columnAfter(text, this.column);
    const columns = this.size.windowWidth;
    const wraps = Math.max(Math.ceil(this.column / columns) - 1, 0);
    this.page.lines += wraps;
    this.column -= wraps * columns;
  }

  private waitForReader(): void {
    const { output, keyboard } = this.terminal;
    output.draw(cutToWidth(PAGE_PROMPT, this.size.windowWidth - 1));
    let key;
    do key = keyboard.readKey(Infinity, true);
    while (key === "resize");
    output.draw(CLEAR_LINE);
    if (typeof key === "string") return this.terminal.abortAtEnd();
    if (key.name === "C-c") return this.terminal.breakKey.press();
    const answer = key.text.toUpperCase();
    if (answer === "S") this.paging = false;
    if (answer !== "A" && answer !== "Q") return;
    this.abandonPage();
    throw answer === "A" && !this.session.options.has("NO.USER.ABORTS") ? new Abort() : new Stop();
  }
}
