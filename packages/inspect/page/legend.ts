import { shapeOf, type Shape } from '../wording.js';
import { html, svg, type Child } from './dom.js';
import type { Layout } from './layout.js';
import type { Scene } from './scene.js';
import { FAN, icon, sign, SIGNS, type Sign } from './node-shapes.js';

const SHAPES: Shape[] = ['singleton', 'scoped', 'transient', 'tag', 'parent', 'unbound'];

const item = (picture: Element, text: string): HTMLElement => html('span', {}, [picture, text]);

const stroke = (look: string, d = 'M-11 -4H11'): SVGElement =>
  svg('svg', { class: 'icon', viewBox: '-11 -11 22 14' }, [svg('path', { class: look, d })]);

/** The meaning of each shape, line and sign that a scene has. */
export function legend({ nodes, edges }: Scene, { hubs }: Layout): Child[] {
  const has = (it: Sign): boolean =>
    nodes.some(({ change, problems }) => (it === 'problem' ? problems.length : change === it));
  return [
    ...SHAPES.filter((shape) => nodes.some((it) => shapeOf(it) === shape)).map((shape) => item(icon(shape), shape)),
    edges.some(({ deferred }) => deferred) && item(stroke('edge deferred'), 'got later'),
    edges.some(({ mode, cases }) => mode === 'optional' || cases) &&
      item(stroke('edge maybe'), 'optional, or in some cases'),
    hubs.size > 0 && item(stroke('fan', FAN), 'many users, drawn when selected'),
    ...(Object.keys(SIGNS) as Sign[]).filter(has).map((it) => item(sign(it), it)),
  ];
}
