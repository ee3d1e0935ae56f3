import { ScriptError } from "../frames.ts";
import { flagFor } from "../grants.ts";
import { paths, shown } from "../paths.ts";

const PLACE = /\bat (?:.* \(|async )?(file:\/\/\S+?):(\d+):(\d+)\)?$/gm;
const DENO_DENIAL =
  /Requires (\w+) access(?: to (.*?))?, (?:run again with|specify the required permissions during compilation using) .*/;

/** Rewords Deno's own denials, whose advice is for the flags of `deno run`. */
function advise(message: string): string {
  return message.replace(DENO_DENIAL, (_, kind: string, quoted = "") => {
    const what = quoted.replace(/^"|"$/g, "");
    switch (kind) {
      case "net":
      case "env":
        return what
          ? `Cannot ${
            kind === "net" ? "reach" : "read the variable"
          } ${what}: ` +
            `it was not granted. ${flagFor(kind, what)} would allow it`
          : "Cannot list the variables: --allow-env grants them one by one";
      case "read":
        return `Cannot open ${what} directly: in the sandbox, read what ` +
          `--allow-read grants with load, Deno.readFile or Deno.readTextFile`;
      case "write":
        return `Cannot change ${what} directly: in the sandbox, write what ` +
          `--allow-write grants with save or writeFile from @paramkit/core`;
      default:
        return `Cannot have ${kind} access${what && ` to ${what}`}: ` +
          `the sandbox never grants it`;
    }
  });
}

/** How to tell a script's own modules from paramkit's, and to read them. */
export interface ModuleReader {
  packageUrl: string;
  source(url: string): Promise<string>;
}

/** The error for what a script threw, at the script's own file and line. */
export async function failure(
  message: string,
  stack: string,
  kind: unknown,
  { packageUrl, source }: ModuleReader,
): Promise<ScriptError> {
  const isParamkit = (url: string) =>
    ["lib/", "plugins/"].some((folder) => url.startsWith(packageUrl + folder));
  const places = [...stack.slice(-20_000).matchAll(PLACE)]
    .filter(([, url]) => URL.canParse(url) && !isParamkit(url))
    .map(([, url, line, column]) => ({
      url,
      file: shown(paths.fromUrl(url)),
      line: Number(line),
      column: Number(column),
    }));
  // Deno's report of a syntax error brings its own excerpt and place.
  const syntax = /^(?:TypeError: )?(SyntaxError: .*)/.exec(message)?.[1];
  const advised = advise(message.slice(0, 5000)) + message.slice(5000);
  const lines = [syntax ?? advised];
  const [first, ...callers] = places;
  const code = first && (await source(first.url).catch(() => ""))
    .split(/\r?\n/)[first.line - 1];
  if (code) lines.push(`  ${first.line} | ${code.trim().slice(0, 200)}`);
  for (const { file, line, column } of callers.slice(0, 8)) {
    lines.push(`  called from ${file}:${line}:${column}`);
  }
  return new ScriptError(lines.join("\n"), {
    ...first,
    code: kind === "permission" || kind === "rules" ? kind : "script",
  });
}
