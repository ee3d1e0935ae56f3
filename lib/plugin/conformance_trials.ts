import { type CodingOptions, decodeOwned, encode } from "../io/coding.ts";
import {
  FormatError,
  isContainer,
  makeScalar,
  nameOf,
  Param,
  ParamError,
  PluginError,
  Quantity,
  type ScalarType,
  type Value,
} from "../tree/mod.ts";
import type { Codec } from "./codec.ts";
import type { ConformanceOptions } from "./conformance.ts";
import { Registry } from "./registry.ts";

/** How many places in a sample each kind of trial is made at. */
const PLACES = { edits: 24, damage: 96 };

/** What a codec did wrong. */
class Fault extends Error {}

/** A change to a node, and its name in a report. */
type Edit = [name: string, apply: (node: Param) => void];

/** Up to `most` positions below `count`, evenly spread. */
function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from(
    { length },
    (_, at) => Math.round(at * (count - 1) / Math.max(1, length - 1)),
  );
}

function nodesOf(node: Param, found: Param[] = []): Param[] {
  found.push(node);
  if (isContainer(node)) { for (const child of node) nodesOf(child, found); }
  return found;
}

/** An equal tree that remembers nothing of a file. */
function rebuilt(node: Param): Param {
  if (node.type === "list") return Param.list([...node].map(rebuilt));
  if (node.type !== "struct") return makeScalar(node.type, node.value);
  return Param.struct(node.entries().map(([key, one]) => [key, rebuilt(one)]));
}

/** Other values for a scalar: a near one, and for text those that need care. */
function othersFor(type: ScalarType, value: Value): Value[] {
  if (typeof value === "boolean") return [!value];
  if (typeof value === "bigint") return [value + 1n];
  if (typeof value === "string") {
    return [`${value}x`, `a "b" <c>, d=e; #f\\`, "two\nlines", " é ", "12", ""];
  }
  if (typeof value === "number") {
    if (type[0] !== "f") return [value > 0 ? value - 1 : value + 1];
    return [value === 2 ? 3 : 2, 0.1 + 0.2];
  }
  if (value instanceof Quantity) return [new Quantity(1.5, value.unit)];
  if (value instanceof Temporal.PlainDate) return [value.add({ days: 1 })];
  return value === null ? [] : [value.add({ seconds: 1 })];
}

function editsFor(node: Param): Edit[] {
  if (!isContainer(node)) {
    return othersFor(node.type as ScalarType, node.value).map((value) => [
      `setting ${nameOf(node)} to ${JSON.stringify(String(value))}`,
      (target) => target.value = value,
    ]);
  }
  if (node.type !== "list" || node.length < 2) return [];
  return [
    [`adding to ${nameOf(node)}`, (list) => list.push(rebuilt(list.get(0)))],
    [`reordering ${nameOf(node)}`, (list) => list.move(0, list.length - 1)],
    [`deleting from ${nameOf(node)}`, (list) => list.delete(-1)],
  ];
}

/** Whether an error is one that a codec raised on purpose. */
function isRefusal(error: unknown): boolean {
  return error instanceof ParamError && !(error instanceof PluginError);
}

/** The trials of one codec on one sample. Each throws at its first fault. */
class Trials {
  readonly #codec: Codec;
  readonly #bytes: Uint8Array;
  readonly #options: CodingOptions;

  constructor(codec: Codec, bytes: Uint8Array, options: CodingOptions) {
    this.#codec = codec;
    this.#bytes = bytes;
    this.#options = options;
  }

  /** Decodes, and reaches every node, as a codec may read some only then. */
  async read(bytes: Uint8Array = this.#bytes): Promise<Param> {
    this.#codec.detect?.(bytes.slice());
    const root = await decodeOwned(bytes.slice(), this.#options);
    nodesOf(root);
    return root;
  }

  async #readsBack(bytes: Uint8Array, root: Param, what: string) {
    const back = await this.read(bytes).catch((error) => {
      throw new Fault(
        `${what}, it cannot read what it wrote: ${error.message}`,
      );
    });
    if (back.equals(root)) return;
    throw new Fault(`${what}, what it wrote reads back as another tree`);
  }

  async roundTrip(keepsLayout: boolean): Promise<void> {
    const root = await this.read();
    const bytes = await encode(root, this.#options);
    await this.#readsBack(bytes, await this.read(), "With no edit");
    const at = this.#bytes.findIndex((byte, i) => byte !== bytes[i]);
    if (keepsLayout && (at >= 0 || bytes.length > this.#bytes.length)) {
      throw new Fault(
        `With no edit, what it wrote differs from byte ${
          at < 0 ? this.#bytes.length : at
        }. If it does not keep layout, pass keepsLayout: false`,
      );
    }
  }

  async fromNothing(): Promise<void> {
    const root = rebuilt(await this.read());
    const bytes = await encode(root, this.#options);
    await this.#readsBack(bytes, root, "Given a tree from another format");
  }

  async edits(): Promise<void> {
    const nodes = nodesOf(await this.read());
    let [tried, written] = [0, 0];
    for (const at of spread(nodes.length, PLACES.edits)) {
      for (const [name, apply] of editsFor(nodes[at])) {
        const root = await this.read();
        apply(nodesOf(root)[at]);
        tried++;
        const bytes = await encode(root, this.#options).catch((error) => {
          if (!isRefusal(error)) {
            throw new Fault(`After ${name}: ${error.message}`);
          }
        });
        if (!bytes) continue;
        written++;
        await this.#readsBack(bytes, root, `After ${name}`);
      }
    }
    if (tried > 0 && written === 0) throw new Fault("It refuses every edit");
  }

  async damage(): Promise<void> {
    for (const at of spread(this.#bytes.length, PLACES.damage)) {
      const inputs = {
        [`Cut to ${at} bytes`]: this.#bytes.subarray(0, at),
        [`With byte ${at} changed`]: this.#bytes.with(
          at,
          this.#bytes[at] ^ 0x55,
        ),
      };
      for (const [name, bytes] of Object.entries(inputs)) {
        await this.read(bytes).catch((error) => {
          if (error instanceof FormatError) return;
          throw new Fault(
            `${name}, it fails without context.error: ${
              error.reason ?? error.message
            }`,
          );
        });
      }
    }
  }
}

/** What `checkCodec` does. */
export async function runTrials(
  codec: Codec,
  samples: Readonly<Record<string, string | Uint8Array>>,
  { keepsLayout = true, formatOptions = {} }: ConformanceOptions,
): Promise<void> {
  const registry = new Registry([{ name: "checked", codecs: [codec] }]);
  const faults: string[] = [];
  if (Object.keys(samples).length === 0) faults.push("No sample was given");
  for (const [file, sample] of Object.entries(samples)) {
    const bytes = typeof sample === "string"
      ? new TextEncoder().encode(sample)
      : new Uint8Array(sample);
    // With formatOptions, even an unedited tree goes through the codec's encode.
    const trials = new Trials(codec, bytes, {
      ...{ file, format: codec.name, formatOptions, registry },
      onWarning() {},
    });
    const passes = (trial: Promise<unknown>) =>
      trial.then(() => true, (error) => {
        const isPlaced = error instanceof ParamError && error.file;
        faults.push(isPlaced ? error.message : `${file}: ${error.message}`);
        return false;
      });
    if (!await passes(trials.read())) continue;
    await passes(trials.roundTrip(keepsLayout));
    await passes(trials.fromNothing());
    await passes(trials.edits());
    await passes(trials.damage());
  }
  if (faults.length === 0) return;
  throw new PluginError(
    [`The format "${codec.name}" does not conform:`, ...faults].join("\n  "),
  );
}
