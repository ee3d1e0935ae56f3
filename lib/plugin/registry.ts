import { describe, PluginError, printWarning, suggest } from "../tree/mod.ts";
import type { Codec } from "./codec.ts";
import { givesWay } from "./giving_way.ts";
import type { Part, PartKind, Plugin } from "./plugin.ts";

const NOUNS: Record<PartKind, string> = {
  codecs: "format",
  unsupportedFormats: "unsupported format",
  ruleFormats: "rule format",
  patchFormats: "patch format",
  validators: "validator",
  types: "type",
  dialects: "dialect",
  stores: "store",
};
const KINDS = Object.keys(NOUNS) as PartKind[];

/**
 * A set of plugins. Pass one as the `registry` option to work apart from the
 * default one.
 *
 * @example
 * ```ts
 * import { decode, Registry } from "@paramkit/core";
 * import json from "@paramkit/core/json";
 *
 * const registry = new Registry([json]);
 * await decode("[1]", { format: "json", registry });
 * ```
 */
export class Registry {
  readonly #plugins: Plugin[] = [];

  /** Makes a registry that holds only the given plugins. */
  constructor(plugins: Iterable<Plugin> = []) {
    for (const plugin of plugins) this.use(plugin);
  }

  /** The plugins, in the order in which they were added. */
  get plugins(): readonly Plugin[] {
    return [...this.#plugins];
  }

  /** Adds a plugin, whole or not at all. Adding it again does nothing. */
  use(plugin: Plugin): this {
    if (this.#plugins.includes(plugin)) return this;
    checkShape(plugin);
    for (const kind of KINDS) {
      const parts: readonly Part<PartKind>[] = plugin[kind] ?? [];
      parts.forEach(({ name }, at) => {
        if (givesWay(parts[at])) return;
        const rival = parts.findIndex((part) => part.name === name) < at
          ? plugin
          : this.#plugins.find((p) =>
            p[kind]?.some((x) => x.name === name && !givesWay(x))
          );
        // A patch format takes the place of an earlier plugin's.
        if (!rival || (kind === "patchFormats" && rival !== plugin)) return;
        throw new PluginError(
          `Cannot use the plugin "${plugin.name}": the plugin "${rival.name}" ` +
            `already brings the ${NOUNS[kind]} "${name}"`,
        );
      });
    }
    warnOfSlips(plugin);
    this.#plugins.push(plugin);
    return this;
  }

  /** Whether another plugin has a part's name, or that of its plugin. */
  #isReplaced(kind: PartKind, plugin: Plugin, name: string): boolean {
    return this.#plugins.some((other) =>
      other !== plugin &&
      (other.name === plugin.name ||
        other[kind]?.some((part) => part.name === name && !givesWay(part)))
    );
  }

  /** Everything of one kind that the plugins bring. */
  all<K extends PartKind>(kind: K): Part<K>[] {
    return this.#plugins.flatMap((plugin) =>
      ((plugin[kind] ?? []) as Part<K>[]).filter((part) =>
        !(givesWay(part) && this.#isReplaced(kind, plugin, part.name))
      )
    );
  }

  /** The part with a name, if there is one. */
  find<K extends PartKind>(kind: K, name: string): Part<K> | undefined {
    // A model asks once for each validator in its file, so this makes no list.
    for (const plugin of this.#plugins) {
      for (const part of plugin[kind] ?? []) {
        if (part.name !== name) continue;
        if (givesWay(part) && this.#isReplaced(kind, plugin, name)) continue;
        return part as Part<K>;
      }
    }
  }

  /** The part with a name. An unknown name is an error that lists the others. */
  get<K extends PartKind>(kind: K, name: string): Part<K> {
    const part = this.find(kind, name);
    if (part) return part;
    const names = this.all(kind).map((part) => part.name);
    throw new PluginError(
      `Cannot find the ${NOUNS[kind]} ${describe(name)} among ` +
        `${names.join(", ") || "none"}${unknownPartHint(String(name), names)}`,
    );
  }
}

