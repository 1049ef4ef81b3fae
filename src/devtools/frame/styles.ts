// Inside a shadow root an important rule beats the page's, so nothing is inherited. The exception
// is `pointer-events`, which a modal turns off on the body: the button must not take its clicks.
// Sizes are in pixels, since `rem` would follow the page.
const THEME = `
:host { all: initial !important; display: contents !important; pointer-events: inherit !important; }
.root {
  --surface: #fff; --raised: #f5f6f8; --line: #dcdfe5; --text: #1b1f27; --muted: #5b6472;
  --selected: #e6edfd; --good: #136c3a; --warn: #855400; --busy: #1d55cc; --bad: #b9222c;
  --change: #7a35c2; --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
  display: contents; color-scheme: light; color: var(--text);
  font: 12px/1.5 system-ui, Inter, sans-serif; font-variant-numeric: tabular-nums;
}
@media (prefers-color-scheme: dark) {
  .root {
    --surface: #15181e; --raised: #1d2129; --line: #333945; --text: #e4e7ec; --muted: #9ca5b4;
    --selected: #222f4b; --good: #62d293; --warn: #edb955; --busy: #86aeff; --bad: #ff8e8e;
    --change: #c9a2ff; color-scheme: dark;
  }
}
@media print { .root { display: none; } }
.good { --tone: var(--good); } .warn { --tone: var(--warn); } .busy { --tone: var(--busy); }
.bad { --tone: var(--bad); } .change { --tone: var(--change); } .quiet { --tone: var(--muted); }
* { box-sizing: border-box; scrollbar-width: thin; }
h2, h3, p, ol, ul, dl, dd { margin: 0; padding: 0; font: inherit; list-style: none; }
b { font-weight: 600; color: var(--text); }
code { font: 12px var(--mono); }
:focus-visible { outline: 2px solid var(--busy); outline-offset: -2px; }
`;

const CONTROLS = `
button, input {
  height: 26px; padding: 0 9px; border: 1px solid var(--line); border-radius: 6px;
  background: var(--surface); color: inherit; font: inherit; white-space: nowrap;
}
button { flex: none; cursor: pointer; }
button:hover { background: var(--raised); }
button[aria-disabled=true] { opacity: .5; cursor: default; }
::placeholder { color: var(--muted); }
.danger { color: var(--bad); }
.close { position: relative; width: 26px; border: 0; background: none; color: var(--muted); }
.close::before, .close::after {
  content: ''; position: absolute; inset: 12px 6px auto; border-top: 1.5px solid; rotate: 45deg;
}
.close::after { rotate: -45deg; }
.badge, .tag { display: inline-block; padding: 0 6px; border-radius: 4px; font-size: 11px; line-height: 18px; }
.badge {
  color: var(--tone); background: color-mix(in srgb, var(--tone) 12%, transparent); font-weight: 600;
  white-space: nowrap;
}
.tag { margin-right: 4px; color: var(--muted); box-shadow: inset 0 0 0 1px var(--line); }
.empty { padding: 24px; color: var(--muted); text-align: center; }
`;

