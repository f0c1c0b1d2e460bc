// V8 lets its young generation grow from 4 MB to 32 MB in any long job. What BASIC makes mostly dies at once, so that
// buys nothing: each new page must be faulted in, and the whole no longer fits in the processor's cache.
import { binding } from "./node-binding";

/** Short commands are left alone, because Node's own modules load more slowly once a flag has changed. */
const BUSY_TICKS = 5;

/** A flag is no stable interface, so it is set only in the V8 that it was tried in: that of Node 20. */
const KNOWN_V8 = "11.";

function setGrowthFactor(factor: number): void {
  // Loading node:v8, which only passes this on, takes 3 ms.
  binding<{ setFlagsFromString(flags: string): void }>("v8").setFlagsFromString?.(
    `--semi-space-growth-factor=${factor}`,
  );
}

/** Gives what a session is to call at each tick. It changes the whole process, so a library must not use it. */
export function youngGenerationKeeper(): () => void {
  let ticks = 0;
  return () => {
    if (++ticks !== BUSY_TICKS || !process.versions.v8.startsWith(KNOWN_V8)) return;
    setGrowthFactor(1);
    // The launcher may save V8's compiled code at exit, and that is valid only under the flags it was saved with.
    process.prependListener("exit", () => setGrowthFactor(2));
  };
}
