import { defaultRegistry } from "../../../plugin/registry.ts";
import type { Template } from "./template.ts";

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

/** A working format plugin, named for its folder. */
export function pluginTemplate(folder: string): Template {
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
