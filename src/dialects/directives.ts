// The vendors' directives.
import type { Directive, DirectiveHost } from "../compiler/directives";
import {
  ALWAYS_OFF,
  ALWAYS_ON,
  FLAVOURS,
  OPTION_LETTERS,
  PICK_BASICTYPE,
  setFlavour,
  setOption,
  UNIVERSE_OPTIONS,
} from "./options";
import type { Vendor } from "./vendor";

/** What these ask for is always so here. */
const ALREADY_SO = {
  D3: ["EXT", "DEFAULT", "AP", "R83", "PICK", "D3", "IN2", "INFORMATION", "REALITY"],
  JBASE: ["JABBA", "DEFAULT"],
};

function options(vendor: Vendor, directive: Directive, host: DirectiveHost): string | void {
  const words = directive.text.toUpperCase().match(/[^\s,'"]+/g) ?? [];
  if (words.length === 0 && vendor.name !== "D3") return `$${directive.name} needs the name of an option`;
  const modes = new Set(host.symbols.modes);
  const alreadySo = vendor.name === "D3" || vendor.name === "JBASE" ? ALREADY_SO[vendor.name] : [];
  for (const word of words) {
    const on = !word.startsWith("-");
    const spelt = word.replace(/^-/, "");
    const option = OPTION_LETTERS[spelt] ?? spelt;
    if (alreadySo.includes(word) || (on ? ALWAYS_ON : ALWAYS_OFF).has(option)) continue;
    if (Object.hasOwn(FLAVOURS, word)) setFlavour(modes, word);
    else if (Object.hasOwn(UNIVERSE_OPTIONS, option)) setOption(modes, option, on);
    else host.reporter.warning(directive, `The option ${word} has no effect in Fieldmark`);
  }
  host.setModes(directive, modes);
}

function basicType(directive: Directive, host: DirectiveHost): string | void {
  const type = directive.text.replace(/['"]/g, "").trim().toUpperCase();
  if (!/^[UPMR]$/.test(type)) return 'Expected $BASICTYPE "U", "P", "M" or "R"';
  const modes = new Set(host.symbols.modes);
  for (const mode of PICK_BASICTYPE) modes[type === "U" ? "delete" : "add"](mode);
  if (type === "M" || type === "R")
    host.reporter.warning(directive, `BASICTYPE ${type} is taken as P: its own rules have no effect`);
  host.setModes(directive, modes);
}

/** `record FROM file`, `file>record`, `<record>`, or a path. Anything else is as in QM. */
function include(directive: Directive, host: DirectiveHost): void | false {
  const text = directive.text.replace(/['"]/g, "").replace(/^<(.*)>$/, "$1");
  const from = /^(\S+)\s+FROM\s+(\S+)$/i.exec(text);
  const parts =
    /^(\S+)>(\S+)$/.exec(text) ?? /^(\S+?),?\s+([^\s;]+)\s*;?$/.exec(text) ?? /^(\S+)\/([^\s/]+)$/.exec(text);
  if (from) return host.include(directive, from[2], from[1]!);
  if (parts) return host.include(directive, parts[1], parts[2]!);
  return /^\S+$/.test(text) && host.include(directive, undefined, text.replace(/;$/, ""));
}

export function obey(vendor: Vendor, directive: Directive, host: DirectiveHost): string | void | false {
  switch (directive.name) {
    case "OPTION":
    case "OPTIONS":
      return options(vendor, directive, host);
    case "BASICTYPE":
      return basicType(directive, host);
    case "INCLUDE":
    case "INSERT":
    case "CHAIN":
      return include(directive, host);
    case "MAP":
      return;
    case "USING":
    case "PACKAGE":
      return `$${directive.name} belongs to a vendor's component framework, which Fieldmark lacks. The nearest thing is CLASS`;
    default:
      return false;
  }
}
