import { dirname } from 'node:path';
import type { Location } from 'vscode-languageserver';
import type { Source } from '../../model/definitions.js';
import { Report } from '../../model/report.js';
import { stat } from '../../project/disk.js';
import { importedFile } from '../../providers/layers/imports.js';
import type { Place } from '../../runtime/problem.js';
import type { Buffers } from '../workspace/buffers.js';
import { mentionsIn } from '../workspace/mentions.js';
import type { Mention } from '../workspace/subjects.js';
import type { View } from '../workspace/view.js';
import { membersMeant } from './targets.js';

type NameMention = Pick<Extract<Mention, { kind: 'name' }>, 'name' | 'want'>;

export const locationOf = ({ page, spelling, span }: Mention, buffers: Buffers): Location => ({
  uri: buffers.uriOf(page.path),
  range: spelling.range(span ?? { start: 0, end: spelling.text.length }),
});

/** The declaration of a name; or the top of its module, if that is all that can be told. */
async function declarationOf({ name, want }: NameMention, { declarations }: View): Promise<Place[]> {
  if (want === 'type') {
    const type = await declarations.reader.typeNamed(name);
    if (type.kind !== 'unread' && type.named?.at) return [type.named.at];
  } else if (want !== 'module') {
    const declared = await declarations.named(name, want);
    if (declared && declared.kind !== 'unread' && declared.kind !== 'external') return [declared.at];
  }
  const file = (await declarations.readingOf(name, want))?.module.file;
  return file ? [{ file }] : [];
}

const declarationOfSource = async (source: Source | undefined, view: View): Promise<Place[]> =>
  source && 'name' in source ? declarationOf({ name: source.name, want: source.kind }, view) : [];

/** Where each file begins to speak of the tokens, the base first. */
function bindingsOf(tokens: ReadonlySet<string>, { contents }: View): Mention[] {
  const firsts = new Map<string, Mention>();
  for (const it of mentionsIn(contents)) {
    const key = it.kind === 'binding' && tokens.has(it.token) && `${it.token} ${it.page.path}`;
    if (key && !firsts.has(key)) firsts.set(key, it);
  }
  return [...firsts.values()];
}

/** From its key, a token leads to what other files say of it. One that none speaks of leads to its class. */
async function ofToken(token: string, from: Mention, view: View, buffers: Buffers): Promise<Location[]> {
  const others = bindingsOf(new Set([token]), view).filter(({ page }) => from.kind !== 'binding' || page !== from.page);
  if (others.length) return others.map((it) => locationOf(it, buffers));
  const places = await declarationOfSource((await view.bindingOf(token))?.source, view);
  return places.map((it) => buffers.locationOf(it));
}

async function ofTag(tag: string, from: Mention, view: View, buffers: Buffers): Promise<Location[]> {
  const members = (await view.surveys()).flatMap(({ plan }) => plan.tags.get(tag) ?? []);
  const locations = [];
  for (const token of new Set(members.map((it) => it.token))) {
    locations.push(...(await ofToken(token, from, view, buffers)));
  }
  return locations;
}

async function placesOf(mention: Mention, view: View): Promise<Place[]> {
  if (mention.kind === 'name') return declarationOf(mention, view);
  if (mention.kind !== 'path') return (await membersMeant(mention, view.declarations)).map(({ at }) => at);
  const file = new Report().attempt(() => importedFile(mention, dirname(mention.page.path)));
  return file && stat(file)?.isFile() ? [{ file }] : [];
}

export async function definitionOf(mention: Mention, view: View, buffers: Buffers): Promise<Location[]> {
  if (mention.kind === 'tag') return ofTag(mention.tag, mention, view, buffers);
  if (mention.kind === 'binding' || mention.kind === 'reference' || mention.kind === 'identifier') {
    return ofToken(mention.token, mention, view, buffers);
  }
  return (await placesOf(mention, view)).map((it) => buffers.locationOf(it));
}
