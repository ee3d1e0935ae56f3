import type { Change } from "../diff/change.ts";
import { readableSides } from "../diff/readable.ts";
import { stepPath } from "../diff/route.ts";
import {
  KINDS,
  sidesOf,
  tally,
  typedBrief,
  typeName,
} from "../diff/summary.ts";
import { childrenOf } from "../tree/internal.ts";
import { childStep, isContainer, type Param } from "../tree/mod.ts";
import { escapeHtml, htmlPage } from "./page.ts";

/** A branch with more changes than this starts closed, unless it is alone. */
const OPEN_UP_TO = 200;
/** The lines shown of one added or removed subtree. */
const MOST_LINES = 2000;

const STYLE = `
nav {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem .9rem;
  align-items: center; padding: .6rem 0; background: var(--paper); border-bottom: 1px solid var(--line);
}
#filter, button {
  padding: .3rem .6rem; font: inherit; color: inherit; background: var(--panel);
  border: 1px solid var(--line); border-radius: 6px;
}
#filter { flex: 1 1 14rem; }
button, summary { cursor: pointer; }
#shown, .count, .type, .arrow { color: var(--faint); font-weight: normal; }
main { font: var(--mono); }
.branch > summary { font-weight: 600; }
.branch > div { margin-left: .3rem; padding-left: 1rem; border-left: 1px solid var(--line); }
.change { display: grid; grid-template-columns: 4.2rem minmax(0, 1fr) min(34rem, 48vw); gap: 0 .75rem; padding: 1px 0; }
.change:hover, summary:hover { background: var(--panel); }
del, ins { padding: 0 .3rem; border-radius: 4px; text-decoration: none; white-space: pre-wrap; background: color-mix(in srgb, currentColor 11%, transparent); }
del { color: var(--removed); }
ins { color: var(--added); }
pre { margin: .25rem 0; padding: .5rem .75rem; font: inherit; white-space: pre-wrap; background: var(--panel); border-radius: 6px; }
${KINDS.map((kind) => `.${kind} { color: var(--${kind}); }`).join("\n")}
@media (max-width: 44rem) { .change { grid-template-columns: 4.2rem 1fr; } .change > :last-child { grid-column: 2; } }
`;

const SCRIPT = `
const all = (selector) => [...document.querySelectorAll(selector)];
const [filter, shown] = all("#filter, #shown");
const branches = all(".branch");
const changes = all(".change").map((row) => (
  { row, text: (row.title + " " + row.textContent).toLowerCase() }
));
function update() {
  const words = filter.value.toLowerCase().split(/\\s+/).filter(Boolean);
  const kinds = all("nav :checked").map((box) => box.value);
  const counts = new Map();
  let total = 0;
  for (const { row, text } of changes) {
    row.hidden = !kinds.includes(row.dataset.kind) ||
      !words.every((word) => text.includes(word));
    if (row.hidden) continue;
    total++;
    for (let up = row; up = up.parentNode.closest(".branch");) {
      counts.set(up, (counts.get(up) ?? 0) + 1);
    }
  }
  for (const branch of branches) {
    branch.hidden = !counts.has(branch);
    branch.querySelector(".count").textContent = counts.get(branch) ?? 0;
    if (words.length > 0 && total <= 2000) branch.open = true;
  }
  shown.textContent = "Showing " + total + " of " + changes.length;
}
document.querySelector("nav").addEventListener("input", update);
for (const button of all("button")) {
  button.addEventListener("click", () => {
    for (const branch of branches) branch.open = button.id === "expand";
  });
}
`;

/** The changes at and below one path. */
interface Branch {
  count: number;
  items: (Change | [string, Branch])[];
  below?: Map<string, Branch>;
}

function grow(changes: readonly Change[]): Branch {
  const root: Branch = { count: changes.length, items: [] };
  for (const change of changes) {
    let branch = root;
    for (const step of change.route.slice(0, -1)) {
      const name = stepPath(step, true);
      let next = (branch.below ??= new Map()).get(name);
      if (!next) {
        branch.below.set(name, next = { count: 0, items: [] });
        branch.items.push([name, next]);
      }
      (branch = next).count++;
    }
    branch.items.push(change);
  }
  return root;
}

function* outline(node: Param, indent: string): Generator<string> {
  if (!isContainer(node)) return;
  for (const [at, child] of childrenOf(node).entries()) {
    const text = isContainer(child) ? typeName(child) : typedBrief(child);
    yield `${indent}${childStep(node, at, true)}: ${text}`;
    yield* outline(child, indent + "  ");
  }
}

