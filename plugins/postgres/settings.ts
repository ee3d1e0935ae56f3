// Reads a URL and the PG* variables as PostgreSQL's own clients do. The driver's
// reading differs: it never falls back from TLS, and takes `require` to verify.
import { HistoryError, type StoreOptions } from "../../lib/plugin/mod.ts";

/** Each parameter of a URL, with the variable that stands in for it. */
const VARIABLES = {
  host: "PGHOST",
  port: "PGPORT",
  user: "PGUSER",
  password: "PGPASSWORD",
  dbname: "PGDATABASE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  connect_timeout: "PGCONNECT_TIMEOUT",
  sslmode: "PGSSLMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  schema: undefined,
};

type Parameter = keyof typeof VARIABLES;

/** For each `sslmode`, whether each attempt in turn uses TLS. */
const ATTEMPTS = new Map([
  ["disable", [false]],
  ["allow", [false, true]],
  ["prefer", [true, false]],
  ["require", [true]],
  ["verify-ca", [true]],
  ["verify-full", [true]],
]);

const URL_FORM =
  /^\w+:\/\/(?:([^:/?]*)(?::([^/?]*))?@)?(?:\[([^\]]*)\]|([^:/?@,]*))(?::(\d*))?(?:\/([^?@]*))?(?:\?([^@]*))?$/;

/** How to reach one history. */
export interface Settings {
  /** The driver's options for each attempt to connect, in order. */
  attempts: object[];
  /** The schema that holds the tables, if not the first on the search path. */
  schema: string | undefined;
}

type Refuse = (reason: string) => Error;

function parameters(url: string, refuse: Refuse): Map<string, string> {
  const parts = URL_FORM.exec(url);
  const malformed = () =>
    refuse(
      "expected postgres://USER:PASSWORD@HOST:PORT/DATABASE, in which a " +
        "password's %, / and ? are written as %25, %2F and %3F",
    );
  if (!parts) throw malformed();
  const [, user, password, ipv6, name, port, dbname, query] = parts;
  const host = ipv6 ?? name;
  const pairs = Object.entries({ user, password, host, port, dbname });
  for (const pair of query?.split("&").filter(Boolean) ?? []) {
    const [key, ...value] = pair.split("=");
    // The name is not quoted, since it may be the rest of a password.
    if (!Object.hasOwn(VARIABLES, key)) {
      const known = Object.keys(VARIABLES).join(", ");
      throw refuse(`the URL has a parameter that is none of ${known}`);
    }
    pairs.push([key, value.join("=")]);
  }
  try {
    const given = pairs.filter(([, text]) => text);
    return new Map(given.map(([key, text]) => [key, decodeURIComponent(text)]));
  } catch {
    throw malformed();
  }
}

function tls(
  mode: string,
  get: (name: Parameter) => string | undefined,
  refuse: Refuse,
): object {
  const read = (name: Parameter): string | undefined => {
    const path = get(name);
    try {
      return path && path !== "system"
        ? Deno.readTextFileSync(path)
        : undefined;
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      throw refuse(`its ${name}, ${path}, cannot be read`);
    }
  };
  const files = {
    ca: read("sslrootcert"),
    cert: read("sslcert"),
    key: read("sslkey"),
  };
  if (mode === "verify-full") return { ...files, rejectUnauthorized: true };
  if (mode === "verify-ca" && !files.ca) {
    throw refuse("sslmode=verify-ca needs sslrootcert");
  }
  const rejectUnauthorized = files.ca !== undefined;
  return { ...files, rejectUnauthorized, checkServerIdentity: () => undefined };
}

/** Reads a URL. What it leaves out comes from the environment. */
export function settingsFor(url: string, options: StoreOptions): Settings {
  const refuse = (reason: string) =>
    new HistoryError("unavailable", `Cannot connect: ${reason}`, options.name);
  const given = parameters(url, refuse);
  const get = (name: Parameter) =>
    given.get(name) || (VARIABLES[name] && Deno.env.get(VARIABLES[name])) ||
    undefined;
  const mode = get("sslmode") ??
    (get("sslrootcert") === "system" ? "verify-full" : "prefer");
  const uses = ATTEMPTS.get(mode);
  if (!uses) {
    throw refuse(`sslmode must be one of ${[...ATTEMPTS.keys()].join(", ")}`);
  }
  const common = {
    host: get("host"),
    port: get("port"),
    user: get("user"),
    password: get("password"),
    database: get("dbname"),
    options: get("options"),
    application_name: get("application_name") ?? "paramkit",
    connectionTimeoutMillis: Number(get("connect_timeout")) * 1000 ||
      options.timeout,
    keepAlive: true,
  };
  // A socket in the file system never has TLS.
  const attempts = (common.host?.startsWith("/") ? [false] : uses)
    .map((isTls) => ({ ...common, ssl: isTls && tls(mode, get, refuse) }));
  return { attempts, schema: get("schema") };
}
