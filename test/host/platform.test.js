// Other machines, as far as this one can stand in for them.
const fs = require("node:fs");
const path = require("node:path");
const { loadingFault, refuseOtherSystems } = require("../../src/host/platform");
const { MemoryDevice } = require("../../src/host/terminal/memory-device");
const { login } = require("../../src/login");
const { withAccount } = require("../support/account");

afterEach(() => jest.restoreAllMocks());

test("Windows users are sent to WSL", () => {
  expect(() => refuseOtherSystems("win32")).toThrow(
    "runs on Linux and macOS. On Windows, install it in WSL 2",
  );
  expect(() => refuseOtherSystems("aix")).toThrow("This is aix");
  expect(require("../../package.json").os).toEqual(["linux", "darwin"]);
});

test("an old C library is named", () => {
  const error = new Error(
    "/lib64/libc.so.6: version `GLIBC_2.33' not found (required by node.napi.glibc.node)",
  );
  expect(loadingFault(error).message).toMatch(/C library is too old.*glibc 2\.34/);
});

test.each([
  [0x6969, "NFS"],
  [0xff534d42 | 0, "SMB"],
])("an account on a file system of type %i is refused as %s", (type, name) =>
  withAccount(({ directory, home }) => {
    const { statfsSync } = fs;
    jest
      .spyOn(fs, "statfsSync")
      .mockImplementation((file) => ({ ...statfsSync(file), ...(file.startsWith(directory) && { type }) }));
    expect(() => login({ directory, home, device: new MemoryDevice() })).toThrow(
      `is on a network file system (${name})`,
    );
  }),
);

test("where names ignore case, so do the locks of a directory file, and it cannot hide a hashed file", () =>
  withAccount(({ session, directory, scratch, home, tcl }) => {
    const { lstatSync } = fs;
    const twins = { [path.join(directory, "bp")]: "BP", [path.join(scratch, "case")]: "" };
    jest
      .spyOn(fs, "lstatSync")
      .mockImplementation((file, options) =>
        lstatSync(file in twins ? path.join(directory, twins[file]) : file, options),
      );
    const other = login({ directory, home, device: new MemoryDevice() });
    try {
      expect(session.files.open("BP").lock("abc", "update", false)).toBeFalsy();
      expect(other.files.open("BP").lock("ABC", "update", false)).toBeTruthy();
    } finally {
      other.close();
    }
    const { createPart } = require("../../src/session/files/file-creation");
    tcl("CREATE.FILE ORDERS");
    expect(() => createPart(session.store, `${directory}/orders`, { directory: true })).toThrow(
      "would hide the file ORDERS",
    );
  }));
