import { defaultRegistry } from "../../../plugin/registry.ts";
import { entryPoints, ORIGIN } from "../../../sandbox/package.ts";

/** The files that `init` makes, and a command that uses them. */
export interface Starter {
  files: Record<string, string>;
  tryIt: string;
}

const json = (value: unknown) => JSON.stringify(value, null, 2) + "\n";

/** What lets `deno test` and an editor find this very paramkit. */
function tooling(): Record<string, string> {
  const published = /^https:\/\/jsr\.io\/(@[^/]+\/[^/]+)\/([^/]+)\/$/.exec(
    ORIGIN,
  );
  const imports = published
    ? { [published[1]]: `jsr:${published[1]}@^${published[2]}` }
    : entryPoints(ORIGIN);
  return {
    "deno.json": json({ imports, lock: false }),
    ".vscode/settings.json": json({ "deno.enable": true }),
  };
}

const MOD = `import { load, save } from "@paramkit/core";
import { edit } from "./edit.ts";

const root = await load("in/racers.json");
edit(root);
await save(root, "out/racers.json");
`;

const EDIT = `import type { Param } from "@paramkit/core";

/** Gives every racer one more jump. */
export function edit(root: Param): void {
  for (const jumps of root.select("racers[*].jumps")) {
    jumps.update((count: number) => count + 1);
  }
}
`;

const EDIT_TEST = `import { Param } from "@paramkit/core";
import assert from "node:assert/strict";
import { edit } from "./edit.ts";

Deno.test("every racer gains a jump", () => {
  const root = Param.from({ racers: [{ jumps: 2 }, { jumps: 3 }] });
  edit(root);
  assert.deepEqual(root.toJSON(), { racers: [{ jumps: 3 }, { jumps: 4 }] });
});
`;

function mod(name: string): Starter {
  const manifest = `{
  "name": ${JSON.stringify(name)},
  "entry": "mod.ts",
  "permissions": { "read": ["in"], "write": ["out"] },
  "rules": "rules.json"
}
`;
  return {
    files: {
      "paramkit.json": manifest,
      "mod.ts": MOD,
      "edit.ts": EDIT,
      "edit_test.ts": EDIT_TEST,
      "rules.json": json({ "racers[*].jumps": { range: { min: 1, max: 10 } } }),
      "in/racers.json": json({
        racers: [{ name: "heron", jumps: 3 }, { name: "badger", jumps: 2 }],
      }),
    },
    tryIt: "paramkit run --dry-run --yes .",
  };
}

const PLUGIN =
  `import { type Codec, Param, type Plugin } from "@paramkit/core/plugin";

/** A file of lines such as \`speed = 1.5\`. */
export const codec: Codec = {
  name: "NAME",
  extensions: [".NAME"],

  decode(_bytes, context) {
    const root = Param.struct();
    context.text().split(/\\r?\\n/).forEach((line, at) => {
      if (line.trim() === "") return;
      const found = /^\\s*(\\w+)\\s*=\\s*(\\S+)\\s*$/.exec(line);
      if (!found || !Number.isFinite(Number(found[2]))) {
        throw context.error("Cannot read the line: expected name = number", {
          line: at + 1,
        });
      }
      root.add(found[1], Param.f64(Number(found[2])));
    });
    return root;
  },

  encode(root, context) {
    return root.entries().map(([key, node]) => {
      if (!/^\\w+$/.test(String(key)) || !Number.isFinite(node.value)) {
        throw context.error(\`Cannot write \${node.path}: expected a number\`);
      }
      return \`\${key} = \${node.value}\\n\`;
    }).join("");
  },
};

export default { name: "NAME", codecs: [codec] } satisfies Plugin;
`;

const SAMPLE = "speed = 1.5\njumps = 2\n";

const PLUGIN_TEST = `import { checkCodec } from "@paramkit/core/plugin";
import { codec } from "./mod.ts";

Deno.test("the format conforms", async () => {
  await checkCodec(codec, {
    "sample.NAME": ${JSON.stringify(SAMPLE)},
  });
});
`;

function plugin(folder: string): Starter {
  const word = folder.toLowerCase().replace(/[^a-z\d]+/g, "") || "kv";
  const isTaken = defaultRegistry.all("codecs").some((codec) =>
    codec.name === word || codec.extensions.includes(`.${word}`)
  );
  const name = isTaken ? `my${word}` : word;
  const filled = (text: string) => text.replace(/NAME/g, name);
  return {
    files: {
      "mod.ts": filled(PLUGIN),
      "mod_test.ts": filled(PLUGIN_TEST),
      [`sample.${name}`]: SAMPLE,
    },
    tryIt: `paramkit get --plugin mod.ts sample.${name} speed`,
  };
}

/** A working mod or plugin, named for its folder. */
export function starter(kind: "mod" | "plugin", name: string): Starter {
  const { files, tryIt } = kind === "mod" ? mod(name) : plugin(name);
  return { files: { ...files, ...tooling() }, tryIt };
}
