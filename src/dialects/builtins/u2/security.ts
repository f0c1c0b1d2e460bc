// Security contexts. One holds the files that a TLS connection needs; the rest of TLS is left to Node's defaults.
import { builtin, type Builtin } from "../../../builtins/declare";
import type { Session } from "../../../session/session";
import { Resource, type Value } from "../../../values/value";
import { SSL } from "../../includes/u2";

const OK = 0;
const BAD_HANDLE = 1;
const NOT_FOUND = 2;

export class SecurityContext extends Resource {
  readonly typeName = "security context";
  readonly vartype = 13;
  /** The pathnames of PEM files. */
  authority = "";
  certificate = "";
  key = "";
}

class SavedContexts {
  readonly byName = new Map<string, SecurityContext>();
}

export const authorityOf = (context: Value | undefined): string =>
  context instanceof SecurityContext ? context.authority : "";

function change(context: Value, action: (context: SecurityContext) => void): number {
  if (!(context instanceof SecurityContext)) return BAD_HANDLE;
  action(context);
  return OK;
}

const MADE = 'RC = createSecurityContext(C, "")\n';
const saved = (session: Session) => session.state(SavedContexts).byName;

export const security: Builtin[] = [
  builtin({
    name: "CREATESECURITYCONTEXT",
    params: ["context: variable", "version?: text"],
    returns: "number",
    doc: "Makes a context. Whatever the version, connections use TLS 1.2 or later, and the server's certificate is checked.",
    examples: [[`${MADE}CRT RC`, "0"]],
    run(_, context) {
      context.set(new SecurityContext());
      return OK;
    },
  }),
  builtin({
    name: "ADDCERTIFICATE",
    params: [
      "pathname: text",
      "usedAs: int",
      "format: int",
      "algorithm: int",
      "context: value",
      "password?: text",
    ],
    returns: "number",
    doc: "Names a PEM file as the context's own certificate (1), or as the authority to trust (2).",
    examples: [[`${MADE}CRT addCertificate("ca.pem", 2, 1, 1, C)`, "0"]],
    run: (_, pathname, usedAs, _format, _algorithm, context) =>
      change(context, (own) => (own[usedAs === SSL.SSL_CERT_SELF ? "certificate" : "authority"] = pathname)),
  }),
  builtin({
    name: "SETPRIVATEKEY",
    params: [
      "pathname: text",
      "format: int",
      "location: int",
      "password: text",
      "validate: int",
      "context: value",
      "more?: text",
    ],
    returns: "number",
    doc: "Names the PEM file of a server's private key.",
    examples: [[`${MADE}CRT setPrivateKey("key.pem", 1, 2, "", 0, C)`, "0"]],
    run: (_, pathname, _format, _location, _password, _validate, context) =>
      change(context, (own) => (own.key = pathname)),
  }),
  builtin({
    name: "SAVESECURITYCONTEXT",
    params: ["context: value", "name: text", "password: text"],
    returns: "number",
    doc: "Keeps a context under a name, for the rest of the session only.",
    examples: [
      [`${MADE}CRT saveSecurityContext(C, "mine", "pw") : loadSecurityContext(D, "mine", "pw")`, "00"],
    ],
    run: (session, context, name) => change(context, (own) => saved(session).set(name, own)),
  }),
  builtin({
    name: "LOADSECURITYCONTEXT",
    params: ["context: variable", "name: text", "password: text"],
    returns: "number",
    doc: "Gets a context that this session has saved. Gives 2 if there is none.",
    examples: [['loadSecurityContext(C, "other", "pw")', "2"]],
    run(session, context, name) {
      context.set(saved(session).get(name) ?? "");
      return saved(session).has(name) ? OK : NOT_FOUND;
    },
  }),
  builtin({
    name: "SHOWSECURITYCONTEXT",
    params: ["context: value", "description: variable"],
    returns: "number",
    doc: "The files that a context names, as fields: its certificate, its key and its authority.",
    examples: [
      [`${MADE}RC = addCertificate("ca.pem", 2, 1, 1, C) : showSecurityContext(C, X)\nCRT X`, "^^ca.pem"],
    ],
    run: (_, context, description) =>
      change(context, (own) => description.set([own.certificate, own.key, own.authority].join("\xfe"))),
  }),
];

/** These tune what Fieldmark leaves to Node. Each gives 0, and earns a warning from the compiler. */
// prettier-ignore
export const INERT_FUNCTIONS = new Set([
  "ADDAUTHENTICATIONRULE", "SETAUTHENTICATIONDEPTH", "SETCIPHERSUITE", "GETCIPHERSUITE", "SETCLIENTAUTHENTICATION",
  "SETRANDOMSEED", "PROTOCOLLOGGING", "SETIPV", "GETIPV", "SETSOCKETMAP", "SETLOCALE", "AUDITLOG",
]);
