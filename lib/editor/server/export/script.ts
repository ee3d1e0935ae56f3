// Writes a diff as a mod script, which finds rows by their names.
import { rowNamer } from "../../../diff/match/align.ts";
import { identify } from "../../../diff/match/row_identity.ts";
import type { Change, RouteStep } from "../../../diff/public.ts";
import { plainName, routePath } from "../../../diff/route.ts";
import {
  isContainer,
  type Key,
  type Param,
  quote,
  ValueError,
} from "../../../tree/mod.ts";
import { childrenIn } from "../address.ts";
import { keyLiteral, nodeLiteral, valueLiteral } from "./literal.ts";

type Route = readonly RouteStep[];

/** A variable for each node. All are set before any edit can rename or shift a row. */
class Variables {
  readonly lines: string[] = [];
  readonly #names = new Map([["", "root"]]);
  readonly #counts = new Map<string, number>();

  for(route: Route): string {
    const path = routePath(route);
    if (!this.#names.has(path)) {
      const name = this.#fresh(route.at(-1)!);
      this.#names.set(path, name);
      this.lines.push(`const ${name} = root.at(${quote(path)});`);
    }
    return this.#names.get(path)!;
  }

  /** A variable for a copy of a node, as it is before any edit. */
  copyOf(route: Route): string {
    const original = this.for(route);
    const name = this.#fresh(route.at(-1)!, "copy");
    this.lines.push(`const ${name} = ${original}.clone();`);
    return name;
  }

  #fresh(step: RouteStep, noun = "index" in step ? "row" : "node"): string {
    const text = "index" in step
      ? step.where?.[0].text ?? ""
      : typeof step.key === "number"
      ? plainName(step.key)
      : step.key;
    const words = /^[a-z]/i.test(text) ? text.match(/[a-z\d]+/gi)! : [];
    // Ending in the noun avoids keywords and the script's other variables.
    const name = [...words.slice(-3), noun]
      .map((word, at) =>
        at ? word[0].toUpperCase() + word.slice(1) : word.toLowerCase()
      ).join("").replace(/^\d/, "n$&");
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    return count > 1 ? `${name}${count}` : name;
  }
}

function setting(
  { kind, route, path, before, after }: Change,
  names: Variables,
) {
  if (isContainer(after!) && before!.type === after!.type) {
    throw new ValueError(
      `Cannot change the class of ${path} in a script: export a patch`,
    );
  }
  if (kind === "retyped") {
    return `${names.for(route)}.become(${nodeLiteral(after!)});`;
  }
  const step = route.at(-1);
  const value = valueLiteral(after!);
  // Unlike set(), get() fails where another version of the file lacks the key.
  return step && "key" in step && step.repeat === undefined
    ? `${names.for(route.slice(0, -1))}.get(${
      keyLiteral(step.key)
    }).value = ${value};`
    : `${names.for(route)}.value = ${value};`;
}

/** The members in which two rows differ, if they differ only in a few scalar values. */
function fewChanges(old: Param, row: Param): [Key, Param][] | undefined {
  if (old.type !== "struct" || old.className !== row.className) return;
  const [keys, members] = [old.keys(), childrenIn(old)];
  const entries = row.entries();
  if (keys.length !== entries.length || new Set(keys).size < keys.length) {
    return;
  }
  const changed: [Key, Param][] = [];
  for (const [at, [key, node]] of entries.entries()) {
    if (key !== keys[at] || node.type !== members[at].type) return;
    if (node.equals(members[at], { ordered: true })) continue;
    if (isContainer(node)) return;
    changed.push([key, node]);
  }
  return changed.length * 2 < keys.length ? changed : undefined;
}

/** Makes a new row by copying the most similar one. Gives the variable and lines. */
function cloning({ route, after }: Change, names: Variables, base: Param) {
  if (after!.type !== "struct" || "key" in route.at(-1)!) return;
  const list = route.slice(0, -1);
  const rows = childrenIn(base.at(routePath(list)));
  const [best] = rows.flatMap((row, at) => {
    const changed = fewChanges(row, after!);
    return changed ? [{ at, changed }] : [];
  }).sort((a, b) => a.changed.length - b.changed.length);
  if (!best) return;
  const step = rowNamer(rows, identify([rows], false), rows)(best.at);
  const name = names.copyOf([...list, step]);
  const lines = best.changed.map(([key, node]) =>
    `${name}.get(${keyLiteral(key)}).value = ${valueLiteral(node)};\n`
  );
  return { name, lines: lines.join("") };
}

function placing(change: Change, names: Variables, base: Param) {
  const { kind, route, after, to, last } = change;
  const [parent, step] = [names.for(route.slice(0, -1)), route.at(-1)!];
  const copy = kind === "added" ? cloning(change, names, base) : undefined;
  const node = kind === "moved"
    ? names.for(route)
    : copy?.name ?? nodeLiteral(after!);
  if ("key" in step) {
    const place = last ? "" : `, ${to}`;
    return `${parent}.add(${keyLiteral(step.key)}, ${node}${place});`;
  }
  return (copy?.lines ?? "") +
    (last ? `${parent}.push(${node});` : `${parent}.insert(${to}, ${node});`);
}

/** A script that makes the changes in a file, or in a history's latest commit. */
export function scriptFor(
  base: Param,
  changes: readonly Change[],
  file: string,
  isHistory: boolean,
): string {
  const names = new Variables();
  const of = (...kinds: string[]) =>
    changes.filter(({ kind }) => kinds.includes(kind));
  const edits = [
    ...of("changed", "retyped").map((change) => setting(change, names)),
    ...of("removed", "moved").map(({ route }) =>
      `${names.for(route)}.remove();`
    ),
    ...of("added", "moved")
      .sort((a, b) => +!!a.last - +!!b.last || a.to! - b.to!)
      .map((change) => placing(change, names, base)),
  ].join("\n");
  const imports = isHistory ? ["ParamDB"] : ["load", "save"];
  if (edits.includes("Param.")) imports.splice(+!isHistory, 0, "Param");
  const [usage, start, end] = isHistory
    ? [
      "--allow-read=DB --allow-write=DB mod.ts DB",
      `const [location = ${quote(file)}] = Deno.args;\n` +
      "await using db = await ParamDB.open(location);\n" +
      "const root = await db.load();",
      'await db.commit("Replay edits", root);',
    ]
    : [
      "--allow-read=INPUT --allow-write=OUTPUT mod.ts INPUT OUTPUT",
      `const [input = ${quote(file)}, output = ${quote(`out/${file}`)}] = ` +
      "Deno.args;\nconst root = await load(input);",
      "await save(root, output);",
    ];
  return [
    `// To replay these edits:\n//\n//     paramkit run ${usage}\n` +
    `import { ${imports.join(", ")} } from "@paramkit/core";`,
    start,
    names.lines.join("\n"),
    edits,
    end,
  ].filter(Boolean).join("\n\n") + "\n";
}
