import assert from "node:assert/strict";
import { decode, ValidationError } from "../../mod.ts";
import jsonschema from "../../plugins/jsonschema/mod.ts";
import { corpus } from "../support/corpus.ts";

const read = (name) =>
  JSON.parse(
    Deno.readTextFileSync(corpus("suites", `json_schema_${name}.json`)),
  );
const tree = (value) => decode(JSON.stringify(value), { format: "json" });

const OWN_DIALECT = "its $schema is neither draft, so it is refused";

/** The groups that are refused or answered wrongly, each with the reason. */
const EXCEPTIONS = {
  "draft2020-12": {
    "schema that uses custom metaschema with with no validation vocabulary":
      OWN_DIALECT,
    "ignore unrecognized optional vocabulary": OWN_DIALECT,
  },
  "draft7": {},
};

for (
  const [name, $schema] of [
    ["draft2020-12", "https://json-schema.org/draft/2020-12/schema"],
    ["draft7", "http://json-schema.org/draft-07/schema#"],
  ]
) {
  Deno.test(`the JSON Schema test suite: ${name}`, async () => {
    const remotes = read("remotes");
    // The suite's remote files come from memory.
    const context = {
      load: (uri) => tree(remotes[uri.replace("http://localhost:1234/", "")]),
      error: (faults) => new ValidationError(faults),
    };
    const missed = [];
    let total = 0;
    for (const group of Object.values(read(name)).flat()) {
      const { description, schema, tests } = group;
      const whole = typeof schema === "boolean" ? { allOf: [schema] } : schema;
      const check = await jsonschema.ruleFormats[0]
        .compile(await tree({ $schema, ...whole }), context)
        .catch((error) => {
          if (!(error instanceof ValidationError)) throw error;
        });
      for (const { data, valid } of tests) {
        total++;
        const faults = check?.(await tree(data));
        if (!faults || valid !== (faults.length === 0)) {
          missed.push(description);
        }
        for (const { message } of faults ?? []) {
          assert.doesNotMatch(message, /undefined|`/);
        }
      }
    }
    assert.deepEqual([...new Set(missed)], Object.keys(EXCEPTIONS[name]));
    assert.ok(total > 900 && missed.length <= total / 100);
  });
}
