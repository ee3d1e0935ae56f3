import { fileError } from "../io/file_error.ts";
import { files, toPath } from "../io/files.ts";
import { describe, FileError } from "../tree/mod.ts";

/**
 * Writes a file that is not parameters, as safely as `save` does. Text is
 * written as UTF-8. Under `paramkit run` the write is staged with the saves.
 *
 * @example
 * ```ts
 * import { writeFile } from "@paramkit/core";
 *
 * const folder = await Deno.makeTempDir();
 * await writeFile(`${folder}/out/info.toml`, 'name = "Floaty"\n');
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function writeFile(
  file: string | URL,
  content: string | Uint8Array,
): Promise<void> {
  const path = await toPath(file);
  if (typeof content === "string") content = new TextEncoder().encode(content);
  if (!(content instanceof Uint8Array)) {
    throw new FileError(
      `Cannot write ${describe(content)}: expected text or a Uint8Array`,
      { file: path },
    );
  }
  await files().write(path, content);
}

/**
 * The files in a folder, sorted, each with `/` between its parts and without
 * the folder in front. Symbolic links are left out. Under `paramkit run` the
 * list includes what the script has saved.
 *
 * @example
 * ```ts
 * import { listFiles, load } from "@paramkit/core";
 *
 * for (const name of await listFiles("scripts", { recursive: true })) {
 *   if (name.endsWith(".prc")) await load(`scripts/${name}`);
 * }
 * ```
 */
export async function listFiles(
  folder: string | URL,
  options: { recursive?: boolean } = {},
): Promise<string[]> {
  const top = await toPath(folder);
  const found: string[] = [];
  const waiting = [""];
  for (const prefix of waiting) {
    const path = prefix ? `${top}/${prefix}` : top;
    try {
      for (const { name, isFile, isDirectory } of Deno.readDirSync(path)) {
        if (isFile) found.push(prefix + name);
        if (isDirectory && options.recursive) waiting.push(`${prefix}${name}/`);
      }
    } catch (error) {
      throw fileError(error, "list the folder", path);
    }
  }
  return found.sort();
}
