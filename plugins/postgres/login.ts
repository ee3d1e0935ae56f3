// The driver answers whatever a server asks for. This holds a server to
// `require_auth`, `channel_binding` and the TLS versions, before a password is sent.
import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import type { TLSSocket } from "node:tls";
import type { Parameters } from "./parameters.ts";

const SCRAM = "scram-sha-256";
const METHODS = ["password", "md5", "gss", "sspi", SCRAM, "oauth", "none"];

/** The method that each of the driver's events asks for. */
const REQUESTS: Record<string, string | undefined> = {
  authenticationCleartextPassword: "password",
  authenticationMD5Password: "md5",
  authenticationSASL: SCRAM,
};

/** What a server must do to be trusted. */
export interface Demands {
  methods: string[];
  mustBind: boolean;
  /** The TLS versions that will do, if the attempt uses TLS. */
  versions?: string[];
}

/** A server did not meet a demand. */
export class UnmetDemand extends Error {}

/** The ways to log in that `require_auth` allows. */
export function methodsFor(given: Parameters): string[] {
  const listed = given.get("require_auth")?.split(",") ?? [];
  const isDenial = listed.every((method) => method.startsWith("!"));
  const named = listed.map((method) => method.slice(isDenial ? 1 : 0));
  if (named.some((method) => !METHODS.includes(method))) {
    throw given.refuse(
      `require_auth must list some of ${METHODS.join(", ")}, ` +
        "with ! before all or none of them",
    );
  }
  return METHODS.filter((method) => named.includes(method) !== isDenial);
}

/** Makes a login fail, in place of its next step, once a demand is not met. */
export function guardLogin(
  connection: EventEmitter & { stream: Socket },
  { methods, mustBind, versions }: Demands,
): void {
  const emit = connection.emit.bind(connection);
  let method = "none";
  let isProven = false;
  let fault: string | undefined;

  function faultOf(offered?: string[]): string | undefined {
    const version = versions && (connection.stream as TLSSocket).getProtocol();
    if (versions && !versions.includes(version!)) {
      return `the server uses ${version}, and ${versions} is required`;
    }
    if (!methods.includes(method)) {
      return `the server's way to log in is ${method}, which require_auth rules out`;
    }
    const canBind = versions && method === SCRAM &&
      (offered?.includes("SCRAM-SHA-256-PLUS") ?? true);
    if (mustBind && !canBind) {
      return "channel_binding is required, and the server does not offer it";
    }
    if (method === SCRAM && !offered && !isProven) {
      return "the server did not prove that it knows the password";
    }
  }

  connection.emit = (event: string, ...args) => {
    if (fault) return false;
    // The driver fails the login itself if this proof is wrong.
    if (event === "authenticationSASLFinal") isProven = true;
    if (REQUESTS[event] || event === "readyForQuery") {
      method = REQUESTS[event] ?? method;
      fault = faultOf(args[0].mechanisms);
      if (fault) return emit("error", new UnmetDemand(fault));
    }
    if (event === "readyForQuery") connection.emit = emit;
    return emit(event, ...args);
  };
}
