// Every command that a page shows is run. The blocks of a page share a sandbox, in order.
const { blocksIn, blocksOf, pages } = require("./blocks");
const { isToRun, runBlock } = require("./run-block");
const { openSandbox } = require("./sandbox");

function withSandbox(declareTests) {
  let sandbox;
  beforeAll(() => (sandbox = openSandbox()));
  afterAll(() => sandbox.remove());
  declareTests((block) => runBlock(block, sandbox));
}

for (const page of pages()) {
  const blocks = blocksOf(page).filter(isToRun);
  if (blocks.length === 0) continue;
  describe(page, () =>
    withSandbox((run) => {
      for (const block of blocks) test(`line ${block.line}: ${block.lines[0]}`, () => run(block));
    }),
  );
}

describe("a faulty block fails", () =>
  withSandbox((run) =>
    test.each([
      ["```\nLIST NO.SUCH.FILE\n```", "File not found"],
      ["```tcl\n:COUNT STOCK\n99 record(s) counted\n```", "record(s) counted"],
      ["```sh\nfieldmark --no-such-flag\necho done\n```", "unknown option"],
      ["```basic\nX = (1\n```", "Expected"],
      ["```\nFROBNICATE ORDERS\n```", "Label this block"],
      ["```sh\necho db.example.com\n```", "names a host"],
      ["<!-- not run: -->\n\n```tcl\nFROBNICATE\n```", "FROBNICATE failed"],
    ])("%j", (text, complaint) => {
      const [block] = blocksIn(text).filter(isToRun);
      expect(() => run(block)).toThrow(complaint);
    }),
  ));
