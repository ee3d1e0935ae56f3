import type { ParamInput, Plain } from "../tree/mod.ts";
import { checkOptions } from "../validate/compile.ts";
import { messagesOf, toReport, ValidationError } from "../validate/issue.ts";
import type { Issue, Report } from "../validate/issue.ts";
import {
  adjusting,
  type Asked,
  attemptChange,
  type Change,
  deleting,
  extending,
  parsed,
  reviewAll,
} from "./changes.ts";
import { smallestAdjustment } from "./exchange/smallest.ts";
import { warnOfNoDialect, warnOfUnusedRates } from "./losses.ts";
import { Model } from "./model.ts";
import type {
  AdjustOptions,
  AdjustReport,
  ExtendOptions,
  ParametersOptions,
  ReportOptions,
  TransactionOptions,
} from "./options.ts";
import { review } from "./review.ts";
import { type Table, tick } from "./table/table.ts";
import { modelOf, ParametersView } from "./view.ts";

const OPTIONS = [
  "arrayFirst",
  "labelToExtend",
  "usesExtendFunc",
  "schema",
  "initialState",
  "indexRates",
  "extendFunc",
  "sortValues",
  "dialect",
  "dialectOptions",
  "blockOnWarnings",
  "registry",
];
const REPORTING = ["raiseErrors", "ignoreWarnings", "blockOnWarnings"];

/**
 * A model's parameters, read from a ParamTools defaults file: typed values with
 * labels such as a year, checked by validators on every adjustment. A change that
 * is refused leaves everything as it was.
 *
 * @example
 * ```ts
 * import { Parameters } from "@paramkit/core";
 * import assert from "node:assert/strict";
 *
 * const year = { type: "int", validators: { range: { min: 2026, max: 2028 } } };
 * const params = new Parameters({
 *   schema: { labels: { year } },
 *   rate: { title: "Rate", type: "float", value: [{ year: 2026, value: 0.2 }] },
 * }, { labelToExtend: "year" });
 *
 * params.adjust({ rate: [{ year: 2027, value: 0.25 }] });
 * assert.deepEqual(params.toArray("rate").toJSON(), [0.2, 0.25, 0.25]);
 * ```
 */
export class Parameters extends ParametersView {
  #last: Report = toReport([]);
  #isDeferred = false;
  /** The warnings so far of the transaction that is open. */
  #gathered: Issue[] | undefined;

  /**
   * Reads defaults from a tree or a plain object. Types and labels are checked,
   * and any values that are filled in; `validate()` checks the rest.
   */
  constructor(defaults: ParamInput, options: ParametersOptions = {}) {
    checkOptions(options, OPTIONS);
    const issues: Issue[] = [];
    const model = new Model(defaults, options, issues);
    super(model);
    if (defaults instanceof Model) return;
    if (options.indexRates !== undefined) warnOfUnusedRates(model);
    if (!model.extended) warnOfNoDialect(model);
    const lenient = { blockOnWarnings: false };
    this.#acceptOrUndo(issues, model.tables, lenient);
    if (options.sortValues ?? !model.schema.isOld) this.sortValues();
    if (model.extended) {
      const more = attemptChange(model, extending(model, {}), false);
      model.growth.endLoading();
      this.#acceptOrUndo(issues.concat(more), model.tables, lenient);
    }
    model.loaded = model.tables;
  }

  /**
   * An independent copy, made without reading the defaults again.
   * It has the same class and public fields, but no subclass' constructor runs.
   */
  clone(): this {
    const copy = Reflect.construct(
      Parameters,
      [modelOf(this)],
      this.constructor,
    );
    const fields = Object.entries(Object.getOwnPropertyDescriptors(this));
    for (const [key, field] of fields) {
      if (!Object.hasOwn(copy, key)) Object.defineProperty(copy, key, field);
    }
    copy.#last = this.#last;
    return copy;
  }

  /**
   * The smallest adjustment that turns the defaults, as they were loaded, into the
   * present values. It is in the dialect's form, and is checked by applying it.
   */
  toAdjustment(): Record<string, Plain> {
    return smallestAdjustment(modelOf(this));
  }

