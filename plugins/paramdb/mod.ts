/**
 * The files of Python's ParamDB. It reads those of 0.11 to 0.15, and adds rows
 * that 0.15 loads.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { applicationId, openSqlite } from "../sqlite/mod.ts";

/** The `paramdb` store. */
const paramdb: Plugin = {
  name: "paramdb",
  stores: [{
    name: "paramdb",
    detect: (head) => applicationId(head) === 0,
    rawJson: async () => (await import("./raw_json.ts")).rawJson,
    async open(path, options) {
      const { connect } = await import("./connection.ts");
      return connect(await openSqlite(path, options), options);
    },
  }],
};

export default paramdb;
