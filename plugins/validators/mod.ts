/**
 * The validators `range`, `date_range`, `choice` and `when`.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { choice, when } from "./choice_when.ts";
import { dateRange, range } from "./range.ts";

/** The built-in validators, for rule files and labelled parameters. */
const validators: Plugin = {
  name: "validators",
  validators: [range, dateRange, choice, when],
};

export default validators;
