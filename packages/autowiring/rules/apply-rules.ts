import type { Binding, Rule, Source, Traits } from '../../model/definitions.js';
import { append } from '../../model/groups.js';
import { makersOf } from '../../model/merging/cases.js';
import type { Report } from '../../model/report.js';
import type { ConfigDeclarations } from '../config-declarations.js';
import { sourceOf } from '../matching/binding-types.js';
import type { TypeIndex } from '../matching/type-index.js';
import { isTypeOf, type TypedRule } from './rule-types.js';

/** The ids of the classes and functions that a source names. */
function declarationIds(source: Source | undefined, declarations: ConfigDeclarations): string[] {
  return makersOf(source).flatMap((maker) => {
    const declared = 'name' in maker ? declarations.of(maker) : undefined;
    return declared && 'id' in declared ? declared.id : [];
  });
}

/** The bindings that have a rule's type, other than those of the rule's own wrappers. */
function bindingsOfType(typed: TypedRule, { bindings, types }: TypeIndex, declarations: ConfigDeclarations): Binding[] {
  const wrappers = new Set(typed.rule.traits.wrap?.flatMap(({ source }) => declarationIds(source, declarations)));
  const isWrapper = (binding: Binding): boolean =>
    declarationIds(sourceOf(binding), declarations).some((id) => wrappers.has(id));
  return [...bindings.values()].filter(
    (it) => types.of(it.token).some((type) => isTypeOf(typed, type)) && !isWrapper(it),
  );
}

/** An alias of a service that the rule covers would be wrapped twice, or be in a collection twice. */
function withoutAliases(found: readonly Binding[], { types }: TypeIndex): Binding[] {
  const tokens = new Set(found.map(({ token }) => token));
  return found.filter((binding) => !types.isAliasOfAny({ ...binding, traits: {} }, tokens));
}

/** Reports the bindings that a rule may have missed because one of their types cannot be read. */
function reportMissed({ rule, type }: TypedRule, found: readonly Binding[], index: TypeIndex, report: Report): void {
  const missed = index.candidates.unreadNamed(type.named.name).filter(({ binding }) => !found.includes(binding));
  const { text, at } = rule.type;
  for (const { binding, unread, isByName } of missed) {
    const { token } = binding;
    const message = `the rule for ${text} passes over "${token}", since a type cannot be read: ${unread.reason}`;
    const hint = unread.cure ?? `Make the type readable, or give ${token} implements: ${text}.`;
    if (isByName) report.add('unwired', message, at, { token, hint });
    else report.note({ message: `${message}. ${hint}`, at, token, warns: true });
  }
  if (found.length || missed.length || report.incomplete) return;
  const message = `the rule for ${text} finds nothing. A class has that type only if it or its binding says so with implements or extends.`;
  report.note({ message, at });
}

/** A binding's traits with those of its rules. Tags and wrappers add up. Otherwise the binding wins, then a later rule. */
function traitsWith({ source, traits, defaults }: Binding, rules: readonly Rule[]): Traits {
  const given = rules.map((rule) => rule.traits);
  const merged: Traits = Object.assign({}, ...given, traits);
  merged.tags = [...new Set([...(traits.tags ?? defaults.tags ?? []), ...given.flatMap(({ tags = [] }) => tags)])];
  const added = given.flatMap(({ wrap = [] }) => wrap.map((wrapper) => ({ ...wrapper, isFromRule: true })));
  merged.wrap = [...(traits.wrap ?? []), ...added];
  // The scope of an input says who gives it, and a plain alias has that of its target.
  const takesScope = source.kind !== 'input' && (source.kind !== 'alias' || merged.wrap.length > 0);
  if (!takesScope && !traits.scope) delete merged.scope;
  return merged;
}

/** The bindings of `index`, with the keys that `rules` give them. Rules go by the types that they have without any rule. */
export function applyRules(
  rules: readonly TypedRule[],
  index: TypeIndex,
  declarations: ConfigDeclarations,
  report: Report,
): Map<string, Binding> {
  const rulesOf = new Map<string, Rule[]>();
  for (const typed of rules) {
    const found = bindingsOfType(typed, index, declarations);
    reportMissed(typed, found, index, report);
    for (const { token } of withoutAliases(found, index)) append(rulesOf, token, typed.rule);
  }
  const bindings = new Map(index.bindings);
  for (const [token, own] of rulesOf) {
    const binding = bindings.get(token)!;
    bindings.set(token, { ...binding, traits: traitsWith(binding, own), rules: own });
  }
  return bindings;
}
