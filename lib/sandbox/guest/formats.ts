// The formats of a script that stands alone, loaded no sooner than it needs them.
import { decodeOwned } from "../../io/coding.ts";
import { files, toPath } from "../../io/files.ts";
import { load, save } from "../../io/load_save.ts";
import { defaultRegistry } from "../../plugin/registry.ts";
import {
  type CommonFormats,
  useCommonFormat,
} from "../../startup/common_formats.ts";
import { useHostImports } from "./imports.ts";

/**
 * Starts the module hooks when a codec returns a promise. It may be importing its
 * parser, which only the host can find.
 */
export function watchCodecs(): void {
  for (const codec of defaultRegistry.all("codecs")) {
    for (const name of ["decode", "encode"] as const) {
      const work = codec[name] as (...args: unknown[]) => unknown;
      Object.assign(codec, {
        [name](...args: unknown[]) {
          const result = work.apply(codec, args);
          if (result instanceof Promise) useHostImports(Deno.mainModule);
          return result;
        },
      });
    }
  }
}

/**
 * `load` and `save` for a guest that starts with no plugins. They import all the
 * built-in ones at the first option, or file that is not in a common format.
 */
export function loadAndSave(
  common: CommonFormats,
  importBuiltIns: () => Promise<unknown>,
): { load: typeof load; save: typeof save } {
  let all: Promise<void> | undefined;
  const useAll = () => all ??= importBuiltIns().then(watchCodecs);
  const useFormatOf = async (path: string, bytes?: Uint8Array) => {
    if (all || !await useCommonFormat(common, path, bytes)) await useAll();
  };
  return {
    async load(file, options) {
      if (options !== undefined) {
        await useAll();
        return await load(file, options);
      }
      const path = await toPath(file);
      const { bytes, time } = files().read(path);
      await useFormatOf(path, bytes);
      return await decodeOwned(bytes, { file: path }, time);
    },
    async save(tree, file, options) {
      await (options === undefined
        ? useFormatOf(await toPath(file))
        : useAll());
      await save(tree, file, options);
    },
  };
}
