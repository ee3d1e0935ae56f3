import {
  FormatError,
  hash40,
  isContainer,
  type Key,
  makeScalar,
  nameOf,
  Param,
  ParamError,
  PluginError,
  Quantity,
  type ScalarType,
  type Value,
} from "../../tree/mod.ts";
import type { Codec } from "../codec.ts";
import type { ConformanceOptions } from "./options.ts";
import { firstDifference } from "../read_back.ts";
import { Registry } from "../registry.ts";
import {
  type CodingOptions,
  decodedFileOf,
  decodeWith,
  encodeWith,
} from "../run_codec.ts";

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
  if (!isContainer(node)) {
    return makeScalar(node.type as ScalarType, node.value);
  }
  const members = node.entries().map((
    [key, one],
  ): [Key, Param] => [key, rebuilt(one)]);
  if (node.type === "list") return Param.list(members.map(([, one]) => one));
  return Param.struct(members);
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

/** An edit at a member, and what it must leave of the text. */
interface InPlaceEdit {
  verb: string;
  suits(node: Param): boolean;
  apply(node: Param, parent: Param): void;
  keeps?(before: string, after: string): boolean;
}

/** What is left of each text without the start and the end that they share. */
function difference(a: string, b: string): [string, string] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end), b.slice(start, b.length - end)];
}

/** Whether a text is another with one stretch put in, but for counts and commas. */
function extendsText(short: string, long: string): boolean {
  const bare = (text: string) => text.replace(/[\d,]/g, "").trim();
  return difference(bare(short), bare(long))[0].trim() === "";
}

function addTo(parent: Param, node: Param): void {
  if (parent.type === "list") return void parent.push(node);
  const isHashed = typeof parent.keys()[0] === "number";
  parent.add(isHashed ? hash40("added") : "added", node);
}

const IN_PLACE: InPlaceEdit[] = [{
  verb: "setting",
  suits: (node) =>
    !isContainer(node) && node.type !== "null" && /^\S+$/.test(String(node)),
  apply(node) {
    node.value = othersFor(node.type as ScalarType, node.value)[0];
  },
  keeps: (before, after) => !/\s/.test(difference(before, after).join("")),
}, {
  verb: "adding a member beside",
  suits: () => true,
  apply: (node, parent) => addTo(parent, rebuilt(node)),
  keeps: extendsText,
}, {
  verb: "removing",
  suits: (node) => !isContainer(node) && node.parent!.length > 1,
  apply: (node) => node.remove(),
  keeps: (before, after) => extendsText(after, before),
}, {
  verb: "renaming",
  suits: (node) => node.parent!.type === "struct",
  apply(node, parent) {
    addTo(parent, node.clone());
    node.remove();
  },
}];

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
    const root = await decodeWith(this.#codec, bytes.slice(), this.#options);
    nodesOf(root);
    return root;
  }

  /** The part of an output around its first change, if the format is text. */
  #excerpt(bytes: Uint8Array): string {
    if (bytes.includes(0)) return "";
    const at = bytes.findIndex((byte, i) => byte !== this.#bytes[i]);
    const from = Math.max(0, (at < 0 ? bytes.length : at) - 120);
    const text = new TextDecoder().decode(bytes.subarray(from, from + 300));
    return `. From byte ${from}, it wrote ${JSON.stringify(text)}`;
  }

  async #readsBack(bytes: Uint8Array, root: Param, what: string) {
    const fault = (reason: string) =>
      new Fault(`${what}, ${reason}${this.#excerpt(bytes)}`);
    const back = await this.read(bytes).catch((error) => {
      throw fault(`it cannot read what it wrote: ${error.message}`);
    });
    if (back.equals(root)) return back;
    const where = firstDifference(root, back, (a, b) => a.equals(b));
    throw fault(
      `what it wrote reads back as another tree: ${where ?? "a class differs"}`,
    );
  }

  #write(root: Param): Promise<Uint8Array> {
    return encodeWith(this.#codec, root, this.#options, false);
  }

  #writeOrRefuse(root: Param, edit: string): Promise<Uint8Array | void> {
    return this.#write(root).catch((error) => {
      if (!isRefusal(error)) throw new Fault(`After ${edit}: ${error.message}`);
    });
  }

  async roundTrip(keepsLayout: boolean): Promise<void> {
    const root = await this.read();
    const bytes = await this.#write(root);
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
    const bytes = await this.#write(root);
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
        const bytes = await this.#writeOrRefuse(root, name);
        if (!bytes) continue;
        written++;
        await this.#readsBack(bytes, root, `After ${name}`);
      }
    }
    if (tried > 0 && written === 0) throw new Fault("It refuses every edit");
  }

  async inPlace({ verb, suits, apply, keeps }: InPlaceEdit): Promise<void> {
    const targets = (root: Param) =>
      nodesOf(root).filter((node) => node.parent && suits(node));
    const { length } = targets(await this.read());
    let written = 0;
    for (const at of spread(length, PLACES.edits)) {
      const root = await this.read(), node = targets(root)[at];
      const name = `${verb} ${nameOf(node)}`;
      apply(node, node.parent!);
      const bytes = await this.#writeOrRefuse(root, name);
      if (!bytes) continue;
      written++;
      const back = await this.#readsBack(bytes, root, `After ${name}`);
      const [before, after] = [root, back].map((one) =>
        decodedFileOf(one)?.text
      );
      if (before && after && keeps?.(before, after) === false) {
        throw new Fault(
          `After ${name}, comments or layout elsewhere are changed`,
        );
      }
    }
    if (length > 0 && written === 0) {
      throw new Fault(`It refuses ${verb} any value`);
    }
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

/** Implements `checkCodec`. */
export async function runTrials(
  codec: Codec,
  samples: Readonly<Record<string, string | Uint8Array>>,
  { keepsLayout = true, editsInPlace = false, formatOptions = {} }:
    ConformanceOptions,
): Promise<void> {
  // A registry refuses a codec that lacks a part.
  new Registry([{ name: "checked", codecs: [codec] }]);
  const faults: string[] = [];
  if (Object.keys(samples).length === 0) faults.push("No sample was given");
  for (const [file, sample] of Object.entries(samples)) {
    const bytes = typeof sample === "string"
      ? new TextEncoder().encode(sample)
      : new Uint8Array(sample);
    // With formatOptions, even an unedited tree goes through the codec's encode.
    const trials = new Trials(codec, bytes, {
      file,
      formatOptions,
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
    for (const kind of editsInPlace ? IN_PLACE : []) {
      await passes(trials.inPlace(kind));
    }
    await passes(trials.damage());
  }
  if (faults.length === 0) return;
  throw new PluginError(
    [`The format "${codec.name}" does not conform:`, ...new Set(faults)].join(
      "\n  ",
    ),
  );
}
