// Runs one fenced block of the docs, in the way that its label says.
const { compile, formatDiagnostic } = require("../../src/compiler/compile");
const { readRecord } = require("../../src/session/files/read-record");
const { expectMatch } = require("../support/cases");

const COMMAND = /^::?(?=[^:\s])/;
/** Such as the debugger's, which only a terminal is shown. */
const TERMINAL_PROMPT = /^\w*>/;
/** Such a block would reach beyond the sandbox. */
const NAMES_HOST = /\w:\/\/|\bexample\.(com|net|org)\b/;

/** Types each command, and each reply that follows a question, and compares what is shown. */
function followTranscript(run, lines) {
  const starts = lines.flatMap((line, at) => (COMMAND.test(line) ? at : []));
  starts.forEach((start, which) => {
    const expected = lines.slice(start + 1, starts[which + 1]).filter((line) => !/^::?$/.test(line));
    let read = 0;
    const { shown } = run(lines[start].replace(COMMAND, ""), (question, show) => {
      const promptOf = (line) =>
        question ? line.startsWith(question) && question : TERMINAL_PROMPT.exec(line)?.[0];
      read = expected.findIndex((line, at) => at >= read && promptOf(line)) + 1 || Infinity;
      const line = expected[read - 1];
      if (line && !question) show(promptOf(line));
      return line?.slice(promptOf(line).length).trimStart();
    });
    expectMatch(shown, expected.join("\n").replace(/^\n+|\n+$/g, ""));
  });
}

function runTcl({ lines, input }, { run, runAll }) {
  if (lines.some((line) => COMMAND.test(line))) followTranscript(run, lines);
  else runAll([...lines, ...input]);
}

function runEntry({ lines, input }, { session, run }) {
  const replies = [...input];
  session.files.voc.write("EXAMPLE", lines.join("\xfe"));
  expect(run("EXAMPLE", () => replies.shift())).toMatchObject({ succeeded: true });
}

function compileProgram({ lines }, { session }) {
  const source = [...lines, ...(lines.at(-1) === "END" ? [] : ["END"])].join("\n");
  const readInclude = (file, id) => readRecord(session, file ?? "BP", id);
  const { diagnostics } = compile({ record: "EXAMPLE", source, library: session.library, readInclude });
  // An excerpt need not have the labels that it names.
  const errors = diagnostics.filter(
    ({ severity, message }) => severity === "error" && !/^Label /.test(message),
  );
  expect(errors.map(formatDiagnostic)).toEqual([]);
}

function runShell({ lines, input }, sandbox) {
  const typed = lines.filter((line) => line.startsWith("$ ")).map((line) => line.slice(2));
  sandbox.shell((typed.length > 0 ? typed : lines).join("\n"), input.map((line) => `${line}\n`).join(""));
}

const IN_SESSION = { tcl: runTcl, voc: runEntry, basic: compileProgram, qmbasic: compileProgram };
const IN_PROCESS = {
  sh: runShell,
  bash: runShell,
  shell: runShell,
  console: runShell,
  js: ({ lines }, sandbox) => sandbox.module(lines.join("\n")),
};

/** A block with no label is run in order to fail. */
const isToRun = ({ label, whyNotRun }) =>
  !whyNotRun && (!label || label in IN_SESSION || label in IN_PROCESS);

function runBlock(block, sandbox) {
  const { label, lines, setup } = block;
  if (!label) throw new Error("Label this block: tcl, sh, voc, js, basic, or text. See CONTRIBUTING.md");
  const isPrompted = (line) => COMMAND.test(line) || line.startsWith("$ ");
  const typed = label.endsWith("basic") ? [] : lines.some(isPrompted) ? lines.filter(isPrompted) : lines;
  if ([...setup, ...typed].some((line) => NAMES_HOST.test(line)))
    throw new Error("This block names a host. Put <!-- not run: the reason --> before it");

  const shellSetup = setup.filter((line) => line.startsWith("$ "));
  const tclSetup = setup.filter((line) => !line.startsWith("$ "));
  if (shellSetup.length > 0) {
    sandbox.withSession(() => {});
    runShell({ lines: shellSetup, input: [] }, sandbox);
  }
  sandbox.withSession((tcl) => {
    tcl.runAll(tclSetup);
    IN_SESSION[label]?.(block, tcl);
  });
  IN_PROCESS[label]?.(block, sandbox);
}

module.exports = { isToRun, runBlock };
