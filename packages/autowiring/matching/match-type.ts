import type { Named, Type } from '../../model/declared.js';
import type { Binding, Reference } from '../../model/definitions.js';
import type { Candidate, Candidates } from './candidates.js';
import { optionsOf, type KnownType } from './factory-results.js';

export type NamedType = KnownType & { named: Named };

type Mode = Extract<Reference['mode'], 'get' | 'later' | 'promise'>;

/** What a type leads to. `type` is the one that was looked for: the `T` of `T[]`, `() => T` and `Promise<T>`. */
export type Match =
  | { kind: 'one'; mode: Mode; type: KnownType; chosen: Candidate }
  | { kind: 'several'; mode: Mode; type: KnownType; rivals: Candidate[] }
  | { kind: 'all'; type: KnownType; members: Candidate[] }
  | { kind: 'none'; mode: Mode; type: Type };

const priorityOf = ({ traits }: Binding): number => traits.priority ?? 0;

/** Only a declaration makes a type known. A primitive or a shape says nothing of which service is meant. */
export const isNamed = (type: Type): type is NamedType =>
  type.kind !== 'unread' && type.kind !== 'primitive' && type.kind !== 'variable' && !!type.named;

function choose(type: KnownType, mode: Mode, consumer: string, catalogue: Candidates): Match {
  const rivals = catalogue.best(type, consumer);
  if (rivals.length > 1) return { kind: 'several', mode, type, rivals };
  return rivals[0] ? { kind: 'one', mode, type, chosen: rivals[0] } : { kind: 'none', mode, type };
}

/** The `T` of `T | undefined`. */
function present(type: Type): Type {
  const [only, second] = optionsOf(type);
  return only && !second ? only : type;
}

/** An enum, or a union of literals. A list of those is a setting, which an empty list would not serve. */
const isData = (type: NamedType): boolean =>
  type.named.kind === 'enum' || optionsOf(type).every(({ kind }) => kind === 'primitive');

/** The `T` of `T[]`, `() => T` and `Promise<T>`, and how it is to be got. */
export function unwrap(type: Type): [Type, Mode | 'all'] | undefined {
  if (type.kind === 'array') return [type.item, 'all'];
  if (type.kind === 'promise') return [present(type.value), 'promise'];
  return type.kind === 'function' && !type.signature.parameters.length
    ? [present(type.signature.returns), 'later']
    : undefined;
}

/** The declared types in one that is put together of others, such as `A & B`, `A | B` or `() => T[]`. */
export function namedWithin(type: Type): NamedType[] {
  if (isNamed(type)) return [type];
  if (type.kind === 'union') return type.options.flatMap(namedWithin);
  if (type.kind === 'object') return type.supertypes.filter(isNamed);
  const [inner] = unwrap(type) ?? [];
  return inner ? namedWithin(inner) : [];
}

function gather(type: KnownType, consumer: string, catalogue: Candidates): Match {
  const members = catalogue.members(type, consumer);
  members.sort((a, b) => priorityOf(b.binding) - priorityOf(a.binding));
  return { kind: 'all', type, members };
}

export const isEmpty = (match: Match): boolean =>
  match.kind === 'none' || (match.kind === 'all' && !match.members.length);

/** What a parameter of `type` gets in the binding of `consumer`. */
export function matchType(type: Type, consumer: string, catalogue: Candidates): Match {
  const none: Match = { kind: 'none', mode: 'get', type };
  // An alias such as `type Clock = () => Date` is a type of its own first.
  const whole = isNamed(type) ? choose(type, 'get', consumer, catalogue) : none;
  const inner = whole.kind === 'none' && unwrap(type);
  if (!inner) return whole;
  const [item, mode] = inner;
  if (!isNamed(item)) return item.kind === 'unread' ? { ...none, type: item } : none;

  const match = mode === 'all' ? gather(item, consumer, catalogue) : choose(item, mode, consumer, catalogue);
  if (!isEmpty(match)) return match;
  // A factory may make the very list, or the very function.
  const ready = choose(type as KnownType, 'get', consumer, catalogue);
  if (ready.kind !== 'none') return ready;
  return (mode === 'all' ? isData(item) : isNamed(type)) ? none : match;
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
