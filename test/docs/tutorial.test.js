// Follows docs/tutorial.md at a real terminal. Each `tcl` block of the page is typed and compared with the screen.
const fs = require("node:fs");
const path = require("node:path");
const { describeOnTerminal, openTerminal, withTerminal } = require("../support/terminal");

const PAGE = fs.readFileSync(path.join(__dirname, "..", "..", "docs", "tutorial.md"), "utf8");
const BLOCKS = [...PAGE.matchAll(/^```tcl( second)?\n([^]*?)\n```$/gm)];
/** A command after its prompt, or a reply after its question. */
const TYPED = /^(::?|[A-Z][a-z ]*\?)(.+)$/;

function edit(terminal, [command, ...lines]) {
  terminal.enter(command.slice(1));
  terminal.waitFor("New record.");
  terminal.paste(lines.join("\n"));
  terminal.waitFor(/^\*/m);
  terminal.press("C-x", "C-s", "C-x", "C-c");
  terminal.waitForPrompt();
}

function converse(terminal, lines) {
  const waitForEnding = (shown) => {
    // A report clears the screen before its heading.
    const heading = shown.findLastIndex((line) => line.endsWith(" Page 1"));
    const ending = shown.slice(Math.max(heading, 0)).join("\n");
    try {
      terminal.waitFor((screen) => `\n${screen}`.endsWith(`\n${ending}`));
    } catch {
      // Comparing the texts themselves gives a readable difference.
      expect(terminal.screen()).toBe(ending);
    }
  };
  lines.forEach((line, at) => {
    const [, prompt, typed] = TYPED.exec(line) ?? [];
    if (!typed) return;
    waitForEnding([...lines.slice(0, at), prompt]);
    terminal.enter(typed);
  });
  waitForEnding(lines.at(-1).endsWith("?") ? lines : [...lines, ":"]);
}

function loginToDemo(terminal) {
  terminal.login("-a", "DEMO");
  terminal.waitForPrompt();
}

describeOnTerminal("the tutorial", () => {
  test("shows what happens when it is followed", () => {
    expect(BLOCKS).toHaveLength(PAGE.match(/^```/gm).length / 2);
    const terminal = openTerminal({ rows: 200 });
    try {
      loginToDemo(terminal);
      for (const [, second, text] of BLOCKS) {
        if (second) {
          terminal.tmux("new-window", "sh", "-i");
          loginToDemo(terminal);
        }
        (text.startsWith(":SED ") ? edit : converse)(terminal, text.split("\n"));
        if (second) terminal.tmux("last-window");
      }
    } finally {
      terminal.close();
    }
  });

  test("a newcomer's slips are met with advice", () =>
    withTerminal((terminal) => {
      terminal.put("BP/GREET", "CRT 'Hello'\nEND");
      expect(terminal.command("RUN BP GREET")).toContain("Compile it first: BASIC BP GREET");
      expect(terminal.command("greet")).toContain("then CATALOGUE BP GREET");
      expect(terminal.command("exit")).toContain("Type OFF to leave");
      expect(terminal.command("HELP XYZZY")).toContain("are in the manual");
    }));
});
