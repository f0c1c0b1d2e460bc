import type { TerminalDevice } from "../../host/terminal/terminal-device";

const DEFAULT_SIZE = { columns: 80, rows: 24 };
/** The window is measured no more often than this, because every line printed asks for its depth. */
const MEASURE_MS = 20;

/** The size of the window, or what TERM has set since the window last changed. */
export class ScreenSize {
  private window = DEFAULT_SIZE;
  private measuredAt = 0;
  private set: { width?: number; depth?: number } = {};

  constructor(private readonly device: TerminalDevice) {}

  get windowWidth(): number {
    return this.measure().columns;
  }

  get width(): number {
    const { columns } = this.measure();
    return this.set.width ?? columns;
  }

  set width(width: number) {
    this.measure();
    this.set.width = width;
  }

  get depth(): number {
    const { rows } = this.measure();
    return this.set.depth ?? rows;
  }

  set depth(depth: number) {
    this.measure();
    this.set.depth = depth;
  }

  get depthIsSet(): boolean {
    return this.set.depth !== undefined;
  }

  private measure(): { columns: number; rows: number } {
    if (!this.device.interactive || Date.now() - this.measuredAt < MEASURE_MS) return this.window;
    this.measuredAt = Date.now();
    const window = this.device.size() ?? DEFAULT_SIZE;
    if (window.columns !== this.window.columns || window.rows !== this.window.rows) this.set = {};
    return (this.window = window);
  }
}
