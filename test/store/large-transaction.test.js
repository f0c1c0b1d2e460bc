// A transaction of many changes keeps and stores them in its own way.
const { withAccount } = require("../support/account");

const COUNT = 2500;

test.each([
  ["a plain file", ["CREATE.FILE F"], "id", ""],
  ["a NO.CASE file", ["CREATE.FILE F NO.CASE"], "ID", ""],
  ["an indexed file", ["CREATE.FILE F"], "id", "MAKE.INDEX F N"],
])("%s gets the last change to each record, through an inner transaction", (_, commands, prefix, index) =>
  withAccount(({ session, tcl }) => {
    const { files, store } = session;
    tcl(...commands);
    files.open("DICT F").write("N", "D\xfe1\xfe\xfe\xfe5L\xfeS");
    if (index) tcl(index);
    const file = files.open("F");
    file.write("id2000", "old");
    file.lockFile(true);
    store.transactions.begin();
    for (let n = 0; n < COUNT; n++) file.write(`id${n}`, "first");
    store.transactions.begin();
    for (let n = 0; n < COUNT; n++) file.write(`id${n}`, n === 2001 ? "" : `${n}`);
    file.delete(`${prefix}2000`);
    store.transactions.commit({ toParent: true });
    const sample = () => [5, 2000, 2001, 2002].map((n) => file.read(`${prefix}${n}`));
    expect([file.count(), ...sample()]).toEqual([1, "5", undefined, "", "2002"]);
    store.transactions.commit();
    expect([file.count(), ...sample()]).toEqual([COUNT - 1, "5", undefined, "", "2002"]);
    expect([...file.ids()]).toContain("id2002");
    if (index) expect([...file.indices().get("N").ids("2002")]).toEqual(["id2002"]);
  }),
);
