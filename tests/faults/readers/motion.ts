import * as fc from "fast-check";
import { Param } from "../../../mod.ts";
import { motionList, TAGGED_DIFF } from "../../support/game.ts";
import { codec, type ReaderCases } from "../target.ts";

export default {
  targets: {
    "motion-list": codec("motion-list", motionList),
    "motion-yaml": codec(
      "motion-yaml",
      motionList.filter((root) => root.get("list").length < 2),
    ),
    motdiff: codec(
      "motdiff",
      fc.constant(Param.from({ altered: {}, removed: ["run"] })),
      TAGGED_DIFF,
    ),
  },
  tooLarge: {
    "motion_list.bin": [
      () =>
        new Uint8Array(BigUint64Array.of(0x06f5fea1e8n, 0n, 500_000n).buffer),
      /limit of 10,000,000 nodes/,
    ],
  },
} satisfies ReaderCases;
