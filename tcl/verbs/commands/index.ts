import type { Verb } from "../../verb";
import { bannerVerbs } from "./banner";
import { help } from "./help";
import { loggingIn } from "./logging-in";
import { message } from "./message";
import { national } from "./national";
import { option } from "./option";
import { paragraphVerbs } from "./paragraph-verbs";
import { settings } from "./settings";
import { stackVerbs } from "./stack";
import { variableVerbs } from "./variables";
import { redo } from "./redo";

export const commands: Verb[] = [
  help,
  ...loggingIn,
  ...paragraphVerbs,
  ...variableVerbs,
  ...stackVerbs,
  option,
  ...settings,
  ...national,
  ...bannerVerbs,
  message,
  redo,
];
