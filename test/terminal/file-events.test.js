const { withAccount } = require("../support/account");

test("each watch sees only its kind of change, once", () => {
  const source = `$INCLUDE KEYS.H
    OS.EXECUTE "mkdir -p IN/OLD; echo a > IN/FILE"
    DIM E(4)
    E(1) = FILE.EVENT("IN", FE$DIR.NAME)
    E(2) = FILE.EVENT("IN", FE$SIZE)
    E(4) = FILE.EVENT("IN", FE$FILE.NAME + FE$SUBTREE)
    FOR EACH CHANGE IN "mkdir IN/NEW":@FM:"echo b >> IN/FILE":@FM:"touch IN/NEW/X":@FM:"touch IN/OLD/X"
       OS.EXECUTE CHANGE
       CRT WAIT.FILE.EVENT(E, 20):WAIT.FILE.EVENT(E, 0.05):" ":
    NEXT CHANGE
    E(4) = -1
    OS.EXECUTE "rm IN/OLD/X"
    CRT WAIT.FILE.EVENT(E, 0.05)`;
  expect(withAccount(({ run }) => run(source))).toBe("10 20 40 40 0");
});

test("files that come and go with their folder are events", () => {
  const source = `$INCLUDE KEYS.H
    OS.EXECUTE "mkdir -p IN OUT/DEEP; echo a > OUT/DEEP/FILE"
    E = FILE.EVENT("IN", FE$FILE.NAME + FE$SUBTREE)
    FOR EACH CHANGE IN "mv OUT IN":@FM:"touch IN/OUT/DEEP/X":@FM:"mv IN/OUT ."
       OS.EXECUTE CHANGE
       CRT WAIT.FILE.EVENT(E, 20):
    NEXT CHANGE
    OS.EXECUTE "touch OUT/DEEP/Y"
    CRT WAIT.FILE.EVENT(E, 0.05)`;
  expect(withAccount(({ run }) => run(source))).toBe("1110");
});
