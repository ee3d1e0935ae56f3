import * as fc from "fast-check";
import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { flagFor, splitList } from "../../lib/sandbox/grants.ts";
import { homeFor } from "../../lib/sandbox/host/home.ts";
import { entryPoints } from "../../lib/sandbox/package.ts";

import { Paths } from "../../lib/sandbox/paths.ts";

const windows = new Paths("windows");
const linux = new Paths("linux");
const SEEDED = { seed: 6, numRuns: 1000 };

const pathOf = (starts: string[], separators: string[]) =>
  fc.tuple(
    fc.constantFrom(...starts),
    fc.array(
      fc.tuple(
        fc.constantFrom("a", "My Mods", "..", ".", "é,#%41?", "b.prc"),
        fc.constantFrom(...separators),
      ),
      { minLength: 1, maxLength: 6 },
    ),
  ).map(([start, parts]) => start + parts.flat().join(""));

Deno.test("POSIX paths agree with node:path and node:url", () =>
  fc.assert(
    fc.property(pathOf(["", "/", "//"], ["/", "//", "\\"]), (path) => {
      const full = linux.resolve("/home/me", path);
      assert.equal(full, posix.resolve("/home/me", path));
      assert.equal(linux.parent(full), posix.dirname(full));
      assert.equal(linux.name(full), posix.basename(full));
      assert.equal(fileURLToPath(linux.toUrl(full), { windows: false }), full);
      assert.equal(
        linux.fromUrl(pathToFileURL(full, { windows: false })),
        full,
      );
    }),
    SEEDED,
  ));

Deno.test("Windows paths agree with node:path and node:url", () =>
  fc.assert(
    fc.property(
      fc.constantFrom("C:\\Users\\me", "C:\\", "\\\\nas\\mods\\ult"),
      pathOf(
        ["", "\\", "/", "D:\\", "c:/", "\\\\nas\\share\\", "//nas/share/"],
        ["/", "\\"],
      ),
      (base, path) => {
        const full = windows.resolve(base, path);
        assert.equal(full, win32.resolve(base, path));
        assert.equal(windows.parent(full), win32.dirname(full));

        assert.equal(windows.fromUrl(windows.toUrl(full)), full);
      },
    ),
    SEEDED,
  ));

Deno.test("Windows' other spellings of a path are resolved", () => {
  const resolve = (path: string) => windows.resolve("C:\\mods", path);
  assert.equal(resolve("c:in\\a.prc"), "C:\\mods\\in\\a.prc");
  assert.equal(resolve("D:in"), "D:\\in");
  assert.equal(
    windows.toUrl("C:\\My Mods\\#1.ts"),
    "file:///C:/My%20Mods/%231.ts",
  );
  assert.equal(windows.toUrl("\\\\nas\\mods\\a.ts"), "file://nas/mods/a.ts");
  assert.equal(resolve("\\\\?\\C:\\mods\\in"), "C:\\mods\\in");
  assert.equal(resolve("\\\\?\\UNC\\nas\\share\\in"), "\\\\nas\\share\\in");
});

Deno.test("a folder holds only what is under it", () => {
  assert.equal(windows.below("C:\\Mods\\out", "c:\\mods\\OUT\\A.prc"), "A.prc");
  assert.ok(windows.within("C:\\", "C:\\a"));
  assert.ok(!windows.within("C:\\mods\\out", "C:\\mods\\outer\\a"));
  assert.ok(!windows.within("C:\\mods", "D:\\mods\\a"));
  assert.ok(!windows.within("\\\\nas\\share\\", "\\\\nas\\shared\\a"));
  assert.ok(linux.within("/", "/a") && linux.within("/a", "/a"));
  assert.ok(!linux.within("/out", "/OUT/a") && !linux.within("/out", "/outer"));
});

Deno.test("devices, streams and names that Windows trims are special", () => {
  const special = (path: string) =>
    windows.isSpecial(windows.resolve("C:\\mods", path));
  for (
    const path of [
      ...["out\\NUL", "out/con.prc", "COM1", "out\\lpt9.txt\\a", "CONOUT$"],
      ...["out\\a.prc:hidden", "out\\a.prc.", "out\\.. \\a", "out\\*.prc"],
      ...["\\\\.\\pipe\\a", "\\\\?\\Volume{1}\\a"],
    ]
  ) assert.ok(special(path), path);
  for (const path of ["out\\console.prc", "out\\.hidden", "\\\\nas\\c$\\a"]) {
    assert.ok(!special(path), path);
  }
  assert.ok(
    linux.isSpecial("/proc/self/environ") && linux.isSpecial("/dev/tty"),
  );
  assert.ok(!linux.isSpecial("/dev/shm/a") && !linux.isSpecial("/devel/NUL"));
});

Deno.test("a flag's list keeps drive letters, spaces and doubled commas", () => {
  assert.deepEqual(splitList("C:\\My Mods,D:\\a,,b,out"), [
    "C:\\My Mods",
    "D:\\a,b",
    "out",
  ]);
  assert.equal(flagFor("read", "/my mods/a,b"), '--allow-read="/my mods/a,,b"');
});

Deno.test("the sandbox's own folder is each system's place for caches", () => {
  const env: Record<string, string> = {
    LOCALAPPDATA: "C:\\Local",
    HOME: "/me",
  };
  const home = (os: typeof Deno.build.os) => homeFor(os, (name) => env[name]);
  assert.equal(
    windows.resolve("D:\\", home("windows")!),
    "C:\\Local\\paramkit",
  );
  assert.equal(home("darwin"), "/me/Library/Caches/paramkit");
  assert.equal(home("linux"), "/me/.cache/paramkit");
  env.DENO_DIR = "/deno";
  assert.equal(home("linux"), "/deno/paramkit");
  assert.equal(homeFor("linux", () => undefined), undefined);
});

Deno.test("paramkit knows every export of the package but the command", async () => {
  const root = new URL("../../", import.meta.url).href;
  const exported = Object.entries(manifest.exports).filter(([name]) =>
    name !== "./cli"
  )
    .map((
      [name, file],
    ) => [manifest.name + name.slice(1), new URL(file, root).href]);
  assert.deepEqual(await entryPoints(root), Object.fromEntries(exported));
});
