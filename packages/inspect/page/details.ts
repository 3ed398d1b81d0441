import type { Edge, Node } from '../data/graph.js';
import type { HistoryEntry } from '../data/history.js';
import type { ShownProblem } from '../output/html.js';
import { showLocation } from '../show.js';
import { bindingRows, linkNotes, sections, shapeOf } from '../wording.js';
import { html, type Child } from './dom.js';
import type { Marked, Scene } from './scene.js';
import { icon, sign } from './node-shapes.js';

/** What is said of a node that has no binding. */
const NOTES = {
  binding: '',
  tag: 'The members of a tag.',
  parent: 'The parent container binds this.',
  unbound: 'Nothing binds this token.',
};

const KEYS: [string, string][] = [
  ['/', 'search; then ↓ and Enter'],
  ['n', 'neighbours only'],
  ['e', 'next environment'],
  ['+ − 0', 'zoom, and fit'],
  ['arrows', 'pan the graph'],
  ['Esc', 'clear'],
];

const section = (title: string, children: Child[]): Child =>
  children.some(Boolean) && html('section', {}, [html('h3', {}, [title]), ...children]);

const rows = (all: readonly (readonly [string, string])[]): HTMLElement =>
  html(
    'dl',
    {},
    all.flatMap(([label, text]) => [html('dt', {}, [label]), html('dd', {}, [text])]),
  );

const note = (text: string): Child => !!text && html('p', { class: 'note' }, [text]);

/** A button that selects a node. */
export const entry = (node: Marked<Node>, remark = ''): HTMLElement =>
  html('button', { class: 'entry', 'data-id': node.id, title: node.id }, [
    icon(shapeOf(node)),
    html('span', { class: 'name' }, [node.id]),
    !!remark && html('small', {}, [remark]),
    node.problems.length > 0 && sign('problem'),
    node.change && sign(node.change),
  ]);

const problem = ({ code, message, place, excerpt, path, hint }: ShownProblem): HTMLElement =>
  html('div', { class: 'fault' }, [
    html('p', {}, [html('b', {}, [code]), ` ${place}`]),
    html('p', {}, [message]),
    excerpt && html('pre', {}, [excerpt]),
    note([path, hint].filter(Boolean).join('\n')),
  ]);

function mention(it: HistoryEntry): HTMLElement {
  const indent = Math.min(...it.lines.map(({ text }) => text.search(/\S|$/)));
  const lines = it.lines.map(({ line, text }) => html('span', { 'data-line': line }, [text.slice(indent)]));
  return html('figure', { class: it.role }, [
    html('figcaption', {}, [html('b', {}, [it.role]), showLocation(it)]),
    lines.length > 0 && html('pre', {}, lines),
    it.role === 'replaced' && it.kept.length > 0 && note(`Still in force: ${it.kept.join(', ')}.`),
  ]);
}

function changeOf({ id, change }: Marked<Node>, { environment: { env, diff } }: Scene): Child[] {
  const through = diff.touched.find(({ token }) => token === id)?.through;
  if (change === 'touched') return [note(`It is defined alike, but a change reaches it through ${through}.`)];
  if (change !== 'changed') return [change && note(`It is ${change} in ${env}.`)];
  return diff.changed
    .find(({ token }) => token === id)!
    .differences.map(({ key, from, to }) =>
      html('div', { class: 'difference' }, [
        html('span', {}, [key]),
        from && html('del', {}, [from]),
        to && html('ins', {}, [to]),
      ]),
    );
}

/** All that is known of one node. */
export function details(node: Marked<Node>, scene: Scene): Child[] {
  const { id, binding, kind, change } = node;
  const { environment, base } = scene;
  const nodes = new Map(scene.nodes.map((it) => [it.id, it]));
  const neighbours = (near: keyof Edge, far: 'from' | 'to'): Child[] =>
    scene.edges
      .filter((it) => it[near] === id)
      .map((it) =>
        entry(nodes.get(it[far])!, [...linkNotes(it), it.change && `link ${it.change}`].filter(Boolean).join(', ')),
      );
  const history = new Map((change === 'removed' ? base : environment).histories).get(id) ?? [];
  return [
    html('h2', {}, [icon(shapeOf(node)), id]),
    binding ? rows(bindingRows(binding)) : note(NOTES[kind]),
    section('Problems', environment.problems.filter(({ tokens }) => tokens.includes(id)).map(problem)),
    section(`Compared with ${base.env}`, changeOf(node, scene)),
    section('Defined at', history.map(mention)),
    section(kind === 'tag' ? 'Members' : 'Needs', neighbours('from', 'to')),
    section('Used by', neighbours('to', 'from')),
    ...(binding ? sections(binding) : []).map((it) => section(it.title, [rows(it.rows)])),
  ];
}

/** What is shown while nothing is selected. */
export function overview({ environment, base, nodes }: Scene): Child[] {
  const { env, problems } = environment;
  const concerned = (tokens: string[]): Child[] => nodes.filter(({ id }) => tokens.includes(id)).map((it) => entry(it));
  const differing = nodes
    .filter(({ change, kind }) => change && change !== 'touched' && kind !== 'tag')
    .map((it) => entry(it, it.change));
  const touched = nodes.filter(({ change }) => change === 'touched').map((it) => entry(it));
  return [
    html('h2', {}, [env]),
    note('Select a binding to see its source and its neighbours. Arrows lead to what it needs.'),
    section(
      'Problems',
      problems.flatMap((it) => [problem(it), ...concerned(it.tokens)]),
    ),
    environment !== base &&
      section(`Compared with ${base.env}`, differing.length ? differing : [note('No binding differs.')]),
    section('Also touched', touched),
    section('Keys', [rows(KEYS)]),
  ];
}