/** How a message about a name that no plugin brings should end. */
export function unknownPartHint(name: string, names: string[]): string {
  return `${suggest(name, names) || "."} If a plugin brings it, add --plugin`;
}

/** Warns of what is allowed in a plugin, but has no effect. */
function warnOfSlips(plugin: Plugin): void {
  const warn = (text: string) =>
    printWarning(`The plugin "${plugin.name}" ${text}`);
  for (const kind of KINDS) {
    const singular = kind.slice(0, -1);
    if (plugin[kind] || !(singular in plugin)) continue;
    if (typeof Reflect.get(plugin, singular) !== "object") continue;
    warn(
      `has ${singular}, which is ignored. Did you mean ${kind}: [${singular}]?`,
    );
  }
  if (KINDS.every((kind) => !plugin[kind])) {
    if ("decode" in plugin) {
      warn("is a codec. Put it in { name, codecs: [codec] }");
    }
    if ("compile" in plugin) {
      warn("is a validator. Put it in { name, validators: [validator] }");
    }
  }
  for (const { extensions } of plugin.codecs ?? []) {
    const pattern = extensions.find((end) => String(end).includes("*"));
    if (!pattern) continue;
    warn(
      `has the file extension "${pattern}", but * is no wildcard there. Leave it out`,
    );
  }
}

function checkShape(plugin: Plugin): void {
  if (typeof plugin?.name !== "string" || plugin.name === "") {
    throw new PluginError(
      `Cannot use ${
        describe(plugin)
      } as a plugin: expected an object with a name${
        plugin === undefined ? ". Does its module have a default export?" : ""
      }`,
    );
  }
  const fail = (reason: string) =>
    new PluginError(`Cannot use the plugin "${plugin.name}": ${reason}`);
  for (const kind of KINDS) {
    const parts = plugin[kind] ?? [];
    if (
      !Array.isArray(parts) || parts.some((p) => typeof p?.name !== "string")
    ) {
      throw fail(`${kind} must be a list of objects, each with a name`);
    }
  }
  for (const codec of plugin.codecs ?? []) {
    const lack = lackOf(codec);
    if (lack) throw fail(`the format "${codec.name}" needs ${lack}`);
  }
  for (const { name, detect, compile } of plugin.ruleFormats ?? []) {
    if (typeof detect === "function" && typeof compile === "function") continue;
    throw fail(`the rule format "${name}" needs detect and compile`);
  }
  for (const { name, extensions, advice } of plugin.unsupportedFormats ?? []) {
    if (Array.isArray(extensions) && typeof advice === "string") continue;
    throw fail(`the unsupported format "${name}" needs extensions and advice`);
  }
  for (const { name, apply, extensions } of plugin.patchFormats ?? []) {
    const ends = Array.isArray(extensions)
      ? []
      : Object.entries(extensions ?? {}).flat();
    if (
      typeof apply === "function" && ends.length > 0 &&
      ends.every((end) => /\../.test(end))
    ) continue;
    throw fail(
      `the patch format "${name}" needs apply, and extensions such as { ".inipatch": ".ini" }`,
    );
  }
}

/** What a codec must have and does not. */
function lackOf({ decode, encode, extensions }: Codec): string | undefined {
  if (typeof decode !== "function") return "decode, as a function";
  if (typeof encode !== "function") return "encode, as a function";
  if (!Array.isArray(extensions)) {
    return 'a list of extensions such as [".ini"]';
  }
  const at = extensions.findIndex((end) => !/\../.test(end));
  if (at < 0) return undefined;
  return `extensions such as ".ini" or "setup.cfg", not ${
    describe(extensions[at])
  }`;
}

/** The registry that is used unless an option names another. */
export const defaultRegistry: Registry = new Registry();

/**
 * Adds a plugin to the default registry.
 *
 * @example
 * ```ts
 * import { use } from "@paramkit/core";
 *
 * use({ name: "my formats", codecs: [] });
 * ```
 */
export function use(plugin: Plugin): void {
  defaultRegistry.use(plugin);
}
