import { placeOfSource, whenOf, type Binding } from '../../model/definitions.js';
import { makersOf, valuesIn, type Choice } from '../../model/merging/cases.js';
import { merge, mergeIdentifiers } from '../../model/merging/merge.js';
import { Report } from '../../model/report.js';
import { referencesIn } from '../../model/values.js';
import type { AutowiringInput } from '../autowiring-input.js';
import type { ConfigDeclarations } from '../config-declarations.js';
import { consumersOf, type Consumer } from '../consumer.js';
import type { ImportedClasses } from '../imported-classes.js';
import { markMakeTargets } from '../make/find-makes.js';
import { classesMadeBy } from '../matching/factory-results.js';
import { TypeIndex } from '../matching/type-index.js';
import { applyRules } from '../rules/apply-rules.js';
import type { TypedRule } from '../rules/rule-types.js';
import { findNeeded, startingTokens, type Needed } from './needed-classes.js';
import type { ScannedClass } from './scan-classes.js';
import { assignTokens, layersWith, refuseAmendments, type ScannedTokens } from './scanned-tokens.js';

interface BindInput extends Pick<AutowiringInput, 'layers' | 'overrides' | 'choose' | 'selection'> {
  /** Some of the config could not be read. */
  incomplete: boolean;
  rules: readonly TypedRule[];
  declarations: ConfigDeclarations;
  imported: ImportedClasses;
}

/** The merged config, with the scanned classes that it needs. */
export interface BoundConfig extends Needed {
  /** Those of the config, then the scanned classes that are needed. */
  bindings: Map<string, Binding>;
  choices: Map<string, Choice[]>;
  scanned: ScannedTokens;
  /** It covers the scanned classes that are not needed too. */
  index: TypeIndex;
  /** The wiring has a `@make`, written or inferred. */
  hasMakes: boolean;
  /** The problems of merging. Only those of the last round count. */
  report: Report;
}

/** The chosen cases and the wrappers of every binding. */
export const allConsumers = ({ bindings, choices }: BoundConfig): Consumer[] =>
  [...bindings.values()].flatMap((it) => consumersOf(it, choices.get(it.token)!));

/** The tokens and tags that the config's own references name. */
export const referredNames = (bound: BoundConfig): Set<string> =>
  new Set(referencesIn(allConsumers(bound).flatMap(({ piece }) => valuesIn(piece))).map(({ name }) => name));

/** Merges the config with the scanned classes, and drops those that nothing needs. */
export function bindScanned(classes: readonly ScannedClass[], input: BindInput): BoundConfig {
  const bound = mergeWith(classes, new Set(), input);
  if (!classes.length) return bound;

  // Two things show only in merged bindings, and call for another merge. A class that a service's method makes is not scanned.
  const made = classesMadeByMethods(bound);
  const others = classes.filter(({ declared: { type } }) => !made.size || !('id' in type && made.has(type.id)));
  if (others.length < classes.length) return bindScanned(others, input);

  // And of several classes with one name, the only one that is needed gets that name as its token.
  const sole = soleOfTheirName(bound);
  return sole.size ? mergeWith(classes, sole, input) : bound;
}

function mergeWith(classes: readonly ScannedClass[], sole: ReadonlySet<ScannedClass>, input: BindInput): BoundConfig {
  const { layers, overrides, rules, declarations } = input;
  const report = new Report();
  report.incomplete = input.incomplete;
  const scanned = assignTokens(classes, layers, sole);
  refuseAmendments(scanned, layers, overrides, report);
  let all = merge(layersWith(scanned, layers), overrides, report);
  // In a collection, scanned classes follow the config's own bindings.
  for (const binding of [...all.values()].filter(({ token }) => scanned.byToken.has(token))) {
    if (binding.source === scanned.byToken.get(binding.token)!.source)
      binding.at = placeOfSource(binding, binding.source);
    all.delete(binding.token);
    all.set(binding.token, binding);
  }
  if (rules.length) all = applyRules(rules, new TypeIndex(all, scanned.byToken, declarations), declarations, report);

  const choices = input.choose(all, report);
  const index = new TypeIndex(all, scanned.byToken, declarations);
  const identified = mergeIdentifiers(layers).map(({ name }) => name);
  const starts = startingTokens(index, [...identified, ...input.selection.entries]);
  let needed = findNeeded(starts, index, choices, input.imported);
  const hasMakes = markMakeTargets(needed.tokens.keys(), index, input.imported);
  if (hasMakes) {
    // No class is needed for a parameter that every @make supplies.
    needed = findNeeded(starts, index, choices, input.imported);
    for (const [token, guards] of needed.tokens) if (!guards && !whenOf(all.get(token)!)) index.alwaysBound.add(token);
  }
  const bindings = new Map([...all].filter(([token]) => needed.tokens.has(token)));
  return { ...needed, bindings, choices, scanned, index, hasMakes, report };
}

/** The ids of the classes that a binding such as `factory: '@pool#connect'` makes. */
function classesMadeByMethods({ bindings, index: { types } }: BoundConfig): Set<string> {
  const makers = [...bindings.values()].flatMap(({ history }) => history.flatMap(({ source }) => makersOf(source)));
  const made = makers.flatMap((maker) => {
    if (maker.kind !== 'method') return [];
    const receiver = types.of(types.target(maker.service.name));
    return classesMadeBy(types.method(maker) ?? []).filter((id) => !receiver.some((it) => it.id === id));
  });
  return new Set(made);
}

/** The classes that share a name with unneeded ones only. One that the config calls by its long token keeps that token. */
function soleOfTheirName(bound: BoundConfig): Set<ScannedClass> {
  const { bindings, scanned } = bound;
  if (!scanned.shared.size) return new Set();
  const referred = referredNames(bound);
  const sole = [...scanned.shared.values()].flatMap((tokens) => {
    const [only, second] = tokens.flatMap((it) => bindings.get(it) ?? []);
    const isSole = only && !second && only.history.length === 1 && !referred.has(only.token);
    return isSole ? scanned.byToken.get(only.token)! : [];
  });
  return new Set(sole);
}
