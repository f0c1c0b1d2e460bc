// What a process that runs only M takes from the way it was started, as GT.M would.
import { toBytes } from "../values/utf8";
import { toInteger } from "../values/value";
import { DirectMode } from "./direct-mode";
import { Interrupts } from "./interrupts";
import { PatternTables } from "./pattern-tables";
import type { MProcess } from "./process";

const isOn = (value: string): boolean => /^([1-9]|Y|T)/i.test(value);

const VARIABLES: Readonly<Record<string, (m: MProcess, value: string) => void>> = {
  gtmroutines: (m, value) => m.routines.searchFirst(value),
  gtm_etrap: (m, etrap) => Object.assign(m.traps, { etrap, ztrap: "" }),
  gtm_ztrap_form: (m, value) => (m.traps.form = value.toLowerCase()),
  gtm_zyerror: (m, value) => (m.traps.zyerror = value),
  gtm_zinterrupt: (m, value) => (m.state(Interrupts).action = value),
  gtm_prompt: (m, value) => (m.state(DirectMode).prompt = value),
  gtm_zdate_form: (m, value) => (m.settings.dateForm = toInteger(value)),
  gtm_noundef: (m, value) => (m.settings.undefinedIsError = !isOn(value)),
  gtm_badchar: (m, value) => (m.settings.badCharacterIsError = isOn(value)),
  gtm_boolean: (m, value) => (m.settings.fullBoolean = isOn(value)),
  gtm_side_effects: (m, value) => (m.settings.fullBoolean ||= isOn(value)),
  gtm_lvnullsubs: (m, value) => (m.settings.nullSubscripts = value === "1"),
  gtm_zquit_anyway: (m, value) => (m.settings.anyQuit = isOn(value)),
  gtm_pattern_file: (m, value) => m.state(PatternTables).load(value),
  gtm_pattern_table: (m, value) => m.state(PatternTables).choose(value),
};

export function takeOverProcess(m: MProcess): void {
  m.directory = process.cwd();
  // Otherwise Node would take the signal as a request to start its inspector.
  m.session.terminal.device.takeUserSignal?.();
  m.devices.takeOverStandardStreams();
  for (const [name, apply] of Object.entries(VARIABLES)) {
    const value = m.environment[name];
    if (value) apply(m, toBytes(value));
  }
}
