import assert from "node:assert/strict";
import { checkCodec } from "../../lib/plugin/conformance/check.ts";
import { type Codec, Origin, Param } from "../../lib/plugin/mod.ts";
import { gameSamples } from "../support/game.ts";
import { defaultRegistry } from "../../lib/plugin/registry.ts";
import { encode, load } from "../../mod.ts";

const racers = await load(
  new URL("../../scripts/data/racers.prc", import.meta.url),
);
const racersAs = (format: string) => encode(racers, { format });

const SAMPLES: Record<string, Record<string, string | Uint8Array>> = {
  ...await gameSamples(),
  prc: { "racers.prc": await racersAs("prc") },
  paramxml: { "racers.xml": await racersAs("paramxml") },
  prcxml: { "racers.prcxml": await racersAs("prcxml") },
  json: {
    "a.json":
      '// é\r\n{ "a": [1.0, 2, "x"],\r\n  "b": { "c": null, "d": true } }\r\n',
  },
  "param-json": { "racers.param.json": await racersAs("param-json") },
  csv: {
    "a.csv": 'name,gain,count,on\r\n"a, b",1.5,1,true\r\nc,2.25,2,false\r\n',
  },
  yaml: {
    "a.yaml":
      "# é\r\na: [1.0, 2, 'x']\r\nb:\r\n  c: # d\r\n  e:\r\n  - true\r\n",
  },
  toml: {
    "a.toml":
      "# é\r\na = [1.0, 2]\r\nb.c = 'x' # d\r\n\r\n[[e]]\r\nf = { g = true }\r\n",
  },
  npy: { "a.npy": await encode([[1.5, 2.5], [3.5, 4.5]], { format: "npy" }) },
  npz: {
    "a.npz": await encode({ a: [1, 2], b: ["x", "yz"] }, { format: "npz" }),
  },
  xlsx: {
    "a.xlsx": await encode(
      { S: [{ name: "a", gain: 1.5 }, { name: "b", gain: 2.25 }] },
      { format: "xlsx" },
    ),
  },
  tsv: { "a.tsv": "name\tgain\na\t1.5\nb\t2.5\n" },
};

for (const codec of defaultRegistry.all("codecs")) {
  Deno.test(`the built-in format ${codec.name} conforms`, () =>
    checkCodec(codec, SAMPLES[codec.name] ?? {}));
}

const words: Codec = {
  name: "words",
  extensions: [".words"],
  decode: (_, context) => Param.list(context.text().split(",")),
  encode(root, context) {
    if (![...root].some((word) => /,/.test(`${word}`))) return [...root].join();
    throw context.error("Cannot write a comma");
  },
};

Deno.test("a sound codec passes, and each kind of fault is named", async () => {
  const check = (changes: Partial<Codec>, options = {}) =>
    checkCodec({ ...words, ...changes }, { "a.words": "one,two" }, options);
  await check({});
  const padded: Partial<Codec> = {
    decode: (_, context) =>
      Param.list(context.text().replace(/\$$/, "").split(",")),
    encode: (root, context) => `${words.encode(root, context)}$`,
  };
  await check(padded, { keepsLayout: false });
  const faults: [Partial<Codec>, RegExp][] = [
    [padded, /differs from byte 7/],
    [
      { encode: (root) => [...root].join() },
      /After setting \[0\] to .*another tree/,
    ],
    [{ encode: () => "one,two" }, /After adding to .*another tree/],
    [
      { encode: (_, context) => context.originalText! },
      /its encode gave undefined/,
    ],
    [{
      encode(root, context) {
        if ([...root].join() === "one,two") return "one,two";
        throw context.error("Cannot write it");
      },
    }, /refuses every edit/],
    [
      {
        decode: (bytes, context) =>
          words.decode(bytes, {
            ...context,
            time: new DataView(bytes.buffer).getUint8(0),
          }),
      },
      /Cut to 0 bytes, it fails without context.error/,
    ],
    [
      { detect: (bytes) => new DataView(bytes.buffer).getUint32(0) > 0 },
      /Cut to 0 bytes/,
    ],
  ];
  for (const [changes, message] of faults) {
    await assert.rejects(check(changes), { name: "PluginError", message });
  }
  await assert.rejects(checkCodec(words, {}), /No sample/);
});

Deno.test("JSON and ParamXML edit in place", async () => {
  for (const name of ["json", "paramxml"]) {
    await checkCodec(defaultRegistry.get("codecs", name), SAMPLES[name], {
      editsInPlace: true,
    });
  }
});

Deno.test("editsInPlace catches a codec that loses comments or cannot reshape", async () => {
  const json = defaultRegistry.get("codecs", "json");
  const samples = {
    "a.json":
      '{\n  "a": 1, // one\n  "b": 2,\n  "c": 3,\n  "d": 4 // four\n}\n',
  };
  const uncommented = (root, context) =>
    `${json.encode(root, context)}`.replace(/ \/\/.*/g, "");
  const refused = (_, context) => {
    throw context.error("Cannot do that");
  };
  const faults = [
    [(root) => Origin.isEdited(root), uncommented, /After setting a, comments/],
    [(root) => root.length > 4, uncommented, /After adding .*, comments/],
    [(root) => root.length < 4, uncommented, /After removing .*, comments/],
    [(root) => root.length > 4, refused, /refuses adding/],
    [(root) => root.length < 4, refused, /refuses removing/],
    [
      (root) => root.length < 4,
      (_, c) => c.originalText,
      /removing a, .*another tree/,
    ],
  ];
  for (const [when, badly, message] of faults) {
    const codec = {
      ...json,
      encode: (root, context) =>
        (when(root) ? badly : json.encode)(root, context),
    };
    await checkCodec(codec, samples);
    await assert.rejects(checkCodec(codec, samples, { editsInPlace: true }), {
      message,
    });
  }
});
