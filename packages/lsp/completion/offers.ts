import { CompletionItemKind as Kind } from 'vscode-languageserver';
import { showSource } from '../../inspect/data/describe.js';
import { printable, shorten } from '../../inspect/show.js';
import type { Member } from '../../model/declared.js';
import type { Source } from '../../model/definitions.js';
import { BindingReader } from '../../model/reading/binding.js';
import { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import type { KeyPath } from '../../providers/formats/properties/properties-keys.js';
import type { View } from '../workspace/view.js';
import type { Cursor } from './cursor.js';
import { nameOffers } from './names.js';
import type { Slot, Offer } from './slots.js';

function treeAt(tree: Tree | undefined, [step, ...rest]: KeyPath): Tree | undefined {
  if (step === undefined || !tree || tree.kind === 'scalar') return step === undefined ? tree : undefined;
  return treeAt(
    tree.kind === 'list' ? tree.items[step as number] : tree.entries.find(({ key }) => key === step)?.value,
    rest,
  );
}

/** The source that the text now gives a binding, case or wrapper, which may never have been saved or have parsed. */
function sourceAt({ tree }: Cursor, made: KeyPath, view: View): Source | undefined {
  const value = treeAt(tree, made);
  const reader = new BindingReader(new Report(), view.contents.rootsOf(view.path), String(made[1]));
  return value && reader.definition({ key: '', at: value.at, value }, {}).source;
}

async function tokenOffers(slot: Extract<Slot, { kind: 'token' }>, { path }: Cursor, view: View): Promise<Offer[]> {
  const { typed, heads, prefix = '' } = slot;
  const { contents } = view;
  const details = new Map<string, string>();
  for (const { bindings } of contents.around(view.path)) {
    for (const [token, { source, history }] of bindings) {
      // A file can amend what others bind. Only properties speak of a token twice.
      const isOwn = history.some(({ at }) => contents.fileAt(at)?.page.path === view.path);
      const isTaken =
        heads && isOwn && (contents.files.get(view.path)!.page.format !== 'properties' || token === typed);
      if (isTaken || details.has(token) || !history.some((it) => it.source)) continue;
      details.set(token, shorten(printable(showSource(source)), 60));
    }
  }
  for (const token of await view.scannedTokens()) if (!details.has(token)) details.set(token, 'scanned');
  if (path[0] === 'bindings' && path.indexOf('wrap', 2) > 0) details.set('inner', 'what this wraps');
  return [...details].map(([token, detail]) => ({ text: prefix + token, typed, kind: Kind.Reference, detail }));
}

function tagsOf({ contents }: View): string[] {
  const holders = [...contents.layers.values()].flatMap(({ definitions, scan }) => [...definitions, ...scan]);
  return holders.flatMap(({ traits, defaults }) => [...(traits.tags ?? []), ...(defaults.tags ?? [])]);
}

const isMethod = ({ kind, signatures }: Member): boolean => kind === 'method' || signatures.length > 0;

const memberOffers = (members: readonly Member[], typed: string, keep: (it: Member) => boolean): Offer[] =>
  members
    .filter((it) => it.access === 'public' && keep(it))
    .map((it) => ({ text: it.name, typed, kind: isMethod(it) ? Kind.Method : Kind.Property, detail: it.text }));

async function ownMemberOffers(slot: Extract<Slot, { kind: 'member' }>, cursor: Cursor, view: View): Promise<Offer[]> {
  const { key, made, typed } = slot;
  const [token, source] = [String(made[1]), sourceAt(cursor, made, view)];
  // Only a binding can amend another's source.
  if (made[0] !== 'bindings' || (!source && made.length > 2)) return [];
  const { declarations } = view;
  if (key !== 'args' && key !== 'props')
    return memberOffers(await declarations.members(token, source), typed, isMethod);

  const given = treeAt(cursor.tree, [...made, key]);
  const isNew = (name: string): boolean => given?.kind !== 'map' || !given.entries.some((it) => it.key === name);
  if (key === 'props') {
    const members = await declarations.members(token, source);
    return memberOffers(members, typed, (it) => it.kind !== 'method' && !it.readonly && isNew(it.name));
  }
  return (await declarations.parameters(token, source)).flatMap(({ name, text }) =>
    name && isNew(name) ? { text: name, typed, kind: Kind.Variable, detail: text } : [],
  );
}

export async function offersFor(slot: Slot, cursor: Cursor, view: View): Promise<Offer[]> {
  const { typed } = slot;
  switch (slot.kind) {
    case 'words':
      return slot.words.map((text) => ({ text, typed, kind: Kind.Keyword }));
    case 'token':
      return tokenOffers(slot, cursor, view);
    case 'tag':
      return tagsOf(view).map((text) => ({ text, typed, kind: Kind.EnumMember }));
    case 'name':
      return nameOffers(slot, view.contents.rootsOf(view.path), view.declarations);
    case 'member':
      return ownMemberOffers(slot, cursor, view);
    case 'field':
      return memberOffers(
        await view.declarations.fields(slot.token, slot.members),
        typed,
        (it) => !slot.methods || isMethod(it),
      );
  }
}
