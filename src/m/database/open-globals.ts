import type { MProcess } from "../runtime/process";
import type { Globals } from "./globals";
import { MemoryGlobals } from "./memory-globals";

export const openGlobals = (_m: MProcess): Globals => new MemoryGlobals();
