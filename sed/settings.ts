// The VOC record &SED.OPTIONS&, and the key bindings that it leads to.
import type { Session } from "../src/session/session";
import { upcase } from "../src/values/characters/letter-case";
import { FM } from "../src/values/marks";
import { DEFAULT_MODES, MAX_TAB_INTERVAL, type Modes } from "./state/editor";
import type { SearchMode } from "./state/search";

export const BINDINGS_FILE = "&SED.BINDINGS&";
const OPTIONS_RECORD = "&SED.OPTIONS&";

/** By the command or option that sets each. */
export const SEARCH_MODE_WORDS: Readonly<Record<string, SearchMode>> = {
  CASE_ON: "Case on",
  CASE_OFF: "Case off",
  WORD: "Word",
  BWORD: "BWord",
};

const optionFields = ({ files }: Session): string[] => files.voc.read(OPTIONS_RECORD)?.split(FM) ?? [];

export function parseTabInterval(text: string | undefined): number | undefined {
  const interval = Number(text);
  return Number.isInteger(interval) && interval >= 1 && interval <= MAX_TAB_INTERVAL ? interval : undefined;
}

export function startingModes(session: Session): Modes {
  const [, options = "", , , tabs] = optionFields(session);
  const words = upcase(options).split(/[\s,\xfd]+/);
  const tabsOption = words.find((_, at) => words[at - 1] === "TABS");
  return {
    ...DEFAULT_MODES,
    search: words.map((word) => SEARCH_MODE_WORDS[word]).findLast(Boolean) ?? DEFAULT_MODES.search,
    overlay: words.includes("OVERLAY"),
    indent: words.includes("INDENT"),
    numbered: words.includes("LNUM"),
    tabInterval: parseTabInterval(tabsOption) ?? parseTabInterval(tabs) ?? DEFAULT_MODES.tabInterval,
  };
}

export function startingBindingNames(session: Session): string[] {
  const [, , preferred = "", fallback = ""] = optionFields(session);
  const user = session.store.users.self.name;
  const { type } = session.terminal;
  return [preferred, `${user}-${type}`, `USER.${user}`, type, fallback, "DEFAULT"];
}
