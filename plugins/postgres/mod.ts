/**
 * A history on a PostgreSQL server, for a team with several machines.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";

/** The `postgres` store. Its driver is loaded when a URL is first opened. */
const postgres: Plugin = {
  name: "postgres",
  stores: [{
    name: "postgres",
    schemes: ["postgres", "postgresql"],
    open: async (url, options) =>
      (await import("./connection.ts")).connect(url, options),
  }],
};

export default postgres;
