// Describes bindings in words. The graph page runs this file in a browser, so it must import nothing from Node.
import type { Description, SourceDescription } from './data/describe.js';
import type { Difference } from './data/diff.js';
import type { Node } from './data/graph.js';
import type { HistoryEntry } from './data/history.js';
import type { Link } from './data/links.js';
import { shorten, showLocation } from './show.js';

export const headline = ({ kind, source }: SourceDescription): string => `${kind} ${source}`.trim();

/** Shortens a path or a dotted name from its start, since the file's name says most. An `index` file keeps its folder. */
function endOf(name: string, length: number): string {
  if (name.length <= length) return name;
  const pattern = name.includes('/') ? /[^/]+(\/index(\.\w+)?(\(\))?)?$/ : /[^.]+$/;
  return pattern.exec(name)?.[0] ?? name;
}

/** A short name for a binding's source, for a row of a list or a box in a graph. */
export function shortSource(it: SourceDescription, length: number): string {
  const named = (it.kind === 'class' || it.kind === 'factory') && !it.source.startsWith('@');
  if (!named) return shorten(headline(it), length);
  const call = it.kind === 'factory' ? '()' : '';
  if (it.export && it.export !== 'default') return shorten(it.export + call, length);
  const [module, member = 'default'] = it.source.split(/(?<=.)#(?=[^#/]*$)/);
  return shorten(member === 'default' ? endOf(module! + call, length) : member + call, length);
}

type Row = [label: string, text: string];

/** A row with a label and a text for each key of a source: its class, args, props and so on. */
function sourceRows(it: SourceDescription, scope?: Description['scope']): Row[] {
  const taker = scope === 'singleton' ? 'createContainer' : 'createScope';
  const rows: Row[] = [
    [it.kind, it.source || (it.kind === 'input' ? `handed to ${taker}` : 'it could not be read')],
    ['module', it.module ? `${it.module}, export ${it.export}` : ''],
    ['args', it.args.join(', ')],
    ...(it.parameters ?? []).map(({ name, arg, why }): Row => [
      'param',
      `${name} ${arg ? `= ${arg}` : 'is left out'}: ${why}`,
    ]),
    ...Object.entries(it.props).map(([key, value]): Row => ['prop', `${key} = ${value}`]),
    ...it.calls.map((call): Row => ['call', call]),
    ['init', it.init.join(', ')],
    ['stop', it.stop?.join(', ') ?? ''],
    ['dispose', it.dispose.join(', ')],
  ];
  return rows.filter(([, text]) => text);
}

export function bindingRows(it: Description): Row[] {
  const autowire = it.autowire ? 'yes' : '';
  const traits: Row[] = [
    ['scope', it.scope + (it.lazy ? ', lazy' : '')],
    ['when', it.when ?? ''],
    ['autowire', it.scanned ? 'yes, found by scan' : autowire],
    ['implements', it.implements ?? ''],
    ['tags', it.tags.join(', ')],
    ['count', it.count === 1 ? '' : `${it.count}`],
    ['priority', it.priority ? `${it.priority}` : ''],
    ...(it.rules ?? []).map((rule): Row => ['rule', `for ${rule.for} (${showLocation(rule)})`]),
    ['variables', it.variables.join(', ')],
  ];
  return [...sourceRows(it, it.scope), ...traits.filter(([, text]) => text)];
}

/** The cases and wrappers of a binding, each under a title. */
export const sections = ({ cases, wrappers, scope }: Description): { title: string; rows: Row[] }[] => [
  ...cases.map((it) => ({
    title: `Case ${it.when.map(({ select, case: name }, depth) => (depth ? `${select} is ${name}` : name)).join(', and ')}`,
    rows: [...sourceRows(it), ...(it.scope === scope ? [] : [['scope', it.scope] as Row])],
  })),
  ...wrappers.map((it, index) => ({
    title: wrappers.length > 1 ? `Wrapper ${index + 1}${index ? '' : ', the innermost'}` : 'Wrapper',
    rows: sourceRows(it),
  })),
];

/** Says which keys a definition gave, and which of them are still in force. */
export function historyNote({ role, source, keys, kept }: HistoryEntry): string {
  const said = [source, keys.length && `sets ${keys.join(', ')}`].filter(Boolean).join('; ');
  const lost = keys.filter((key) => !kept.includes(key));
  if (role === 'replaced') return kept.length ? `${said} (still in force: ${kept.join(', ')})` : said;
  return lost.length ? `${said} (since restated: ${lost.join(', ')})` : said;
}

/** How a dependency differs from a plain `@token` in `args`: by its mode, its cases, or by being a wrapper's. */
export function linkNotes({ mode, cases, wrapper }: Pick<Link, 'mode' | 'cases' | 'wrapper'>): string[] {
  const notes = [
    mode !== 'get' && mode !== 'member' && mode,
    cases && `case ${cases.join(', ')}`,
    wrapper && 'wrapper',
  ];
  return notes.filter((note) => typeof note === 'string');
}

export const showChange = ({ from = '(none)', to = '(none)' }: Difference): string => `${from} -> ${to}`;

/** The two lines of a node's box. */
export function caption({ id, kind, binding }: Node, length: number): [title: string, subtitle: string] {
  if (binding) {
    const notes = [binding.wrappers.length && 'wrapped', binding.when && `when ${shorten(binding.when, length)}`];
    return [id, [shortSource(binding, length), ...notes].filter(Boolean).join(', ')];
  }
  if (kind === 'tag') return [id, 'tag'];
  return [id, kind === 'parent' ? 'from the parent' : 'not bound'];
}

/** What decides a node's shape. */
export const shapeOf = ({ kind, binding }: Node): Shape => binding?.scope ?? (kind === 'binding' ? 'unbound' : kind);

export type Shape = Description['scope'] | 'tag' | 'parent' | 'unbound';

/** A node's label for formats that have no legend. It says in words what shape and colour say on the page. */
export const labelOf = (node: Node): string[] =>
  [...caption(node, 48), node.binding?.scope ?? '', node.problems.map((code) => `⚠ ${code}`).join(' ')].filter(Boolean);
