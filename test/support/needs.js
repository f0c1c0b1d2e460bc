// Tests that need something of the machine. Under CI they never skip: what is missing fails them.

/** Gives `describe`, for tests that cannot run without the thing. */
function describeNeeding(what, isThere) {
  if (isThere) return describe;
  return (name, body) => {
    if (process.env.CI) {
      return test(name, () => {
        throw new Error(`These tests need ${what}, and under CI they may not be skipped`);
      });
    }
    console.warn(`Skipping "${name}", which needs ${what}`);
    describe.skip(name, body);
  };
}

module.exports = { describeNeeding };
