// Drives the built product on a real terminal: a tmux server of its own, with a scratch account.
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { sleep } = require("../../src/host/sleep");
const { describeNeeding } = require("./needs");
const { LAUNCHER, makeScratch } = require("./paths");

/** Long enough for a loaded machine. Only a failing test ever waits so long. */
const PATIENCE_MS = 30_000;
const POLL_MS = 25;
const SHELL_PROMPT = "shell>";

const hasTmux = spawnSync("tmux", ["-V"]).status === 0;
const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Polls until the probe gives something true, and gives that. */
function eventually(probe, describeFailure = () => `Timed out waiting for ${probe}`) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const result = probe();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(describeFailure());
    sleep(POLL_MS);
  }
}

/** Opens a terminal at a shell prompt, in a new account. `login()` then starts Fieldmark. */
function openTerminal({ columns = 80, rows = 24 } = {}) {
  const scratch = makeScratch();
  const directory = path.join(scratch, "CASE");
  const home = path.join(scratch, "home");
  const env = { ...process.env, FIELDMARK_HOME: home, PS1: `${SHELL_PROMPT} `, ENV: "", TMUX: "" };
  const server = ["-u", "-f", "/dev/null", "-S", path.join(scratch, "tmux")];
  const tmux = (...args) => execFileSync("tmux", [...server, ...args], { env, encoding: "utf8" });

  execFileSync(process.execPath, [LAUNCHER, "init", directory], { env });
  tmux("new-session", "-d", "-x", `${columns}`, "-y", `${rows}`, "-c", directory, "sh", "-i");

  /** What is on the screen, without trailing blanks. With `{ styles: true }` it has the attribute codes. */
  const screen = ({ styles = false } = {}) =>
    tmux("capture-pane", "-p", ...(styles ? ["-e"] : []))
      .replace(/ +$/gm, "")
      .trimEnd();

  /** Waits until the screen holds a text, matches a pattern or satisfies a function, and gives the screen. */
  function waitFor(wanted) {
    const holds = (text) =>
      typeof wanted === "string" ? text.includes(wanted) : (wanted.test?.(text) ?? wanted(text));
    let text;
    eventually(
      () => holds((text = screen())),
      () => `Timed out waiting for ${wanted}. The screen is:\n${text}`,
    );
    return text;
  }

  /** Types text. As bytes, because tmux gives a meaning to some words. */
  const type = (text) => tmux("send-keys", "-H", ...Buffer.from(text).toString("hex").match(/../g));
  /** Presses keys by tmux's names: "Enter", "Up", "C-c", "BSpace", "DC", "NPage", "F1", "M-x". */
  const press = (...keys) => tmux("send-keys", ...keys);
  const enter = (line) => type(`${line}\r`);
  const waitForPrompt = () => waitFor(/(^|\n)::?$/);

  function cursor() {
    const [column, row] = tmux("display", "-p", "#{cursor_x} #{cursor_y}").split(" ").map(Number);
    return { column, row };
  }

  function paste(text) {
    tmux("set-buffer", text);
    tmux("paste-buffer", "-p");
  }

  /** Starts Fieldmark with these arguments. With none it waits for the TCL prompt. */
  function login(...args) {
    waitFor(new RegExp(`${SHELL_PROMPT}$`));
    enter(`clear; ${[process.execPath, LAUNCHER, ...args].map(quoted).join(" ")}`);
    if (args.length === 0) waitForPrompt();
  }

  /** Clears the screen, runs a command and gives the screen once the prompt is back. */
  function command(line) {
    press("C-l");
    waitFor(/^::?$/);
    enter(line);
    return waitFor(/.\n(.*\n)*::?$/);
  }

  function logout() {
    enter("OFF");
    waitFor(new RegExp(`${SHELL_PROMPT}$`));
  }

  /** The process id of the running Fieldmark. */
  const pid = () => Number(execFileSync("pgrep", ["-P", tmux("display", "-p", "#{pane_pid}").trim()]));
  const put = (name, text) => fs.writeFileSync(path.join(directory, name), text);
  const resize = (width, height) => tmux("resize-window", "-x", `${width}`, "-y", `${height}`);
  const hangUp = () => spawnSync("tmux", [...server, "kill-server"]);

  function close() {
    hangUp();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  }

  const keys = { type, press, enter, paste };
  const looks = { screen, cursor, waitFor, waitForPrompt };
  return {
    directory,
    home,
    env,
    tmux,
    ...keys,
    ...looks,
    login,
    command,
    logout,
    pid,
    put,
    resize,
    hangUp,
    close,
  };
}

/** Runs a test body at the TCL prompt of a new terminal, and closes it afterwards. */
function withTerminal(body, options) {
  const terminal = openTerminal(options);
  try {
    terminal.login();
    return body(terminal);
  } finally {
    terminal.close();
  }
}

const describeOnTerminal = describeNeeding("tmux", hasTmux);

module.exports = { describeOnTerminal, eventually, openTerminal, withTerminal };
