import type { Shape } from '../wording.js';
import { html, svg } from './dom.js';
import type { Point, Size } from './geometry.js';
import type { Layout } from './layout.js';
import type { Change } from './scene.js';

/** An outline about the origin. Each scope has its own, so that colour is never the only sign. */
export function outline(shape: Shape, { width, height }: Size): SVGElement {
  const [x, y, cut] = [width / 2, height / 2, Math.min(11, height / 3)];
  const polygons: Partial<Record<Shape, number[]>> = {
    scoped: [-x, 0, cut - x, -y, x - cut, -y, x, 0, x - cut, y, cut - x, y],
    tag: [-x, -y, x - cut, -y, x, 0, x - cut, y, -x, y],
  };
  const points = polygons[shape]?.join(' ');
  if (points) return svg('polygon', { class: 'outline', points });
  return svg('rect', { class: 'outline', x: -x, y: -y, width, height, rx: shape === 'singleton' ? 1 : y });
}

export const icon = (shape: Shape): SVGElement =>
  svg('svg', { class: `icon ${shape}`, viewBox: '-11 -7 22 14', 'aria-hidden': true }, [
    outline(shape, { width: 19, height: 11 }),
  ]);

/** Stands on a hub, for the edges that are left out. */
export const FAN = 'M-9 -8 0 0 0 -8M9 -8 0 0';

export type Sign = Change | 'problem';

export const SIGNS: Record<Sign, string> = { added: '+', removed: '−', changed: '≠', touched: '~', problem: '!' };

export const sign = (it: Sign): HTMLElement =>
  html('span', { class: `sign ${it}`, role: 'img', 'aria-label': it, title: it }, [SIGNS[it]]);

/** The path of an edge: straight across each rank, and curved only in the gaps, where it can hide no node. */
export function curve(points: readonly Point[], { box, downward }: Layout): string {
  // From here on x runs along the edge and y across it, whichever way the layout is turned.
  const at = (x: number, y: number): string => (downward ? `${y} ${x}` : `${x} ${y}`);
  const [from, ...stops] = points.map(({ x, y }) => (downward ? { x: y, y: x } : { x, y })) as [Point, ...Point[]];
  const to = stops.at(-1)!;
  const half = (downward ? box.height : box.width) / 2;
  if (Math.abs(from.x - to.x) <= 2 * half) {
    const bulge = Math.max(from.x, to.x) + half + 28;
    return `M${at(from.x + half, from.y - 6)}C${at(bulge, from.y - 16)} ${at(bulge, to.y + 16)} ${at(to.x + half, to.y + 6)}`;
  }
  const way = Math.sign(to.x - from.x);
  // An edge that runs backwards keeps clear of the one that it answers.
  if (way < 0) for (const end of [from, to]) end.y += box.height / 4;
  let [x, y] = [from.x + way * half, from.y];
  let path = `M${at(x, y)}`;
  for (const stop of stops) {
    const entry = stop.x - way * half;
    path += `C${at((x + entry) / 2, y)} ${at((x + entry) / 2, stop.y)} ${at(entry, stop.y)}`;
    [x, y] = [stop.x + way * half, stop.y];
    if (stop !== to) path += `L${at(x, y)}`;
  }
  return path;
}
