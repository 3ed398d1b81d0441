import { problem, where, type Problem } from '../../runtime/problem.js';
import type { Definition, Layer, Traits } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { makersOfLayers } from '../../model/merging/cases.js';
import { Position } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import { bindingLine } from '../messages/config-lines.js';
import type { ConfigDeclarations } from '../config-declarations.js';
import type { ScannedClass } from './scan-classes.js';
import { classesMadeBy } from '../matching/factory-results.js';

/** The scanned classes that the config may use, each with its token. */
export interface ScannedTokens {
  byToken: Map<string, ScannedClass>;
  /** Each short token that several classes would have, with the tokens that they have instead. */
  shared: Map<string, string[]>;
  /** A definition for each class. It is the weakest layer, so the config can amend or replace them. */
  layer: Layer;
}

/** The ids of the classes that the layers bind or make by a factory, even where a stronger layer replaces the binding. */
export function boundClasses(layers: readonly Layer[], declarations: ConfigDeclarations): Set<string> {
  const bound = new Set<string>();
  for (const maker of makersOfLayers(layers)) {
    const declared = 'name' in maker ? declarations.of(maker) : undefined;
    if (declared?.kind === 'class') bound.add(declared.id);
    if (declared?.kind === 'function') for (const id of classesMadeBy(declared.signatures)) bound.add(id);
  }
  return bound;
}

/** The scanned classes, less those that the config binds. */
export function unboundClasses(
  scanned: readonly ScannedClass[],
  layers: readonly Layer[],
  declarations: ConfigDeclarations,
): ScannedClass[] {
  const bound = boundClasses(layers, declarations);
  return scanned.filter(({ declared: { id, type } }) => !bound.has(id) && !('id' in type && bound.has(type.id)));
}

function definitionOf(token: string, { source, items }: ScannedClass): Definition {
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

/** `routes.admin.handler`, for a class whose short token is taken or shared. */
function longToken({ path, shortToken }: ScannedClass, isTaken: (token: string) => boolean): string {
  const token = `${path.replaceAll('/', '.').replace(/[^\p{L}\p{M}\p{N}_.$-]/gu, '_')}.${shortToken}`.normalize();
  let free = token;
  for (let number = 2; isTaken(free); number++) free = `${token}${number}`;
  return free;
}

/**
 * Gives each class its token. If a stronger layer gives the short token a source, that source replaces the class. If the
 * class's own layer or a weaker one does, or another class has the same name, the class takes a long token. Those in `sole`
 * keep a shared name, since no other class of that name is bound.
 */
export function assignTokens(
  classes: readonly ScannedClass[],
  layers: readonly Layer[],
  sole: ReadonlySet<ScannedClass>,
): ScannedTokens {
  const mentions = firstMentions(layers);
  const counts = new Map<string, number>();
  for (const { shortToken } of classes) counts.set(shortToken, (counts.get(shortToken) ?? 0) + 1);
  const byToken = new Map<string, ScannedClass>();
  const shared = new Map<string, string[]>();
  const isBound = (token: string): boolean => !!mentions.get(token)?.definition.source;
  for (const it of classes) {
    const isShared = counts.get(it.shortToken)! > 1;
    const isTaken = isBound(it.shortToken) && (isShared || mentions.get(it.shortToken)!.layer <= it.layer);
    const keepsName = !isTaken && (!isShared || sole.has(it));
    const token = keepsName ? it.shortToken : longToken(it, (long) => byToken.has(long));
    byToken.set(token, it);
    if (isShared && !isTaken) append(shared, it.shortToken, token);
  }
  const definitions = [...byToken].map(([token, it]) => definitionOf(token, it));
  return { byToken, shared, layer: { definitions, preload: [], scan: [], identifiers: [] } };
}

/** Puts the scanned classes below the config's layers. An overlay's inherited defaults serve only new tokens, which these are not. */
export function layersWith({ layer, byToken }: ScannedTokens, layers: readonly Layer[]): readonly Layer[] {
  if (!byToken.size) return layers;
  const settle = (it: Definition): Definition =>
    byToken.has(it.token) && it.ownDefaults ? { ...it, defaults: it.ownDefaults } : it;
  return [layer, ...layers.map((it) => ({ ...it, definitions: it.definitions.map(settle) }))];
}

/** The problem of using a name that several scanned classes share. `use` is the clause that says how it was used. */
export function sharedNameProblem(
  scanned: ScannedTokens,
  name: string,
  use: string,
  { token, at }: { token: string; at: Position },
): Problem {
  const classes = scanned.shared.get(name)!.map((it) => scanned.byToken.get(it)!);
  const lines = classes.map(({ source, declared }) => `  ${source.name.text} (${where(declared.at)})\n`);
  const hint = `${lines.join('')}Bind the one that is meant, as in ${bindingLine(name, classes[0]!)}.`;
  return problem('ambiguous-name', `${use}, but several scanned classes have that name`, at, { token, hint });
}

/** Refuses each amendment and override of a shared name, and keeps the name bound so that no other problem follows. */
export function refuseAmendments(
  scanned: ScannedTokens,
  layers: readonly Layer[],
  overrides: object,
  report: Report,
): void {
  if (!scanned.shared.size) return;
  const changes = [
    ...layers.flatMap((layer) => layer.definitions),
    // An override may use a shared name if just one class of that name is bound, as `get` may.
    ...Object.keys(overrides).flatMap((token) =>
      scanned.byToken.has(token) ? [] : { token, at: new Position('overrides') },
    ),
  ];
  for (const { token, at } of changes.filter((it) => scanned.shared.has(it.token))) {
    report.include([sharedNameProblem(scanned, token, `"${token}" is changed`, { token, at })]);
    scanned.layer.definitions.push({ token, at, source: { kind: 'broken', at }, parts: {}, traits: {}, defaults: {} });
  }
}
