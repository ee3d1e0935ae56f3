// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import { Buffer } from "node:buffer";
import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import pg from "npm:pg@8.23.1";
import {
  HistoryError,
  type HistoryErrorCode,
  type StoreOptions,
} from "../../lib/plugin/mod.ts";
import { guardLogin, UnmetDemand } from "./login.ts";
import { type Attempt, PermanentError } from "./settings.ts";

/** The part of the driver's client that is used. */
interface Client {
  connection: EventEmitter & { stream: Socket };
  connect(): Promise<void>;
  query(text: string, values?: unknown[]): Promise<{ rows: never[] }>;
  on(event: string, listener: () => void): void;
  end(): Promise<void>;
  ref(): void;
  unref(): void;
}

/** SQLSTATE codes by their start, in the order in which they are tried. */
const FAILURES: [RegExp, HistoryErrorCode][] = [
  [/^55P03/, "locked"],
  [/^(25006|42501)/, "read-only"],
  [/^(XX|42P01|42703)/, "damaged"],
];

/** How many times the timeout a server may be silent in the middle of a query. */
const SILENCE = 6;

/** The server wants TLS to be on, or off. */
const WRONG_WAY = /does not support SSL|no pg_hba.conf entry|SSL required/;

/** Failures that would be the same with or without TLS. */
const FINAL = /timeout|ECONNREFUSED|ENOTFOUND|target_session_attrs/;

/** The server's SQLSTATE, which a failure of the network lacks. */
export function stateOf(error: unknown): string {
  return error instanceof pg.DatabaseError
    ? (error as { code: string }).code
    : "";
}

/** PgBouncer gives one SQLSTATE for every fault, and TLS none, so words decide. */
const REFUSALS =
  /authentication failed|password must be|no such (database|user)|unsupported startup|certificate|does not support SSL/i;

/** Whether the fault lies in the login, the settings or the statement. */
function isPermanent(error: unknown): boolean {
  return error instanceof UnmetDemand || REFUSALS.test(String(error)) ||
    /^(0A|2[238]|3[DF]|42|54)/.test(stateOf(error));
}

async function logIn(attempt: Attempt, silence: number): Promise<Client> {
  const client: Client = new pg.Client(attempt.config);
  // The driver also rejects any running query, so the event can be ignored.
  client.on("error", () => {});
  guardLogin(client.connection, attempt);
  try {
    await client.connect();
    if (!attempt.condition) return client;
    const text = `SELECT WHERE ${attempt.condition}`;
    const { rows } = await watched(client, silence, () => client.query(text));
    if (rows.length > 0) return client;
    throw new Error("The server is not what target_session_attrs asks for");
  } catch (error) {
    client.connection.stream.destroy();
    throw error;
  }
}

/** Waits for work, unless the server is silent for some milliseconds. */
async function watched<T>(
  client: Client,
  silence: number,
  work: () => Promise<T>,
): Promise<T> {
  const { stream } = client.connection;
  const giveUp = () =>
    stream.destroy(new Error("The server stopped answering"));
  client.ref();
  stream.setTimeout(silence);
  stream.on("timeout", giveUp);
  try {
    return await work();
  } finally {
    stream.setTimeout(0);
    stream.off("timeout", giveUp);
    // An idle connection does not keep the process alive.
    client.unref();
  }
}

function reasonOf(error: unknown): string {
  const { code, message } = error as { code?: string; message?: string };
  if (code === "ECONNREFUSED") return "no server is listening there";
  if (code === "ENOTFOUND") return "there is no such host";
  if (/password must be/.test(message ?? "")) {
    return "the server wants a password. Set PGPASSWORD, or put it in the URL";
  }
  const text = message || code || String(error);
  return text.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase());
}

/** One connection to a server, which is made again if it is lost. */
export class Server {
  #client: Promise<Client> | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(readonly hosts: Attempt[][], readonly options: StoreOptions) {}

  get #silence(): number {
    return Math.min(Math.max(this.options.timeout, 100) * SILENCE, 2 ** 31 - 1);
  }

  async #connect(): Promise<Client> {
    const causes: unknown[] = [];
    for (const attempts of this.hosts) {
      const errors: unknown[] = [];
      for (const attempt of attempts) {
        try {
          return await logIn(attempt, this.#silence);
        } catch (error) {
          if (error instanceof Deno.errors.NotCapable) throw error;
          errors.push(error);
          if (FINAL.test(String(error))) break;
        }
      }
      // "TLS must be on" (or off) says less than the error of the other attempt.
      const telling = errors.filter((e) => !WRONG_WAY.test(String(e)));
      causes.push(telling[0] ?? errors.at(-1));
    }
    const cause = causes.find((error) => !isPermanent(error)) ?? causes[0];
    throw new (isPermanent(cause) ? PermanentError : HistoryError)(
      "unavailable",
      `Cannot connect: ${reasonOf(cause)}`,
      this.options.name,
      { cause },
    );
  }

  async #live(): Promise<Client> {
    const old = await this.#client?.catch(() => undefined);
    const stream = old?.connection.stream;
    if (stream?.writable && !stream.destroyed) return old!;
    return await (this.#client = this.#connect());
  }

  #explain(error: unknown, action: string): HistoryError {
    const state = stateOf(error);
    const isLost = state === "" || /^(08|57P)/.test(state);
    const code = FAILURES.find(([start]) => start.test(state))?.[1];
    const outcome = action === "commit"
      ? ". The commit was made whole or not at all: look at the log before repeating it"
      : "";
    const seconds = this.options.timeout / 1000;
    const reason = isLost
      ? `the connection was lost (${reasonOf(error)})${outcome}`
      : code === "locked"
      ? `another client has the history locked, and ${seconds} s of waiting did not help`
      : reasonOf(error);
    return new (isPermanent(error) ? PermanentError : HistoryError)(
      code ?? "unavailable",
      `Cannot ${action}: ${reason}`,
      this.options.name,
      { cause: error },
    );
  }

  async #send(
    action: string,
    text: string,
    values?: unknown[],
  ): Promise<never[]> {
    const client = await this.#live();
    const { stream } = client.connection;
    const sent = values?.map((value) =>
      value instanceof Uint8Array
        ? Buffer.from(value.buffer, value.byteOffset, value.length)
        : value
    );
    // Behind a pooler the session is shared, so settings end with the
    // transaction. After a failure, COMMIT rolls back.
    const begin = `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL jit = off;
      SET LOCAL lock_timeout = ${Math.max(this.options.timeout, 1)}`;
    try {
      return await watched(client, this.#silence, async () => {
        stream.cork();
        const answers = [
          client.query(begin),
          client.query(text, sent),
          client.query("COMMIT"),
        ];
        stream.uncork();
        await Promise.allSettled(answers);
        return (await Promise.all(answers))[1].rows;
      });
    } catch (error) {
      if (/^(08|57P|$)/.test(stateOf(error))) stream.destroy();
      throw this.#explain(error, action);
    }
  }

  /** Runs a statement in one round trip. Errors say "Cannot `action`". */
  query<Row>(action: string, text: string, values?: unknown[]): Promise<Row[]> {
    const rows = this.#queue.then(() => this.#send(action, text, values));
    this.#queue = rows.catch(() => {});
    return rows;
  }

  async close(): Promise<void> {
    const client = await this.#client?.catch(() => undefined);
    this.#client = undefined;
    if (!client || client.connection.stream.destroyed) return;
    client.ref();
    const timer = setTimeout(() => client.connection.stream.destroy(), 1000);
    await client.end();
    clearTimeout(timer);
  }
}
