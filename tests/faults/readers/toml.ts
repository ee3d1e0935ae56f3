import * as fc from "fast-check";
import { Param } from "../../../mod.ts";
import { codec, type ReaderCases } from "../target.ts";

const scalar = fc.oneof(fc.integer(), fc.double(), fc.string(), fc.boolean());
const table = <T>(value: fc.Arbitrary<T>) =>
  fc.dictionary(fc.string({ maxLength: 3 }), value, { maxKeys: 4 });
const value = fc.oneof(scalar, fc.array(scalar), table(scalar));
const trees = table(fc.oneof(value, fc.array(table(value), { maxLength: 3 })))
  .map((plain) => Param.from(plain));

export default {
  targets: {
    toml: codec(
      "toml",
      trees,
      '# note\r\na.b = 0x1_F\r\nc = { d.e = \'f\', g = [inf, 1e3] }\r\n[[h]]\r\n[i.j]\r\n[h.k]\r\nl = """\r\nm\\\r\n"""\r\n',
      "a = [1979-05-27 07:32:00.5-07:00, 1979-05-27T07:32, 2000-02-29, 07:32:00]\nb = {\n c = 1, # d\n}",
    ),
  },
  tooLarge: {
    "long.toml": [() => "#".repeat(2 ** 22 + 1), /limit of 4 MiB/],
    "deep.toml": [
      () => `a = ${"[".repeat(50_000)}${"]".repeat(50_000)}`,
      /limit of 256 levels/,
    ],
    "deep_keys.toml": [() => `[${"a.".repeat(300)}a]`, /limit of 256 levels/],
  },
} satisfies ReaderCases;
