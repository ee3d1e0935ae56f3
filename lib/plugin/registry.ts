import { describe, PluginError, suggest } from "../tree/mod.ts";
import type { Codec } from "./codec.ts";
import type { Part, PartKind, Plugin } from "./plugin.ts";

const NOUNS: Record<PartKind, string> = {
  codecs: "format",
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
        const rival = parts.findIndex((part) => part.name === name) < at
          ? plugin
          : this.#plugins.find((p) => p[kind]?.some((x) => x.name === name));
        // A patch format takes the place of an earlier plugin's.
        if (!rival || (kind === "patchFormats" && rival !== plugin)) return;
        throw new PluginError(
          `Cannot use the plugin "${plugin.name}": the plugin "${rival.name}" ` +
            `already brings the ${NOUNS[kind]} "${name}"`,
        );
      });
    }
    this.#plugins.push(plugin);
    return this;
  }

  /** Everything of one kind that the plugins bring. */
  all<K extends PartKind>(kind: K): Part<K>[] {
    return this.#plugins.flatMap((plugin) => (plugin[kind] ?? []) as Part<K>[]);
  }

  /** The part with a name, if there is one. */
  find<K extends PartKind>(kind: K, name: string): Part<K> | undefined {
    for (const plugin of this.#plugins) {
      const found = plugin[kind]?.find((part) => part.name === name);
      if (found) return found as Part<K>;
    }
  }

  /** The part with a name. An unknown name is an error that lists the others. */
  get<K extends PartKind>(kind: K, name: string): Part<K> {
    const part = this.find(kind, name);
    if (part) return part;
    const names = this.all(kind).map((part) => part.name);
    throw new PluginError(
      `Cannot find the ${NOUNS[kind]} ${describe(name)} among ` +
        `${names.join(", ") || "none"}${suggest(String(name), names)}`,
    );
  }
}

function checkShape(plugin: Plugin): void {
  if (typeof plugin?.name !== "string" || plugin.name === "") {
    throw new PluginError(
      `Cannot use ${
        describe(plugin)
      } as a plugin: expected an object with a name`,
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
  const broken = plugin.codecs?.find((codec) => !isWhole(codec));
  if (broken) {
    throw fail(
      `the format "${broken.name}" needs decode, encode, and a list of ` +
        `extensions that each start with a dot`,
    );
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

function isWhole({ decode, encode, extensions }: Codec): boolean {
  return typeof decode === "function" && typeof encode === "function" &&
    Array.isArray(extensions) && extensions.every((end) => /^\../.test(end));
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
