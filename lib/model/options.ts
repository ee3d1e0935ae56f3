import type { ValueObject } from "../plugin/dialect.ts";
import type { Registry } from "../plugin/registry.ts";
import type { ParamInput, Plain } from "../tree/mod.ts";
import type { Report } from "../validate/issue.ts";
import type { Operators } from "./schema/schema.ts";

/** For each label, a value or a list of them. A date may be given as text. */
export type LabelValues = Readonly<Record<string, unknown>>;

/** One step of an indexed parameter along the extended label. */
export interface ExtendStep {
  /** The parameter. */
  name: string;
  /** The point whose value is known. */
  from: Plain;
  /** Its neighbour on the grid, whose value is wanted. */
  to: Plain;
}

/** Options of `new Parameters()`. An operator given here overrules the file's. */
export interface ParametersOptions extends Partial<Operators> {
  /** The schema, if it is a file of its own, as in ParamTools 0.1. */
  schema?: ParamInput;
  /** The state to start in, as `setState` takes it. */
  initialState?: LabelValues;
  /**
   * The growth from each point of the extended label to the next: an object, a
   * `Map`, a loaded table or a function. A dialect is given the table to read.
   * Like `extendFunc`, it turns `usesExtendFunc` on, unless that option is given.
   */
  indexRates?: ParamInput | ((point: Plain, name: string) => number);
  /** Takes the place of growth by `indexRates`. */
  extendFunc?: (value: Plain, step: ExtendStep) => Plain;
  /** Whether to sort the values by the grids on loading. The default is true. */
  sortValues?: boolean;
  /** The format of adjustments, such as `taxcalc`. */
  dialect?: string;
  /** Options that the dialect itself takes. */
  dialectOptions?: Readonly<Record<string, unknown>>;
  /** Whether a warning refuses every change that causes one, as in ParamTools. */
  blockOnWarnings?: boolean;
  /** The plugins that bring validators, types and dialects. */
  registry?: Registry;
}

/** How a call treats the problems that it finds. */
export interface ReportOptions {
  /** Whether a refusal throws. The default is true. If false, see the returned report. */
  raiseErrors?: boolean;
  /** Whether to drop warnings. */
  ignoreWarnings?: boolean;
  /** Whether a warning refuses the change, as in ParamTools. */
  blockOnWarnings?: boolean;
}

/** Options of `adjust` and `delete`. */
export interface AdjustOptions extends ReportOptions {
  /** Whether the change carries along the extended label. The default is true. */
  extendAdj?: boolean;
  /** Whether it also replaces later values that are not `_auto`. The default is true. */
  clobber?: boolean;
}

/** Options of `extend`. */
export interface ExtendOptions extends ReportOptions {
  /** The label to fill along. The default is `labelToExtend`. */
  label?: string;
  /** The point or points to fill. The default is the whole grid. */
  labelValues?: readonly unknown[] | Plain;
  /** The parameter or parameters to fill. The default is all. */
  params?: string | readonly string[];
}

/** Options of `transaction`. */
export interface TransactionOptions extends ReportOptions {
  /** Whether bounds between parameters wait for the end. The default is true. */
  deferValidation?: boolean;
}

/** Options of `dump`. */
export interface DumpOptions {
  /** Whether to leave out the values outside the state. The default is true. */
  useState?: boolean;
  /** Whether to sort the values by the grids, which `dump` does by default. */
  sortValues?: boolean;
  /** Whether to keep the `_auto` marks, so that the dump serves as a baseline. */
  keepAuto?: boolean;
}

/** Options of `toTable`. */
export interface ToTableOptions {
  /** Whether the extended label runs across, with titles beside the names. */
  wide?: boolean;
}

/** Options of `specification`. */
export interface SpecificationOptions extends DumpOptions {
  /** Keeps only the values with these labels. The state overrules it. */
  labels?: LabelValues;
  /** Whether to give each parameter's whole record, and not just its values. */
  metaData?: boolean;
  /** Whether to keep the parameters that are left with no values. */
  includeEmpty?: boolean;
  /** Whether to give dates as text, and leave out `_auto` unless `keepAuto` is set. */
  serializable?: boolean;
}

/** What `adjust` and `delete` give. */
export interface AdjustReport extends Report {
  /** The value objects that were asked for, in their types; none if refused. */
  readonly adjustment: Record<string, ValueObject[]>;
}
