import type { Edge, Graph, Node } from '../data/graph.js';
import { labelOf, linkNotes, shapeOf, type Shape } from '../wording.js';

const LOOKS: Record<Shape, string> = {
  singleton: 'shape=box, style="filled,bold", fillcolor="#dbe7fb"',
  scoped: 'shape=hexagon, style=filled, fillcolor="#d7f2ea"',
  transient: 'shape=box, style=rounded',
  tag: 'shape=cds',
  parent: 'shape=box',
  unbound: 'shape=box, style=dashed',
};
const BROKEN = 'color="#c62828", penwidth=2';

/** Graphviz reads both backslashes and HTML entities within quotes. */
const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');

const quote = (...lines: string[]): string => `"${lines.map(escape).join('\\n')}"`;

function nodeLine(node: Node): string {
  const attributes = [`label=${quote(...labelOf(node))}`, LOOKS[shapeOf(node)], node.problems.length && BROKEN];
  return `${quote(node.id)} [${attributes.filter(Boolean).join(', ')}];`;
}

function edgeLine(edge: Edge): string {
  const notes = linkNotes(edge).join('; ');
  const all = [notes && `label=${quote(notes)}`, edge.deferred && 'style=dashed', edge.broken && BROKEN];
  const attributes = all.filter(Boolean).join(', ');
  return `${quote(edge.from)} -> ${quote(edge.to)}${attributes && ` [${attributes}]`};`;
}

export function toDot({ env, nodes, edges }: Graph): string {
  const settings = ['rankdir=LR;', 'node [fontname=Helvetica, fontsize=11];', 'edge [fontname=Helvetica, fontsize=9];'];
  const body = [...settings, ...nodes.map(nodeLine), ...edges.map(edgeLine)];
  return `digraph ${quote(env)} {\n${body.map((line) => `  ${line}\n`).join('')}}`;
}
