// `npm install -g git+URL` prepares its temporary clone with a second npm, which inherits -g. That one puts a link to the
// clone where the package is being installed, in place of the dependencies that the first has put there. The clone is
// then deleted. So the link is made a directory again, with the dependencies, for the first npm to unpack into.
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export function mendGlobalLink(npmOptions) {
  const { _PACOTE_NO_PREPARE_: isGitClone, npm_config_global_prefix: prefix } = process.env;
  if (!isGitClone || !prefix) return;
  const place = path.join(prefix, "lib", "node_modules", "fieldmark");
  if (!fs.existsSync(place) || fs.realpathSync(place) !== fs.realpathSync(".")) return;
  try {
    fs.unlinkSync(place);
    fs.mkdirSync(place);
    for (const name of ["package.json", "package-lock.json"]) fs.copyFileSync(name, path.join(place, name));
    execSync(`npm ci ${npmOptions} --omit=dev`, {
      cwd: place,
      stdio: ["ignore", 2, 2],
      env: { ...process.env, npm_config_include: "" },
    });
  } catch (cause) {
    throw new Error("npm cannot install Fieldmark from git like this. Add --install-links to the command", {
      cause,
    });
  }
}
