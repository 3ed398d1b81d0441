import { presentOptions, type Named, type Type } from '../../model/declared.js';
import type { Binding, Reference } from '../../model/definitions.js';
import { bestRanked, type Candidate, type Candidates } from './candidates.js';
import type { KnownType } from './factory-results.js';
import { unwrapScopeType } from './scope-types.js';

export type NamedType = KnownType & { named: Named };

type Mode = Extract<Reference['mode'], 'get' | 'later' | 'promise' | 'inScope' | 'current' | 'make'>;

/**
 * What a parameter's type leads to: one service, several rivals, a list, or nothing.
 * `type` is the one that was looked for: the `T` of `T[]`, `() => T` and `Promise<T>`.
 */
export type Match = (
  | { kind: 'one'; mode: Mode; type: KnownType; chosen: Candidate }
  | { kind: 'several'; mode: Mode; type: KnownType; rivals: Candidate[] }
  | { kind: 'all'; type: KnownType; members: Candidate[] }
  | { kind: 'none'; mode: Mode; type: Type }
) & {
  /** If the mode is `make`: the rest of that reference. */
  make?: Pick<Reference, 'parameters' | 'returns'>;
};

const priorityOf = ({ traits }: Binding): number => traits.priority ?? 0;

/** Whether a type has a declaration, and so can name a service. A primitive or a shape written in place cannot. */
export const isNamed = (type: Type): type is NamedType =>
  type.kind !== 'unread' && type.kind !== 'primitive' && type.kind !== 'variable' && !!type.named;

export function matchOne(type: KnownType, mode: Mode, ownToken: string, candidates: Candidates): Match {
  const rivals = bestRanked(candidates.all(type, ownToken));
  if (rivals.length > 1) return { kind: 'several', mode, type, rivals };
  return rivals[0] ? { kind: 'one', mode, type, chosen: rivals[0] } : { kind: 'none', mode, type };
}

/** The `T` of `T | undefined`. */
export function present(type: Type): Type {
  const [only, second] = presentOptions(type);
  return only && !second ? only : type;
}

/** Whether a type is an enum or a union of literals. A list of those is a setting, so it is never filled with an empty list. */
const isData = (type: NamedType): boolean =>
  type.named.kind === 'enum' || presentOptions(type).every(({ kind }) => kind === 'primitive');

/** The `T` of `T[]`, `() => T`, `Promise<T>`, `InScope<T>` and `Current<T>`, and how it is to be got. */
export function unwrap(type: Type): [Type, Mode | 'all'] | undefined {
  const scoped = unwrapScopeType(type);
  if (scoped) return [present(scoped[0]), scoped[1]];
  if (type.kind === 'array') return [type.item, 'all'];
  if (type.kind === 'promise') return [present(type.value), 'promise'];
  return type.kind === 'function' && !type.signature.parameters.length
    ? [present(type.signature.returns), 'later']
    : undefined;
}

function matchList(type: KnownType, ownToken: string, candidates: Candidates): Match {
  const members = candidates.members(type, ownToken);
  members.sort((a, b) => priorityOf(b.binding) - priorityOf(a.binding));
  return { kind: 'all', type, members };
}

export const isEmpty = (match: Match): boolean =>
  match.kind === 'none' || (match.kind === 'all' && !match.members.length);

/** What a parameter of `type` gets in the binding of `ownToken`. */
export function matchType(type: Type, ownToken: string, candidates: Candidates): Match {
  const none: Match = { kind: 'none', mode: 'get', type };
  // An alias such as `type Clock = () => Date` is looked up as a whole before it is taken apart.
  const whole = isNamed(type) ? matchOne(type, 'get', ownToken, candidates) : none;
  const inner = whole.kind === 'none' && unwrap(type);
  if (!inner) return whole;
  const [item, mode] = inner;
  if (!isNamed(item)) return item.kind === 'unread' ? { ...none, type: item } : none;

  const match = mode === 'all' ? matchList(item, ownToken, candidates) : matchOne(item, mode, ownToken, candidates);
  if (!isEmpty(match)) return match;
  // Nothing has `T`, but a factory may make the whole list, function or promise.
  const ready = matchOne(type as KnownType, 'get', ownToken, candidates);
  if (ready.kind !== 'none') return ready;
  return (mode === 'all' ? isData(item) : isNamed(type) && !unwrapScopeType(type)) ? none : match;
}

const RANK_REASONS = {
  stated: 'says that it implements',
  bound: 'is the binding that has',
  scanned: 'is the scanned class that has',
};

/** Why a parameter gets what it does. */
export function reasonFor(match: Match): string {
  const { type } = match;
  if (match.kind === 'one')
    return `${match.chosen.binding.token} ${RANK_REASONS[match.chosen.rank]} the type ${type.text}`;
  if (!isEmpty(match)) return `all that have the type ${type.text}`;
  if (type.kind === 'unread') return `its type cannot be read: ${type.reason}`;
  return isNamed(type) ? `nothing has the type ${type.text}` : `${type.text} is not the type of a service`;
}
