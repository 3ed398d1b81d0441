import { dirname } from 'node:path';
import type { Location } from 'vscode-languageserver';
import { Report } from '../../model/report.js';
import { stat } from '../../project/disk.js';
import { importedFile } from '../../providers/layers/imported-configs.js';
import type { Place } from '../../runtime/problem.js';
import { gather } from '../lists.js';
import type { Buffers } from '../workspace/buffers.js';
import { occurrencesIn } from '../workspace/occurrences.js';
import type { Occurrence } from '../workspace/config-symbols.js';
import type { ConfigView } from '../workspace/config-view.js';
import { membersNamedBy } from './member-lookup.js';
import { isOfToken } from './rename.js';

type NameOccurrence = Pick<Extract<Occurrence, { kind: 'name' }>, 'name' | 'want'>;

export const locationOf = ({ document, scalar, span }: Occurrence, buffers: Buffers): Location => ({
  uri: buffers.uriOf(document.path),
  range: scalar.range(span ?? { start: 0, end: scalar.text.length }),
});

/** The declaration of a name; or the top of its module, if that is all that can be told. */
async function declarationOf({ name, want }: NameOccurrence, { declarations }: ConfigView): Promise<Place[]> {
  if (want === 'type') {
    const type = await declarations.reader.typeFinder.find(name);
    if (type.kind !== 'unread' && type.named?.at) return [type.named.at];
  } else if (want !== 'module') {
    const declared = await declarations.named(name, want);
    if (declared && declared.kind !== 'unread' && declared.kind !== 'external') return [declared.at];
  }
  const file = (await declarations.interpret(name, want))?.module.file;
  return file ? [{ file }] : [];
}

/** The first key of a token in each file, the base file first. */
function bindingsOf(token: string, { contents }: ConfigView): Occurrence[] {
  const keys = occurrencesIn(contents).filter((it) => it.kind === 'binding' && it.token === token);
  return keys.filter((key) => key === keys.find(({ document }) => document === key.document));
}

/** A token's bindings, in other files if the cursor is on a binding itself. If there are none, its class or factory. */
async function ofToken(token: string, from: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  const others = bindingsOf(token, view).filter((it) => from.kind !== 'binding' || it.document !== from.document);
  if (others.length) return others.map((it) => locationOf(it, buffers));
  const source = (await view.bindingOf(token))?.source;
  const places = source && 'name' in source ? await declarationOf({ name: source.name, want: source.kind }, view) : [];
  return places.map((it) => buffers.locationOf(it));
}

async function ofTag(tag: string, from: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  const members = (await view.surveys()).flatMap(({ plan }) => plan.tags.get(tag) ?? []);
  return gather(new Set(members.map((it) => it.token)), (token) => ofToken(token, from, view, buffers));
}

async function placesOf(occurrence: Occurrence, view: ConfigView): Promise<Place[]> {
  if (occurrence.kind === 'name') return declarationOf(occurrence, view);
  if (occurrence.kind !== 'path') return (await membersNamedBy(occurrence, view.declarations)).map(({ at }) => at);
  const file = new Report().attempt(() => importedFile(occurrence, dirname(occurrence.document.path)));
  return file && stat(file)?.isFile() ? [{ file }] : [];
}

export async function definitionOf(occurrence: Occurrence, view: ConfigView, buffers: Buffers): Promise<Location[]> {
  if (occurrence.kind === 'tag') return ofTag(occurrence.tag, occurrence, view, buffers);
  if (isOfToken(occurrence)) return ofToken(occurrence.token, occurrence, view, buffers);
  return (await placesOf(occurrence, view)).map((it) => buffers.locationOf(it));
}
