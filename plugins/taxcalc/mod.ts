/**
 * Tax-Calculator's reform files, growth factors and `compatible_data` type.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { applyReform } from "./reform.ts";
import { compatibleData, setUp } from "./set_up.ts";
import { writeReform } from "./write.ts";

export { applyGrowDiff } from "./set_up.ts";

/** The `taxcalc` dialect and the `compatible_data` type. */
const taxcalc: Plugin = {
  name: "taxcalc",
  types: [compatibleData],
  dialects: [{
    name: "taxcalc",
    open(context) {
      const { rates, section } = setUp(context);
      return {
        rates,
        toAdjustment: writeReform,
        apply: (input, draft) => applyReform(input, draft, rates, section),
      };
    },
  }],
};

export default taxcalc;
