// SENDMAIL, against an SMTP server on the loopback address.
const { once } = require("node:events");
const { text } = require("node:stream/consumers");
const { SMTPServer } = require("smtp-server");
const { useSharedAccount } = require("../support/processes");

const account = useSharedAccount();
const received = [];
const server = new SMTPServer({
  authOptional: true,
  allowInsecureAuth: true,
  disabledCommands: ["STARTTLS"],
  disableReverseLookup: true,
  onAuth: ({ username, password }, _, done) =>
    password === "secret" ? done(null, { user: username }) : done(new Error("Wrong password")),
  onRcptTo: ({ address }, _, done) => done(address.startsWith("nobody") ? new Error("No such user") : null),
  async onData(stream, { envelope, user }, done) {
    received.push({ user, to: envelope.rcptTo.map(({ address }) => address), message: await text(stream) });
    done();
  },
});
beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
afterAll(() => new Promise((resolve) => server.close(resolve)));

async function send(user, ...operands) {
  received.length = 0;
  const host = `EXECUTE 'CONFIG MAILHOST ${user}127.0.0.1:${server.server.address().port}'`;
  const statements = operands.map((each) => `SENDMAIL 'shop@example.com', ${each}\nCRT STATUS()`);
  account.compile("MAIL", [host, ...statements, "END"].join("\n"));
  return (await account.start("MAIL", "export FIELDMARK_MAIL_PASSWORD=secret").ended).output;
}

test("sends text and attachments to every recipient, and a subject stays a subject", async () => {
  account.put("invoice.txt", "Total 5");
  const to = "'a@example.com':@VM:'Bo <b@example.com>', 'c@example.com', 'hidden@example.com'";
  const subject = "'Due':CHAR(13):CHAR(10):'Cc: d@example.com'";
  expect(await send("shop@", `${to}, ${subject}, 'Zürich':@FM:'.':@FM:'end', 'invoice.txt'`)).toBe("0");
  const [{ user, to: recipients, message }] = received;
  expect([user, ...recipients.map((address) => address.split("@")[0])]).toEqual([
    "shop",
    "a",
    "b",
    "c",
    "hidden",
  ]);
  expect(message).toMatch(/^Subject: Due +Cc: d@example.com\r$/m);
  expect(message).toContain("Z=C3=BCrich\r\n.\r\nend");
  expect(message).toContain(Buffer.from("Total 5").toString("base64"));
  expect(message).not.toContain("hidden");
});

test("reports a missing attachment and a refused recipient", async () => {
  const said = await send(
    "",
    "'a@example.com', '', '', 'S', 'T', 'absent.pdf'",
    "'a@example.com', 'nobody@example.com', '', 'S', 'T', ''",
  );
  expect(said).toMatch(/absent.pdf was not found\n3003\n.*refused nobody@example.com.*\n1008$/);
  expect(received).toHaveLength(1);
});
