import { dirname } from 'node:path';
import type { Location } from 'vscode-languageserver';
import type { Source } from '../../model/definitions.js';
import { Report } from '../../model/report.js';
import { stat } from '../../project/disk.js';
import { importedFile } from '../../providers/layers/imported-configs.js';
import type { Place } from '../../runtime/problem.js';
import type { Buffers } from '../workspace/buffers.js';
import { occurrencesIn } from '../workspace/occurrences.js';
import type { Occurrence } from '../workspace/config-symbols.js';
import type { ConfigView } from '../workspace/config-view.js';
import { membersNamedBy } from './member-lookup.js';

type NameOccurrence = Pick<Extract<Occurrence, { kind: 'name' }>, 'name' | 'want'>;

export const locationOf = ({ document, scalar, span }: Occurrence, buffers: Buffers): Location => ({
  uri: buffers.uriOf(document.path),
  range: scalar.range(span ?? { start: 0, end: scalar.text.length }),
});

/** The declaration of a name; or the top of its module, if that is all that can be told. */
async function declarationOf({ name, want }: NameOccurrence, { declarations }: ConfigView): Promise<Place[]> {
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

const declarationOfSource = async (source: Source | undefined, view: ConfigView): Promise<Place[]> =>
  source && 'name' in source ? declarationOf({ name: source.name, want: source.kind }, view) : [];

/** The first key of each token in each file, the base file first. */
function bindingsOf(tokens: ReadonlySet<string>, { contents }: ConfigView): Occurrence[] {
  const firsts = new Map<string, Occurrence>();
  for (const it of occurrencesIn(contents)) {
    const key = it.kind === 'binding' && tokens.has(it.token) && `${it.token} ${it.document.path}`;
    if (key && !firsts.has(key)) firsts.set(key, it);
  }
  return [...firsts.values()];
}

/** A token's bindings, in other files if the cursor is on a binding itself. If there are none, its class or factory. */
async function ofToken(token: string, from: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  const others = bindingsOf(new Set([token]), view).filter(
    ({ document }) => from.kind !== 'binding' || document !== from.document,
  );
  if (others.length) return others.map((it) => locationOf(it, buffers));
  const places = await declarationOfSource((await view.bindingOf(token))?.source, view);
  return places.map((it) => buffers.locationOf(it));
}

async function ofTag(tag: string, from: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  const members = (await view.surveys()).flatMap(({ plan }) => plan.tags.get(tag) ?? []);
  const locations = [];
  for (const token of new Set(members.map((it) => it.token))) {
    locations.push(...(await ofToken(token, from, view, buffers)));
  }
  return locations;
}

async function placesOf(occurrence: Occurrence, view: ConfigView): Promise<Place[]> {
  if (occurrence.kind === 'name') return declarationOf(occurrence, view);
  if (occurrence.kind !== 'path') return (await membersNamedBy(occurrence, view.declarations)).map(({ at }) => at);
  const file = new Report().attempt(() => importedFile(occurrence, dirname(occurrence.document.path)));
  return file && stat(file)?.isFile() ? [{ file }] : [];
}

export async function definitionOf(occurrence: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  if (occurrence.kind === 'tag') return ofTag(occurrence.tag, occurrence, view, buffers);
  if (occurrence.kind === 'binding' || occurrence.kind === 'reference' || occurrence.kind === 'identifier') {
    return ofToken(occurrence.token, occurrence, view, buffers);
  }
  return (await placesOf(occurrence, view)).map((it) => buffers.locationOf(it));
}
