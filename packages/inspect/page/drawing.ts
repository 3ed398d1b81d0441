import type { Edge, Node } from '../data/graph.js';
import { shorten } from '../show.js';
import { caption, linkNotes, shapeOf } from '../wording.js';
import { classes, fill, svg } from './dom.js';
import { pairOf } from './geometry.js';
import type { Layout } from './layout.js';
import type { Marked, Scene } from './scene.js';
import { curve, FAN, outline, SIGNS, type Sign } from './node-shapes.js';

const PADDING = 12;
const MAX_WIDTH = 220;
/** As in the style sheet. */
const FONTS = ['600 14px', '12px'].map((size) => `${size} ${getComputedStyle(document.body).fontFamily}`);
const ruler = document.createElement('canvas').getContext('2d')!;

function measure(text: string, line: number): number {
  ruler.font = FONTS[line]!;
  return ruler.measureText(text).width;
}

const linesOf = (node: Node, compact: boolean): string[] => caption(node, 60).slice(0, compact ? 1 : 2);

/** A width that holds nearly every token and most of what stands below them. A few long texts do not widen the rest. */
export function widthFor(nodes: readonly Node[], compact: boolean): number {
  const enough = (line: number, share: number): number =>
    nodes.map((node) => measure(linesOf(node, compact)[line] ?? '', line)).sort((a, b) => a - b)[
      Math.floor(nodes.length * share)
    ] ?? 0;
  return Math.min(MAX_WIDTH, Math.ceil(Math.max(compact ? 40 : 120, enough(0, 0.98), enough(1, 0.8))) + 2 * PADDING);
}

function fitted(text: string, line: number, width: number): string {
  let length = Math.min(80, text.length + 1);
  while (length > 2 && measure(shorten(text, length), line) > width - 2 * PADDING) length--;
  return shorten(text, length);
}

const badge = (it: Sign, x: number, y: number): SVGElement =>
  svg('g', { class: `badge ${it}`, transform: `translate(${x} ${y})` }, [
    svg('circle', { r: 8.5 }),
    svg('text', {}, [SIGNS[it]]),
  ]);

function drawNode(node: Marked<Node>, { box, compact, centres, hubs }: Layout): SVGElement {
  const { id, change, problems, binding } = node;
  const { x, y } = centres.get(id)!;
  const top = compact ? -6 : 2 - box.height / 2;
  const baselines = compact ? [0] : [-8, 10];
  const about = [...caption(node, 200), binding?.scope, change, ...problems].filter(Boolean).join(', ');
  return svg(
    'g',
    {
      class: classes('node', shapeOf(node), change, problems.length > 0 && 'broken'),
      transform: `translate(${x} ${y})`,
      role: 'button',
      'data-id': id,
    },
    [
      svg('title', {}, [about]),
      hubs.has(id) && svg('path', { class: 'fan', d: FAN, transform: `translate(0 ${-box.height / 2})` }),
      outline(shapeOf(node), box),
      ...linesOf(node, compact).map((text, line) =>
        svg('text', { class: line ? 'gist' : 'token', y: baselines[line] }, [fitted(text, line, box.width)]),
      ),
      change && badge(change, box.width / 2 - 4, top),
      problems.length > 0 && badge('problem', 4 - box.width / 2, top),
    ],
  );
}

function drawEdge(edge: Marked<Edge>, layout: Layout): SVGElement {
  const { from, to, deferred, mode, cases, broken, change } = edge;
  const route = from === to ? [] : layout.routes.get(pairOf(edge));
  const look = deferred ? 'deferred' : (mode === 'optional' || !!cases) && 'maybe';
  const d = curve([layout.centres.get(from)!, ...(route ?? []), layout.centres.get(to)!], layout);
  const presence = !route && !broken && (layout.hubs.has(to) ? 'latent' : 'faint');
  return svg('path', { class: classes('edge', look, change, broken && 'broken', presence), d }, [
    svg('title', {}, [[`${from} → ${to}`, ...linkNotes(edge), change].filter(Boolean).join(', ')]),
  ]);
}

/** What stands out from the rest of a drawing. */
export interface Emphasis {
  selected?: string;
  ids: ReadonlySet<string>;
  edges: ReadonlySet<Edge>;
}

/** Draws a scene into `picture`, and gives the function that moves the emphasis. */
export function draw(picture: SVGElement, scene: Scene, layout: Layout): (emphasis: Emphasis | undefined) => void {
  const edges = scene.edges.map((it) => [it, drawEdge(it, layout)] as const);
  const nodes = scene.nodes.map((it) => [it.id, drawNode(it, layout)] as const);
  fill(
    picture,
    [...edges, ...nodes].map(([, element]) => element),
  );
  return (emphasis) => {
    picture.classList.toggle('dimmed', !!emphasis);
    for (const [edge, { classList }] of edges) classList.toggle('lit', !!emphasis?.edges.has(edge));
    for (const [id, { classList }] of nodes) {
      classList.toggle('lit', !!emphasis?.ids.has(id));
      classList.toggle('selected', id === emphasis?.selected);
    }
  };
}
