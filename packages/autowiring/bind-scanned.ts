import type { Binding, Layer } from '../model/definitions.js';
import { valuesIn, makersOf, type Choice } from '../model/merging/cases.js';
import { mergeIdentifiers } from '../model/merging/identifiers.js';
import { merge } from '../model/merging/merge.js';
import { Report } from '../model/report.js';
import { referencesIn } from '../model/values.js';
import type { Declarations, Scanned } from './scan/scanned-class.js';
import { Matcher } from './parameters/resolve-signature.js';
import { consumersOf, Needs, type DecoratorsSoFar, type Needed } from './scan/needed-classes.js';
import { layersWith, offersOf, refuseAmendments, type Offers } from './scan/scanned-tokens.js';
import { classesMadeBy } from './matching/factory-results.js';

export interface Given {
  layers: readonly Layer[];
  overrides: object;
  /** Some of the config could not be read. */
  incomplete: boolean;
  /** The scanned classes that the config does not bind. */
  classes: readonly Scanned[];
  declarations: Declarations;
  decorators: DecoratorsSoFar;
  choose(bindings: Map<string, Binding>, report: Report): Map<string, Choice[]>;
}

export interface Wired {
  /** Those of the config, then the scanned classes that are needed. */
  bindings: Map<string, Binding>;
  choices: Map<string, Choice[]>;
  needed: Needed;
  offers: Offers;
  matcher: Matcher;
  report: Report;
}

function wireWith(given: Given, sole: ReadonlySet<Scanned>): Wired {
  const { layers, overrides, declarations } = given;
  const report = new Report();
  report.incomplete = given.incomplete;
  const offers = offersOf(given.classes, layers, sole);
  refuseAmendments(offers, layers, overrides, report);
  const all = merge(layersWith(offers, layers), overrides, report);
  // The scanned classes go last.
  for (const binding of [...all.values()].filter(({ token }) => offers.byToken.has(token))) {
    all.delete(binding.token);
    all.set(binding.token, binding);
  }

  const choices = given.choose(all, report);
  const matcher = new Matcher(all, offers.byToken, declarations);
  if (!offers.byToken.size) return { bindings: all, choices, needed: new Map(), offers, matcher, report };
  const identified = mergeIdentifiers(layers).map(({ name }) => name);
  const needed = new Needs(matcher, choices, given.decorators).find(identified);
  const bindings = needed.size === all.size ? all : new Map([...all].filter(([token]) => needed.has(token)));
  return { bindings, choices, needed, offers, matcher, report };
}

/** Merges the layers with the scanned classes, and keeps those of them that are needed. */
export function wire(given: Given): Wired {
  const wired = wireWith(given, new Set());
  const { bindings, offers } = wired;
  if (!offers.byToken.size) return wired;
  const made = madeByMethods(wired);
  const classes = given.classes.filter(({ declared: { type } }) => !made.size || !('id' in type && made.has(type.id)));
  if (classes.length < given.classes.length) return wire({ ...given, classes });
  // A class that nothing needs must not cost its namesake the name. One that the config calls by its long token keeps that.
  const sole = [...offers.shared.values()].flatMap((tokens) => {
    const [only, second] = tokens.flatMap((it) => bindings.get(it) ?? []);
    return only && !second && only.history.length === 1 && !isReferredTo(only.token, wired)
      ? offers.byToken.get(only.token)!
      : [];
  });
  return sole.length ? wireWith(given, new Set(sole)) : wired;
}

/** The classes that a service's method makes, which count as bound. Only the merged bindings tell what that method is. */
function madeByMethods({ bindings, matcher: { types } }: Wired): Set<string> {
  const makers = [...bindings.values()].flatMap(({ history }) => history.flatMap(({ source }) => makersOf(source)));
  const made = makers.flatMap((maker) => {
    if (maker.kind !== 'method') return [];
    const receiver = types.of(types.target(maker.service.name));
    return classesMadeBy(types.method(maker) ?? []).filter((id) => !receiver.some((it) => it.id === id));
  });
  return new Set(made);
}

function isReferredTo(token: string, { bindings, choices }: Wired): boolean {
  const consumers = [...bindings.values()].flatMap((it) => consumersOf(it, choices.get(it.token)!));
  return referencesIn(consumers.flatMap(({ piece }) => valuesIn(piece))).some((it) => it.name === token);
}
