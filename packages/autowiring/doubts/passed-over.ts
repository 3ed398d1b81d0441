import { some } from '../../runtime/nearest.js';
import { mayBeSameType } from '../../sources/types/same-type.js';
import { countOf, type Candidate } from '../matching/candidates.js';
import { isNamed } from '../matching/match-type.js';
import { referenceText } from '../messages/parameter-problems.js';
import { describeOutcome, injectedBy, tokensOf } from './doubt.js';
import type { Doubt, DoubtContext, DoubtRule, MatchedArgument } from './doubt.js';
import { haveRelatedArguments } from './related-types.js';

// Doubts about a list, or a parameter that is left out, where a binding with nearly the wanted type was passed over.

/** The other bindings with a type of the wanted name that a list lacks, or that could have served a parameter that is left out. */
export function namesakesPassedOver({ match, point }: MatchedArgument, { bound }: DoubtContext): Candidate[] {
  const { type } = match;
  if ((match.kind !== 'all' && match.kind !== 'none') || !isNamed(type)) return [];
  const { candidates, types } = bound.index;
  const { token } = point.consumer.binding;
  const taken = new Set([token, ...tokensOf(candidates.covered(type, token))].map((it) => types.target(it)));
  const isCounted = ({ binding }: Candidate): boolean => match.kind === 'none' || countOf(binding) > 0;
  return candidates.named(type.named.name).filter((it) => !taken.has(types.target(it.binding.token)) && isCounted(it));
}

/** The doubt that a parameter lacks `others`. `reason` is a clause that says why they do not match. */
export function passedOver(argument: MatchedArgument, others: readonly Candidate[], reason: string): Doubt | undefined {
  const { match } = argument;
  const tokens = tokensOf(others);
  if (!tokens.length) return undefined;
  const described = some(others.map(({ binding, type }) => `"${binding.token}" (${type.text})`));
  const list = [...tokensOf(injectedBy(match)), ...tokens].map((it) => `@${it}`);
  return {
    finding: `${describeOutcome(argument)}, and passes over ${described}, ${reason}`,
    otherwise: 'If not, name the services in args.',
    passedOver: tokens,
    alternative: match.kind === 'all' ? list : referenceText(tokens[0]!, match),
  };
}

/** `Worker<Job>[]` lacks a `Worker<PrintJob>`, which the compiler may well accept there. */
export const relatedTypeArguments: DoubtRule = (argument, context) => {
  const wanted = argument.match.type;
  if (!isNamed(wanted) || !wanted.named.args.length) return undefined;
  const others = namesakesPassedOver(argument, context).filter(
    ({ type }) =>
      type.named!.declaration === wanted.named.declaration &&
      (mayBeSameType(type, wanted) || haveRelatedArguments(wanted, type)),
  );
  return passedOver(argument, others, `since only the exact type ${wanted.text} is matched`);
};
