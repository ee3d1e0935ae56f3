import { motionList } from "../../support/game.ts";
import { codec, type ReaderCases } from "../target.ts";

export default {
  targets: { "motion-list": codec("motion-list", motionList) },
  tooLarge: {
    "motion_list.bin": [
      () =>
        new Uint8Array(BigUint64Array.of(0x06f5fea1e8n, 0n, 500_000n).buffer),
      /limit of 10,000,000 nodes/,
    ],
  },
} satisfies ReaderCases;
