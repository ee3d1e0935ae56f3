// libpq's connection parameters, from a URL and the PG* variables. Each is
// honoured, refused, or has no bearing on safety or on what is read and written.
import { suggest } from "../../lib/plugin/mod.ts";

/** Each parameter that is acted on, with the variable that stands in for it. */
const HONOURED = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  user: "PGUSER",
  password: "PGPASSWORD",
  dbname: "PGDATABASE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  fallback_application_name: "",
  connect_timeout: "PGCONNECT_TIMEOUT",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  require_auth: "PGREQUIREAUTH",
  channel_binding: "PGCHANNELBINDING",
  requirepeer: "PGREQUIREPEER",
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslpassword: "",
  sslcertmode: "PGSSLCERTMODE",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
  schema: "",
};

/** The unsupported parameters, each with its variable and then its harmless values. */
const REFUSED: Record<string, string[]> = {
  gssencmode: ["PGGSSENCMODE", "disable", "prefer"],
  sslcrl: ["PGSSLCRL"],
  sslcrldir: ["PGSSLCRLDIR"],
  sslsni: ["PGSSLSNI", "1"],
  min_protocol_version: ["PGMINPROTOCOLVERSION", "3.0"],
  service: ["PGSERVICE"],
  // The driver reads PGPASSFILE itself.
  passfile: [""],
  replication: ["", "0", "false", "off", "no"],
  scram_client_key: [""],
  scram_server_key: [""],
};

/** Tuning, and details of ways to log in that are never used. */
const HARMLESS = `client_encoding keepalives keepalives_idle keepalives_interval
  keepalives_count tcp_user_timeout load_balance_hosts max_protocol_version
  sslcompression sslkeylogfile servicefile krbsrvname gsslib gssdelegation
  oauth_issuer oauth_client_id oauth_client_secret oauth_scope oauth_ca_file
  pgbouncer supa connection_limit pool_timeout`.split(/\s+/);

const KNOWN = [...Object.keys({ ...HONOURED, ...REFUSED }), ...HARMLESS];

const URL_FORM =
  /^\w+:\/\/(?:([^:/?]*)(?::([^/?]*))?@)?([^/?@]*)(?:\/([^?@]*))?(?:\?([^@]*))?$/;
const HOST_FORM = /^(?:\[([^\]]*)\]|([^:]*))(?::(\d*))?$/;

type Name = keyof typeof HONOURED;

/** What a URL and the environment say. The URL wins. */
export class Parameters {
  readonly #given = new Map<string, string>();

  constructor(url: string, readonly refuse: (reason: string) => Error) {
    const malformed = (): never => {
      throw refuse(
        "expected postgres://USER:PASSWORD@HOST:PORT/DATABASE, in which a " +
          "password's %, / and ? are written as %25, %2F and %3F",
      );
    };
    const [, user, password, places, dbname, query] = URL_FORM.exec(url) ??
      malformed();
    const hosts = places.split(",")
      .map((place) => HOST_FORM.exec(place) ?? malformed());
    const host = hosts.map(([, ipv6, name]) => ipv6 ?? name).join();
    const port = hosts.map((parts) => parts[3]).join();
    const pairs = Object.entries({ user, password, host, port, dbname });
    for (const pair of query?.split("&").filter(Boolean) ?? []) {
      const [key, ...value] = pair.split("=");
      pairs.push([key, value.join("=")]);
    }
    let isAfterSecret = false;
    for (const [key, text] of pairs) {
      let value;
      try {
        value = decodeURIComponent(text ?? "");
      } catch {
        return malformed();
      }
      if (this.#take(key, value)) {
        isAfterSecret = /password|secret|_key/.test(key);
        continue;
      }
      // After a password, the name may be the rest of it, so it is not shown.
      const what = isAfterSecret
        ? "a parameter after the password"
        : `the parameter ${key}`;
      throw refuse(
        `the URL has ${what}, which is neither schema nor one of libpq's` +
          suggest(key, KNOWN),
      );
    }
    for (const [name, [variable, ...allowed]] of Object.entries(REFUSED)) {
      const value = this.#read(name, variable);
      if (value === undefined || allowed.includes(value)) continue;
      const source = this.#given.has(name) ? name : variable;
      const unless = allowed.length
        ? ` unless it is ${allowed.join(" or ")}`
        : "";
      throw refuse(`${source} is set, which paramkit cannot honour${unless}`);
    }
  }

  /** Notes a parameter, and says whether it is a known one. */
  #take(key: string, value: string): boolean {
    if (KNOWN.includes(key)) {
      if (value) this.#given.set(key, value);
    } else if (key === "requiressl") {
      this.#take("sslmode", value.startsWith("1") ? "require" : "prefer");
    } else if (key === "ssl" && value === "true") {
      this.#take("sslmode", "require");
    } else return false;
    return true;
  }

  #read(name: string, variable: string): string | undefined {
    return this.#given.get(name) || (variable && Deno.env.get(variable)) ||
      undefined;
  }

  get(name: Name): string | undefined {
    return this.#read(name, HONOURED[name]);
  }

  /** A parameter that takes one of some values. */
  oneOf(name: Name, values: readonly string[]): string | undefined {
    const value = this.get(name);
    if (value === undefined || values.includes(value)) return value;
    throw this.refuse(`${name} must be one of ${values.join(", ")}`);
  }
}
