import type { Binding, Definition } from '../../model/definitions.js';
import type { Position } from '../../model/position.js';
import type { Tree } from '../../model/tree.js';
import { printable, locationOf, type ConfigLocation } from '../show.js';
import { kindOf, showSource } from './describe.js';

const MAX_LINES = 60;

/** One definition of a token, and what became of it. */
export interface HistoryEntry extends ConfigLocation {
  /** `won` gave the source, `amended` changes other keys, `removed` unbound the token, and `replaced` lost. */
  role: 'won' | 'amended' | 'replaced' | 'removed';
  source?: string;
  /** The keys that it gives besides a source. `kept` has those that no stronger definition has replaced. */
  keys: string[];
  kept: string[];
  lines: { line: number; text: string }[];
}

function positionsIn(tree: Tree): Position[] {
  if (tree.kind === 'map') return tree.entries.flatMap(({ at, value }) => [at, ...positionsIn(value)]);
  return tree.kind === 'list' ? tree.items.flatMap(positionsIn) : [tree.at];
}

/** The lines on which a definition has a key or a value. In properties, or through an anchor, they need not be adjacent. */
function linesOf({ at, tree }: Definition): HistoryEntry['lines'] {
  const first = new Map<number, Position>();
  for (const it of [at, ...(tree ? positionsIn(tree) : [])]) if (it.line && !first.has(it.line)) first.set(it.line, it);
  return [...first]
    .sort(([a], [b]) => a - b)
    .slice(0, MAX_LINES)
    .map(([line, { text = '' }]) => ({ line, text: printable(text) }));
}

/** What became of each definition, strongest first. A token that was removed has definitions but no binding. */
export function historyOf(definitions: readonly Definition[], binding?: Binding): HistoryEntry[] {
  const giver = definitions.findLastIndex(({ source }) => source && source === binding?.source);
  // A select that was amended is put together from several definitions, so only its position tells which won.
  const winner = giver >= 0 ? giver : definitions.findLastIndex(({ at }) => at === binding?.at);
  const removal = definitions.findLastIndex(({ remove }) => remove);
  const settled = new Set<string>();
  const mention = (definition: Definition, index: number): HistoryEntry => {
    const { source, parts, traits, remove } = definition;
    const select = index > winner && index > removal && source?.kind === 'select' ? source : undefined;
    const selectKeys = [
      ...(select?.on ? ['select'] : []),
      ...(select?.cases ?? []).map(({ key }) => `case ${printable(key)}`),
    ];
    const keys = [...selectKeys, ...Object.keys({ ...parts, ...traits })];
    // Keys such as `args` go when their source is replaced. Keys such as `tags` last until they are given again.
    const lasting = index < winner ? Object.keys(traits) : keys;
    const kept = index > removal ? lasting.filter((key) => !settled.has(key)) : [];
    for (const key of keys) settled.add(key);
    const amends = (kept.length > 0 || (!keys.length && index > removal)) && (!source || !!select);
    let role: HistoryEntry['role'] = amends ? 'amended' : 'replaced';
    if (remove) role = 'removed';
    else if (index === winner) role = 'won';
    return {
      role,
      ...locationOf(definition.at),
      source: source && !select ? printable(`${kindOf(source)} ${showSource(source)}`.trim()) : undefined,
      keys,
      kept,
      lines: linesOf(definition),
    };
  };
  return [...definitions.entries()].reverse().map(([index, it]) => mention(it, index));
}
