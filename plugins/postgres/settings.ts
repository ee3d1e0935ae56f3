// Turns a URL and the PG* variables into attempts to connect, as libpq does.
import { userInfo } from "node:os";
import { HistoryError, type StoreOptions } from "../../lib/plugin/mod.ts";
import { type Demands, methodsFor } from "./login.ts";
import { Parameters } from "./parameters.ts";
import { tlsFor } from "./tls.ts";

/** A failure that trying again will not mend. */
export class PermanentError extends HistoryError {
  override readonly isPermanent = true;
}

const STANDBY = "pg_is_in_recovery()";
const READ_ONLY = "current_setting('transaction_read_only')::boolean";

/** For each `target_session_attrs`, what each pass over the hosts asks of one. */
const PASSES: Record<string, (string | undefined)[]> = {
  "any": [undefined],
  "read-write": [`NOT ${READ_ONLY}`],
  "read-only": [READ_ONLY],
  "primary": [`NOT ${STANDBY}`],
  "standby": [STANDBY],
  "prefer-standby": [STANDBY, undefined],
};

/** One way to reach a server. */
export interface Attempt extends Demands {
  /** The driver's options. */
  config: object;
  /** SQL that must be true of the session. */
  condition?: string;
}

/** How to reach one history. */
export interface Settings {
  /** For each host in turn, the attempts to make in order. */
  hosts: Attempt[][];
  /** The schema that holds the tables, if not the first on the search path. */
  schema: string | undefined;
}

function placesFor(given: Parameters) {
  const [names, addresses, ports] = (["host", "hostaddr", "port"] as const)
    .map((name) => given.get(name)?.split(",") ?? []);
  const length = Math.max(names.length, addresses.length, 1);
  if (ports.length > 1 && ports.length !== length) {
    throw given.refuse("there must be one port, or one for each host");
  }
  return Array.from({ length }, (_, at) => {
    const port = Number(ports[ports.length > 1 ? at : 0] || 5432);
    if (!Number.isInteger(port) || port < 1 || port > 65535) {
      throw given.refuse("a port must be a number from 1 to 65535");
    }
    const host = addresses[at] || names[at] || "localhost";
    return { host, port, servername: addresses[at] && names[at] };
  });
}

function ownName(given: Parameters): string {
  try {
    const variable = Deno.build.os === "windows" ? "USERNAME" : "USER";
    return Deno.env.get(variable) || userInfo().username;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw given.refuse("no user is named. Set PGUSER, or put one in the URL");
  }
}

/** Reads a URL. What it leaves out comes from the environment. */
export function settingsFor(url: string, options: StoreOptions): Settings {
  const given = new Parameters(
    url,
    (reason) =>
      new PermanentError(
        "unavailable",
        `Cannot connect: ${reason}`,
        options.name,
      ),
  );
  const tls = tlsFor(given);
  const binding = given.oneOf("channel_binding", [
    "disable",
    "prefer",
    "require",
  ]);
  const demands = {
    methods: methodsFor(given),
    mustBind: binding === "require",
  };
  const common = {
    user: given.get("user") ?? ownName(given),
    password: given.get("password"),
    database: given.get("dbname"),
    options: given.get("options"),
    application_name: given.get("application_name") ??
      given.get("fallback_application_name") ?? "paramkit",
    connectionTimeoutMillis: Number(given.get("connect_timeout")) * 1000 ||
      options.timeout,
    keepAlive: true,
    pipeline: true,
  };
  const places = placesFor(given).map(({ servername, ...place }) => {
    // A socket in the file system never has TLS.
    const isSocket = place.host.startsWith("/");
    if (isSocket && given.get("requirepeer")) {
      throw given.refuse("requirepeer is set, which paramkit cannot honour");
    }
    return (isSocket ? [false] : tls.uses).map((isTls): Attempt => ({
      ...demands,
      versions: isTls ? tls.versions : undefined,
      config: {
        ...common,
        ...place,
        ssl: isTls && { ...tls.options(), ...servername && { servername } },
        sslnegotiation: isTls ? tls.negotiation : "postgres",
        enableChannelBinding: isTls && binding !== "disable",
      },
    }));
  });
  const target = given.oneOf("target_session_attrs", Object.keys(PASSES));
  const hosts = PASSES[target ?? "any"].flatMap((condition) =>
    places.map((attempts) => attempts.map((one) => ({ ...one, condition })))
  );
  return { hosts, schema: given.get("schema") };
}
