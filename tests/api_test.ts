// The public names and flags are frozen: a line of the snapshot may be added, with
// `deno test -A --no-check tests/api_test.ts -- --update`, but never removed.
import assert from "node:assert/strict";
import manifest from "../deno.json" with { type: "json" };
import { allCommands } from "../lib/cli/commands.ts";
import { execute, PROJECT } from "./support/mod.ts";

const SNAPSHOT = `${PROJECT}/tests/fixtures/api.txt`;

function membersOf({ def }) {
  const members = [...def?.properties ?? [], ...def?.methods ?? []];
  return members.filter(({ name, accessibility }) =>
    !name.startsWith("_") && accessibility !== "private"
  )
    .map(({ name, isStatic }) => `${isStatic ? "." : "#"}${name}`);
}

/** What each exported class has at run time, inherited members included. */
async function classMembers() {
  const lines = [];
  for (const [name, value] of Object.entries(await import("../mod.ts"))) {
    let from = value.prototype instanceof Error ? null : value.prototype;
    for (
      ;
      from && from !== Object.prototype;
      from = Object.getPrototypeOf(from)
    ) {
      const own = Object.getOwnPropertyNames(from).filter((key) =>
        key[0] !== "_" && !(key in Object.prototype)
      );
      lines.push(...own.map((key) => `${manifest.name} ${name}#${key}`));
    }
  }
  return lines;
}

async function exportedNames() {
  const entries = Object.entries(manifest.exports);
  const args = ["doc", "--json", ...entries.map(([, file]) => file)];
  const { code, stdout, stderr } = await execute(Deno.execPath(), args, {
    cwd: PROJECT,
  });
  assert.equal(code, 0, stderr);
  const modules = Object.entries(JSON.parse(stdout).nodes);
  return entries.flatMap(([entry, file]) => {
    const [, { symbols }] = modules.find(([url]) =>
      url === import.meta.resolve(`../${file}`)
    );
    return symbols.flatMap(({ name, declarations }) =>
      declarations.filter((each) => each.declarationKind !== "private")
        .flatMap((each) => ["", ...membersOf(each)])
        .map((member) => `${manifest.name}${entry.slice(1)} ${name}${member}`)
    );
  });
}

Deno.test("the exported names and the flags are those of the snapshot", async () => {
  const flags = (await allCommands()).flatMap(([name, { args, flags }]) =>
    [Object.keys(args).join(" "), ...flags.map(({ spec }) => spec)].map((
      spec,
    ) => `paramkit ${name} ${spec}`)
  );
  const now = new Set([
    ...await exportedNames(),
    ...await classMembers(),
    ...flags,
  ]);
  const frozen = new Set(
    Deno.readTextFileSync(SNAPSHOT).split("\n").filter(Boolean),
  );
  assert.deepEqual(
    [...frozen.difference(now)],
    [],
    "These are gone, which breaks users' programs",
  );
  if (Deno.args.includes("--update")) {
    Deno.writeTextFileSync(SNAPSHOT, [...now].sort().join("\n") + "\n");
  } else {assert.deepEqual(
      [...now.difference(frozen)],
      [],
      "These are new: add them on purpose",
    );}
});
