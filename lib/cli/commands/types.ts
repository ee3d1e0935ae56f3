import { paths } from "../../sandbox/paths.ts";
import { writeFile } from "../../sandbox/public.ts";
import { isTypeName, typeNameFor, typesOf } from "../../typegen/mod.ts";
import { type Command, UsageError } from "../command.ts";
import { INPUT_FLAGS, type SharedFlags } from "../flags/shared.ts";
import { readTree } from "../input.ts";
import { STREAM } from "../streams.ts";
import { say } from "../print/terminal.ts";

interface TypesFlags extends SharedFlags {
  out?: string;
  name?: string;
}

export default {
  summary: "Write the TypeScript types of a file, for view()",
  args: { "<file>": "a parameter file, or DB@ID" },
  flags: [
    { spec: "-o, --out <file>", help: "write a .ts file instead of printing" },
    {
      spec: "--name <name>",
      help: "the name of the root's type, if not the file's",
    },
    ...INPUT_FLAGS,
  ],
  examples: [
    "paramkit types fighter_param.prc --labels ParamLabels.csv --name Fighters -o fighters.ts",
  ],
  writes: ([file], { out }) => ({
    outputs: [out ?? STREAM],
    supporting: { "the file that the types describe": [file] },
  }),
  async run([file], flags) {
    const { out = STREAM, name = typeNameFor(paths.name(file)) } = flags;
    if (!isTypeName(name)) {
      throw new UsageError(
        `Cannot name a type ${name}: expected one word that starts with a ` +
          `capital and is not one of paramkit's own types, such as ${
            typeNameFor(name)
          }`,
      );
    }
    if (out !== STREAM && !/\.[mc]?ts$/.test(out)) {
      throw new UsageError(`Cannot write types to ${out}: expected a .ts file`);
    }
    await writeFile(out, typesOf(await readTree(file, flags), name));
    if (out !== STREAM) say(`Wrote the type ${name} to ${out}`);
  },
} satisfies Command<TypesFlags>;
