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

/** The exports of paramkit that need none of the modules below. */
const LIGHT = new RegExp(
  "^(type .*|load|save|decode|encode|loadLabels|listFiles|writeFile|" +
    "view|nodeOf|hash40|hashLabel|toHash|Quantity|Param(List|Struct|Scalar)?|" +
    "(Param|Path|Value|Format|File)Error|)$",
);

/**
 * What the guest loads in place of each module that those exports do without.
 * With what they import, these are about half of paramkit.
 */
const STAND_INS: Record<string, string> = Object.fromEntries([
  ...["model", "diff", "history", "validate", "fill", "tree/classes"].map((
    area,
  ) => [`lib/${area}/public`, ""]),
  ...["validators", "jsonschema", "taxcalc", "sqlite", "paramdb", "postgres"]
    .map((name) => [
      `plugins/${name}/mod`,
      `export default { name: "${name}" };`,
    ]),
  ["lib/diff/patch/patch", ""],
  ["lib/sandbox/guest/history", "export default () => {};"],
  ["lib/sandbox/guest/rules", ""],
]);

/** The stand-ins that a script that stands alone can run with, by module. */
export function standInsFor(source: string): Record<string, string> {
  const names = (source.match(PARAMKIT_IMPORT) ?? [])
    .flatMap((line) =>
      /^import (?:type )?\{(.*)\} from/s.exec(line)?.[1].split(",") ?? "*"
    );
  const isLight = names.every((name) =>
    LIGHT.test(name.trim().split(/\s+as\s/)[0])
  );
  // The `base` option of `load` applies a patch.
  return isLight && !/\bbase\b/.test(source) ? STAND_INS : {};
}
