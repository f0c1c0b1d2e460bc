// Runs the examples that builtins declare.
const { swapMarks } = require("../../src/values/marks");

/** With the marks as an example writes them. */
function outputOfExample(source, { compile, session }) {
  compile("MAIN", `${source}\nEND\n`);
  const captured = session.terminal.capture();
  session.commands.run("RUN BP MAIN");
  return swapMarks(captured().replace(/[\xfc-\xfe]/g, (mark) => "\\]^"[mark.charCodeAt(0) - 0xfc]));
}

/** Captured lines are fields, so an example may show the end of a line either way. */
const resultOf = (written) => written.replaceAll("\n", "^");

module.exports = { outputOfExample, resultOf };
