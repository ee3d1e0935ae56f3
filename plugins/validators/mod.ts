/**
 * The validators `range`, `date_range`, `choice`, `when`, `length` and `change`.
 *
 * @module
 */
import type { Plugin } from "../../lib/plugin/mod.ts";
import { change } from "./change.ts";
import { length } from "./length.ts";
import { choice, when } from "./choice_when.ts";
import { dateRange, range } from "./range.ts";

/** The built-in validators, for rule files and labelled parameters. */
const validators: Plugin = {
  name: "validators",
  validators: [range, dateRange, choice, when, length, change],
};

export default validators;
