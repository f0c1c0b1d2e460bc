// Routines that are written in another language, and translated to M as they are linked.
import type { RoutineSource } from "./routine";

/** By the extension of the source file. A translator gives M, and the origin of each line of it. */
export const LANGUAGES: Readonly<Record<string, (source: RoutineSource, name: string) => RoutineSource>> = {
  ".psl": (source, name) =>
    (require("../psl/translate") as typeof import("../psl/translate")).linkPsl(source, name),
};
