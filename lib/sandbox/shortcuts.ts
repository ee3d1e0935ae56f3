// Ways to start a plain script sooner, chosen by a look at its text. A wrong
// guess allows nothing: at worst, an import fails.
/** The most text that is worth a look, and that no pattern here is slow on. */
const LONGEST = 2 ** 16;
const PARAMKIT_IMPORT = /^import [\w\s,{}*$]+ from ["']@paramkit\/core["']/gm;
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
    !MAY_IMPORT.test(source.replace(PARAMKIT_IMPORT, ""));
}

/** The exports of paramkit that need none of the areas below. */
const LIGHT = new RegExp(
  "^(type .*|load|save|decode|encode|loadLabels|listFiles|writeFile|use|fill|" +
    "hash40|hashLabel|toHash|Quantity|Param(List|Struct|Scalar)?|" +
    "(Param|Path|Value|Format|File)Error|)$",
);
const HEAVY = ["model", "diff", "history", "validate"];

/**
 * The areas of lib/ that a script that stands alone does not import from. Their
 * modules are a third of paramkit's, and the guest leaves them out.
 */
export function unusedAreas(source: string): string[] {
  const names = (source.match(PARAMKIT_IMPORT) ?? [])
    .flatMap((line) =>
      /^import (?:type )?\{(.*)\} from/s.exec(line)?.[1].split(",") ?? "*"
    );
  const isLight = names.every((name) =>
    LIGHT.test(name.trim().split(/\s+as\s/)[0])
  );
  return isLight ? HEAVY : [];
}
