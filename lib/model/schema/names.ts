import type { Key } from "../../tree/mod.ts";
import type { Input } from "../input.ts";
import type { Model } from "../model.ts";
import type { Spec } from "./spec.ts";

/** Finds the parameters that one adjustment names, by their former names too. */
export class Names {
  readonly #used = new Map<Spec, string>();

  constructor(readonly model: Model, readonly source: Input) {}

  /** The parameter for a name that is written at `keys`. */
  find(name: string, keys: readonly Key[]): Spec | undefined {
    const { model, source } = this;
    const [spec, rival] = model.byName.has(name)
      ? [model.byName.get(name)]
      : model.specs.filter(({ record }) =>
        [record.former_names].flat().includes(name)
      );
    if (!spec || this.#used.get(spec) === name) return spec;
    const refuse = (message: string) => source.report(spec.name, message, keys);
    if (rival) {
      refuse(`${name} is a former name of ${spec.name} and of ${rival.name}`);
    } else if (this.#used.has(spec)) {
      refuse(`${name} and ${this.#used.get(spec)} are one parameter. Give one`);
    } else if (name !== spec.name) {
      source.report(
        spec.name,
        `${name} is now called ${spec.name}`,
        keys,
        "warn",
      );
    }
    this.#used.set(spec, name);
    return spec;
  }
}