/** A value, which opens to show all of it if it is a container. */
function side(
  tag: string,
  text: string,
  exact: string,
  node: Param | undefined,
): string {
  const title = exact === text ? "" : ` title="${escapeHtml(exact)}"`;
  const short = `<${tag}${title}>${escapeHtml(text)}</${tag}>`;
  const lines = node ? outline(node, "").take(MOST_LINES + 1).toArray() : [];
  if (lines.length === 0) return short;
  if (lines.length > MOST_LINES) lines[MOST_LINES] = "…";
  const whole = escapeHtml(lines.join("\n"));
  return `<details><summary>${short}</summary><pre>${whole}</pre></details>`;
}

type Sides = ReturnType<typeof readableSides>;

function changeHtml(change: Change, readable: Sides): string {
  const { kind, path, route, before, after } = change;
  const [old, next, relative] = readable(change);
  const exact = sidesOf(change);
  const sides = [
    old && side("del", old, exact[0], before),
    next && side("ins", next, exact[1], after),
  ];
  const only = after ?? before;
  const type = kind === "retyped" || !only || isContainer(only)
    ? ""
    : ` <span class="type">${only.type}</span>`;
  const name = route.length > 0 ? stepPath(route.at(-1)!, true) : ".";
  return `<div class="change" data-kind="${kind}" title="${
    escapeHtml(path)
  }">` +
    `<span class="${kind}">${kind}</span> <span>${
      escapeHtml(name)
    }</span> <div>` +
    sides.filter(Boolean).join(' <span class="arrow">→</span> ') +
    `${
      relative && ` <span class="type">${relative}</span>`
    }${type}</div></div>`;
}

function branchHtml({ items, count }: Branch, readable: Sides): string {
  return items.map((item) => {
    if (!Array.isArray(item)) return changeHtml(item, readable);
    const [name, branch] = item;
    const open = count <= OPEN_UP_TO || items.length === 1 ? " open" : "";
    return `<details class="branch"${open}><summary>${escapeHtml(name)} ` +
      `<span class="count">${branch.count}</span></summary>` +
      `<div>\n${branchHtml(branch, readable)}</div></details>`;
  }).join("\n");
}

/**
 * A diff as one self-contained page, with a collapsible tree and a filter.
 * `title` names what was compared, and `note` follows the count.
 */
export function diffHtml(
  changes: readonly Change[],
  title: string,
  note = "",
): string {
  const kinds = changes.map(({ kind }) => kind);
  return pageOf(
    title,
    tally(changes) + note,
    kinds,
    branchHtml(grow(changes), readableSides(changes)),
  );
}

/** The same for folders, with a branch for each file that has changes. */
export function folderDiffHtml(
  files: readonly { name: string; kind: string; changes: readonly Change[] }[],
  title: string,
  subtitle: string,
): string {
  const kinds: string[] = [];
  const parts = files.map(({ name, kind, changes }) => {
    const file = escapeHtml(name);
    if (changes.length === 0) {
      const shown = kind === "added" || kind === "removed" ? kind : "changed";
      kinds.push(shown);
      return `<div class="change" data-kind="${shown}" title="${file}">` +
        `<span class="${shown}">${shown}</span> <span>${file}</span> ` +
        `<div class="type">file ${kind}</div></div>`;
    }
    for (const change of changes) kinds.push(change.kind);
    // The filter looks at paths, so each takes its file's name.
    const branch = grow(
      changes.map((one) => ({ ...one, path: `${name} ${one.path}` })),
    );
    return branchHtml(
      { count: branch.count, items: [[name, branch]] },
      readableSides(changes),
    );
  });
  return pageOf(title, subtitle, kinds, parts.join("\n"));
}

/** The page that holds some rows. `kinds` has the kind of each row. */
function pageOf(
  title: string,
  subtitle: string,
  kinds: readonly string[],
  rows: string,
): string {
  const page = { title, subtitle, style: STYLE };
  if (kinds.length === 0) return htmlPage({ ...page, body: "" });
  const boxes = KINDS.filter((kind) => kinds.includes(kind))
    .map((kind) =>
      `<label class="${kind}"><input type="checkbox" value="${kind}" ` +
      `autocomplete="off" checked> ${kind}</label>`
    );
  const body = `<nav>
<input id="filter" type="search" placeholder="Filter by path or value" aria-label="Filter" autocomplete="off">
${boxes.join("\n")}
<button id="expand">Expand all</button>
<button id="collapse">Collapse all</button>
</nav>
<p id="shown" role="status">Showing ${kinds.length} of ${kinds.length}</p>
<main>
${rows}
</main>`;
  return htmlPage({ ...page, body, script: SCRIPT });
}
