/** The bars, the side panels and the dialogs. */
export const PANELS = `
.middle { display: flex; flex: 1; min-height: 0; }
main { position: relative; display: flex; flex: 1; flex-direction: column; min-width: 0; }
.bar { display: flex; flex: none; align-items: center; gap: 8px; padding: 6px 10px; border-bottom: 1px solid var(--line); }
.top { padding: 8px 12px; background: var(--panel); }
h1 { max-width: 30%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.tools { gap: 2px; padding: 3px 6px; flex-wrap: wrap; }
.tools button { height: 26px; padding: 0 8px; border-color: transparent; background: none; }
.past { gap: 6px; padding-left: 10px; background: var(--chosen); }
.past span { flex: 1; }
.past button { border-color: var(--line); background: var(--paper); }
.bottom { gap: 14px; padding: 3px 12px; border: 0; border-top: 1px solid var(--line); color: var(--faint); background: var(--panel); font-size: 12px; }
.bottom button, .bottom select { height: 22px; border: 0; }
.bottom button:not([class]), .bottom select { background: var(--panel); }
.bottom .field { display: flex; gap: 2px; }
.busy::before {
  content: ""; display: inline-block; width: 8px; height: 8px; margin-right: 6px; vertical-align: -2px;
  border: 2px solid var(--accent); border-right-color: transparent; border-radius: 50%; animation: turn 1s linear infinite;
}
@keyframes turn { to { rotate: 1turn; } }
#app:has(.busy) { cursor: progress; }
.banner { border-radius: 0; }
.switch { display: flex; flex: none; padding: 2px; border-radius: 7px; background: var(--hover); }
.switch button { height: 24px; border: 0; background: none; }
.switch button[aria-pressed=true] { background: var(--paper); font-weight: 600; }
.trail { display: flex; flex: 1; min-width: 0; }
.trail button { flex: 0 1 auto; padding: 0 4px; border: 0; color: var(--faint); overflow: hidden; text-overflow: ellipsis; }
.trail button + button::before { content: "›" / ""; margin-right: 8px; color: var(--faint); }
.trail button[aria-current=true] { color: var(--ink); font-weight: 600; }
.filter { width: 170px; }

.search { position: relative; flex: 1; margin: 0 12px; }
.search input { display: block; width: 100%; max-width: 460px; margin: auto; }
.hits {
  position: absolute; z-index: 9; top: 34px; left: 50%; translate: -50%; width: min(720px, 76vw);
  border: 1px solid var(--line); border-radius: 8px; background: var(--paper); box-shadow: var(--shadow); overflow: hidden;
}
.hits p { padding: 6px 10px; color: var(--faint); background: var(--panel); }
.hits ul { max-height: 55vh; overflow: auto; }
.hits li { display: flex; justify-content: space-between; gap: 16px; padding: 6px 10px; overflow-wrap: anywhere; }
.hits .faint { flex: none; max-width: 35%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

.sidebar, .inspector { display: flex; flex: none; flex-direction: column; gap: 10px; background: var(--panel); overflow: auto; }
.sidebar > *, .inspector > * { flex: none; }
.sidebar { width: clamp(200px, 17vw, 270px); padding: 8px; gap: 6px; border-right: 1px solid var(--line); }
.sidebar h2 { padding: 5px 8px; font-size: 12px; color: var(--faint); white-space: nowrap; }
.sidebar li button { width: 100%; height: auto; padding: 5px 8px; border: 0; background: none; text-align: left; }
.sidebar li button[aria-current=true] { background: var(--chosen); }
.sidebar li button > * { display: block; overflow: hidden; text-overflow: ellipsis; }
.sidebar .spread button { height: 24px; padding: 0 6px; font-size: 12px; }
.sidebar small { font-size: 11px; color: var(--faint); }
.sidebar .spread h2 { padding-right: 0; }
.dot::before { content: "● " / "edited "; color: var(--changed); }
.inspector { width: clamp(240px, 21vw, 340px); padding: 12px 14px; border-left: 1px solid var(--line); overflow-wrap: anywhere; }
.path { color: var(--faint); }
.value { padding: 8px 0; border: solid var(--line); border-width: 1px 0; font: var(--mono); font-size: 15px; white-space: pre-wrap; }
.notices { position: absolute; z-index: 8; right: 16px; bottom: 16px; display: grid; gap: 6px; max-width: min(520px, 90%); max-height: 50%; overflow: auto; }
.notices .note { border: 1px solid; }
.notices button { padding: 0 6px; border: 0; background: none; }

dialog { width: 420px; padding: 0; border: 1px solid var(--line); border-radius: 10px; color: inherit; background: var(--paper); box-shadow: var(--shadow); }
dialog.wide { width: 860px; }
dialog::backdrop { background: #0b0f1466; }
dialog form { display: flex; flex-direction: column; gap: 12px; max-height: 86vh; padding: 18px 20px; }
dialog h2 { font-size: 15px; overflow-wrap: anywhere; }
dialog .buttons { justify-content: end; margin-top: 4px; }
.problems { display: grid; gap: 4px; overflow: auto; }
.table { border: 1px solid var(--line); border-radius: 6px; overflow: auto; }
table { width: 100%; border-collapse: collapse; }
th { position: sticky; top: 0; color: var(--faint); background: var(--panel); font-size: 12px; text-align: left; }
th, td { padding: 6px 10px; }
td { min-width: 90px; border-top: 1px solid var(--rule); font: var(--mono); overflow-wrap: anywhere; }
td + td { max-width: 240px; overflow-wrap: break-word; }
del, ins { padding: 1px 4px; border-radius: 3px; text-decoration: none; }
del { color: var(--error); background: var(--error-back); }
ins { color: var(--added); background: var(--added-back); }
iframe { height: 64vh; border: 0; }
`;
