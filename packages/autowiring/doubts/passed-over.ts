import { typesOf, type Type } from '../../model/declared.js';
import { some } from '../../runtime/nearest.js';
import { mayBeSameType } from '../../sources/types/same-type.js';
import { countOf, type Candidate } from '../matching/candidates.js';
import { optionsOf } from '../matching/factory-results.js';
import { isNamed, unwrap, type NamedType } from '../matching/match-type.js';
import { referenceText } from '../messages/parameter-problems.js';
import { describeOutcome, injectedBy, isLeftOut, tokensOf } from './doubt.js';
import type { Doubt, DoubtContext, DoubtRule, MatchedArgument } from './doubt.js';

// Doubts about a list, or a parameter that is left out, where a binding with nearly the wanted type was passed over.

/** How many levels of type arguments and members are compared. Types may be recursive. */
const DEPTH = 4;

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
    alternative: match.kind === 'all' ? list : referenceText(tokens[0]!, match.mode),
  };
}

/** `Worker<Job>[]` lacks a `Worker<PrintJob>`, which the compiler may well accept there. */
export const relatedTypeArguments: DoubtRule = (argument, context) => {
  const wanted = argument.match.type;
  if (!isNamed(wanted) || !wanted.named.args.length) return undefined;
  const others = namesakesPassedOver(argument, context).filter(
    ({ type }) =>
      type.named!.declaration === wanted.named.declaration &&
      (mayBeSameType(type, wanted) || haveRelatedArguments(wanted, type, DEPTH)),
  );
  return passedOver(argument, others, `since only the exact type ${wanted.text} is matched`);
};

/** Whether two types are one generic type, with each pair of type arguments related. */
function haveRelatedArguments(wanted: Type, had: Type, depth: number): boolean {
  const [one, other] = [wanted, had].map((it) => (it.kind === 'unread' ? undefined : it.named));
  if (!one?.args.length || one.declaration !== other?.declaration) return false;
  return one.args.every((it, index) => !other.args[index] || areRelated(it, other.args[index], depth - 1));
}

/** Whether one type may be a subtype of the other. It goes by declarations, and so is only a rough guess at the compiler's answer. */
function areRelated(one: Type, other: Type, depth: number): boolean {
  return depth <= 0 || mayInclude(one, other, depth) || mayInclude(other, one, depth);
}

function mayInclude(wide: Type, narrow: Type, depth: number): boolean {
  if (wide.kind === 'unread' || wide.kind === 'variable') return true;
  if (wide.kind === 'union') return wide.options.some((it) => areRelated(it, narrow, depth - 1));
  if (wide.kind === 'primitive') return includesPrimitive(wide.id, narrow);
  if (wide.kind === 'array') return narrow.kind === 'array' && areRelated(wide.item, narrow.item, depth - 1);
  if (typesOf(narrow).some((it) => it.id === wide.id || haveRelatedArguments(wide, it, depth))) return true;
  // A class need not say that it implements an interface such as `Command` in order to be one.
  if (wide.kind !== 'object' || narrow.kind !== 'object' || wide.supertypes.length) return false;
  if (/^(class|enum|external)$/.test(wide.named?.kind ?? '')) return false;
  if (wide.named && narrow.named?.kind !== 'class' && wide.members.size >= narrow.members.size) return false;
  return [...wide.members].every(([name, { type }]) => {
    const member = narrow.members.get(name);
    return !!member && areRelated(type, member.type, depth - 1);
  });
}

function includesPrimitive(id: string, narrow: Type): boolean {
  if (/^(any|unknown|never)$/.test(id)) return true;
  if (narrow.kind !== 'primitive') return id === 'object';
  const literals: Record<string, RegExp> = { string: /^['"`]/, number: /^-?\d/, boolean: /^(true|false)$/ };
  return narrow.id === id || !!literals[id]?.test(narrow.text);
}

/** An optional `A | B`, `() => A[]` or `{ a?: A }` names no one service and is left out, though a binding has `A`. */
export const partOfType: DoubtRule = (argument, { bound }) => {
  const { match, point } = argument;
  if (!isLeftOut(argument) || injectedBy(match).length || match.type.kind === 'unread') return undefined;
  const parts = partsOf(point.parameter.type, DEPTH).filter((it) => it.id !== (match.type as NamedType).id);
  const [near] = parts.flatMap((it) => bound.index.candidates.all(it, point.consumer.binding.token));
  if (!near) return undefined;
  const { token } = near.binding;
  return {
    finding: `is left out, since ${point.parameter.type.text} names no service, though "${token}" has the type ${near.type.text}`,
    otherwise: `If not, give it its value in args, with @${token}.`,
    passedOver: [token],
  };
};

/** The declared types that a type is put together from. */
function partsOf(type: Type, depth: number): NamedType[] {
  if (depth <= 0) return [];
  const within = (types: readonly Type[]): NamedType[] => types.flatMap((it) => partsOf(it, depth - 1));
  const own = isNamed(type) ? [type] : [];
  if (type.kind === 'union') return [...own, ...within(optionsOf(type))];
  if (type.kind !== 'object') return [...own, ...within((unwrap(type)?.slice(0, 1) as Type[] | undefined) ?? [])];
  return own.length ? own : type.supertypes.filter(isNamed);
}
