import { QmError } from "../../errors/errors";
import type { Session } from "../session";
import type { PrintUnit, PrintUnits } from "./print-units";
import { PrinterUnit } from "./printer-unit";
import { PrintMode } from "./settings";

export const HIGHEST_PRINT_UNIT = 255;

class SessionPrintUnits implements PrintUnits {
  on = false;
  private readonly units = new Map<number, PrinterUnit>();

  constructor(private readonly session: Session) {}

  unit(number: number): PrintUnit {
    const { display } = this.session.terminal;
    if (number === -1 || (number === 0 && !this.on)) return display;
    const printer = this.printer(number);
    return printer.settings.mode === PrintMode.DISPLAY ? display : printer;
  }

  printer(number: number): PrinterUnit {
    if (number < 0 || number > HIGHEST_PRINT_UNIT) {
      const message = `Invalid print unit ${number}: units go from -1 to ${HIGHEST_PRINT_UNIT}`;
      throw new QmError("SYS.PRINTER.INVALID_UNIT", message);
    }
    let unit = this.units.get(number);
    if (!unit) this.units.set(number, (unit = new PrinterUnit(this.session, number)));
    return unit;
  }

  printers(): PrinterUnit[] {
    return [...this.units.values()].sort((a, b) => a.number - b.number);
  }

  enterCommand(): () => void {
    const { on } = this;
    const callers = this.printers().filter(
      (unit) => unit.hasJob || unit.headingLines + unit.footingLines > 0,
    );
    const leaveTerminal = this.session.terminal.enterCommand();
    return () => {
      this.on = on;
      leaveTerminal();
      for (const unit of this.units.values()) if (!callers.includes(unit)) unit.close();
    };
  }

  endCommand(): void {
    this.on = false;
    this.session.terminal.endCommand();
    for (const unit of this.units.values()) unit.close();
  }

  close(): void {
    this.endCommand();
    for (const unit of this.units.values()) unit.endJob();
  }
}

export const createPrintUnits = (session: Session): PrintUnits => new SessionPrintUnits(session);
