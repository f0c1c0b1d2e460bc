// Preloaded with node -r. Takes away the private interfaces that FIELDMARK_TEST_WITHOUT names, as a later Node might.
const fs = require("node:fs");
const tty = require("node:tty");

const gone = (process.env.FIELDMARK_TEST_WITHOUT ?? "").split(",");

if (gone.includes("binding")) delete process.binding;
if (gone.includes("refreshSize")) delete tty.WriteStream.prototype._refreshSize;
if (gone.includes("halfOpen"))
  Object.defineProperty(require("node:http").Server.prototype, "httpAllowHalfOpen", {
    get: () => false,
    set() {},
  });
if (gone.includes("pipe")) {
  const { readdirSync } = fs;
  fs.readdirSync = (folder, ...rest) => (/\/fd$/.test(folder) ? [] : readdirSync(folder, ...rest));
}
