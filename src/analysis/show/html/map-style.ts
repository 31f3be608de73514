// The colours of both themes, and the look of a byte map.

const HUES = [215, 150, 32, 280, 185, 350, 85, 250];

const LIGHT = `color-scheme:light;--page:#f6f7f9;--card:#fff;--ink:#1b2330;--soft:#5b6678;--rule:#dde1e8;--accent:#2458d3;
--hatch:#c8372d;--hatch-back:#fdf1f0;--fill:88%;--edge:66%;--strength:72%;--badge:#fff1cf;--badge-ink:#6d4a00`;
const DARK = `color-scheme:dark;--page:#11151c;--card:#1a202a;--ink:#e6eaf1;--soft:#9aa6b8;--rule:#2e3745;--accent:#8fb2ff;
--hatch:#e5746b;--hatch-back:#2b1f23;--fill:27%;--edge:45%;--strength:42%;--badge:#453613;--badge-ink:#ffd98a`;

export const MAP_STYLE = `
:root{${LIGHT};--mono:ui-monospace,SFMono-Regular,Menlo,Consolas,"DejaVu Sans Mono",monospace}
@media (prefers-color-scheme:dark){:root:not([data-theme=light]){${DARK}}}
:root[data-theme=dark]{${DARK}}
.badge{margin-left:10px;padding:2px 9px;border-radius:10px;background:var(--badge);color:var(--badge-ink);font:500 12px system-ui,sans-serif;vertical-align:2px}
.totals{margin:6px 0 0;color:var(--soft);font-size:12.5px}
.ruler,.lane{display:grid;font:12px var(--mono)}
.ruler{grid-template-columns:46px repeat(8,minmax(0,1fr));color:var(--soft);font-size:10.5px}
.ruler i{font-style:normal;padding-left:3px}
.ruler i+i{border-left:1px solid var(--rule)}
.lane{grid-template-columns:46px repeat(64,minmax(0,1fr));row-gap:2px;margin-top:2px}
.lane+.lane{margin-top:6px}
.lane b{grid-column:1;padding:6px 8px 0 0;text-align:right;font-weight:400;font-size:11px;line-height:14px;color:var(--soft);overflow:hidden}
.lane b.line{box-shadow:inset 0 2px var(--accent);color:var(--accent)}
.cell{height:28px;line-height:26px;margin-right:1px;border-radius:3px;overflow:hidden;text-align:center;text-overflow:ellipsis;white-space:nowrap;cursor:default;
background:hsl(var(--hue) var(--strength) var(--fill));box-shadow:inset 0 0 0 1px hsl(var(--hue) var(--strength) var(--edge))}
.cell.long{height:44px;line-height:42px}
${HUES.map((hue, index) => `.c${index}{--hue:${hue}}`).join('')}
.cell.pad{background:repeating-linear-gradient(135deg,var(--hatch) 0 1px,var(--hatch-back) 1px 6px);box-shadow:none}
.cell.filler{background:var(--rule);box-shadow:none}
.cell.lit{box-shadow:inset 0 0 0 2px var(--ink)}
.bits{display:flex;flex-wrap:wrap;gap:0 12px;margin:4px 0 0 46px;font:11.5px/1.5 var(--mono);color:var(--soft);overflow-wrap:anywhere}
.swatch{display:inline-block;width:9px;height:9px;margin-right:4px;border-radius:2px;background:hsl(var(--hue) var(--strength) var(--edge))}
.empty{margin:3px 1px 0 46px;padding:2px 8px;border:1px dashed var(--soft);border-radius:3px;font:12px var(--mono);color:var(--soft);overflow-wrap:anywhere}
`;
