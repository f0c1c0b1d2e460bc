// One server serves them all, since starting it takes longer than most of the tests.
const { describeWithPostgres } = require("../vfs/postgres");
const { usePublishing } = require("./support");

describeWithPostgres("fieldmark publish", (server) => {
  const publishing = usePublishing(server);
  describe("a load", () => require("./load")(server, publishing));
  describe("--follow", () => require("./follow")(server, publishing));
  describe("kills", () => require("./transfers")(server, publishing));
  describe("the manual", () => require("./manual")(server, publishing));
});
