import { fstatSync, statSync } from "node:fs";
import { PipeDevice } from "./pipe-device";
import type { TerminalDevice } from "./terminal-device";
import { TtyDevice } from "./tty-device";

/** The first tests spare a session on a pipe or /dev/null the loading of node:tty. */
const isTerminal = (descriptor: number): boolean =>
  fstatSync(descriptor).isCharacterDevice() &&
  fstatSync(descriptor).rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev &&
  (require("node:tty") as typeof import("node:tty")).isatty(descriptor);

/** This process's standard input and output. */
export const processDevice = (): TerminalDevice =>
  isTerminal(0) && isTerminal(1) ? new TtyDevice() : new PipeDevice();
