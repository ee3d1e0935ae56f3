import { defaultRegistry } from "../../../plugin/registry.ts";
import type { Template } from "./template.ts";

const PLUGIN = `import * as pk from "@paramkit/core/plugin";

/** A file of lines such as \`speed = 1.5\`, and comments that start with #. */
export const codec: pk.Codec = {
  name: "NAME",
  extensions: [".NAME"],

  // Says where each member stands in the text.
  decode(_bytes, context) {
    const members: pk.ParsedNode[] = [];
    for (const { 0: line, index } of context.text().matchAll(/\\S.*/g)) {
      if (line.startsWith("#")) continue;
      const [, head, key, text] = /^((\\w+)\\s*=\\s*)(\\S+)\\s*$/.exec(line) ?? [];
      if (!Number.isFinite(Number(text))) {
        const place = pk.lineAndColumn(context.text(), index);
        throw context.error("Expected name = number", place);
      }
      const valueStart = index + head.length;
      const [end, value] = [valueStart + text.length, pk.Param.f64(+text)];
      members.push({ key, start: index, valueStart, end, value });
    }
    return pk.treeFromText({ start: 0, end: 0, members }, context);
  },

  // Says how to print what is new. The rest of the text stays as it is.
  encode(root, context) {
    const refuse = (node: pk.Param) =>
      context.error(\`Cannot write \${node.path}: expected name = number\`);
    function key(node: pk.Param, { key }: { key?: pk.Key }): string {
      if (typeof key !== "string" || !/^\\w+$/.test(key)) throw refuse(node);
      return \`\${key} = \`;
    }
    function value(node: pk.Param): string {
      if (node === root && node.type === "struct") {
        return node.entries()
          .map(([name, one]) => \`\${key(one, { key: name })}\${value(one)}\\n\`)
          .join("");
      }
      if (node === root || !Number.isFinite(node.value)) throw refuse(node);
      return String(node.value);
    }
    const printer = { comment: /#.*/, key, value };
    return pk.rewriteText(root, context, printer);
  },
};

export default { name: "NAME", codecs: [codec] } satisfies pk.Plugin;
`;

const SAMPLE = "# A racer\nspeed = 1.5\njumps = 2\n";

const PLUGIN_TEST = `import { checkCodec } from "@paramkit/core/plugin";
import { codec } from "./mod.ts";

Deno.test("the format conforms", async () => {
  await checkCodec(codec, {
    "sample.NAME": ${JSON.stringify(SAMPLE)},
  }, { editsInPlace: true });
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
