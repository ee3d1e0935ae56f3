// PostgreSQL as teams get it: pooled, by a service's URL, and with few rights.
import assert from "node:assert/strict";
import { ParamDB } from "../../mod.ts";
import { followHistory } from "../../lib/history/copy/follow.ts";
import { contract } from "../history/contract.ts";
import { labContract } from "../history/lab_contract.ts";
import { assertSame, refused } from "../history/support.ts";
import { execute, paramkit, tempDir } from "../support/mod.ts";
import {
  freePort,
  PASSWORD,
  startBouncer,
  startServer,
  type TestServer,
  USER,
} from "./server.ts";

/** Opens a history and closes it, with some variables set or unset. */
async function connect(url: string, env: Record<string, string> = {}) {
  using undo = new DisposableStack();
  const set = (name: string, value?: string) =>
    value ? Deno.env.set(name, value) : Deno.env.delete(name);
  for (const [name, value] of Object.entries(env)) {
    undo.adopt(Deno.env.get(name), (old) => set(name, old));
    set(name, value);
  }
  await (await ParamDB.open(url, { readOnly: true, onWarning() {} })).dispose();
}

const STEPS: Record<
  string,
  (server: TestServer, t: Deno.TestContext) => Promise<void>
> = {
  async "the contracts through PgBouncer"(server, t) {
    using bouncer = await startBouncer(server, 3);
    const fresh = () => server.url(bouncer.port);
    await contract(t, { fresh, keepsAll: true, commitsEach: 5 });
    await labContract(t, { fresh });
  },

  async "nothing is left in a pooled session"(server) {
    using bouncer = await startBouncer(server, 1);
    const pooled = (text: string) =>
      server.sql("postgres://", text, bouncer.port);
    await pooled("SET default_transaction_isolation = serializable");
    const state = () =>
      pooled(`SELECT pg_backend_pid(); TABLE pg_prepared_statements;
        SELECT name, setting FROM pg_settings WHERE source <> 'default';
        SELECT pg_listening_channels();
        SELECT objid FROM pg_locks WHERE locktype = 'advisory'`);
    const before = await state();
    assert.match(before, /^default_transaction_isolation\|serializable/m);
    await using db = await ParamDB.open(server.url(bouncer.port));
    await db.commit("one", { a: 1 });
    await db.tag("good", 1);
    await db.valueHistory("a");
    assert.equal(await state(), before);
  },

  async "a role that may only read"(server) {
    const url = server.url();
    const schema = new URL(url).searchParams.get("schema");
    await using db = await ParamDB.open(url);
    for (const a of [1, 2, 3]) await db.commit(`a is ${a}`, { a, b: [a] });
    await db.tag("good", 2);
    await server.sql(
      url,
      `CREATE ROLE reader LOGIN PASSWORD '${PASSWORD}';
      GRANT USAGE ON SCHEMA ${schema} TO reader;
      GRANT SELECT ON ALL TABLES IN SCHEMA ${schema} TO reader`,
    );
    using bouncer = await startBouncer(server, 1);
    for (const port of [server.port, bouncer.port]) {
      const at = url.replace(USER, "reader")
        .replace(`:${server.port}`, `:${port}`);
      for (const readOnly of [true, false]) {
        await using reader = await ParamDB.open(at, { readOnly });
        assert.equal(await reader.numCommits, 3);
        assert.deepEqual(
          await reader.commitHistory(),
          await db.commitHistory(),
        );
        assertSame(await reader.load("good"), await db.load(2));
        const values = await reader.valueHistory("b[0]");
        assert.deepEqual(values.map(({ value }) => value!.value), [1, 2, 3]);
        await refused(reader.commit("no", 1), "read-only");
        await refused(reader.tag("no", 1), "read-only");
        assert.equal((await reader.load()).get("a").value, 3);
      }
    }
  },

  async "the shapes of hosted services' URLs"(server) {
    const ca = `sslmode=verify-full&sslrootcert=${server.dir.at("ca.crt")}`;
    for (
      const query of [
        "sslmode=require&channel_binding=require",
        "sslmode=require&target_session_attrs=read-write",
        "target_session_attrs=prefer-standby&load_balance_hosts=random",
        "sslmode=require&supa=base-pooler.x&pgbouncer=true",
        "ssl=true&gssencmode=disable&keepalives_idle=30&client_encoding=UTF8",
        "require_auth=scram-sha-256&ssl_min_protocol_version=TLSv1.3",
        "require_auth=!password,!none&requiressl=1",
        "sslmode=require&ssl_max_protocol_version=TLSv1.2",
        `host=localhost&hostaddr=127.0.0.1&${ca}`,
      ]
    ) await connect(`${server.url()}&${query}`);
    await connect(server.url().replace("@", `@127.0.0.1:${freePort()},`));
    await refused(
      connect(`${server.url()}&host=other.invalid&hostaddr=127.0.0.1&${ca}`),
      "unavailable",
      /cert/,
    );
  },

  async "a security setting is honoured or refused"(server) {
    using bouncer = await startBouncer(server, 1);
    const [secure, clear] = [server.url(), server.url(bouncer.port)];
    const cases = [
      [clear, "channel_binding=require", /channel_binding is required/],
      [clear, "requiressl=1", /does not support SSL/],
      [secure, "channel_binding=yes", /channel_binding must be/],
      [secure, "require_auth=md5", /scram-sha-256, which require_auth/],
      [secure, "require_auth=!scram-sha-256", /require_auth rules out/],
      [secure, "require_auth=md5,!none", /require_auth must/],
      [secure, "target_session_attrs=standby", /target_session_attrs asks/],
      [secure, "target_session_attrs=read-only", /target_session_attrs asks/],
      [secure, "ssl_max_protocol_version=TLSv1.1", /rules out/],
      [secure, "sslnegotiation=direct", /needs sslmode/],
      [secure, "sslcertmode=require", /sslcertmode must be/],
      [`${secure}&host=${server.dir.path}`, "requirepeer=x", /cannot honour/],
      ...[
        "gssencmode=require",
        "sslcrl=x",
        "sslcrldir=x",
        "sslsni=0",
        "service=x",
        "min_protocol_version=3.2",
      ].map((pair) => [secure, pair, /cannot honour/] as const),
    ] as const;
    for (const [url, pair, words] of cases) {
      const [name, value] = pair.split("=");
      const env = { [`PG${name.replaceAll("_", "").toUpperCase()}`]: value };
      await refused(connect(url, env), "unavailable", words);
      await refused(connect(`${url}&${pair}`), "unavailable", words);
    }
    const { message } = await refused(
      connect(`${secure}&scram_client_key=hidden&oauth_client_secret=hidden`),
      "unavailable",
    );
    assert.doesNotMatch(message, /hidden/);
  },

  async "certificates in libpq's own folder count"(server) {
    using home = tempDir();
    const open = () =>
      connect(`${server.url()}&sslmode=require`, { HOME: home.path });
    home.write(".postgresql/root.crt", server.dir.read("stranger.crt"));
    await refused(open(), "unavailable", /cert/);
    home.write(".postgresql/root.crt", server.dir.read("ca.crt"));
    await open();
    home.write(".postgresql/root.crl", "");
    await refused(open(), "unavailable", /revocations/);
  },

  async "sslpassword unlocks a key"(server) {
    const { at } = server.dir;
    await execute("openssl", [
      ...["pkey", "-in", at("localhost.key"), "-out", at("locked.key")],
      ...["-aes256", "-passout", "pass:word"],
    ]);
    const url = `${server.url()}&sslmode=require&sslkey=${at("locked.key")}` +
      `&sslcert=${at("localhost.crt")}&sslpassword=`;
    await connect(url + "word");
    await refused(connect(url + "wrong"), "unavailable", /unlocked/);
  },

  async "without USER, the system's name for the user is sent"(server) {
    const name = (await execute("id", ["-un"])).stdout.trim();
    await refused(
      connect(server.url().replace(/lab:[^@]*/, ":wrong"), { USER: "" }),
      "unavailable",
      new RegExp(`failed for user "${name}"`),
    );
  },

  async "following ends at a fault that cannot pass"(server) {
    using bouncer = await startBouncer(server, 1);
    using dir = tempDir();
    for (const port of [server.port, bouncer.port]) {
      for (
        const query of [
          "password=wrong",
          "user=nobody",
          "dbname=none",
          "sslmode=verify-full",
          "sslmode=sometimes",
        ]
      ) {
        const following = followHistory(
          `${server.url(port)}&${query}`,
          dir.at("a.db"),
          {
            signal: new AbortController().signal,
            onCopy() {},
            onNote() {},
            onWarning: assert.fail,
          },
        );
        await refused(following, "unavailable");
      }
    }
    const { code, stderr } = await paramkit(
      ["copy", "--follow", `${server.url()}&password=wrong`, dir.at("a.db")],
    );
    assert.equal(code, 1);
    assert.match(stderr, /authentication failed/);
  },

  async "a server that asks for a plain password, or none"(server) {
    for (
      const [rule, method] of [["password", "password"], ["trust", "none"]]
    ) {
      server.dir.write("data/pg_hba.conf", `host all all 127.0.0.1/32 ${rule}`);
      await server.control("restart");
      const url = server.url();
      await connect(`${url}&require_auth=${method}`);
      for (
        const pair of ["require_auth=scram-sha-256", "channel_binding=require"]
      ) {
        const words = new RegExp(`Cannot connect: .*${pair.split("=")[0]}`);
        await refused(connect(`${url}&${pair}`), "unavailable", words);
      }
    }
  },
};

Deno.test("hosted and pooled PostgreSQL", async (t) => {
  await using server = await startServer();
  for (const [name, step] of Object.entries(STEPS)) {
    await t.step(name, (t) => step(server, t));
  }
});
