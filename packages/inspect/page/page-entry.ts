import type { PageData } from '../output/html.js';
import { byId, fill } from './dom.js';
import { Explorer } from './explorer.js';

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

const data: PageData = JSON.parse(byId('data').textContent);
document.title = `${data.title}: castlist graph`;
fill(byId('title'), [data.title]);

const explorer = new Explorer(data);
const { viewport } = explorer;
const search = byId<HTMLInputElement>('search');
const index = byId('index');

type Actions = Record<string, () => unknown>;

function onKeys(target: GlobalEventHandlers, actions: Actions): void {
  target.addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey, isComposing } = event;
    const typing = event.target === search && key.length === 1;
    if (!Object.hasOwn(actions, key) || typing || ctrlKey || metaKey || altKey || isComposing) return;
    event.preventDefault();
    actions[key]!();
  });
}

const tools = {
  narrow: () => explorer.toggleNarrowed(),
  'zoom-in': () => viewport.zoom(ZOOM_STEP),
  'zoom-out': () => viewport.zoom(1 / ZOOM_STEP),
  fit: () => explorer.fit(),
} satisfies Actions;
for (const [id, action] of Object.entries(tools)) byId(id).addEventListener('click', action);

let pressed = { x: 0, y: 0 };
addEventListener('pointerdown', ({ x, y }) => (pressed = { x, y }));
addEventListener('click', ({ target, x, y }) => {
  const { id, env } = (target as Element).closest<HTMLElement>('[data-id], [data-env]')?.dataset ?? {};
  const dragged = Math.hypot(x - pressed.x, y - pressed.y) > 4;
  if (env !== undefined) explorer.switchTo(env);
  else if (id !== undefined || (target === byId('canvas') && !dragged)) explorer.select(id);
});
search.addEventListener('input', () => explorer.find(search.value));

function step(by: number): void {
  const entries = [...index.querySelectorAll('button')];
  const next = entries.indexOf(document.activeElement as HTMLButtonElement) + by;
  (next < 0 ? search : entries[next])?.focus();
}

function choose(entry: HTMLElement | null): void {
  entry?.focus();
  entry?.click();
}

onKeys(search, { ArrowDown: () => step(1), Enter: () => choose(index.querySelector('button')) });
onKeys(index, { ArrowDown: () => step(1), ArrowUp: () => step(-1) });
onKeys(byId<SVGElement>('canvas'), {
  ArrowLeft: () => viewport.pan(PAN_STEP, 0),
  ArrowRight: () => viewport.pan(-PAN_STEP, 0),
  ArrowUp: () => viewport.pan(0, PAN_STEP),
  ArrowDown: () => viewport.pan(0, -PAN_STEP),
});
onKeys(document, {
  '/': () => search.select(),
  '+': tools['zoom-in'],
  '=': tools['zoom-in'],
  '-': tools['zoom-out'],
  0: tools.fit,
  n: tools.narrow,
  e: () => explorer.switchTo(),
  Escape: () => explorer.find((search.value = '')),
});
