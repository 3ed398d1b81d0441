import type { Edge, Graph, Node } from '../data/graph.js';
import { labelOf, linkNotes, shapeOf, type Shape } from '../wording.js';

const BRACKETS: Record<Shape, [string, string]> = {
  singleton: ['[[', ']]'],
  scoped: ['{{', '}}'],
  transient: ['(', ')'],
  tag: ['>', ']'],
  parent: ['[', ']'],
  unbound: ['[/', '/]'],
};
const BROKEN = 'stroke:#c62828,stroke-width:3px';

/** Even within quotes Mermaid reads HTML, Markdown and more. This matches each character that would start such markup. */
const ACTIVE = new RegExp(
  [
    /[^\p{L}\p{M}\p{N} ⚠…._:$@{}/,()-]/u,
    /(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/u, // emphasis
    /^[- ]|(?<=^\d+)[.)]/, // a list
    /:(?=\/)|(?<=www)\.|(?<=\S)@/, // a link
    /(?<=direction) /, // a statement, wherever it stands
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Mermaid finds formulas, icons and line breaks after it decodes entities, so an invisible joiner must go in these places. */
const SEAMS = /(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=\\)(?=n)/g;

const entity = (letter: string): string => `#${letter.codePointAt(0)};`;

function quote(...lines: string[]): string {
  const text = lines.map((line) => line.replace(SEAMS, '\u2060').replace(ACTIVE, entity)).join('<br>');
  // On a line that looks like a style with a colour, Mermaid drops the last semicolon, which here ends an entity.
  return `"${/style|classDef/.test(text) ? text.replaceAll(':', entity) : text}"`;
}

/** Nodes are numbered, since a token may be a keyword such as `end`, or hold characters that an id cannot. */
export function toMermaid({ nodes, edges }: Graph): string {
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const nodeLine = (node: Node): string => {
    const [open, close] = BRACKETS[shapeOf(node)];
    return `${ids.get(node.id)}${open}${quote(...labelOf(node))}${close}`;
  };
  const edgeLine = (edge: Edge): string => {
    const notes = linkNotes(edge).join(', ');
    return `${ids.get(edge.from)} ${edge.deferred ? '-.->' : '-->'}${notes && `|${quote(notes)}|`} ${ids.get(edge.to)}`;
  };
  const marks = [
    ...nodes.flatMap(({ id, problems }) => (problems.length ? `style ${ids.get(id)} ${BROKEN}` : [])),
    ...edges.flatMap(({ broken }, index) => (broken ? `linkStyle ${index} ${BROKEN}` : [])),
  ];
  return ['flowchart LR', ...nodes.map(nodeLine), ...edges.map(edgeLine), ...marks].join('\n  ');
}
