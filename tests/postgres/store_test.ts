import assert from "node:assert/strict";
import { Param, ParamDB } from "../../mod.ts";
import { contract } from "../history/contract.ts";
import { assertOpensWhole, TAGS } from "../history/fixture.ts";
import { labContract, until } from "../history/lab_contract.ts";
import { followHistory } from "../../lib/history/copy/follow.ts";
import { assertSame, refused } from "../history/support.ts";
import { paramkit, PROJECT, tempDir } from "../support/mod.ts";
import {
  freePort,
  PASSWORD,
  startRelay,
  startServer,
  type TestServer,
  USER,
} from "./server.ts";

const table = () =>
  Param.from({
    rows: Array.from(
      { length: 3000 },
      (_, id) => ({ id, x: [id / 7, id / 9] }),
    ),
  });

const STEPS: Record<
  string,
  (server: TestServer, t: Deno.TestContext) => Promise<void>
> = {
  "the contract, with eight processes of 100 commits": (server, t) =>
    contract(t, { fresh: server.url, keepsAll: true, commitsEach: 100 }),

  "names, tags, edits, restore, blame and following": (server, t) =>
    labContract(t, { fresh: () => server.url() }),

  async "following outlasts a server that stops"(server) {
    using dir = tempDir();
    const url = server.url();
    await using source = await ParamDB.open(dir.at("a.db"), {
      store: "paramdb",
    });
    await source.commit("one", 1);
    const stop = new AbortController();
    const warnings: string[] = [];
    let copied = 0;
    const following = followHistory(source.path, url, {
      interval: 20,
      signal: stop.signal,
      onCopy: (report) => copied += report.copied,
      onNote() {},
      onWarning: (text) => warnings.push(text),
    });
    try {
      await until(() => copied === 1);
      await server.control("-m", "immediate", "stop");
      await source.commit("two", 2);
      await until(() => warnings.length > 0)
        .finally(() => server.control("start"));
      await until(() => copied === 2);
    } finally {
      stop.abort();
      await following;
    }
    assert.match(warnings[0], /no server is listening there. Trying again/);
    await using target = await ParamDB.open(url);
    assert.deepEqual(
      await target.commitHistory(),
      await source.commitHistory(),
    );
    assert.equal((await target.load()).value, 2);
  },

  async "few round trips, and few bytes"(server) {
    using relay = startRelay(server.port);
    const url = server.url(relay.port) + "&sslmode=disable";
    const cost = async (work: () => Promise<unknown>) => {
      relay.trips = relay.sent = 0;
      await work();
      return { ...relay };
    };
    const tree = table();
    await using db = await ParamDB.open(url);
    assert.equal((await cost(() => db.commit("first", tree))).trips, 2);
    for (let turn = 0; turn < 20; turn++) {
      tree.at("rows[1500].x[0]").value = turn;
      const { trips, sent } = await cost(() => db.commit("edit", tree));
      assert.ok(trips === 1 && sent < 10_000, `${trips} trips, ${sent} bytes`);
    }
    await using other = await ParamDB.open(url);
    assert.ok(
      (await cost(() => other.valueHistory("rows[1500].x[0]"))).trips <= 6,
    );
    await using third = await ParamDB.open(url);
    assert.equal((await cost(() => third.load())).trips, 2);
    assertSame(await third.load(), tree);
    assert.ok((await cost(() => third.load(5))).trips <= 5);
    // Equal data that is made anew is asked about, and not sent again.
    assert.ok((await cost(() => other.commit("same", table()))).sent < 10_000);
  },

  async "a lost connection leaves no part of a commit"(server) {
    using relay = startRelay(server.port);
    const url = server.url(relay.port) + "&sslmode=disable";
    await using db = await ParamDB.open(url, { timeout: 400 });
    const tree = table();
    relay.cutAfter = 40_000;
    await refused(
      db.commit("cut", tree),
      "unavailable",
      /connection was lost.*whole or not at all/,
    );
    assert.equal(
      await server.sql(url, "SELECT count(*) FROM paramkit_records"),
      "0",
    );
    assert.equal((await db.commit("again", tree)).id, 1);
    relay.isSilent = true;
    await refused(db.numCommits, "unavailable", /stopped answering/);
    relay.isSilent = false;
    assertSame(await db.load(), tree);
  },

  async "a crash of the server loses no commit"(server) {
    await using db = await ParamDB.open(server.url());
    await db.commit("before", { a: 1 });
    await server.control("-m", "immediate", "stop");
    try {
      await refused(db.commit("during", { a: 2 }), "unavailable");
    } finally {
      await server.control("start");
    }
    assert.equal((await db.commit("after", { a: 3 })).id, 2);
    assert.equal((await db.load(1)).get("a").value, 1);
  },

  async "a misspelt schema or parameter is named"(server) {
    const url = server.url().replace(/schema=.*/, "schema=fridge");
    const told: string[] = [];
    const open = (url: string, readOnly = true) =>
      ParamDB.open(url, { readOnly, onWarning: (text) => told.push(text) });
    await (await open(url, false)).dispose();
    await (await open(url)).dispose();
    assert.deepEqual(told, []);
    // An edit must not create the schema, which would silence the warning.
    const misspelt = url.replace("fridge", "frigde");
    const edit = await paramkit(["set", misspelt, "a", "1", "-m", "x"]);
    assert.match(edit.stderr, /Did you mean fridge\?\n.*has no commits/);
    await (await open(misspelt)).dispose();
    assert.match(
      `${told}`,
      /no history in the schema frigde\. Did you mean fridge\?$/,
    );
    await refused(
      open(url.replace("schema", "shema")),
      "unavailable",
      /the parameter shema, .*Did you mean schema\?/,
    );
    const { reason } = await refused(
      open(`${url}&password=a&hush=1`),
      "unavailable",
      /after the password/,
    );
    assert.doesNotMatch(reason, /hush/);
  },

  async "a stored history of format version 1 opens whole"(server) {
    const url = server.url();
    const schema = new URL(url).searchParams.get("schema");
    const dump = Deno.readTextFileSync(
      `${PROJECT}/tests/fixtures/version_1.postgres.sql`,
    );
    await server.sql(url, `CREATE SCHEMA ${schema}; ${dump}`);
    await assertOpensWhole(url);
    await using db = await ParamDB.open(url);
    assert.deepEqual(await db.tags(), TAGS);
    assert.equal((await db.commit("Later", 1)).id, 6);
  },

  async "damage, a newer version, a lock and a reader's rights"(server) {
    const url = server.url();
    const sql = (text: string) => server.sql(url, text);
    {
      await using reader = await ParamDB.open(url, {
        readOnly: true,
        onWarning() {},
      });
      assert.equal(await reader.numCommits, 0);
      assert.equal(await sql("SELECT current_schema() IS NULL"), "t");
      await using db = await ParamDB.open(url, { timeout: 300 });
      await db.commit("first", table());
      assert.equal(await reader.numCommits, 1);
      const held = sql("LOCK paramkit_meta; SELECT pg_sleep(60)").catch(
        () => {},
      );
      const holder = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
      while (await sql(`SELECT count(*) ${holder}`) === "0");
      await refused(db.commit("blocked", 1), "locked");
      await sql(`SELECT pg_cancel_backend(pid) ${holder}`);
      await held;
    }
    await using standby = await ParamDB.open(
      url + "&options=-c%20default_transaction_read_only%3Don",
    );
    await refused(standby.commit("no", 1), "read-only");
    await sql("UPDATE paramkit_records SET data = data || 'x'::bytea");
    await using db = await ParamDB.open(url);
    await refused(db.load(), "damaged");
    await db.commit("the same data mends it", table());
    assert.ok((await db.load(1)).equals(table()));
    await sql("UPDATE paramkit_meta SET version = 2");
    await refused(
      ParamDB.open(url),
      "newer-version",
      /version 2.*Update paramkit/,
    );
  },

  async "sslmode means what it does to psql"(server) {
    const usesTls = async (query: string, host = "127.0.0.1") => {
      const name = crypto.randomUUID();
      const url = server.url().replace("127.0.0.1", host);
      await using _ = await ParamDB.open(
        `${url}&application_name=${name}&${query}`,
      );
      return await server.sql(
        url,
        `SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = '${name}'`,
      ) === "t";
    };
    const [ca, stranger] = ["ca", "stranger"].map((name) =>
      `sslrootcert=${server.dir.at(name + ".crt")}`
    );
    for (const query of ["", "sslmode=require", `sslmode=verify-ca&${ca}`]) {
      assert.equal(await usesTls(query), true, query);
    }
    assert.equal(await usesTls(`sslmode=verify-full&${ca}`, "localhost"), true);
    assert.equal(await usesTls("sslmode=disable"), false);
    assert.equal(await usesTls("sslmode=allow"), false);
    for (
      const query of [
        `sslmode=verify-full&${ca}`,
        `sslmode=verify-ca&${stranger}`,
        `sslmode=require&${stranger}`,
        "sslmode=verify-full",
        "sslmode=verify-ca",
        "sslmode=sometimes",
      ]
    ) await refused(usesTls(query), "unavailable", /cert|sslmode/i);
    await server.sql(server.url(), "ALTER SYSTEM SET ssl = off");
    await server.control("restart");
    assert.equal(await usesTls("sslmode=prefer"), false);
    await refused(
      usesTls("sslmode=require"),
      "unavailable",
      /does not support SSL/,
    );
  },

  async "the commands take URLs, and never print a password"(server) {
    using dir = tempDir();
    const url = server.url();
    const racers = `${PROJECT}/scripts/data/racers.prc`;
    let printed = "";
    const run = async (code: number, args: string[], env = {}) => {
      const result = await paramkit(args, { cwd: dir.path, env });
      assert.equal(result.code, code, result.stderr);
      printed += result.stdout + result.stderr;
      return result.stdout + result.stderr;
    };
    await run(0, ["commit", url, racers, "-m", "first"]);
    await run(0, ["checkout", `${url}@1`, "-o", "back.prc"]);
    assert.deepEqual(dir.bytes("back.prc"), Deno.readFileSync(racers));
    await run(0, ["log", url, "racer_table[0].weight", "--html", "page.html"]);
    printed += dir.read("page.html");
    await run(0, ["diff", `${url}@1`, url, "--html", "diff.html"]);
    printed += dir.read("diff.html");
    assert.match(await run(1, ["get", `${url}@9`, "a"]), /commit 9/);
    assert.match(await run(1, ["get", url, "nowhere"]), /nowhere/);
    assert.match(
      await run(1, ["convert", url, url]),
      /over a database|as a file/,
    );
    const env = {
      PGHOST: "127.0.0.1",
      PGPORT: `${server.port}`,
      PGUSER: USER,
      PGPASSWORD: PASSWORD,
      PGDATABASE: "postgres",
    };
    const bare = `postgresql://${new URL(url).search}`;
    assert.match(await run(0, ["log", bare], env), /first/);
    await run(1, ["log", bare], { ...env, PGSSLMODE: "verify-full" });
    const here = `127.0.0.1:${server.port}/postgres`;
    assert.match(
      await run(1, ["log", `postgres://${USER}:s3crX@${here}`]),
      /authentication failed/,
    );
    assert.match(
      await run(1, ["log", `postgres://${USER}@${here}?password=s3crX`]),
      /authentication failed/,
    );
    assert.match(
      await run(1, ["log", `postgres://${USER}:${PASSWORD}@${here}`]),
      /%2F/,
    );
    assert.match(
      await run(1, ["log", server.url(freePort())]),
      /no server is listening/,
    );
    assert.doesNotMatch(printed, /s3cr|%40word/);
  },

  async "copy goes through every store and back"(server) {
    using dir = tempDir();
    const url = server.url();
    const summary = async (at: string) => {
      await using db = await ParamDB.open(at, { readOnly: true });
      return JSON.stringify(await db.commitHistoryWithData());
    };
    {
      await using db = await ParamDB.open(dir.at("python.db"), {
        store: "paramdb",
      });
      await db.commit(
        "first\nof three",
        table(),
        "2024-03-01T04:00:00.123456Z",
      );
      await db.commit("", { a: 1.5 }, "2020-01-01");
      await db.commit("失敗", [null]);
    }
    const chain = [
      dir.at("python.db"),
      url,
      dir.at("own.db"),
      server.url(),
      dir.at("back.db"),
    ];
    for (let at = 1; at < chain.length; at++) {
      const store = at === 4 ? ["--store", "paramdb"] : [];
      const { stderr } = await paramkit([
        "copy",
        chain[at - 1],
        chain[at],
        ...store,
      ]);
      assert.match(stderr, /^Copied 3 commits/m);
      assert.equal(await summary(chain[at]), await summary(chain[0]));
    }
    await using db = await ParamDB.open(url);
    assert.equal((await db.commit("next", 1)).id, 4);
  },
};

Deno.test("the postgres store", async (t) => {
  await using server = await startServer();
  for (const [name, step] of Object.entries(STEPS)) {
    await t.step(name, (t) => step(server, t));
  }
});
