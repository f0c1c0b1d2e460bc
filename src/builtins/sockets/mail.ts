import path from "node:path";
import { Status } from "../../errors/status";
import { HostError } from "../../host/bridge";
import { readBytes } from "../../host/files";
import type { MailServer } from "../../host/services/mail";
import { osPath } from "../../session/files/file-paths";
import type { Session } from "../../session/session";
import { callHost } from "../../session/terminal/waiting";
import { swapMarks } from "../../values/marks";
import { statement } from "../declare";

const MARKS = /[\xfb-\xff]/g;

const itemsOf = (list: string): string[] =>
  list
    .split(MARKS)
    .map((item) => item.trim())
    .filter(Boolean);
const addressesOf = (list: string): string[] => itemsOf(list).map(swapMarks);

/** From the MAILHOST parameter: `{smtps://}{user@}host{:port}`. */
function mailServer({ config }: Session): MailServer | undefined {
  const [, secure, user = "", host, port] =
    /^(?:smtp(s)?:\/\/)?(?:(.+)@)?([\w.-]+|\[[\da-f:]+\])(?::(\d+))?$/i.exec(config.get("MAILHOST")) ?? [];
  if (!host) return undefined;
  const usualPort = secure ? 465 : user ? 587 : 25;
  const password = process.env.FIELDMARK_MAIL_PASSWORD ?? "";
  return {
    host: host.replace(/[[\]]/g, ""),
    port: Number(port ?? usualPort),
    secure: !!secure,
    user,
    password,
  };
}

export const sendMail = statement({
  name: "SENDMAIL",
  syntax: "SENDMAIL sender, recipients, cc, bcc, subject, text, attachments",
  params: ["from: text", "to: text", "cc: text", "bcc: text", "subject: text", "text: text", "files: text"],
  doc: "Sends mail through the SMTP server that the MAILHOST parameter names. Marks separate addresses, the lines of the text, and the pathnames of attachments. A failure is reported and sets STATUS(), and the program goes on.",
  examples: [
    [
      'SENDMAIL "a@example.com", "b@example.com", "", "", "Hello", "Text", ""\nCRT STATUS()',
      "Mail was not sent: CONFIG MAILHOST must name a server, as host:port\n1014",
    ],
  ],
  run(session, from, to, cc, bcc, subject, text, files) {
    const fail = (status: number, reason: string): void => {
      session.terminal.error(`Mail was not sent: ${swapMarks(reason)}`);
      session.status = status;
    };
    const server = mailServer(session);
    if (!server) return fail(Status.NO_CONFIG, "CONFIG MAILHOST must name a server, as host:port");
    const attachments = [];
    for (const pathname of itemsOf(files).map((name) => osPath(session, name))) {
      const bytes = readBytes(pathname);
      if (!bytes) return fail(Status.FNF, `the attachment ${pathname} was not found`);
      attachments.push({ filename: path.basename(pathname), content: new Uint8Array(bytes) });
    }
    try {
      callHost(session, "mail", "send", server, {
        ...{ from: swapMarks(from), to: addressesOf(to), cc: addressesOf(cc), bcc: addressesOf(bcc) },
        subject: swapMarks(subject.replace(MARKS, " ")),
        text: swapMarks(text.replace(MARKS, "\n")),
        attachments,
      });
      session.status = 0;
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      fail(Status.FAILED, error.message);
    }
  },
});
