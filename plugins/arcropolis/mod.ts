/**
 * The patches that the mod loader ARCropolis lays over prc files.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { apply, isDummy, skipsRows } from "./apply.ts";
import { make } from "./make.ts";

/** The patch format `prcx`. The `prc` and `paramxml` plugins read its files. */
const arcropolis: Plugin = {
  name: "arcropolis",
  patchFormats: [{
    name: "prcx",
    extensions: Object.fromEntries(
      [".prc", ".stprm", ".stdat"].flatMap((base) => [
        [`${base}x`, base],
        [`${base}xml`, base],
      ]),
    ),
    // The game reads only binary from a whole file.
    baseFormat: "prc",
    isDefault: true,
    // As REGIONS in the source of ARCropolis.
    regions:
      "jp_ja us_en us_fr us_es eu_en eu_fr eu_es eu_de eu_nl eu_it eu_ru kr_ko zh_cn zh_tw"
        .split(" "),
    detect: (tree, base) => skipsRows(base, tree) && !skipsRows(tree, base),
    isPlaceholder: isDummy,
    apply,
    make,
  }],
};

export default arcropolis;
