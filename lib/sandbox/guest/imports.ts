// deno-lint-ignore-file no-process-global -- importing it would slow every run
import { ask } from "./channel.ts";

type NodeModule = typeof import("node:module");

const PACKAGE_URL = new URL("../../../", import.meta.url).href;
const REQUIRE = "paramkit.require";
/** Stands for `.cjs`, which Deno would load itself without asking the hooks. */
const DISGUISED = ".cjs.paramkit.mjs";

const required = new Map<string, { exports: unknown }>();
let node: NodeModule | undefined;

function isInPackage(url: string): boolean {
  return url.startsWith(PACKAGE_URL) &&
    /^(lib\/|plugins\/|(mod|built_ins)\.[jt]s$)/.test(
      url.slice(PACKAGE_URL.length),
    );
}

function resolve(specifier: string, parent: string): string {
  return ask({ op: "resolve", specifier, parent }).head.url as string;
}

function sourceOf(url: string): string {
  return ask({ op: "source", url }).head.source as string;
}

/** Runs a CommonJS module. Deno's own loader would want to read the disk. */
function runCommonJs(url: string, source?: string): unknown {
  const known = required.get(url);
  if (known) return known.exports;
  source ??= sourceOf(url);
  if (url.endsWith(".json")) return JSON.parse(source);
  const body = new Function("module", "exports", "require", source);
  const module = { exports: {} };
  required.set(url, module);
  const require = (specifier: string) =>
    process.getBuiltinModule(specifier) ?? runCommonJs(resolve(specifier, url));
  body.call(module.exports, module, module.exports, require);
  return module.exports;
}

function isCommonJs(url: string, source: string): boolean {
  if (url.endsWith(".cjs")) return true;
  if (!url.endsWith(".js") || !/\bexports\b/.test(source)) return false;
  try {
    return Boolean(new Function(source));
  } catch {
    return false;
  }
}

/** An ES module that gives what a CommonJS one exports. */
function wrapCommonJs(url: string, source: string): string {
  const names = Object.keys(Object(runCommonJs(url, source)))
    .filter((name) => name !== "default").map((name) => JSON.stringify(name));
  return [
    `const all = globalThis[Symbol.for("${REQUIRE}")](${JSON.stringify(url)});`,
    "export default all;",
    ...names.map((name, at) =>
      `const v${at} = all[${name}]; export { v${at} as ${name} };`
    ),
  ].join("\n");
}

function toJavaScript(url: string, source: string): string {
  if (isCommonJs(url, source)) return wrapCommonJs(url, source);
  if (!/\.m?ts$/.test(new URL(url).pathname)) return source;
  try {
    const options = { mode: "transform", sourceMap: true } as const;
    // Deno's source map names a made-up file, and errors must name the real one.
    return node!.stripTypeScriptTypes(source, options).replace(
      /(?<=base64,)[\w+/=]+\s*$/,
      (map) => {
        const { version, mappings } = JSON.parse(atob(map));
        return btoa(
          JSON.stringify({ version, sources: [url], names: [], mappings }),
        );
      },
    );
  } catch (error) {
    const { message } = error as Error;
    throw new SyntaxError(message.replace(/\S*stripTypeScriptTypes\.ts/, url));
  }
}

/** Sends every later import to the host, except paramkit's imports of its own files. */
export function useHostImports(script: string): void {
  if (node) return;
  node = process.getBuiltinModule("node:module") as NodeModule;
  Object.assign(globalThis, { [Symbol.for(REQUIRE)]: runCommonJs });
  node.registerHooks({
    resolve(specifier, context, next) {
      const parent = context.parentURL ?? script;
      if (
        node!.isBuiltin(specifier) || /^(data|blob):/.test(specifier) ||
        (isInPackage(parent) && specifier.startsWith("."))
      ) return next(specifier, context);
      const url = resolve(specifier, parent).replace(/\.cjs$/, DISGUISED);
      return { url, shortCircuit: true };
    },
    load(url, context, next) {
      if (isInPackage(url) || /^(node|data|blob):/.test(url)) {
        return next(url, context);
      }
      url = url.replace(DISGUISED, ".cjs");
      let source = sourceOf(url);
      const type = context.importAttributes?.type;
      if (type) return { format: type, source, shortCircuit: true };
      if (url === script && source.includes("import.meta")) {
        // On the first line, so that every line keeps its number.
        source = "import.meta.main = true;" + source.replace(/^#!/, "//");
      }
      source = toJavaScript(url, source);
      return { format: "module", source, shortCircuit: true };
    },
  });
}
