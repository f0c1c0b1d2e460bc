// What a vendor's BASIC can reach and Fieldmark's cannot, each with the nearest thing that Fieldmark has.

interface Foreign {
  names: RegExp;
  what: string;
  nearest: string;
}

const IN_C: Foreign = {
  names: /^(%.*|CFUNCTION|CALLC|CHAR)$/,
  what: "C",
  nearest: "a catalogued FUNCTION, or OS.EXECUTE of a program",
};

/** The first that fits is used. */
// prettier-ignore
const FOREIGN: Foreign[] = [
  { names: /^%(SOCKET|CONNECT|BIND|LISTEN|ACCEPT|SEND|RECV|CLOSESOCKET|GETHOSTBYNAME|\w*SSL\w*)$/, what: "C", nearest: "OPEN.SOCKET() and HTTP.REQUEST()" },
  { names: /^%(F?OPEN|F?READ|F?WRITE|F?CLOSE|CREAT|LSEEK|UNLINK|FGETS|FPUTS)$/, what: "C", nearest: "OPENSEQ, READBLK and WRITEBLK" },
  IN_C,
  { names: /^(@?PY(CALL\w*|IMPORT|[GS]ETATTR|EXCEPTION\w*)|@U2PY)$/, what: "Python", nearest: "OS.EXECUTE of a Python script" },
  { names: /^(CALLJ|CALLJEE|JEE\w+)$/, what: "Java", nearest: "OS.EXECUTE, or HTTP.REQUEST() to a service" },
  { names: /^CALLDOTNET$/, what: ".NET", nearest: "OS.EXECUTE, or HTTP.REQUEST() to a service" },
  { names: /^(SQL[A-Z]{4,}|EXECUTESQL|CLEARSQL|READNEXTTUPLE|(CLEAR|GET|SET)DIAGNOSTICS|@H(ENV|DBC|STMT)|@SCHEMA|@SQL(PROC)?\.[\w.]+|ICHECK)$/, what: "the vendor's SQL engine", nearest: "EXECUTE of a query, or a file in PostgreSQL" },
  { names: /^JQL[A-Z]+$/, what: "the vendor's query engine", nearest: "EXECUTE of a query" },
  { names: /^(XDOM\w+|XMAP\w+|XML[A-Z]{3,}|\w+XML(DATA)?|SOAP\w+)$/, what: "the vendor's XML library", nearest: "UDORead() and UDOWrite() with UDOFORMAT_XML, and HTTP.REQUEST()" },
  { names: /^(AM(INITIALIZE|TERMINATE|SEND\w+|RECEIVE\w+)|MQ(CONN|DISC|OPEN|CLOSE|GET|GETERROR|INQ|PUT1?)|RPC\.(CALL|CONNECT|DISCONNECT))$/, what: "the vendor's messaging library", nearest: "OPEN.SOCKET() and HTTP.REQUEST()" },
  { names: /^(READTX?|WRITET|REWIND|WEOF|RESIZET)$/, what: "the vendor's tape driver", nearest: "T.LOAD and T.DUMP, or OPENSEQ" },
  { names: /^(OPENDEV|OPENSER|GETX?|TTYCTL|TTYGET)$/, what: "the vendor's serial driver", nearest: "OPENSEQ of the device, or TTYGET() for the terminal" },
  { names: /^((DE)?ACTIVATEKEY|(EN|DIS)ABLEDEC|GENERATEKEY|CREATECERT\w+|ANALYZECERTIFICATE|SIGNATURE)$/, what: "the vendor's key store", nearest: "OS.EXECUTE of openssl" },
  { names: /^(JBASETHREAD\w+|JBASECOREDUMP)$/, what: "the vendor's internals", nearest: "PHANTOM and PDUMP" },
  { names: /^(DESCRINFO|USERINFO|@IDX\.\w+)$/, what: "the vendor's internals", nearest: "VARTYPE(), SYSTEM() and FILEINFO()" },
  { names: /^(GETLOCALE|LOCALEINFO|BYTETYPE|GETSOCKETMAP)$/, what: "the vendor's NLS library", nearest: "GETNLS() and ENCODING" },
  { names: /^TPARM$/, what: "the vendor's terminfo library", nearest: "@() and TERMINFO()" },
  { names: /^CACHE(PUT|GET|EXISTS|DELETE|CLEAR(ALL)?|(KEY|BUCKET)LIST|[GS]ETOPTION|STATS)$/, what: "the vendor's cache", nearest: "a collection in named common" },
  { names: /^(GETPTR|GETQUEUE|SPOOLER)$/, what: "the vendor's spooler", nearest: "GETPU() and SETPTR" },
  { names: /^\$/, what: "jBASE's built-in classes", nearest: "SYSTEM() and OSPATH()" },
  { names: /^METHOD$/, what: "jBASE's classes", nearest: "CLASS and OBJECT()" },
];

const messageFor = (name: string, { what, nearest }: Foreign): string =>
  `${name} calls on ${what}, which is out of Fieldmark's scope. The nearest thing is ${nearest}`;

export function foreignMessage(name: string): string | undefined {
  const found = FOREIGN.find(({ names }) => names.test(name.toUpperCase()));
  return found && messageFor(name, found);
}

export const callOfC = (name: string): string => messageFor(name, IN_C);
