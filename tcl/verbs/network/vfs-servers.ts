import { CommandError } from "../../../src/errors/command-error";
import { Status } from "../../../src/errors/status";
import { statOf } from "../../../src/host/files";
import { osPath } from "../../../src/session/files/file-paths";
import type { Session } from "../../../src/session/session";
import { confirm } from "../../../src/session/terminal/confirm";
import { isServerName, POSTGRESQL, type Server } from "../../../src/session/vfs/servers";
import { VirtualFiles } from "../../../src/session/vfs/virtual-files";
import { upcase } from "../../../src/values/characters/letter-case";
import { swapMarks } from "../../../src/values/marks";
import { DECLINED } from "../../asking";
import { type Arguments, type Verb, verb } from "../../verb";
import { requireSystemAccount } from "../sharing/operands";
import { holdsPassword, isServerOption } from "./vfs-password";

const MAX_PORT = 65_535;

/** What is left out of the sentence is asked for. */
function takeOrAsk(session: Session, args: Arguments, what: string): string {
  const word = args.peek();
  const given = word && (word.quoted || !isServerOption(word.text)) ? args.next()!.text : undefined;
  const text = given ?? session.terminal.ask(`${what}: `, { hidden: what === "Password" });
  if (text === "" && what !== "Password") throw new CommandError(`${what} required`);
  return swapMarks(text);
}

function takeHandler(session: Session, args: Arguments): Pick<Server, "handler" | "external"> {
  const prefix = args.takeKeyword("EXT") ? "EXT " : "";
  const [, ext, name] =
    /^(EXT +)?([\w*!$%][\w.$%-]*)$/i.exec(prefix + takeOrAsk(session, args, "Handler").trim()) ?? [];
  if (!name) throw new CommandError("Invalid handler name", Status.BAD_NAME);
  const external = ext !== undefined && upcase(name) !== POSTGRESQL;
  return { handler: external ? name : upcase(name), external };
}

/** An IPv6 address has colons of its own, so its port follows a semicolon or a closing bracket. */
function parseAddress(text: string): Pick<Server, "address" | "port"> {
  if (holdsPassword(text)) throw new CommandError("Give the user name and password apart from the address");
  const [, address = text, digits] =
    /^\[(.+)\](?:[:;](.*))?$/.exec(text) ?? /^(.+);(.*)$/.exec(text) ?? /^([^:]+):([^:/]*)$/.exec(text) ?? [];
  if (digits === undefined) return { address, port: 0 };
  const port = /^\d+$/.test(digits) ? Number(digits) : 0;
  if (port < 1 || port > MAX_PORT)
    throw new CommandError(`The port must be from 1 to ${MAX_PORT}`, Status.PORT);
  return { address, port };
}

function takeOptions(session: Session, args: Arguments): Pick<Server, "database" | "tls"> {
  const options: Pick<Server, "database" | "tls"> = {};
  while (args.peek()) {
    if (args.takeKeyword("DATABASE")) options.database = swapMarks(args.require("a database name"));
    else if (args.takeKeyword("TLS")) options.tls ??= {};
    else if (args.takeKeyword("CA")) options.tls = { authority: osPath(session, args.require("a pathname")) };
    // The word is not repeated, as it may be the rest of a password.
    else throw new CommandError("Unexpected word after the password. Quote a password that has spaces");
  }
  const authority = options.tls?.authority;
  if (authority && !statOf(authority)?.isFile())
    throw new CommandError(`There is no file ${authority}`, Status.FNF);
  return options;
}

const handlerOf = ({ handler, external }: Server): string => (external ? `EXT ${handler}` : handler);

const detailsOf = ({ database, tls }: Server): string =>
  [database && `DATABASE ${database}`, tls && "TLS"].filter(Boolean).join(" ");

export const serverVerbs: Verb[] = [
  verb({
    name: "SET.VFS.SERVER",
    syntax:
      "SET.VFS.SERVER name {EXT} handler address{:port} user {password} {DATABASE name} {TLS} {CA path} {NO.QUERY}",
    doc:
      "Defines a server of virtual files, in QMSYS. The handler is a globally catalogued class, with EXT a " +
      "JavaScript module, or POSTGRESQL, which alone takes DATABASE, TLS and CA. What is left out is asked for: " +
      "leave out the password, and it is never on the screen.",
    example: "SET.VFS.SERVER BOOKS POSTGRESQL db.example.com fieldmark DATABASE books TLS",
    run({ session, args }) {
      requireSystemAccount(session);
      const files = session.state(VirtualFiles);
      const noQuery = args.takeOption("NO.QUERY");
      const name = upcase(takeOrAsk(session, args, "Server name"));
      if (!isServerName(name))
        throw new CommandError(
          "A server name is up to 15 letters, digits, dots, hyphens and underscores",
          Status.BAD_NAME,
        );
      const handler = takeHandler(session, args);
      const place = parseAddress(takeOrAsk(session, args, "Address"));
      const user = takeOrAsk(session, args, "User name");
      const password = takeOrAsk(session, args, "Password");
      const options = takeOptions(session, args);
      if (handler.handler !== POSTGRESQL && Object.keys(options).length > 0)
        throw new CommandError(`DATABASE, TLS and CA are only for the ${POSTGRESQL} handler`);
      if (
        files.register.has(name) &&
        !noQuery &&
        !confirm(session, `Server ${name} is already defined. Replace it? `)
      )
        return DECLINED;
      files.register.set({ name, ...handler, ...place, user, ...options }, password);
      files.flushCache();
    },
  }),
  verb({
    name: "LIST.SERVERS",
    syntax: "LIST.SERVERS",
    doc: "Shows the servers of virtual files, without their passwords.",
    example: "LIST.SERVERS",
    run({ session, args }) {
      args.takeOption("ALL");
      args.expectEnd();
      const servers = session.state(VirtualFiles).register.all();
      if (servers.length === 0) return session.terminal.writeLine("No servers are defined");
      const heading = ["VFS server", "Handler", "Address", "Port", "User name", ""];
      const rows = [
        heading,
        ...servers.map((each) => [
          each.name,
          handlerOf(each),
          each.address,
          `${each.port || ""}`,
          each.user,
          detailsOf(each),
        ]),
      ];
      const widths = heading.map((_, at) => Math.max(...rows.map((row) => row[at]!.length)));
      for (const row of rows)
        session.terminal.writeLine(
          swapMarks(
            row
              .map((text, at) => text.padEnd(widths[at]!))
              .join("  ")
              .trimEnd(),
          ),
        );
    },
  }),
  verb({
    name: "DELETE.SERVER",
    syntax: "DELETE.SERVER name",
    doc: "Removes the definition of a server of virtual files, in QMSYS. The files on the server are not touched.",
    example: "DELETE.SERVER BOOKS",
    run({ session, args }) {
      requireSystemAccount(session);
      const files = session.state(VirtualFiles);
      args.takeOption("NO.QUERY");
      const name = upcase(takeOrAsk(session, args, "Server name"));
      args.expectEnd();
      if (!files.register.remove(name))
        throw new CommandError(`Server ${name} is not defined`, Status.SERVER);
      files.flushCache();
    },
  }),
];