const FRAME = `
.launcher, .dock { position: fixed; z-index: 2147483647; }
.launcher {
  height: 34px; padding: 0 14px; border-radius: 17px; font-weight: 600;
  box-shadow: 0 2px 10px #0003;
}
.launcher[data-position^=top] { top: 16px; } .launcher[data-position^=bottom] { bottom: 16px; }
.launcher[data-position$=left] { left: 16px; } .launcher[data-position$=right] { right: 16px; }
.dock {
  inset: auto 0 0; display: flex; flex-direction: column; outline: 0; background: var(--surface);
  border-top: 1px solid var(--line); box-shadow: 0 -4px 20px #0002; pointer-events: auto;
}
.resizer { position: absolute; inset: -5px 0 auto; height: 8px; cursor: ns-resize; touch-action: none; user-select: none; }
.resizer:hover, .resizer:focus-visible { outline: 0; background: linear-gradient(var(--busy) 0 0) center / 100% 3px no-repeat; }
.bar {
  display: flex; align-items: center; gap: 0 14px; padding: 0 8px 0 12px; background: var(--raised);
  border-bottom: 1px solid var(--line);
}
.bar strong { font-size: 13px; }
[role=tablist] { display: flex; flex-wrap: wrap; margin-right: auto; }
[role=tab] { height: 36px; border: 0; border-radius: 0; background: none; color: var(--muted); }
[role=tab] b { margin-left: 2px; color: var(--muted); font-weight: 400; }
[role=tab][aria-selected=true] { color: var(--text); border-bottom: 2px solid var(--busy); padding-top: 2px; }
.stats { display: flex; flex-wrap: wrap; gap: 0 14px; color: var(--muted); white-space: nowrap; }
.body { display: flex; flex: 1; min-height: 0; }
.view { display: flex; flex: 1; flex-direction: column; min-width: 0; min-height: 0; container-type: inline-size; }
.toolbar { display: flex; flex-wrap: wrap; gap: 6px; padding: 8px 12px; }
.toolbar input { flex: 1 1 130px; min-width: 0; max-width: 320px; }
.groups { display: flex; flex-wrap: wrap; margin-right: auto; }
.groups button { padding: 0 7px; border-color: transparent; color: var(--muted); }
.groups button::before {
  content: ''; display: inline-block; width: 7px; height: 7px; margin-right: 5px; border-radius: 50%;
  background: var(--tone);
}
.groups [aria-pressed=true] { border-color: var(--tone); background: var(--raised); color: var(--text); }
`;

const TABLE = `
.table { position: relative; flex: 1; min-height: 0; border-top: 1px solid var(--line); }
.table .empty { position: absolute; inset: 26px 0 auto; }
[role=grid] { height: 100%; overflow: hidden auto; overflow-anchor: none; overscroll-behavior: contain; }
[role=grid][aria-activedescendant]:focus-visible { outline: 0; }
[role=grid]:focus-visible [aria-selected=true], [role=tree]:focus-visible [aria-selected=true] {
  outline: 2px solid var(--busy); outline-offset: -2px;
}
[role=row] { display: flex; align-items: center; gap: 10px; padding: 0 12px; color: var(--muted); cursor: default; }
[role=row]:hover { background: var(--raised); }
[role=row][aria-selected=true] { background: var(--selected); }
[role=row] > *, .key code { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.headings { position: sticky; top: 0; background: var(--raised); font-size: 11px; font-weight: 600; }
.headings button { height: 22px; padding: 0; border: 0; border-radius: 0; background: none; }
[aria-sort] { color: var(--text); }
[aria-sort] button::after { content: ' ↑' / ''; }
[aria-sort=descending] button::after { content: ' ↓' / ''; }
.status, .time { flex: 0 0 84px; }
.event { flex: 0 0 76px; }
.key { display: flex; flex: 3 1 0; align-items: center; gap: 6px; }
.key code { color: var(--text); }
.value { flex: 3 1 0; }
.tags { flex: 1.6 1 0; }
.mutation { flex: 2 1 0; }
.mutation code { color: var(--text); }
.arguments, .error { flex: 3 1 0; }
.why { flex: 5 1 0; }
.readers, .age { flex: 0 0 58px; text-align: right; }
.expires { flex: 0 0 72px; text-align: right; }
`;

