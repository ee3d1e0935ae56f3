import { printable } from "../tree/mod.ts";

/** Users' text, made safe for an element's content or a quoted attribute. */
export function escapeHtml(text: string): string {
  return printable(text.toWellFormed()).replace(
    /[&<>"']/g,
    (char) => `&#${char.charCodeAt(0)};`,
  );
}

const STYLE = `
:root {
  color-scheme: light dark;
  --ink: light-dark(#1c2128, #e3e8ee);
  --faint: light-dark(#5b6572, #9aa5b1);
  --paper: light-dark(#fff, #14181d);
  --panel: light-dark(#f4f6f8, #1e242b);
  --line: light-dark(#d9dee4, #353d47);
  --changed: light-dark(#8a5a00, #e8b44f);
  --added: light-dark(#17722f, #62cf80);
  --removed: light-dark(#bc2431, #ff8a90);
  --moved: light-dark(#0b5fc4, #78b4ff);
  --retyped: light-dark(#8339c4, #cf9fff);
  --mono: 13px/1.6 ui-monospace, Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 72rem; margin: 0 auto; padding: 1.5rem 1.25rem 4rem;
  font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 1.3rem; }
header p { margin: .25rem 0 1rem; color: var(--faint); }
code { font: var(--mono); }
label { cursor: pointer; white-space: nowrap; }
`;

/** The parts of a page. All but the title must already be safe HTML. */
export interface Page {
  title: string;
  subtitle: string;
  style: string;
  body: string;
  script?: string;
}

/** One file that needs nothing else, and is not allowed to fetch anything. */
export function htmlPage(
  { title, subtitle, style, body, script }: Page,
): string {
  const policy = "default-src 'none'; style-src 'unsafe-inline'" +
    (script ? "; script-src 'unsafe-inline'" : "");
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${STYLE}${style}</style>
</head>
<body>
<header><h1>${escapeHtml(title)}</h1><p>${subtitle}</p></header>
${body}
${script ? `<script>${script}</script>\n` : ""}</body>
</html>
`;
}
