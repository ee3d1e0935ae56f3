import { soleTable } from "../fill/sheets.ts";
import { doubtRate, readRateColumn, roundHalfEven } from "../plugin/rates.ts";
import type { RateColumn } from "../plugin/rates.ts";
import { describe, Param, type Plain, ValueError } from "../tree/mod.ts";
import type { Issue } from "../validate/issue.ts";
import { Reader } from "./draft.ts";
import { copyOf, loadHint } from "./input.ts";
import type { Model } from "./model.ts";
import { KINDS, parseNested } from "./schema/kinds.ts";
import type { Label } from "./schema/labels.ts";
import type { Spec } from "./schema/spec.ts";
import type { Step } from "./table/extend.ts";

/** Tax models write "no limit" as this number, so growth stops at it. */
const CEILING = 9e99;

/** The kinds of warning about growth. Each is given once for all parameters. */
type Doubt = "unit" | "no rates" | "rounding";

/** Grows a model's indexed parameters, and collects the warnings about that. */
export class Growth {
  readonly #model: Model;
  readonly #reader: Reader;
  readonly #columns = new Map<string, RateColumn>();
  readonly #found = new Map<Doubt, Issue>();
  readonly #toldOnLoading = new Set<Doubt>();

  /** For a copy of a model, `original` is the original's growth. */
  constructor(model: Model, original?: Growth) {
    if (original) this.#toldOnLoading = original.#toldOnLoading;
    this.#model = model;
    this.#reader = new Reader(model);
  }

  /** The warnings since `forget` was last called. */
  get warnings(): Issue[] {
    return [...this.#found.values()];
  }

  /** Drops the warnings, before the next change. */
  forget(): void {
    if (this.#found.size > 0) this.#found.clear();
  }

  /** Keeps the warnings that loading gave from coming again with each change. */
  endLoading(): void {
    for (const doubt of this.#found.keys()) this.#toldOnLoading.add(doubt);
  }

  #isNew(doubt: Doubt): boolean {
    return !this.#found.has(doubt) && !this.#toldOnLoading.has(doubt);
  }

  #warn(doubt: Doubt, param: string, message: string): void {
    const place = this.#model.source.place([param, "indexed"]);
    this.#found.set(doubt, { ...place, param, level: "warn", message });
  }

  /** A parameter's rate of growth from each point of a label. */
  rateOf(name: string, label: Label): (point: Plain) => number {
    const { options: { indexRates }, dialect, rates, source } = this.#model;
    if (dialect?.rates) return dialect.rates(name, this.#reader);
    if (typeof indexRates === "function") {
      return (point) => indexRates(point, name);
    }
    if (!rates) {
      throw new ValueError(
        `Cannot index ${name}: give its rates with indexRates or --rates`,
        source.place([name, "indexed"]),
      );
    }
    return this.#columnOf(name, label, rates).at;
  }

  #columnOf(name: string, label: Label, rates: Param): RateColumn {
    const header = this.#model.spec(name).indexing?.column;
    const key = JSON.stringify([label.name, header]);
    const column = this.#columns.get(key) ??
      readRateColumn(rates, label.name, header);
    this.#columns.set(key, column);
    return column;
  }

  /**
   * Warns if a rate that is used seems to be in another unit. A dialect checks
   * its own rates.
   */
  #checkUnit(param: string, label: Label, at: number, rate: number): void {
    if (this.#model.dialect?.rates || !this.#isNew("unit")) return;
    const [{ rates }, point] = [this.#model, label.value(at)];
    const doubt = rates
      ? this.#columnOf(param, label, rates).doubt(point)
      : doubtRate(rate, `${label.name} ${point}`);
    if (doubt) this.#found.set("unit", { ...doubt, param, level: "warn" });
  }

  /** How an indexed parameter goes from one point to the next. */
  stepOf(spec: Spec, label: Label): Step | undefined {
    const { operators, options } = this.#model;
    if (operators.usesExtendFunc) {
      return options.extendFunc
        ? this.#byFunction(spec, label)
        : this.#byRates(spec, label);
    }
    if (options.usesExtendFunc === false) return undefined;
    return (value) => {
      if (this.#isNew("no rates")) this.#warnOfNoRates(spec, label);
      return value;
    };
  }

  #warnOfNoRates({ name }: Spec, label: Label): void {
    const count = this.#model.tables.filter((table) => table.indexed).length;
    const others = count > 1 ? ` (one of ${count})` : "";
    this.#warn(
      "no rates",
      name,
      `${name} is indexed${others}, but there are no rates, so it stays ` +
        `constant along ${label.name}. Give them with indexRates or --rates`,
    );
  }

  #byFunction({ name, kind, dims }: Spec, label: Label): Step {
    const extendFunc = this.#model.options.extendFunc!;
    // Growth makes whole numbers fractional.
    const grown = kind === KINDS.int ? KINDS.float : kind;
    const fail = (reason: string): never => {
      throw new ValueError(
        `Cannot use what extendFunc gave for ${name}: ${reason}`,
      );
    };
    return (value, from, to) => {
      const step = { name, from: label.value(from), to: label.value(to) };
      return parseNested(grown, dims, extendFunc(copyOf(value), step), fail);
    };
  }

  /** Warns if rounding takes digits from a value as small as a tax rate. */
  #checkDigits(name: string, value: number, grown: number): void {
    if (roundHalfEven(value, 2) === value || !this.#isNew("rounding")) return;
    this.#warn(
      "rounding",
      name,
      `${name} goes from ${value} to ${grown}, since an indexed value is ` +
        `rounded to two places. State it in a smaller unit, or give extendFunc`,
    );
  }

  #byRates({ name, indexing }: Spec, label: Label): Step {
    const round = indexing?.round;
    const rates: number[] = [];
    let rateAt: ((point: Plain) => number) | undefined;
    const readRate = (at: number): number => {
      const rate = (rateAt ??= this.rateOf(name, label))(label.value(at));
      if (Number.isFinite(rate) && rate > -1) {
        this.#checkUnit(name, label, at, rate);
        return rate;
      }
      throw new ValueError(
        `Cannot index ${name} from ${label.name} ${label.value(at)}: ` +
          `expected a rate above -1, not ${describe(rate)}`,
      );
    };
    const grow = (value: Plain, factor: number): Plain => {
      if (Array.isArray(value)) return value.map((item) => grow(item, factor));
      if (typeof value !== "number") return value;
      if (value * factor >= CEILING) return CEILING;
      if (round) return value * factor;
      const grown = roundHalfEven(value * factor, 2);
      if (Math.abs(value) < 1) this.#checkDigits(name, value, grown);
      return grown;
    };
    const step: Step = (value, from, to) => {
      const at = Math.min(from, to);
      const rate = rates[at] ??= readRate(at);
      return grow(value, to > from ? 1 + rate : 1 / (1 + rate));
    };
    if (round) step.round = round;
    return step;
  }
}

/** Rates as a tree. A `Map` may have numbers or dates as its keys. */
export function ratesTree(input: unknown): Param {
  const hint = loadHint(input);
  if (hint) {
    throw new ValueError(
      `Cannot read ${describe(input)} as rates: expected a table${hint}`,
    );
  }
  return Param.from(
    input instanceof Map
      ? new Map([...input].map(([point, rate]) => [String(point), rate]))
      : input instanceof Param
      ? soleTable(input)
      : input,
  );
}
