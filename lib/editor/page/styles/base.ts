/** Colours, type and controls. */
export const BASE = `
:root {
  color-scheme: light dark;
  --ink: light-dark(#1c2128, #e3e8ee);
  --faint: light-dark(#57616e, #9ea9b5);
  --paper: light-dark(#fff, #14181d);
  --panel: light-dark(#f6f7f9, #1a1f26);
  --hover: light-dark(#e9ecf0, #272e37);
  --line: light-dark(#d9dee4, #333b45);
  --rule: light-dark(#edf0f3, #222830);
  --accent: light-dark(#0b5fc4, #78b4ff);
  --chosen: light-dark(#e6f0fd, #1b2c44);
  --changed: light-dark(#7d5100, #f0c265);
  --changed-back: light-dark(#fff4d6, #372d14);
  --added: light-dark(#146629, #74d890);
  --added-back: light-dark(#e3f7e8, #16301f);
  --error: light-dark(#ad1f2b, #ff9ba0);
  --error-back: light-dark(#fdebec, #3d1d21);
  --name: light-dark(#6b32a8, #cfa9f7);
  --shadow: 0 8px 28px light-dark(#1c212826, #000a);
  --mono: 12px ui-monospace, "SF Mono", Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; scrollbar-width: thin; }
body { margin: 0; font: 13px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
#app { display: flex; flex-direction: column; height: 100vh; }
h1, h2, p, ul { margin: 0; padding: 0; }
h1, h2 { font-size: 14px; font-weight: 600; }
ul { list-style: none; }
code { font: var(--mono); line-height: 1.5; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
button, input, select {
  min-width: 0; height: 28px; padding: 0 10px; font: inherit; color: inherit;
  background: var(--paper); border: 1px solid var(--line); border-radius: 6px;
}
select { padding: 0 4px; }
input[type=checkbox] { height: auto; margin: 0; vertical-align: middle; }
::placeholder { color: var(--faint); }
button { flex: none; cursor: pointer; white-space: nowrap; }
button:enabled:hover { background: var(--hover); }
button:disabled { opacity: .45; cursor: default; }
button.primary, button.primary:enabled:hover {
  color: var(--paper); background: var(--accent); border-color: var(--accent); font-weight: 600;
}
button.primary:focus-visible { outline-offset: 2px; }
.faint { color: var(--faint); }
.grow { flex: 1; }
.spread { display: flex; align-items: center; justify-content: space-between; gap: 8px; }
.buttons { display: flex; flex-wrap: wrap; gap: 8px; }
.field { display: grid; grid-template-columns: 64px minmax(0, 1fr); align-items: baseline; gap: 8px; }
.field > :first-child { color: var(--faint); }
.badge { padding: 2px 10px; border-radius: 12px; background: var(--hover); }
.state { margin: auto; padding: 48px 24px; max-width: 36rem; text-align: center; color: var(--faint); overflow-wrap: anywhere; }
.state strong { display: block; margin-bottom: 4px; font-size: 14px; font-weight: 600; }
.changed, .warn { color: var(--changed); background: var(--changed-back); }
.added, .done { color: var(--added); background: var(--added-back); }
.error { color: var(--error); background: var(--error-back); }
.note { padding: 7px 10px; border-radius: 6px; white-space: pre-wrap; overflow-wrap: anywhere; }
.note button { height: 24px; color: var(--ink); }
[role=option] { padding: 4px 10px; font: var(--mono); cursor: pointer; }
[role=option]:hover { background: var(--hover); }
[role=option][aria-selected=true] { background: var(--chosen); }
`;
