import type { Branch, Explanation, User } from '../data/explain.js';
import { isTag } from '../data/links.js';
import { printable, showLocation, table, wrapped } from '../show.js';
import { bindingRows, linkNotes, historyNote, sections } from '../wording.js';

const ENDS = {
  unbound: 'not bound',
  parent: 'from the parent',
  cycle: 'cycle',
  repeated: 'see above',
  'too deep': 'too deep to show',
};

const bracketed = (notes: string[]): string => (notes.length ? ` [${notes.join('; ')}]` : '');

function branchText(it: Branch): string {
  const tag = isTag(it.id);
  const name = tag ? `@${it.mode}(${it.id.slice(1)})` : it.id;
  const notes = linkNotes(tag ? { ...it, mode: 'get' } : it);
  if (it.mode === 'member' && it.deferred) notes.push('count 0');
  if (it.deferred && tag) notes.push('later');
  if (it.end) notes.push(ENDS[it.end]);
  else if (tag && !it.dependencies.length) notes.push('no members');
  return `${name}${it.scope ? `: ${it.source}, ${it.scope}` : ''}${bracketed(notes)}`;
}

function treeLines(branches: readonly Branch[], indent: string, lines: string[] = []): string[] {
  for (const it of branches) {
    const last = it === branches.at(-1);
    lines.push(`${indent}${last ? '└─' : '├─'} ${branchText(it)}`);
    treeLines(it.dependencies, indent + (last ? '   ' : '│  '), lines);
  }
  return lines;
}

function userLine(it: User): string {
  const notes = it.tag ? [`@${it.mode}(${it.tag})`, ...linkNotes({ ...it, mode: 'get' })] : linkNotes(it);
  return `  ${it.token}${bracketed(notes)}`;
}

export function explainText({
  env,
  token,
  binding,
  doubts = [],
  history,
  dependencies,
  usedBy,
  usedIndirectlyBy,
}: Explanation): string {
  const orNothing = (lines: string[]): string[] => (lines.length || !binding ? lines : ['  nothing']);
  const mentions = history.map((it) => [it.role, showLocation(it), historyNote(it)]);
  const blocks: [title: string, lines: string[]][] = [
    [`${token}, in ${env}`, binding ? table(bindingRows(binding), '  ') : ['  not bound']],
    ...(binding ? sections(binding) : []).map(({ title, rows }): [string, string[]] => [title, table(rows, '  ')]),
    ['Doubts', doubts.map((it) => `  ${printable(it)}`)],
    ['Defined at', table(mentions, '  ')],
    ['Needs', orNothing(treeLines(dependencies, '  '))],
    ['Used by', orNothing(usedBy.map(userLine))],
    ['Used indirectly by', wrapped(usedIndirectlyBy)],
  ];
  return blocks.flatMap(([title, lines]) => (lines.length ? `${title}\n${lines.join('\n')}` : [])).join('\n\n');
}
