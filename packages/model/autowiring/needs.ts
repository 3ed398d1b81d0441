import { descriptionOf } from '../decorators/identifiers.js';
import { nameOf, type Injection } from '../decorators/injection.js';
import type { Decorations } from '../decorators/metadata.js';
import type { Binding, Value } from '../definitions.js';
import { append } from '../groups.js';
import { valuesIn, type Choice, type Condition } from '../merging/cases.js';
import { reach } from '../plan/components.js';
import { namesTag } from '../plan/plan.js';
import { referencesIn } from '../values.js';
import type { Asker } from './asker.js';
import { firstRank } from './catalogue.js';
import type { Matcher } from './matcher.js';
import type { Decorators } from './slots.js';

/** What is known so far of the decorators of askers. */
export interface DecoratorsSoFar {
  of(asker: Asker): Decorators;
  /** Whether it may have some that will show once it is imported. If so, the needs are found again after that. */
  awaits(asker: Asker): boolean;
}

/** The tokens that are bound, each with the cases that it is for, if it is not for all. */
export type Needed = Map<string, Condition[][] | undefined>;

export function askersOf(binding: Binding, choices: readonly Choice[]): Asker[] {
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
      const always = askersOf(bindings.get(token)!, this.#choices.get(token)!).flatMap((asker) => {
        const tokens = this.#of(asker).filter((it) => bindings.has(it));
        if (!asker.piece.when?.length) return tokens;
        byCase.push([asker.piece.when, tokens]);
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

  #of(asker: Asker): string[] {
    const decorators = this.#decorators.of(asker);
    const filling = this.#matcher.fill(asker, decorators);
    const slots = filling && 'slots' in filling ? filling.slots : undefined;
    const written = valuesIn(asker.piece);
    const tokens = tokensIn(written.concat(slots?.flatMap((it) => it.values ?? []) ?? []));
    // A decorator may win over a type, so no class is bound for that type until the decorators are known.
    if (tokens.some((it) => !this.#sure.has(it)) && this.#decorators.awaits(asker)) return tokensIn(written);
    const { decorations } = decorators;
    if (!decorations) return tokens;
    const isPlain = !filling && !asker.piece.args && asker.wrapper === undefined;
    const injections = injectionsOf(asker, decorations, (index) => isPlain || !!slots?.[index]?.decorator);
    return [...tokens, ...injections.flatMap((it) => this.#injected(it, asker.binding.token))];
  }

  /** The tokens that a decorator may mean. A scanned class is not imported yet, so it is known by its name. */
  #injected({ identifier, many }: Injection, asker: string): string[] {
    const name = nameOf(identifier) ?? descriptionOf(identifier);
    if (name !== undefined) return [name];
    if (typeof identifier !== 'function') return [];
    const candidates = this.#matcher.catalogue.named(identifier.name).filter(({ binding }) => binding.token !== asker);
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

function injectionsOf({ piece }: Asker, { args, props }: Decorations, isUsed: (index: number) => boolean): Injection[] {
  const stated = new Set<unknown>(piece.props?.entries.map(({ key }) => key));
  const ofProps = [...props].flatMap(([key, it]) => (stated.has(key) ? [] : [it]));
  return [...args.filter((_, index) => isUsed(index)), ...ofProps].filter((it) => typeof it === 'object');
}
