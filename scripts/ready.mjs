// Makes a fresh clone usable: installs the dependencies if they are missing or out of date, then builds.
import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { mendGlobalLink } from "./mend-global-link.mjs";

const installed = "node_modules/.package-lock.json";
// npm runs `prepare` straight after an install of its own, except for a global install from git.
const isPreparing = process.env.npm_lifecycle_event === "prepare";
const isCurrent = isPreparing
  ? existsSync("node_modules/esbuild")
  : existsSync(installed) && statSync(installed).mtimeMs >= statSync("package-lock.json").mtimeMs;

const options = "--global=false --prefix=. --ignore-scripts --no-audit --no-fund";
if (!isCurrent) execSync(`npm ci ${options} --include=dev`, { stdio: ["ignore", 2, 2] });
if (isPreparing) mendGlobalLink(options);
await import("./build.mjs");
