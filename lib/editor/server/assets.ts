// The page's own files. They hold no data, and come from the installed packages.
import { stripTypeScriptTypes } from "node:module";
import { moduleSource } from "../../io/module_source.ts";
import { MODULE_EXTENSION } from "../../startup/later.ts";
import { STYLE } from "../page/styles/mod.ts";

/** Never called. The import makes Deno install and pack the page and Preact. */
export const keepPage = (): Promise<unknown> => import("../page/main.ts");

/** Each library's specifier in lib/editor/page/preact.ts, by its bare name. */
const LIBRARIES: Record<string, string> = {
  "preact": "npm:preact@11.3.0",
  "preact/hooks": "npm:preact@11.3.0/hooks",
};

const PAGE_MODULE = /^\/page(\/[a-z_]+)+\.[jt]s$/;
const SCRIPT = "text/javascript";
const ICON = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">' +
  '<rect width="16" height="16" rx="4" fill="#0b5fc4"/>' +
  '<path d="M3 5.5h10M3 10.5h10M6 3.5v4M10 8.5v4" stroke="#fff" stroke-width="1.5"/></svg>';

export interface Asset {
  type: string;
  text: string;
}

function shell(nonce: string): string {
  const imports = Object.fromEntries(
    Object.entries(LIBRARIES).flatMap(([name, specifier]) =>
      [name, specifier].map((from) => [from, `/npm/${name}`])
    ),
  );
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>paramkit</title>
<link rel="icon" href="/icon.svg">
<link rel="stylesheet" href="/style.css">
<script type="importmap" nonce="${nonce}">${
    JSON.stringify({ imports })
  }</script>
<script type="module" nonce="${nonce}">
(await import('/page/main${MODULE_EXTENSION}')).start();
</script>
</head>
<body><div id="app"><p class="state">Loading…</p></div></body>
</html>
`;
}

async function pageModule(path: string): Promise<string | undefined> {
  const url = new URL(`..${path}`, import.meta.url).href;
  const source = await moduleSource(url).catch(() => undefined);
  return source && path.endsWith(".ts") ? stripTypeScriptTypes(source) : source;
}

/** The file at a URL's path, if the page has one. */
export async function assetAt(
  path: string,
  nonce: string,
): Promise<Asset | undefined> {
  if (path === "/") return { type: "text/html", text: shell(nonce) };
  if (path === "/style.css") return { type: "text/css", text: STYLE };
  if (path === "/icon.svg") return { type: "image/svg+xml", text: ICON };
  const library = Object.keys(LIBRARIES).find((one) => path === `/npm/${one}`);
  if (library) {
    // A tarball is built to JavaScript, and has its packages under bare names.
    const specifier = MODULE_EXTENSION === ".js" ? library : LIBRARIES[library];
    return {
      type: SCRIPT,
      text: await moduleSource(import.meta.resolve(specifier)),
    };
  }
  const text = PAGE_MODULE.test(path) && await pageModule(path);
  return text ? { type: SCRIPT, text } : undefined;
}
