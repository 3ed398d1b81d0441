import { descriptionOf } from '../../model/injection.js';
import { nameOf, type Injection } from '../../model/injection.js';
import type { Decorations } from '../../model/injection.js';
import type { Binding, Value } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { valuesIn, type Choice, type Condition } from '../../model/merging/cases.js';
import { reach } from '../../model/plan/components.js';
import { namesTag } from '../../model/plan/plan.js';
import { referencesIn } from '../../model/values.js';
import type { Consumer } from '../consumer.js';
import { firstRank } from '../matching/candidates.js';
import type { Matcher } from '../parameters/resolve-signature.js';
import type { Decorators } from '../parameters/resolve-parameter.js';

/** What is known so far of the decorators of consumers. */
export interface DecoratorsSoFar {
  of(consumer: Consumer): Decorators;
  /** Whether it may have some that will show once it is imported. If so, the needs are found again after that. */
  awaits(consumer: Consumer): boolean;
}

/** The tokens that are bound, each with the cases that it is for, if it is not for all. */
export type Needed = Map<string, Condition[][] | undefined>;

export function consumersOf(binding: Binding, choices: readonly Choice[]): Consumer[] {
  const wrappers = (binding.traits.wrap ?? []).map((piece, wrapper) => ({ binding, piece, wrapper }));
  return [...choices.map((piece) => ({ binding, piece })), ...wrappers];
}

const tokensIn = (values: readonly Value[]): string[] =>
  referencesIn(values)
    .filter((it) => !namesTag(it))
    .map(({ name }) => name);

/** Finds which of the classes on offer the wiring needs. */
export class Needs {
  readonly #matcher: Matcher;
  readonly #choices: ReadonlyMap<string, Choice[]>;
  readonly #decorators: DecoratorsSoFar;
  /** The tokens that are already known to be needed in every case. */
  readonly #sure = new Set<string>();

  constructor(matcher: Matcher, choices: ReadonlyMap<string, Choice[]>, decorators: DecoratorsSoFar) {
    this.#matcher = matcher;
    this.#choices = choices;
    this.#decorators = decorators;
  }

  /** `named` are tokens that the config names outside of its bindings. */
  find(named: readonly string[]): Needed {
    const { bindings, offers } = this.#matcher;
    const roots = [...bindings.values()].filter(
      ({ token, history, traits, defaults }) =>
        !offers.has(token) || history.length > 1 || (traits.tags ?? defaults.tags)?.length,
    );
    if (roots.length === bindings.size) return new Map(roots.map(({ token }) => [token, undefined]));
    const byCase: [Condition[], string[]][] = [];
    const known = new Map<string, string[]>();
    const needsOf = (token: string): string[] => {
      if (known.has(token)) return known.get(token)!;
      const always = consumersOf(bindings.get(token)!, this.#choices.get(token)!).flatMap((consumer) => {
        const tokens = this.#of(consumer).filter((it) => bindings.has(it));
        if (!consumer.piece.when?.length) return tokens;
        byCase.push([consumer.piece.when, tokens]);
        return [];
      });
      known.set(token, always);
      return always;
    };
    const first = [...roots.map(({ token }) => token), ...named.filter((it) => bindings.has(it))];
    const always = reach(this.#markSure(first), (token) => this.#markSure(needsOf(token)));
    const needed: Needed = new Map([...always.keys()].map((token) => [token, undefined]));
    const others = (tokens: string[]): string[] => tokens.filter((it) => !always.has(it));
    for (const [when, tokens] of byCase) {
      for (const token of reach(others(tokens), (it) => others(needsOf(it))).keys()) {
        append(needed, token, when);
      }
    }
    return needed;
  }

  #markSure(tokens: string[]): string[] {
    for (const it of tokens) this.#sure.add(it);
    return tokens;
  }

  #of(consumer: Consumer): string[] {
    const decorators = this.#decorators.of(consumer);
    const filling = this.#matcher.fill(consumer, decorators);
    const slots = filling && 'slots' in filling ? filling.slots : undefined;
    const written = valuesIn(consumer.piece);
    const tokens = tokensIn(written.concat(slots?.flatMap((it) => it.values ?? []) ?? []));
    // A decorator may win over a type, so no class is bound for that type until the decorators are known.
    if (tokens.some((it) => !this.#sure.has(it)) && this.#decorators.awaits(consumer)) return tokensIn(written);
    const { decorations } = decorators;
    if (!decorations) return tokens;
    const isPlain = !filling && !consumer.piece.args && consumer.wrapper === undefined;
    const injections = injectionsOf(consumer, decorations, (index) => isPlain || !!slots?.[index]?.decorator);
    return [...tokens, ...injections.flatMap((it) => this.#injected(it, consumer.binding.token))];
  }

  /** The tokens that a decorator may mean. A scanned class is not imported yet, so it is known by its name. */
  #injected({ identifier, many }: Injection, consumer: string): string[] {
    const name = nameOf(identifier) ?? descriptionOf(identifier);
    if (name !== undefined) return [name];
    if (typeof identifier !== 'function') return [];
    const candidates = this.#matcher.catalogue
      .named(identifier.name)
      .filter(({ binding }) => binding.token !== consumer);
    const ids = [...new Set(candidates.map(({ type }) => type.id))];
    return ids.flatMap((id) => {
      const all = candidates.filter(({ type }) => type.id === id);
      const best = many ? all : firstRank(all);
      // The very class goes before its subclasses.
      const exact = best.filter(({ scanned }) => scanned?.declared.name === identifier.name);
      return (exact.length ? exact : best).map(({ binding }) => binding.token);
    });
  }
}

function injectionsOf(
  { piece }: Consumer,
  { args, props }: Decorations,
  isUsed: (index: number) => boolean,
): Injection[] {
  const stated = new Set<unknown>(piece.props?.entries.map(({ key }) => key));
  const ofProps = [...props].flatMap(([key, it]) => (stated.has(key) ? [] : [it]));
  return [...args.filter((_, index) => isUsed(index)), ...ofProps].filter((it) => typeof it === 'object');
}
