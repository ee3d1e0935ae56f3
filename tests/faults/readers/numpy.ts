import * as fc from "fast-check";
import { Param } from "../../../mod.ts";
import { npy } from "../../plugins/numpy/support.ts";
import { codec, type ReaderCases } from "../target.ts";

const array = fc.oneof(
  fc.array(fc.tuple(fc.double(), fc.double())),
  fc.array(fc.string()),
  fc.array(fc.boolean()),
).map((items) => Param.from(items));

export default {
  targets: {
    npy: codec("npy", array),
    npz: codec("npz", array.map((a) => Param.from({ a, b: 1 }))),
  },
  tooLarge: {
    "wide.npy": [() => npy("<f8", "(99999999999, 0)"), /past the limit/],
  },
} satisfies ReaderCases;
