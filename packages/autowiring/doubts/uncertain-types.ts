import type { ObjectType } from '../../model/declared.js';
import { countOf, type Candidate } from '../matching/candidates.js';
import { isNamed } from '../matching/match-type.js';
import { describeOutcome, injectedBy, isLeftOut, quoted, tokensOf } from './doubt.js';
import type { DoubtContext, DoubtRule, MatchedArgument } from './doubt.js';
import { passedOver } from './passed-over.js';

// Doubts that come from the limits of the type reader: it cannot see a type's bases, or its default type arguments.

/** The type that a list or an omitted parameter wants, and a test for the bindings that it could have got and did not. */
function missingFrom(
  argument: MatchedArgument,
  { bound }: DoubtContext,
): { wanted: ObjectType; isMissing: (candidate: Candidate) => boolean } | undefined {
  const { match, point } = argument;
  const wanted = match.type;
  const isOpen = match.kind === 'all' || (match.kind === 'none' && isLeftOut(argument));
  if (!isOpen || wanted.kind !== 'object' || !isNamed(wanted)) return undefined;
  const { candidates, types } = bound.index;
  const { token } = point.consumer.binding;
  const taken = new Set([token, ...tokensOf(candidates.covered(wanted, token))].map((it) => types.target(it)));
  // A binding whose unreadable type has the wanted name is reported as such.
  for (const { binding } of candidates.unreadNamed(wanted.named.name)) taken.add(types.target(binding.token));
  const isMissing = ({ binding }: Candidate): boolean =>
    !taken.has(types.target(binding.token)) && (match.kind === 'none' || countOf(binding) > 0);
  return { wanted, isMissing };
}

const oncePerBinding = <T extends Candidate>(candidates: readonly T[]): T[] =>
  candidates.filter((it, index) => candidates.findIndex(({ binding }) => binding === it.binding) === index);

/** A binding extends something whose bases cannot be seen, such as `pg#Pool`, and the wanted type may be among them. */
export const hiddenBase: DoubtRule = (argument, context) => {
  const all = context.bound.index.candidates.withHiddenBases;
  const missing = all.length ? missingFrom(argument, context) : undefined;
  if (!missing) return undefined;
  const { wanted, isMissing } = missing;
  const suspects = all.filter((it) => isMissing(it) && it.hiddenBases.mayInclude(wanted));
  const others = oncePerBinding(suspects);
  const reasons = [...new Set(others.map((it) => it.hiddenBases.reason))].join('; ');
  return passedOver(argument, others, `which may have the type ${wanted.text}: ${reasons}`);
};

/** The wanted type is an alias such as `Element<Plugins>`, which the compiler may work out to a type that is bound. */
export const computedType: DoubtRule = (argument, context) => {
  const { type } = argument.match;
  const possible = type.kind === 'object' && type.form === 'computed' ? type.hiddenBases : undefined;
  const missing = possible && missingFrom(argument, context);
  if (!missing) return undefined;
  const others = context.bound.index.candidates
    .allNamed()
    .filter((it) => missing.isMissing(it) && it.type.kind === 'object' && possible.mayInclude(it.type));
  return passedOver(argument, oncePerBinding(others), `since ${possible.reason}`);
};

/**
 * A class that implements `Repo` is injected as a `Repo<Order>`, or the reverse, where the declaration of `Repo` is not
 * read. Whether those are one type depends on the defaults of its type parameters.
 */
export const unknownDefaults: DoubtRule = (argument, { bound }) => {
  const wanted = argument.match.type;
  if (wanted.kind !== 'object' || wanted.named?.kind !== 'external' || !wanted.hiddenBases) return undefined;
  const { declaration, args, name } = wanted.named;
  if (args.some((it) => it.kind === 'primitive' && /^(any|unknown)$/.test(it.id))) return undefined;
  const assumed = injectedBy(argument.match).filter(({ binding, rank }) => {
    const types = bound.index.types.of(binding.token);
    const had = types.find((it) => it.named?.declaration === declaration)!;
    // A binding of the generic class itself, such as bull#Queue, serves for any type arguments.
    return rank !== 'stated' && had !== types[0] && had.named!.args.length !== args.length;
  });
  if (!assumed.length) return undefined;
  const tokens = quoted(tokensOf(assumed));
  return {
    finding: `${describeOutcome(argument)}, though ${tokens} may not be a ${wanted.text}: the defaults of the type parameters of ${name} are not read`,
    otherwise: 'If not, write the same type arguments in both places, or name the service in args.',
  };
};
