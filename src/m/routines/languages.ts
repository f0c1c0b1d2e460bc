// Routines that are written in another language, and translated to M as they are linked.
import type { MProcess } from "../runtime/process";
import type { RoutineSource } from "./routine";

/** By the extension of the source file. A translator gives M, and the origin of each line of it. */
export const LANGUAGES: Readonly<Record<string, (m: MProcess, source: RoutineSource) => RoutineSource>> = {};
