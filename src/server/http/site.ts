// What an account offers on the web. It is read as requests come, so a change needs no restart.
import { osPath } from "../../session/files/file-paths";
import { publishedNames } from "../../session/programs/published";
import type { Session } from "../../session/session";
import { extract } from "../../values/arrays/dynamic-array";
import { splitOn, swapMarks, VM } from "../../values/marks";
import { Route } from "./routes";

const CONTROL_FILE = "CONTROL-FILE";

export interface Site {
  routes: Route[];
  /** Internal text, in upper case. */
  published: string[];
  staticFolder: string | undefined;
}

function routesIn(record: string): Route[] {
  const [paths = [], routines = []] = [1, 2].map((field) =>
    splitOn(extract(record, field), VM).map((value) => value.trim()),
  );
  return paths.flatMap((path, at) => (routines[at] ? new Route(swapMarks(path), routines[at]) : []));
}

export class SiteReader {
  private site: Site | undefined;
  private routesRecord = "";
  private routes: Route[] = [];

  /** @param staticFolder Overrides the one that the account names. */
  constructor(
    private readonly session: Session,
    private readonly staticFolder: string | undefined,
  ) {}

  /** Requests that arrive together share one reading. */
  current(): Site {
    if (this.site) return this.site;
    setImmediate(() => (this.site = undefined));
    return (this.site = this.read());
  }

  private read(): Site {
    const { session } = this;
    const control = session.files.open(CONTROL_FILE, { readOnly: true });
    try {
      const record = control?.read("ROUTES") ?? "";
      if (record !== this.routesRecord) this.routes = routesIn((this.routesRecord = record));
      const named = extract(control?.read("SERAPHIM") ?? "", 2).trim();
      const staticFolder = this.staticFolder ?? (named === "" ? undefined : osPath(session, named));
      return { routes: this.routes, published: publishedNames(session), staticFolder };
    } finally {
      control?.close();
      session.store.refresh();
    }
  }
}