  /** Keeps a change or puts `before` back, and records what was found. */
  #acceptOrUndo(
    found: Issue[],
    before: Table[],
    options: ReportOptions,
  ): Report {
    const { blockOnWarnings = modelOf(this).options.blockOnWarnings } = options;
    const issues = options.ignoreWarnings
      ? found.filter((issue) => issue.level === "error")
      : found;
    const report = toReport(issues);
    const ok = report.ok && !(blockOnWarnings && issues.length > 0);
    this.#last = { ...report, ok };
    if (ok) return this.#last;
    modelOf(this).tables = before;
    if (options.raiseErrors === false) return this.#last;
    throw this.validationError;
  }

  #change(change: Change, options: ReportOptions): Report {
    const model = modelOf(this);
    const before = model.tables;
    const issues = attemptChange(model, change, this.#isDeferred);
    return this.#keep(issues, before, options);
  }

  /** Accepts or undoes a change, and passes its warnings on to an open transaction. */
  #keep(issues: Issue[], before: Table[], options: ReportOptions): Report {
    const report = this.#acceptOrUndo(issues, before, options);
    if (report.ok) this.#gathered = this.#gathered?.concat(report.warnings);
    return report;
  }

  #edit(
    make: typeof adjusting,
    input: ParamInput,
    options: AdjustOptions,
  ): AdjustReport {
    checkOptions(options, [...REPORTING, "extendAdj", "clobber"]);
    const [model, asked]: [Model, Asked] = [modelOf(this), new Map()];
    const report = this.#change(make(model, input, options, asked), options);
    return { ...report, adjustment: report.ok ? parsed(model, asked) : {} };
  }

  /**
   * Sets values. Each parameter takes a bare value or a list of value objects, in
   * which a label that is left out matches all, and a null value deletes.
   * A table, as `toTable` gives it, sets the cells that differ and fills empty ones.
   */
  adjust(adjustment: ParamInput, options: AdjustOptions = {}): AdjustReport {
    return this.#edit(adjusting, adjustment, options);
  }

  /** Removes the value objects with some labels, and refills the gaps if extended. */
  delete(selection: ParamInput, options: AdjustOptions = {}): AdjustReport {
    return this.#edit(deleting, selection, options);
  }

  /** Fills the gaps along a label, each from the nearest earlier value. */
  extend(options: ExtendOptions = {}): Report {
    checkOptions(options, [...REPORTING, "label", "labelValues", "params"]);
    return this.#change(extending(modelOf(this), options), options);
  }

  /** Checks an adjustment without applying it, or with none, every present value. */
  validate(adjustment?: ParamInput, options: ReportOptions = {}): Report {
    checkOptions(options, REPORTING);
    const model = modelOf(this);
    const before = model.tables;
    const issues = adjustment === undefined ? reviewAll(model) : attemptChange(
      model,
      adjusting(model, adjustment, {}, new Map()),
      false,
    );
    model.tables = before;
    return this.#acceptOrUndo(issues, before, options);
  }

  /**
   * Runs a block whose changes are kept or undone together. Bounds between
   * parameters are checked only at its end, and the state is put back.
   */
  transaction(
    block: (params: this) => PromiseLike<unknown>,
    options?: TransactionOptions,
  ): Promise<Report>;
  /** The same for a synchronous block. */
  transaction(
    block: (params: this) => void,
    options?: TransactionOptions,
  ): Report;
  transaction(
    block: (params: this) => unknown,
    options: TransactionOptions = {},
  ): Report | Promise<Report> {
    checkOptions(options, [...REPORTING, "deferValidation"]);
    const model = modelOf(this);
    const { tables: before, state } = model;
    const since = tick();
    const [wasDeferred, outer] = [this.#isDeferred, this.#gathered];
    const close = (): Issue[] => {
      const gathered = this.#gathered!;
      model.state = state;
      this.#isDeferred = wasDeferred;
      this.#gathered = outer;
      return gathered;
    };
    const abandon = (error: unknown): never => {
      close();
      model.tables = before;
      throw error;
    };
    const finish = (): Report => {
      let found: Issue[];
      try {
        found = review(model, { before, since, deferred: wasDeferred });
      } catch (error) {
        return abandon(error);
      }
      // A validator's warning from inside the block has just been found again.
      const key = ({ param, file, path }: Issue) => `${param} ${file} ${path}`;
      const told = new Set(found.map(key));
      const earlier = close().filter((issue) => !told.has(key(issue)));
      return this.#keep(earlier.concat(found), before, options);
    };
    this.#isDeferred ||= options.deferValidation ?? true;
    this.#gathered = [];
    let result: unknown;
    try {
      result = block(this);
    } catch (error) {
      abandon(error);
    }
    const waits = typeof (result as PromiseLike<unknown>)?.then === "function";
    return waits ? Promise.resolve(result).then(finish, abandon) : finish();
  }

  /** All that the last call found, or that loading did, with files and lines. */
  get report(): Report {
    return this.#last;
  }

  /** The messages of the last call's errors, by parameter. */
  get errors(): Record<string, string[]> {
    return messagesOf(this.#last.errors);
  }

  /** The messages of the last call's warnings, by parameter. */
  get warnings(): Record<string, string[]> {
    return messagesOf(this.#last.warnings);
  }

  /** The error for the last call, if it was refused. */
  get validationError(): ValidationError | undefined {
    const { ok, errors, warnings } = this.#last;
    return ok ? undefined : new ValidationError([...errors, ...warnings]);
  }
}
