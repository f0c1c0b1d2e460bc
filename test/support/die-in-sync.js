// For `node --require`. The process is killed as it starts its first sync, with its entries in the log and its locks held.
require("node:fs").fdatasyncSync = () => process.kill(process.pid, "SIGKILL");
