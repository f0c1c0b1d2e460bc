import { TextBuffer } from "../../values/arrays/text-buffer";
import { repeat } from "../../values/text/repeat";
import type { Session } from "../session";
import { deliver } from "./destinations";
import { PagedUnit } from "./paged-unit";
import { defaultSettings, type PrinterSettings } from "./settings";

/** A numbered print unit. It gathers a job, and hands it over whole when it is closed. */
export class PrinterUnit extends PagedUnit {
  settings: PrinterSettings;
  /** Whether SETPTR or a PRINTER statement has set it up. */
  defined = false;
  private job = new TextBuffer("");

  constructor(
    session: Session,
    readonly number: number,
  ) {
    super(session);
    this.settings = defaultSettings(session, number);
  }

  get hasJob(): boolean {
    return this.job.length > 0;
  }

  get width(): number {
    return this.settings.width;
  }

  get depth(): number {
    return this.settings.depth;
  }

  /** A job that is kept open goes on with a new page. */
  close(): void {
    if (this.settings.keepOpen) this.endReport();
    else this.endJob();
  }

  /** Closes the unit even if it is to be kept open. */
  endJob(): void {
    this.endReport();
    const job = this.job.text();
    this.job = new TextBuffer("");
    if (job !== "") deliver(this.session, this.number, this.settings, job);
  }

  /** The job under way goes where it was meant to, before the unit changes. */
  redefine(settings: PrinterSettings): void {
    this.endJob();
    this.settings = settings;
    this.defined = true;
  }

  protected get pageLines(): number {
    const { depth, topMargin, bottomMargin, unformatted } = this.settings;
    return unformatted || depth === 0 ? Infinity : depth - topMargin - bottomMargin;
  }

  protected override get indent(): string {
    return this.settings.unformatted ? "" : repeat(" ", this.settings.leftMargin);
  }

  protected emit(text: string): void {
    this.job.append(text);
  }

  override newPage(number?: number): void {
    if (this.settings.unformatted) this.emit("\f");
    else super.newPage(number);
  }

  protected beginPage(): void {
    if (this.settings.unformatted) return;
    this.emit((this.hasJob ? "\r\f" : "") + "\n".repeat(this.settings.topMargin));
  }
}
