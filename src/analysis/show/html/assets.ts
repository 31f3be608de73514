// The page's own style and script. Neither holds any of the user's text.

export const STYLE = `
*{box-sizing:border-box}
[hidden]{display:none!important}
body{margin:0;background:var(--page);color:var(--ink);font:14px/1.45 system-ui,sans-serif}
header{position:sticky;top:0;z-index:2;display:flex;flex-wrap:wrap;gap:8px 20px;align-items:center;padding:12px 24px;background:var(--card);border-bottom:1px solid var(--rule)}
h1{margin:0;font:600 18px var(--mono);overflow-wrap:anywhere}
header p{margin:0 auto 0 0;color:var(--soft)}
input,select,button{font:inherit;color:inherit;background:var(--page);border:1px solid var(--rule);border-radius:6px;padding:5px 10px}
button{cursor:pointer}
:focus-visible{outline:2px solid var(--accent);outline-offset:1px}
.legend{display:flex;flex-wrap:wrap;gap:4px 20px;margin:14px 24px 0;color:var(--soft);font-size:13px}
.legend .cell{display:inline-block;width:26px;height:14px;margin:0 6px -2px 0}
main{display:flex;flex-direction:column;gap:14px;padding:14px 24px 40px}
section{background:var(--card);border:1px solid var(--rule);border-radius:10px;padding:14px 18px;content-visibility:auto;contain-intrinsic-size:auto 260px;scroll-margin-top:80px}
h2{margin:0 0 8px;font:600 16px var(--mono);overflow-wrap:anywhere}
h2 a{color:inherit;text-decoration:none}
.panels{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(340px,100%),1fr));gap:14px 30px}
.panel{min-width:0;max-width:860px}
h3{margin:0 0 2px;font:600 13px var(--mono);overflow-wrap:anywhere}
h3 small{font:400 12px system-ui,sans-serif;color:var(--soft)}
details{margin-top:6px;font-size:12.5px}
summary{cursor:pointer;color:var(--accent)}
pre{margin:6px 0 0;padding:10px;background:var(--page);border-radius:6px;overflow:auto;font:12px/1.4 var(--mono)}
#tip{position:fixed;z-index:3;max-width:min(460px,90vw);padding:8px 11px;border-radius:6px;background:var(--ink);color:var(--page);font:12px/1.5 var(--mono);white-space:pre-wrap;overflow-wrap:anywhere;pointer-events:none}
#tip::first-line{font-weight:700}
@media print{header{position:static}input,select,button{display:none}section{content-visibility:visible;break-inside:avoid}.cell{print-color-adjust:exact}}
`;

export const SCRIPT = `
const byId = (id) => document.getElementById(id);
const tip = byId('tip');
const sections = [...document.querySelectorAll('section')];

function point(target) {
  for (const cell of document.querySelectorAll('.lit')) cell.classList.remove('lit');
  const cell = target?.closest?.('main [aria-label]');
  tip.hidden = !cell;
  if (!cell) return;
  for (const twin of cell.closest('section').querySelectorAll('[data-key="' + cell.dataset.key + '"]')) twin.classList.add('lit');
  tip.textContent = cell.getAttribute('aria-label');
  const box = cell.getBoundingClientRect();
  const fitsBelow = box.bottom + tip.offsetHeight + 12 < innerHeight;
  tip.style.left = Math.max(4, Math.min(box.left, innerWidth - tip.offsetWidth - 8)) + 'px';
  tip.style.top = (fitsBelow ? box.bottom + 6 : box.top - tip.offsetHeight - 6) + 'px';
}
addEventListener('mouseover', (event) => point(event.target));
addEventListener('focusin', (event) => point(event.target));
addEventListener('scroll', () => point(document.activeElement));
addEventListener('keydown', (event) => event.key === 'Escape' && point(null));

byId('filter').addEventListener('input', (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const section of sections) section.hidden = !section.dataset.name.toLowerCase().includes(wanted);
  byId('nothing').hidden = sections.some((section) => !section.hidden);
});
byId('order').addEventListener('change', (event) => {
  const key = event.target.value;
  const sorted = key === '' ? sections : [...sections].sort((a, b) => b.dataset[key] - a.dataset[key]);
  for (const section of sorted) section.parentNode.append(section);
});
byId('theme').addEventListener('click', () => {
  const root = document.documentElement;
  root.dataset.theme = getComputedStyle(root).colorScheme === 'dark' ? 'light' : 'dark';
});
`;