const DETAIL = `
.detail {
  flex: 0 0 clamp(320px, 36%, 640px); min-width: 0; padding: 0 12px 12px; overflow: auto;
  overscroll-behavior: contain; border-left: 1px solid var(--line); scroll-padding-top: 44px;
}
.detail header {
  position: sticky; top: 0; z-index: 1; display: flex; gap: 8px; margin-right: -4px; padding: 8px 0 4px;
  background: var(--surface);
}
h2 { flex: 1; align-self: center; max-height: 60px; overflow: auto; font: 600 13px/20px var(--mono); overflow-wrap: anywhere; }
h3 { margin: 12px 0 4px; padding-top: 8px; border-top: 1px solid var(--line); font-weight: 600; }
.detail p, .detail time, dt { color: var(--muted); }
.actions { display: flex; gap: 6px; margin-bottom: 10px; }
.facts { display: flex; flex-wrap: wrap; gap: 4px 22px; overflow-wrap: anywhere; }
dt { font-size: 11px; }
.detail h3 b { margin-left: 2px; color: var(--muted); font-weight: 400; }
.links li { display: grid; grid-template-columns: 84px minmax(0, 1fr); place-items: center start; }
.link {
  max-width: 100%; height: 24px; padding: 0 4px; overflow: hidden; border: 0; background: none;
  color: var(--busy); font-family: var(--mono); text-overflow: ellipsis;
}
.link:hover { text-decoration: underline; }
.links + button { margin-top: 4px; }
.detail ol li { display: grid; grid-template-columns: 84px 76px 1fr; gap: 6px; place-items: start; padding: 2px 0; overflow-wrap: anywhere; }
[role=tree] { font: 12px/20px var(--mono); }
[role=tree]:focus-visible { outline: 0; }
[role=treeitem] {
  position: relative; min-width: 160px; padding-left: 16px; overflow: hidden; border-radius: 4px;
  color: var(--muted); text-overflow: ellipsis; white-space: pre;
}
[aria-expanded], .is-more { cursor: pointer; }
[aria-expanded]:hover, .is-more:hover { background: var(--raised); }
[aria-expanded]::before {
  content: ''; position: absolute; top: 6px; left: 4px; width: 7px; height: 8px; background: var(--muted);
  clip-path: polygon(0 0, 100% 50%, 0 100%);
}
[aria-expanded=true]::before { rotate: 90deg; }
.name { color: var(--text); }
.is-string, .is-text { color: var(--good); }
.is-string:not([aria-expanded]), .is-text { white-space: pre-wrap; overflow-wrap: anywhere; }
.is-number, .is-bigint, .is-more { color: var(--busy); }
.is-boolean { color: var(--change); }
.is-note { font-style: italic; }
.is-note .name { font-style: normal; }
`;

const NARROW = `
@container (max-width: 1000px) { .value { flex-grow: 2; } }
@container (max-width: 780px) {
  .value { display: none; }
  .groups { order: 1; flex-basis: 100%; }
  .toolbar input { max-width: none; }
}
@container (max-width: 560px) { .tags, .error { display: none; } }
@container (max-width: 460px) {
  .groups button { padding: 0 4px; font-size: 11px; }
  .groups button::before { margin-right: 3px; }
  .readers { flex-basis: 52px; }
  .age, .expires, .time { display: none; }
  [role=row] { gap: 6px; }
}
@media (max-width: 1000px) {
  .bar { flex-wrap: wrap; }
  .stats { order: 1; flex-basis: 100%; padding: 4px 0 6px; }
}
@media (max-width: 759px) {
  .body { flex-direction: column; }
  .detail { flex: 0 0 52%; border-left: 0; border-top: 1px solid var(--line); }
}
@media (max-width: 480px) {
  .bar { column-gap: 0; padding-left: 6px; }
  .bar strong { display: none; }
  [role=tab] { padding: 0 6px; }
  .stats { padding-left: 6px; }
}
@media (forced-colors: active) {
  [role=row][aria-selected=true], [aria-pressed=true] { outline: 1px solid Highlight; outline-offset: -1px; }
  [aria-expanded]::before { background: CanvasText; }
}
`;

/** The panel's whole stylesheet. */
export const STYLES: string = THEME + CONTROLS + FRAME + TABLE + DETAIL + NARROW;
