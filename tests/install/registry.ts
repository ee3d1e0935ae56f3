// A stand-in for JSR on the loopback interface: what `deno publish` and an import need.
import { gunzipSync } from "node:zlib";
import { sha256, textOf } from "../support/mod.ts";

/** The files of a tar archive, by their paths with a leading slash. */
function untar(tar: Uint8Array) {
  const files = new Map<string, Uint8Array>();
  const field = (at, length) =>
    textOf(tar.subarray(at, at + length)).replace(/\0.*/s, "");
  for (let at = 0; tar[at];) {
    const size = parseInt(field(at + 124, 12), 8);
    const name = field(at, 100).replace(/^\.?\/?/, "/");
    files.set(name, Uint8Array.from(tar.subarray(at + 512, at + 512 + size)));
    at += 512 + Math.ceil(size / 512) * 512;
  }
  return files;
}

export function registry() {
  /** What is served, by path. A test may alter it. */
  const served = new Map<string, Uint8Array | string>();
  async function publish(name, version, body) {
    const files = untar(gunzipSync(body));
    const manifest = {};
    for (const [path, bytes] of files) {
      served.set(`/${name}/${version}${path}`, bytes);
      const checksum = `sha256-${await sha256(bytes)}`;
      manifest[path] = { size: bytes.length, checksum };
    }
    const { exports } = JSON.parse(textOf(files.get("/deno.json")!));
    const versions = { [version]: {} };
    served.set(`/${name}/meta.json`, JSON.stringify({ versions }));
    served.set(
      `/${name}/${version}_meta.json`,
      JSON.stringify({ exports, manifest }),
    );
  }
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const path = new URL(request.url).pathname;
      const [, scope, name, version] =
        /^\/api\/scopes\/(.+)\/packages\/([^/]+)(?:\/versions\/(.+))?/.exec(
          path,
        ) ?? [];
      if (request.method === "POST") {
        await publish(`@${scope}/${name}`, version, await request.bytes());
        return Response.json({ id: "1", status: "success", error: null });
      }
      if (scope && !version) return Response.json({ latestVersion: null });
      const body = served.get(path);
      if (body === undefined) {
        return Response.json({ code: "notFound", message: path }, {
          status: 404,
        });
      }
      const type = path.endsWith(".json")
        ? "application/json"
        : "text/typescript";
      return new Response(body, { headers: { "content-type": type } });
    },
  );
  const stop = () => server.shutdown();
  return {
    served,
    url: `http://127.0.0.1:${server.addr.port}/`,
    stop,
    [Symbol.asyncDispose]: stop,
  };
}
