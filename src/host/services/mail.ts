import { fault } from "./waits";

const TIMEOUT_MS = 60_000;

export interface MailServer {
  host: string;
  port: number;
  /** Whether TLS starts with the connection. Otherwise it is used if the server offers it. */
  secure: boolean;
  user: string;
  password: string;
}

export interface Mail {
  from: string;
  to: string[];
  cc: string[];
  bcc: string[];
  subject: string;
  text: string;
  attachments: { filename: string; content: Uint8Array }[];
}

export class MailService {
  async send(
    _signal: AbortSignal,
    { host, port, secure, user, password }: MailServer,
    mail: Mail,
  ): Promise<void> {
    const { createTransport } = require("nodemailer") as typeof import("nodemailer");
    const isLocal = /^(localhost|127(\.\d+){3}|::1)$/i.test(host);
    const transport = createTransport({
      ...{ host, port, secure },
      auth: user === "" ? undefined : { user, pass: password },
      // A password never crosses a network in clear. A relay on this machine seldom has a certificate to check.
      requireTLS: user !== "" && !isLocal,
      ignoreTLS: isLocal,
      ...{ connectionTimeout: TIMEOUT_MS, socketTimeout: TIMEOUT_MS },
      ...{ disableFileAccess: true, disableUrlAccess: true },
    });
    const attachments = mail.attachments.map(({ filename, content }) => ({
      filename,
      content: Buffer.from(content),
    }));
    try {
      const { rejected = [] } = await transport.sendMail({ ...mail, attachments });
      if (rejected.length > 0)
        throw fault(
          "EENVELOPE",
          `the server refused ${rejected.join(", ")}, though it took the mail for the others`,
        );
    } finally {
      transport.close();
    }
  }
}
