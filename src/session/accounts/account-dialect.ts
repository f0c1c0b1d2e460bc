// The dialect of the programs that name none, and of commands. An account keeps it in its VOC.
import { type DialectName, dialectNamed, type VendorName } from "../../bytecode/dialects";
import type { CompilerLibrary, Dialect } from "../../compiler/dialect";
import { FM } from "../../values/marks";
import type { OptionName } from "../../values/options";
import type { Session } from "../session";

const RECORD = "$DIALECT";

/** What --dialect asked for, which holds for one session in whatever account. */
export class SessionDialect {
  name: DialectName | undefined = undefined;
}

/** That of the program whose EXECUTE is running. */
export class CommandDialect {
  name: DialectName | undefined = undefined;
}

/** What QM would be told, and the options that hold meanwhile. */
export interface Translated {
  sentences: string[];
  options?: readonly OptionName[];
}

/** How a vendor's system reads what is not BASIC. */
export interface VendorRules {
  /** A file that the VOC lacks: another name for it, or where it is. */
  findFile(session: Session, name: string, dict: boolean): { name: string; dict?: boolean; account?: string } | { path: string } | undefined;
  /** Undefined if QM would say the same. */
  translateCommand(session: Session, sentence: string): Translated | undefined;
}

export interface SessionLibrary extends CompilerLibrary {
  dialect(name: VendorName): Dialect & VendorRules;
}

/** Those of the running program, or of the one that has executed this command, or else of the account. None for QM. */
export function vendorRules(session: Session): VendorRules | undefined {
  const name = session.vm.dialect ?? session.state(CommandDialect).name ?? defaultDialect(session);
  return name === "QM" ? undefined : session.library.dialect(name);
}

export function defaultDialect(session: Session): DialectName {
  const asked = session.state(SessionDialect).name;
  return asked ?? dialectNamed(session.files.voc.read(RECORD)?.split(FM)[1] ?? "") ?? "QM";
}

export function setAccountDialect(session: Session, name: DialectName): void {
  const { voc } = session.files;
  if (name === "QM") voc.delete(RECORD);
  else voc.write(RECORD, `X${FM}${name}`);
  session.state(SessionDialect).name = undefined;
}
