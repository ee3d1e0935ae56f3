/** The format that is written, and the newest that is read. */
export const VERSION = 1;

/** Any number will do, so long as every paramkit takes the same lock. */
const SETUP_LOCK = 0x504b4954;

/** The SQL for one history. Each statement is a transaction of its own. */
export type Statements = ReturnType<typeof statements>;

/** The statements for the tables in a schema, or else on the search path. */
export function statements(schema: string | undefined) {
  const quoted = schema && `"${schema.replaceAll('"', '""')}"`;
  const [meta, commits, records, tags] = ["meta", "commits", "records", "tags"]
    .map((name) => `${quoted ? quoted + "." : ""}paramkit_${name}`);
  /** Each address in a run of them. */
  const each = (bytes: string) =>
    `SELECT substring(${bytes} FROM at FOR 16) AS address
    FROM generate_series(1, length(${bytes}), 16) AS at`;
  // An offset keeps the planner from trading these index look-ups for a scan.
  const lookUp = (from: string, columns: string) =>
    `${from} AS wanted, LATERAL (SELECT ${columns} FROM ${records}
      WHERE address = wanted.address OFFSET 0) AS found`;
  return {
    version: `SELECT version FROM ${meta}`,
    schemas: `SELECT schemaname AS name FROM pg_tables
      WHERE tablename = 'paramkit_meta'`,
    create: `SELECT pg_advisory_xact_lock(${SETUP_LOCK});
      ${quoted ? createSchema(quoted) : ""}
      CREATE TABLE IF NOT EXISTS ${meta} (
        version integer NOT NULL, head bigint NOT NULL);
      CREATE TABLE IF NOT EXISTS ${commits} (id bigint PRIMARY KEY,
        message text NOT NULL, time bigint NOT NULL, data bytea NOT NULL);
      CREATE TABLE IF NOT EXISTS ${records} (address bytea PRIMARY KEY,
        links bytea NOT NULL, data bytea NOT NULL);
      INSERT INTO ${meta} SELECT ${VERSION}, 0
        WHERE NOT EXISTS (SELECT FROM ${meta})`,
    tags: `SELECT name, id FROM ${tags}`,
    createTags: `SELECT pg_advisory_xact_lock(${SETUP_LOCK});
      CREATE TABLE IF NOT EXISTS ${tags} (
        name text PRIMARY KEY, id bigint NOT NULL)`,
    setTag: `INSERT INTO ${tags} VALUES ($1, $2)
      ON CONFLICT (name) DO UPDATE SET id = excluded.id WHERE $3::boolean`,
    deleteTag: `DELETE FROM ${tags} WHERE name = $1`,
    count: `SELECT count(*) FROM ${commits}`,
    commits: `SELECT id, message, time, data FROM ${commits}`,
    read: `SELECT data FROM ${lookUp(`(${each("$1::bytea")})`, "data")}`,
    readDeep: `WITH RECURSIVE reached AS (${each("$1::bytea")} UNION
        SELECT next.address FROM ${lookUp("reached", "links")},
          LATERAL (${each("links")}) AS next)
      SELECT data FROM ${lookUp("reached", "data")}`,
    // A damaged record counts as missing, so that committing it again mends it.
    present: `SELECT encode(wanted.address, 'hex') AS address
      FROM ${lookUp(`(${each("$1::bytea")})`, "data")}
      WHERE substring(sha256(data) FOR 16) = wanted.address`,
    // The one row of the meta table is the lock: writers take their ids in turn,
    // and one that fails gives its ids back, which a sequence would not.
    append: `WITH moved AS (
        UPDATE ${meta} SET head = coalesce($2::bigint, head + $3::bigint)
        WHERE head = coalesce($1::bigint, head) RETURNING head),
      added AS (
        INSERT INTO ${records} AS old
        SELECT substring($8::bytea FROM at FOR 16),
          substring($8 FROM at + 16 FOR links),
          substring($8 FROM at + 16 + links FOR size)
        FROM moved, unnest($9::int[], $10::int[], $11::int[]) AS r(at, links, size)
        ON CONFLICT (address) DO UPDATE
        SET links = excluded.links, data = excluded.data
        WHERE (old.links, old.data) <> (excluded.links, excluded.data)),
      made AS (
        INSERT INTO ${commits}
        SELECT coalesce(id, head - $3 + n), message, time, decode(data, 'hex')
        FROM moved, unnest($4::bigint[], $5::text[], $6::bigint[], $7::text[])
          WITH ORDINALITY AS c(id, message, time, data, n))
      SELECT head FROM moved`,
  };
}

function createSchema(quoted: string): string {
  const isNew = `to_regnamespace(${literal(quoted)}) IS NULL`;
  const block = `BEGIN IF ${isNew} THEN CREATE SCHEMA ${quoted}; END IF; END`;
  return `DO ${literal(block)};`;
}

function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, "$&$&")}'`;
}
