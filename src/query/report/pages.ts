// The pages of a report on a print unit. The unit breaks them; this says what heads and foots each.
import { CommandError } from "../../errors/command-error";
import type { PrintUnit } from "../../session/printing/print-units";
import type { Session } from "../../session/session";
import { Cell } from "../../values/cell";
import { cutToWidth } from "../../values/characters/display-width";
import type { Query } from "../query";
import { spaces } from "./cell-format";
import { fillHeading, literally, type Place } from "./headings";
import { PageSequence } from "./page-sequence";
import { DefaultStyle, readStyle, type ReportPart, styled } from "./styles";

const DISPLAY = -1;

/** What the default heading keeps clear for the page number. */
const PAGE_NUMBER_ROOM = 10;

function unitFor({ printer }: Session, number: number): PrintUnit {
  const wasOn = printer.on;
  // LPTR is PRINTER ON, for the length of one query.
  printer.on = true;
  try {
    return printer.unit(number);
  } finally {
    printer.on = wasOn;
  }
}

export class Pages {
  columnHeadings: string[] = [];
  private readonly unit: PrintUnit;
  private readonly margin: string;
  private readonly styles: ReadonlyMap<string, string>;
  private readonly sequence: PageSequence | undefined;
  /** Whether the heading or footing can name a record or a break. */
  private readonly varies: boolean;
  private readonly place: Place = { id: "", breakValues: [] };
  private readonly restoreDisplay: (() => void) | undefined;
  /** NO.PAGE on the screen: one page, however long. */
  private readonly endless: boolean;
  private started = false;
  /** The number of the last page that has anything on it. */
  private lastPage: number | undefined;

  constructor(
    private readonly session: Session,
    private readonly query: Query,
  ) {
    const { terminal } = session;
    const { printUnit = DISPLAY, margin = 0, pageSequence, overlay, heading = "", footing = "" } = query;
    this.unit = unitFor(session, printUnit);
    this.margin = spaces(query.export ? 0 : margin);
    this.varies = /'[^']*[BRI][^']*'/i.test(heading + footing);
    const styles = readStyle(session, query.style ?? session.state(DefaultStyle).name ?? "NONE");
    const onDisplay = this.unit === terminal.display;
    this.styles = onDisplay && terminal.output.onScreen ? styles : new Map();
    if (overlay && !session.catalogue.find(overlay))
      throw new CommandError("Overlay subroutine is not catalogued");
    this.sequence =
      onDisplay || !pageSequence ? undefined : new PageSequence(session, pageSequence.file, pageSequence.id);
    // A program that runs a query keeps its own heading for afterwards.
    if (onDisplay) this.restoreDisplay = terminal.display.setAside();
    this.endless = onDisplay && query.flags.has("NO.PAGE");
    if (this.endless) terminal.stopPaging();
  }

  /** How many characters a line may have. The last column of a screen would make it wrap. */
  get room(): number {
    return this.unit.width - this.margin.length - (this.restoreDisplay ? 1 : 0);
  }

  /** Headings are held back until there is something to head, unless this is called. */
  start(): void {
    if (this.started) return;
    this.started = true;
    // Whatever else has been shown is no part of the first page.
    this.unit.endReport();
    if (this.sequence) this.unit.pageNumber = this.sequence.first;
    this.setBands();
  }

  moveTo(id: string, breakValues = this.place.breakValues): void {
    if (!this.varies) return;
    Object.assign(this.place, { id, breakValues });
    if (this.started && !this.endless) this.setBands();
  }

  newPage(number?: number): void {
    if (this.lastPage !== undefined && !this.endless) this.unit.newPage(number);
  }

  /** Under NO.SPLIT the lines stay on one page if they can. */
  write(lines: string[], part: ReportPart = "OTHER"): void {
    const { unit, margin } = this;
    if (lines.length === 0) return;
    this.start();
    const splits = lines.length > unit.linesLeft && lines.length <= unit.dataLines;
    if (splits && this.query.flags.has("NO.SPLIT")) this.newPage();
    const style = this.styles.get(part);
    for (const line of lines) {
      unit.writeLine(line && margin + styled(style, line.trimEnd()));
      if (unit.pageNumber !== this.lastPage) this.onNewPage();
    }
  }

  /** A blank line, unless it would be the first on a page. */
  space(): void {
    if (this.lastPage !== undefined && (this.endless || this.unit.linesLeft > 0)) this.write([""]);
  }

  /** A line of an export, which has no headings. */
  writePlain(line: string): void {
    this.unit.writeLine(line);
  }

  /** Blank lines to the foot of the page. */
  fillPage(): void {
    const { linesLeft } = this.unit;
    if (Number.isFinite(linesLeft)) this.write(Array(linesLeft).fill(""));
  }

  /** The count, set off from any report above it, and then any notes. */
  writeClosing(count: string[], notes: string[]): void {
    if (count.length > 0) this.space();
    const lines = [...count, ...notes];
    if (this.started) this.write(lines);
    else for (const line of lines) this.writePlain(this.margin + line);
  }

  close(): void {
    try {
      if (this.endless && this.started) this.unit.setFooting(this.footing());
      this.sequence?.close(this.lastPage === undefined ? this.sequence.first : this.lastPage + 1);
    } finally {
      if (this.restoreDisplay) this.restoreDisplay();
      else {
        this.unit.endReport();
        this.unit.close();
      }
    }
  }

  private onNewPage(): void {
    const { overlay, printUnit = DISPLAY } = this.query;
    this.lastPage = this.unit.pageNumber;
    if (this.endless) this.unit.setHeading("", { eject: false });
    if (overlay) this.session.vm.call(overlay, [new Cell(printUnit)]);
  }

  private setBands(): void {
    const { query, unit, place, styles, margin } = this;
    const title = styled(
      styles.get("HEADING"),
      fillHeading(query, place, query.heading ?? this.defaultHeading()),
    );
    const columns = this.columnHeadings.map((line) =>
      literally(margin + styled(styles.get("COLUMN.HEADING"), line)),
    );
    unit.setHeading((title ? [title, ...columns] : columns).join("'L'"), { eject: false });
    if (!this.endless) unit.setFooting(this.footing());
  }

  private footing(): string {
    return styled(this.styles.get("FOOTING"), fillHeading(this.query, this.place, this.query.footing ?? ""));
  }

  private defaultHeading(): string {
    const { flags, sentence, action } = this.query;
    if (flags.has("HDR.SUP")) return "";
    return `${this.margin}${literally(cutToWidth(sentence, this.room - PAGE_NUMBER_ROOM))}'G'Page 'S'${action === "sum" ? "'L'" : ""}`;
  }
}

export function withPages(session: Session, query: Query, print: (pages: Pages) => void): void {
  const pages = new Pages(session, query);
  try {
    print(pages);
  } finally {
    pages.close();
  }
}
