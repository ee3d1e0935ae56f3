// Ways to start a plain script sooner, chosen by a look at its text. A wrong
// guess allows nothing: at worst, an import fails.
/** The most text that is worth a look, and that no pattern here is slow on. */
const LONGEST = 2 ** 16;
const PARAMKIT_IMPORT = /^import [\w\s,{}*$]+ from ["']@paramkit\/core["']/gm;
/** An import of types alone, which is gone before the script runs. */
const TYPE_IMPORT = /^import type \{[\w\s,$]*\} from ["'][^"'\n]+["']/gm;
const MAY_IMPORT =
  /\bimport\b(?!\.meta\.(url|dirname|filename)\b)|\bfrom\s*["'/]/;

/**
 * Whether a script plainly imports nothing but paramkit. The guest loads such a
 * one itself, and saves the time that module hooks take to start.
 */
export function standsAlone(path: string, source: string): boolean {
  // Deno's flags have no way to hold a comma.
  return /\.m?[jt]s$/.test(path) && !path.includes(",") &&
    !path.includes("node_modules") && source.length < LONGEST &&
    !source.includes("\0") &&
    !MAY_IMPORT.test(
      source.replace(PARAMKIT_IMPORT, "").replace(TYPE_IMPORT, ""),
    );
}

/** Besides `load` and `save`, the exports that need little of paramkit, by module. */
const LIGHT: Record<string, string> = {
  "io/coding": "decode encode",
  "io/labels": "loadLabels",
  "sandbox/public": "listFiles writeFile",
  "tree/view/view": "view nodeOf",
  "tree/public": "hash40 hashLabel toHash Quantity Param ParamList " +
    "ParamStruct ParamScalar ParamError PathError ValueError FormatError FileError",
};

/** The light exports that need every format from the start. */
const NEED_FORMATS = ["decode", "encode", "writeFile"];

/** What the guest loads in place of the modules that those exports do without. */
const STAND_INS: Record<string, string> = Object.fromEntries([
  ...["validators", "jsonschema", "taxcalc", "sqlite", "paramdb", "postgres"]
    .map((name) => [
      `plugins/${name}/mod`,
      `export default { name: "${name}" };`,
    ]),
  ["lib/sandbox/guest/history", "export default () => {};"],
  ["lib/sandbox/guest/rules", ""],
]);

/** The names that a script imports from paramkit, other than types. `*` is all. */
function importedNames(source: string): string[] {
  return (source.match(PARAMKIT_IMPORT) ?? [])
    .filter((line) => !line.startsWith("import type {"))
    .flatMap((line) =>
      /^import \{(.*)\} from/s.exec(line)?.[1].split(",") ?? "*"
    )
    .map((item) => item.trim().split(/\s+as\s/)[0])
    .filter((name) => name !== "" && !name.startsWith("type "));
}

/**
 * The code that can stand in for modules of paramkit, by module, in a script that
 * stands alone. `urlOf` gives a module's URL. If the script imports only light
 * exports, `mod` has just those, which leaves out about half of paramkit.
 */
export function standInsFor(
  source: string,
  urlOf: (module: string) => string,
): Record<string, string> {
  // The `base` option of `load` applies a patch.
  if (/\bbase\b/.test(source)) return {};
  const quoted = (module: string) => JSON.stringify(urlOf(module));
  const names = [...new Set(importedNames(source))];
  const isOnDemand = !names.some((name) => NEED_FORMATS.includes(name));
  let mod = isOnDemand
    ? `import { COMMON_FORMATS } from ${quoted("plugins/common")};` +
      `import { loadAndSave } from ${quoted("lib/sandbox/guest/formats")};` +
      "export const { load, save } = " +
      `loadAndSave(COMMON_FORMATS, () => import(${quoted("built_ins")}));`
    : `import ${quoted("built_ins")};` +
      `export { load, save } from ${quoted("lib/io/load_save")};`;
  for (const name of names.filter((name) => !/^(load|save)$/.test(name))) {
    const module = Object.keys(LIGHT)
      .find((module) => LIGHT[module].split(" ").includes(name));
    if (!module) return {};
    mod += `export { ${name} } from ${quoted(`lib/${module}`)};`;
  }
  return { mod, ...STAND_INS };
}
