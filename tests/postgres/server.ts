// A private PostgreSQL server on loopback, in a temporary folder.
import { join } from "node:path";
import { until } from "../history/lab_contract.ts";
import { execute, tempDir } from "../support/mod.ts";

export const USER = "lab";
/** It has characters that a URL must escape. */
export const PASSWORD = "s3cr/et?@word";

/** Debian keeps the server's programs off the PATH. */
function program(name: string) {
  const root = "/usr/lib/postgresql";
  try {
    const versions = [...Deno.readDirSync(root)].map((entry) => +entry.name);
    return join(root, String(Math.max(...versions)), "bin", name);
  } catch {
    return name;
  }
}

/** Runs a program as the server's user, since PostgreSQL and PgBouncer refuse root. */
async function must(name: string, args: string[], cwd: string) {
  const line = [name, ...args];
  if (Deno.uid() === 0) line.unshift("runuser", "-u", "postgres", "--");
  const { code, stdout, stderr } = await execute(line[0], line.slice(1), {
    cwd,
  });
  if (code !== 0) throw new Error(`${name} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Starts a server that offers TLS, with a certificate for localhost alone. */
export async function startServer() {
  const dir = tempDir();
  const run = (name: string, ...args: string[]) => must(name, args, dir.path);
  const control = (...args: string[]) =>
    run(program("pg_ctl"), "-D", "data", "-l", "log", "-w", ...args);
  dir.write("password", PASSWORD);
  if (Deno.uid() === 0) await execute("chown", ["-R", "postgres", dir.path]);
  await run(
    program("initdb"),
    ...`-D data -U ${USER} --pwfile password -E UTF8 --locale C --no-sync`
      .split(" "),
    ..."--auth-host scram-sha-256 --auth-local reject".split(" "),
  );
  const certificate = (name: string, extra: string) =>
    run(
      "openssl",
      ...(`req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 ` +
        `-subj /CN=${name} -keyout ${name}.key -out ${name}.crt ${extra}`)
        .trim().split(" "),
    );
  await certificate("ca", "");
  await certificate("stranger", "");
  await certificate(
    "localhost",
    "-CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:localhost " +
      "-addext basicConstraints=CA:FALSE",
  );
  const port = freePort();
  Deno.writeTextFileSync(
    dir.at("data", "postgresql.conf"),
    `listen_addresses = '127.0.0.1'\nport = ${port}\nunix_socket_directories = ''
    ssl = on\nssl_cert_file = '../localhost.crt'\nssl_key_file = '../localhost.key'\n`,
    { append: true },
  );
  await control("start");
  let schemas = 0;
  return {
    port,
    dir,
    control,
    /** The URL of a new, empty history. */
    url: (at = port) =>
      `postgres://${USER}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${at}` +
      `/postgres?schema=h${++schemas}`,
    /** Runs SQL with the search path of a history's URL, and gives the output. */
    async sql(url: string, text: string, at = port) {
      const schema = new URL(url).searchParams.get("schema");
      const { code, stdout, stderr } = await execute(
        program("psql"),
        [
          `-XAtq`,
          "-h",
          "127.0.0.1",
          "-p",
          `${at}`,
          "-U",
          USER,
          "postgres",
          "-c",
          text,
        ],
        {
          env: {
            PGPASSWORD: PASSWORD,
            PGOPTIONS: schema ? `-c search_path=${schema}` : "",
          },
        },
      );
      if (code !== 0) throw new Error(stderr);
      return stdout.trim();
    },
    async [Symbol.asyncDispose]() {
      await control("-m", "immediate", "stop");
      dir[Symbol.dispose]();
    },
  };
}

/** Starts PgBouncer in transaction mode. All its clients share `size` sessions. */
export async function startBouncer(server: TestServer, size: number) {
  const { dir } = server;
  const port = freePort();
  dir.write("users", `"${USER}" "${PASSWORD}"\n"reader" "${PASSWORD}"\n`);
  dir.write(
    `${port}.ini`,
    `[databases]\npostgres = host=127.0.0.1 port=${server.port}\n[pgbouncer]
listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =
auth_type = scram-sha-256\nauth_file = users\npool_mode = transaction
default_pool_size = ${size}\nlogfile = ${port}.log\npidfile = ${port}.pid\n`,
  );
  await must("/usr/sbin/pgbouncer", ["-d", `${port}.ini`], dir.path);
  await until(() =>
    dir.list().includes(`${port}.pid`) &&
    dir.read(`${port}.log`).includes("process up")
  );
  return {
    port,
    [Symbol.dispose]: () => Deno.kill(+dir.read(`${port}.pid`), "SIGTERM"),
  };
}

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/**
 * A relay to the server on loopback. It counts round trips and bytes, and can
 * cut the connection or fall silent after some more bytes from the client.
 */
export function startRelay(port: number) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const open = new Set<Deno.Conn>();
  const relay = {
    port: listener.addr.port,
    trips: 0,
    sent: 0,
    cutAfter: Infinity,
    isSilent: false,
    [Symbol.dispose]() {
      listener.close();
      open.forEach(close);
    },
  };
  const close = (conn: Deno.Conn) => open.delete(conn) && conn.close();
  async function serve(client: Deno.Conn) {
    const server = await Deno.connect({ hostname: "127.0.0.1", port });
    open.add(client).add(server);
    let wasAsked = false;
    async function pump(from: Deno.Conn, to: Deno.Conn) {
      const buffer = new Uint8Array(65_536);
      for (let size; (size = await from.read(buffer)) !== null;) {
        if (relay.isSilent) continue;
        if (from === client) {
          if ((relay.cutAfter -= size) < 0) return relay.cutAfter = Infinity;
          relay.sent += size;
        } else if (wasAsked) relay.trips++;
        wasAsked = from === client;
        for (let done = 0; done < size;) {
          done += await to.write(buffer.subarray(done, size));
        }
      }
    }
    await Promise.race(
      [pump(client, server), pump(server, client)].map((p) =>
        p.catch(() => {})
      ),
    );
    [client, server].forEach(close);
  }
  (async () => {
    for await (const client of listener) serve(client);
  })();
  return relay;
}
