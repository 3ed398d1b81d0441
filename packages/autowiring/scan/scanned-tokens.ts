import { where } from '../../runtime/problem.js';
import type { Definition, Layer, Traits } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { makersWithWrappers } from '../../model/merging/cases.js';
import { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { bindingLine } from '../messages/config-lines.js';
import type { Declarations, Scanned } from './scanned-class.js';
import { classesMadeBy } from '../matching/factory-results.js';

/** The scanned classes that the config may use. */
export interface Offers {
  byToken: Map<string, Scanned>;
  /** The names that several share, each with their tokens. */
  shared: Map<string, string[]>;
  /** Their definitions, which every other layer overrides. */
  layer: Layer;
}

/** The declarations of the classes that any layer binds, also one that has lost. */
function boundClasses(layers: readonly Layer[], declarations: Declarations): Set<string> {
  const bound = new Set<string>();
  for (const definition of layers.flatMap((layer) => layer.definitions)) {
    for (const maker of makersWithWrappers(definition)) {
      const declared = 'name' in maker ? declarations.of(maker) : undefined;
      if (declared?.kind === 'class') bound.add(declared.id);
      if (declared?.kind === 'function') for (const id of classesMadeBy(declared.signatures)) bound.add(id);
    }
  }
  return bound;
}

/** The scanned classes, less those that the config binds. */
export function unboundClasses(
  scanned: readonly Scanned[],
  layers: readonly Layer[],
  declarations: Declarations,
): Scanned[] {
  if (!scanned.length) return [];
  const bound = boundClasses(layers, declarations);
  return scanned.filter(({ declared: { id, type } }) => !bound.has(id) && !('id' in type && bound.has(type.id)));
}

function definitionOf(token: string, { source, items }: Scanned): Definition {
  const traits: Traits = Object.assign({}, ...items.map((it) => it.traits));
  if (traits.tags) traits.tags = [...new Set(items.flatMap((it) => it.traits.tags ?? []))];
  const defaults = { ...Object.assign({}, ...items.map((it) => it.defaults)), autowire: true };
  return { token, at: source.at, source, parts: {}, traits, defaults };
}

/** The first definition of each token, with the index of its layer. */
function firstMentions(layers: readonly Layer[]): Map<string, { definition: Definition; layer: number }> {
  const first = new Map<string, { definition: Definition; layer: number }>();
  for (const [layer, { definitions }] of layers.entries()) {
    for (const definition of definitions)
      if (!first.has(definition.token)) first.set(definition.token, { definition, layer });
  }
  return first;
}

/** `routes.admin.handler`, for a class that cannot have its name to itself. */
function longToken({ path, word }: Scanned, isTaken: (token: string) => boolean): string {
  const token = `${path.replaceAll('/', '.').replace(/[^\p{L}\p{M}\p{N}_.$-]/gu, '_')}.${word}`.normalize();
  let free = token;
  for (let number = 2; isTaken(free); number++) free = `${token}${number}`;
  return free;
}

/**
 * Gives each class its token. A source for that token replaces the class if a stronger layer gives it; otherwise it is
 * a namesake, and the class takes a longer token. Those in `sole` keep a shared name, since no other of it is bound.
 */
export function offersOf(classes: readonly Scanned[], layers: readonly Layer[], sole: ReadonlySet<Scanned>): Offers {
  const mentions = firstMentions(layers);
  const counts = new Map<string, number>();
  for (const { word } of classes) counts.set(word, (counts.get(word) ?? 0) + 1);
  const byToken = new Map<string, Scanned>();
  const shared = new Map<string, string[]>();
  const isBound = (token: string): boolean => !!mentions.get(token)?.definition.source;
  for (const it of classes) {
    const isShared = counts.get(it.word)! > 1;
    const isTaken = isBound(it.word) && (isShared || mentions.get(it.word)!.layer <= it.layer);
    const keepsName = !isTaken && (!isShared || sole.has(it));
    const token = keepsName ? it.word : longToken(it, (long) => byToken.has(long));
    byToken.set(token, it);
    if (isShared && !isTaken) append(shared, it.word, token);
  }
  const definitions = [...byToken].map(([token, it]) => definitionOf(token, it));
  return { byToken, shared, layer: { definitions, preload: [], scan: [], identifiers: [] } };
}

/** All the layers. The token of a scanned class is not new to an overlay, though it seemed so when that was read. */
export function layersWith({ layer, byToken }: Offers, layers: readonly Layer[]): readonly Layer[] {
  if (!byToken.size) return layers;
  const settle = (it: Definition): Definition =>
    byToken.has(it.token) && it.ownDefaults ? { ...it, defaults: it.ownDefaults } : it;
  return [layer, ...layers.map((it) => ({ ...it, definitions: it.definitions.map(settle) }))];
}

/** Refuses a name that several scanned classes share. `deed` says what was done with it. */
export function refuseShared(
  word: string,
  deed: string,
  at: Position,
  token: string,
  offers: Offers,
  report: Report,
): void {
  const classes = offers.shared.get(word)!.map((it) => offers.byToken.get(it)!);
  const lines = classes.map(({ source, declared }) => `  ${source.name.text} (${where(declared.at)})\n`);
  const hint = `${lines.join('')}Bind the one that is meant, as in ${bindingLine(word, classes[0]!)}.`;
  report.add('ambiguous-name', `${deed}, but several scanned classes have that name`, at, { token, hint });
}

/** Refuses each amendment and override of a shared name, and keeps the name bound so that no other problem follows. */
export function refuseAmendments(offers: Offers, layers: readonly Layer[], overrides: object, report: Report): void {
  if (!offers.shared.size) return;
  const changes = [
    ...layers.flatMap((layer) => layer.definitions),
    // An override is of what `get` would give, so it may name the only one that is bound.
    ...Object.keys(overrides).flatMap((token) =>
      offers.byToken.has(token) ? [] : { token, at: new Position('overrides') },
    ),
  ];
  for (const { token, at } of changes.filter((it) => offers.shared.has(it.token))) {
    refuseShared(token, `"${token}" is changed`, at, token, offers, report);
    offers.layer.definitions.push({ token, at, source: { kind: 'broken', at }, parts: {}, traits: {}, defaults: {} });
  }
}
