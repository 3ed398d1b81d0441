import { CompletionItemKind as Kind } from 'vscode-languageserver';
import { showSource } from '../../inspect/data/describe.js';
import { printable, shorten } from '../../inspect/show.js';
import type { Member, Parameter } from '../../model/declared.js';
import type { Source } from '../../model/definitions.js';
import { BindingReader } from '../../model/reading/binding.js';
import { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import type { KeyPath } from '../../providers/formats/properties/properties-keys.js';
import type { ConfigView } from '../workspace/config-view.js';
import type { Cursor } from './cursor.js';
import { suggestNames } from './name-suggestions.js';
import type { CompletionTarget, Suggestion } from './completion-targets.js';

type Target<K = CompletionTarget['kind']> = Extract<CompletionTarget, { kind: K }>;

function treeAt(tree: Tree | undefined, [step, ...rest]: KeyPath): Tree | undefined {
  if (step === undefined || !tree || tree.kind === 'scalar') return step === undefined ? tree : undefined;
  return treeAt(
    tree.kind === 'list' ? tree.items[step as number] : tree.entries.find(({ key }) => key === step)?.value,
    rest,
  );
}

/** The source of a binding, case or wrapper as the editor's text has it now, even if the file does not parse. */
function sourceAt({ tree }: Cursor, ownerPath: KeyPath, view: ConfigView): Source | undefined {
  const value = treeAt(tree, ownerPath);
  const reader = new BindingReader(new Report(), view.contents.rootsOf(view.path), String(ownerPath[1]));
  return value && reader.definition({ key: '', at: value.at, value }, {}).source;
}

async function suggestTokens(target: Target<'token'>, { path }: Cursor, view: ConfigView): Promise<Suggestion[]> {
  const { typed, isBindingKey, prefix = '' } = target;
  const { contents } = view;
  const details = new Map<string, string>();
  for (const { bindings } of contents.environmentsOf(view.path)) {
    for (const [token, { source, history }] of bindings) {
      // As a key, suggest only tokens that other files bind. A properties file may also repeat its own.
      const isOwn = history.some(({ at }) => contents.fileAt(at)?.document.path === view.path);
      const isTaken =
        isBindingKey && isOwn && (contents.files.get(view.path)!.document.format !== 'properties' || token === typed);
      if (isTaken || details.has(token) || !history.some((it) => it.source)) continue;
      details.set(token, shorten(printable(showSource(source)), 60));
    }
  }
  for (const token of await view.scannedTokens()) if (!details.has(token)) details.set(token, 'scanned');
  if (/^(bindings|rules)$/.test(String(path[0])) && path.indexOf('wrap', 2) > 0)
    details.set('inner', 'what this wraps');
  return [...details].map(([token, detail]) => ({ text: prefix + token, typed, kind: Kind.Reference, detail }));
}

function tagsOf({ contents }: ConfigView): string[] {
  return [...contents.layers.values()].flatMap(({ definitions, scan, rules = [] }) => {
    const own = [...definitions, ...scan].flatMap(({ traits, defaults }) => [traits, defaults]);
    return [...own, ...rules.map(({ traits }) => traits)].flatMap(({ tags = [] }) => tags);
  });
}

const isMethod = ({ kind, signatures }: Member): boolean => kind === 'method' || signatures.length > 0;

const suggestMembers = (members: readonly Member[], typed: string, keep: (it: Member) => boolean): Suggestion[] =>
  members
    .filter((it) => it.access === 'public' && keep(it))
    .map((it) => ({ text: it.name, typed, kind: isMethod(it) ? Kind.Method : Kind.Property, detail: it.text }));

const suggestParameters = (
  parameters: readonly (Parameter | Member)[],
  typed: string,
  keep: (name: string) => boolean,
): Suggestion[] =>
  parameters.flatMap(({ name, text }) =>
    name && keep(name) ? { text: name, typed, kind: Kind.Variable, detail: text } : [],
  );

async function suggestOwnMembers(target: Target<'member'>, cursor: Cursor, view: ConfigView): Promise<Suggestion[]> {
  const { key, ownerPath, typed } = target;
  const [token, source] = [String(ownerPath[1]), sourceAt(cursor, ownerPath, view)];
  // A case or wrapper has no members to suggest until it names its own source.
  if (!/^(bindings|rules)$/.test(String(ownerPath[0])) || (!source && ownerPath.length > 2)) return [];
  const { declarations } = view;
  if (key !== 'args' && key !== 'props')
    return suggestMembers(await declarations.members(token, source), typed, isMethod);

  const given = treeAt(cursor.tree, [...ownerPath, key]);
  const isNew = (name: string): boolean => given?.kind !== 'map' || !given.entries.some((it) => it.key === name);
  if (key === 'props') {
    const members = await declarations.members(token, source);
    return suggestMembers(members, typed, (it) => it.kind !== 'method' && !it.readonly && isNew(it.name));
  }
  return suggestParameters(await declarations.parameters(token, source), typed, isNew);
}

export async function suggestionsFor(target: Target, cursor: Cursor, view: ConfigView): Promise<Suggestion[]> {
  const { typed } = target;
  switch (target.kind) {
    case 'words':
      return target.words.map((text) => ({ text, typed, kind: Kind.Keyword }));
    case 'token':
      return suggestTokens(target, cursor, view);
    case 'tag':
      return tagsOf(view).map((text) => ({ text, typed, kind: Kind.EnumMember }));
    case 'name':
      return suggestNames(target, view.contents.rootsOf(view.path), view.declarations);
    case 'member':
      return suggestOwnMembers(target, cursor, view);
    case 'parameter': {
      const parameters = await view.declarations.parameters(target.token);
      return suggestParameters(parameters, typed, (name) => !target.given.includes(name));
    }
    case 'field':
      return suggestMembers(
        await view.declarations.fields(target.token, target.members),
        typed,
        (it) => !target.methods || isMethod(it),
      );
  }
}
