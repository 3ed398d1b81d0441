import { whenOf, type Binding, type Value } from '../../model/definitions.js';
import { append, once } from '../../model/groups.js';
import type { Injection } from '../../model/injection.js';
import { descriptionOf, nameOf } from '../../runtime/identifier-table.js';
import { valuesIn, type Choice, type Guard } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { namesTag } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';
import { consumersOf, type Consumer } from '../consumer.js';
import type { ImportedClasses } from '../imported-classes.js';
import { bestRanked } from '../matching/candidates.js';
import type { TypeIndex } from '../matching/type-index.js';
import type { ResolveContext } from '../parameters/argument.js';
import { resolveSignature, type Resolution } from '../parameters/resolve-signature.js';

export interface Needed {
  /** The tokens to bind. One that is needed only in some cases of a select, or under a `when`, has those as its value. */
  tokens: Map<string, Guard[][] | undefined>;
  /** A class that is not imported yet may have decorators, so what it needs is not settled. */
  awaitsDecorators: boolean;
}

/** The tokens that are bound in any case: the config's own, and the scanned classes that it amends, tags or `identifies`. */
export function startingTokens({ bindings, scanned }: TypeIndex, identifies: readonly string[]): string[] {
  const isBound = ({ token, history, traits, defaults }: Binding): boolean =>
    !scanned.has(token) || history.length > 1 || !!(traits.tags ?? defaults.tags)?.length || identifies.includes(token);
  return [...bindings.values()].filter(isBound).map(({ token }) => token);
}

/** Finds all the tokens that `starts` need, by a reference, a parameter's type or a decorator. */
export function findNeeded(
  starts: readonly string[],
  index: TypeIndex,
  choices: ReadonlyMap<string, Choice[]>,
  imported: ImportedClasses,
): Needed {
  const { bindings } = index;
  const always = new Set(starts);
  const needed: Needed = { tokens: new Map(), awaitsDecorators: false };
  const guarded: [Guard[], string[]][] = [];

  const ofConsumer = (consumer: Consumer): string[] => {
    const context = { index, loaded: imported.of(consumer.piece.source) };
    const resolution = resolveSignature(consumer, context);
    const written = tokensIn(valuesIn(consumer.piece));
    const tokens = [...written, ...tokensIn(resolution?.args.flatMap((it) => it.values ?? []) ?? [])];
    // A decorator wins over a type, so no class is bound for a parameter's type until the decorators are known.
    const waits = tokens.some((it) => !always.has(it)) && imported.awaitsDecorators(consumer);
    needed.awaitsDecorators ||= waits;
    return waits ? written : [...tokens, ...tokensOfDecorators(consumer, resolution, context)];
  };
  // What a case of a select, or a binding with a `when`, needs is put aside in `guarded`.
  const known = new Map<string, string[]>();
  const ofToken = (token: string): string[] =>
    once(known, token, () =>
      consumersOf(bindings.get(token)!, choices.get(token)!).flatMap((consumer) => {
        const tokens = ofConsumer(consumer).filter((it) => bindings.has(it));
        const guards = guardsOf(consumer);
        if (!guards.length) return tokens;
        guarded.push([guards, tokens]);
        return [];
      }),
    );

  if (always.size < bindings.size) for (const token of always) for (const it of ofToken(token)) always.add(it);
  for (const token of always) needed.tokens.set(token, undefined);
  const others = (tokens: string[]): string[] => tokens.filter((it) => !always.has(it));
  for (const [guards, tokens] of guarded) {
    for (const token of reach(others(tokens), (it) => others(ofToken(it))).keys()) append(needed.tokens, token, guards);
  }
  return needed;
}

const guardsOf = ({ binding, piece }: Consumer): Guard[] => [whenOf(binding) ?? [], piece.when ?? []].flat();

const tokensIn = (values: readonly Value[]): string[] =>
  referencesIn(values).flatMap((it) => (namesTag(it) ? [] : it.name));

/** The tokens that a class's decorators may mean, for the parameters and properties that the config leaves to them. */
function tokensOfDecorators(consumer: Consumer, resolution: Resolution | undefined, context: ResolveContext): string[] {
  const { piece, wrapper, binding } = consumer;
  const { args, props } = context.loaded?.decorations ?? { args: [], props: [] };
  const fillsAll = !resolution && !piece.args && wrapper === undefined;
  const givenProps = new Set<unknown>(piece.props?.entries.map(({ key }) => key));
  const injections = [
    ...args.filter((_, index) => fillsAll || resolution?.args[index]?.byDecorator),
    ...[...props].flatMap(([key, it]) => (givenProps.has(key) ? [] : [it])),
  ];
  return injections.flatMap((it) =>
    typeof it === 'object' ? tokensOfInjection(it, binding.token, context.index) : [],
  );
}

/** A decorator names a token or a class. A scanned class is not imported yet, so it is recognised by its name. */
function tokensOfInjection({ identifier, many }: Injection, ownToken: string, index: TypeIndex): string[] {
  const name = nameOf(identifier) ?? descriptionOf(identifier);
  if (name !== undefined) return [name];
  if (typeof identifier !== 'function') return [];
  const candidates = index.candidates.named(identifier.name).filter(({ binding }) => binding.token !== ownToken);
  return [...new Set(candidates.map(({ type }) => type.id))].flatMap((id) => {
    const all = candidates.filter(({ type }) => type.id === id);
    const best = many ? all : bestRanked(all);
    // The class itself goes before its subclasses.
    const exact = best.filter(({ scanned }) => scanned?.declared.name === identifier.name);
    return (exact.length ? exact : best).map(({ binding }) => binding.token);
  });
}
