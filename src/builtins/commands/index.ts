import type { Builtin } from "../declare";
import { commandVariables } from "./command-variables";
import { ending } from "./ending";
import { executing } from "./executing";
import { settings } from "./settings";
import { commandLine } from "./arguments";

export const commands: Builtin[] = [
  ...executing,
  ...ending,
  ...commandVariables,
  ...settings,
  ...commandLine,
];
