// deno-lint-ignore-file no-import-prefix -- must resolve without a deno.json
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import pg from "npm:pg@8.23.1";
import {
  HistoryError,
  type HistoryErrorCode,
  type StoreOptions,
} from "../../lib/plugin/mod.ts";

/** The part of the driver's client that is used. */
interface Client {
  connection: { stream: Socket };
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

const NO_TLS = /does not support SSL/;

/** The server's SQLSTATE, which a failure of the network lacks. */
export function stateOf(error: unknown): string {
  return error instanceof pg.DatabaseError
    ? (error as { code: string }).code
    : "";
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

  constructor(readonly attempts: object[], readonly options: StoreOptions) {}

  async #connect(): Promise<Client> {
    const { name, timeout } = this.options;
    const errors: unknown[] = [];
    for (const attempt of this.attempts) {
      const client: Client = new pg.Client(attempt);
      // A query that is under way is rejected, so the event needs no more.
      client.on("error", () => {});
      try {
        await client.connect();
        await client.query(
          `SET lock_timeout = ${Math.max(timeout, 1)};
          SET default_transaction_isolation = 'read committed'; SET jit = off`,
        );
        return client;
      } catch (error) {
        client.connection.stream.destroy();
        if (error instanceof Deno.errors.NotCapable) throw error;
        errors.push(error);
        if (/timeout|ECONNREFUSED|ENOTFOUND/.test(String(error))) break;
      }
    }
    const cause = errors.find((e) => !NO_TLS.test(String(e))) ?? errors[0];
    const reason = `Cannot connect: ${reasonOf(cause)}`;
    throw new HistoryError("unavailable", reason, name, { cause });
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
    return new HistoryError(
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
    const giveUp = () =>
      stream.destroy(new Error("The server stopped answering"));
    client.ref();
    stream.setTimeout(
      Math.min(Math.max(this.options.timeout, 100) * SILENCE, 2 ** 31 - 1),
    );
    stream.on("timeout", giveUp);
    try {
      const sent = values?.map((value) =>
        value instanceof Uint8Array
          ? Buffer.from(value.buffer, value.byteOffset, value.length)
          : value
      );
      return (await client.query(text, sent)).rows;
    } catch (error) {
      if (/^(08|57P|$)/.test(stateOf(error))) stream.destroy();
      throw this.#explain(error, action);
    } finally {
      stream.setTimeout(0);
      stream.off("timeout", giveUp);
      // An idle connection does not keep the process alive.
      client.unref();
    }
  }

  /** Runs a statement in one round trip. `action` words its errors. */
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
