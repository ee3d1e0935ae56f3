/**
 * The binary parameter files of Super Smash Bros. Ultimate.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/basics.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import { hasMagic } from "./layout.ts";

/** The `prc` format, for whole files and for ARCropolis' binary patches. */
const prc: Plugin = {
  name: "prc",
  codecs: [{
    name: "prc",
    extensions: [".prc", ".stprm", ".stdat", ".prcx", ".stprmx", ".stdatx"],
    readsBack: false,
    detect: hasMagic,
    decode,
    encode,
  }],
};

export default prc;
