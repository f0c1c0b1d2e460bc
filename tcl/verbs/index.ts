import type { Verb } from "../verb";
import { commands } from "./commands";
import { debugging } from "./debugging";
import { editors } from "./editors";
import { files } from "./files";
import { keys } from "./keys";
import { lists } from "./lists";
import { moving } from "./moving";
import { network } from "./network";
import { programs } from "./programs";
import { queries } from "./queries";
import { sharing } from "./sharing";
import { terminal } from "./terminal";

/** Every verb but SED's, under the heading that HELP and the reference pages give it. */
export const verbTopics: Readonly<Record<string, readonly Verb[]>> = {
  commands,
  programs,
  files,
  lists,
  queries,
  sharing,
  terminal,
  editors,
  moving,
  network,
  keys,
  debugging,
};
