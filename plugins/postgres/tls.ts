// TLS as PostgreSQL's own clients set it up. The driver's reading differs: it
// never falls back from TLS, and takes `require` to verify.
import { createPrivateKey } from "node:crypto";
import type { Parameters } from "./parameters.ts";

/** For each `sslmode`, whether each attempt in turn uses TLS. */
const ATTEMPTS: Record<string, boolean[]> = {
  "disable": [false],
  "allow": [false, true],
  "prefer": [true, false],
  "require": [true],
  "verify-ca": [true],
  "verify-full": [true],
};

const VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];

/** How TLS is used. */
export interface Tls {
  /** Whether each attempt in turn uses it. */
  uses: boolean[];
  negotiation: string;
  /** The versions that may be agreed on. */
  versions: string[];
  /** Reads the certificates, and gives the options for a socket. */
  options(): object;
}

/** A file in libpq's own folder, if it is there and the program may look. */
function usualFile(name: string): string | undefined {
  const [variable, folder] = Deno.build.os === "windows"
    ? ["APPDATA", "postgresql"]
    : ["HOME", ".postgresql"];
  const may = (what: Deno.PermissionDescriptor) =>
    Deno.permissions.querySync(what).state === "granted";
  const home = may({ name: "env", variable }) && Deno.env.get(variable);
  const path = `${home}/${folder}/${name}`;
  try {
    if (home && may({ name: "read", path }) && Deno.statSync(path)) return path;
  } catch {
    return undefined;
  }
}

function socketOptions(given: Parameters, mode: string): object {
  const read = (name: "sslrootcert" | "sslcert" | "sslkey", usual: string) => {
    const path = given.get(name) ?? usualFile(usual);
    if (!path || path === "system") return undefined;
    try {
      return Deno.readTextFileSync(path);
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      throw given.refuse(`its ${name}, ${path}, cannot be read`);
    }
  };
  const ca = read("sslrootcert", "root.crt");
  const revoked = ca && usualFile("root.crl");
  if (revoked) {
    throw given.refuse(`paramkit cannot honour the revocations in ${revoked}`);
  }
  const cert = given.oneOf("sslcertmode", ["allow", "disable"]) === "disable"
    ? undefined
    : read("sslcert", "postgresql.crt");
  let key = cert && read("sslkey", "postgresql.key");
  if (key?.includes("ENCRYPTED")) {
    try {
      key = createPrivateKey({ key, passphrase: given.get("sslpassword") })
        .export({ type: "pkcs8", format: "pem" }).toString();
    } catch {
      throw given.refuse("its sslkey cannot be unlocked with sslpassword");
    }
  }
  const files = { ca, cert, key };
  if (mode === "verify-full") return { ...files, rejectUnauthorized: true };
  if (mode === "verify-ca" && ca === undefined) {
    throw given.refuse("sslmode=verify-ca needs sslrootcert");
  }
  const rejectUnauthorized = ca !== undefined;
  return { ...files, rejectUnauthorized, checkServerIdentity: () => undefined };
}

/** Reads the parameters that concern TLS. */
export function tlsFor(given: Parameters): Tls {
  const isSystem = given.get("sslrootcert") === "system";
  const isRequired = Deno.env.get("PGREQUIRESSL")?.startsWith("1");
  const mode = given.oneOf("sslmode", Object.keys(ATTEMPTS)) ??
    (isSystem ? "verify-full" : isRequired ? "require" : "prefer");
  if (isSystem && mode !== "verify-full") {
    throw given.refuse("sslrootcert=system needs sslmode=verify-full");
  }
  const uses = ATTEMPTS[mode];
  const negotiation = given.oneOf("sslnegotiation", ["postgres", "direct"]) ??
    "postgres";
  if (negotiation === "direct" && uses.includes(false)) {
    throw given.refuse("sslnegotiation=direct needs sslmode=require or above");
  }
  const minVersion = given.oneOf("ssl_min_protocol_version", VERSIONS) ?? "";
  const maxVersion = given.oneOf("ssl_max_protocol_version", VERSIONS) ?? "~";
  // Deno has none of the older ones.
  const versions = VERSIONS.slice(2)
    .filter((version) => version >= minVersion && version <= maxVersion);
  if (versions.length === 0) {
    throw given.refuse(
      "ssl_max_protocol_version rules out TLSv1.2 and TLSv1.3",
    );
  }
  const options = () => ({
    ...socketOptions(given, mode),
    minVersion: versions[0],
    maxVersion: versions.at(-1),
  });
  return { uses, negotiation, versions, options };
}
