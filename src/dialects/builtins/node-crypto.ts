/** It is slow to load, and few programs need it. */
export const nodeCrypto = () => require("node:crypto") as typeof import("node:crypto");
