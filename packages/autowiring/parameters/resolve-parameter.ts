import type { Signature } from '../../model/declared.js';
import type { Reference, Value } from '../../model/definitions.js';
import type { Injection } from '../../model/injection.js';
import { autowires, type Consumer, type InjectionPoint } from '../consumer.js';
import { matchMake } from '../make/match-make.js';
import { withSupplied } from '../make/supplied-argument.js';
import { countOf } from '../matching/candidates.js';
import { isEmpty, matchType, reasonFor, type Match } from '../matching/match-type.js';
import { placeOf } from '../messages/config-lines.js';
import * as problems from '../messages/parameter-problems.js';
import type { Argument, ResolveContext } from './argument.js';
import { hasNamedMember, memberPoints, parameterPoints } from './injection-points.js';
import { wrappedParameters } from './wrapped-parameter.js';

/** A list that is filled by type holds one reference for each `count` of each member, so it needs a bound. */
const MOST_BY_TYPE = 10_000;

/** Works out what each parameter of a signature gets. */
export function resolveParameters(consumer: Consumer, signature: Signature, context: ResolveContext): Argument[] {
  const points = parameterPoints(consumer, signature);
  const isOpen = (point: InjectionPoint): boolean => !fromArgs(point, context) && !fromDecorator(point, context);
  const wrapped = wrappedParameters(consumer, points, isOpen, context.index);
  return points.map((point) => resolvePoint(point, wrapped, context));
}

/**
 * What a parameter or member gets: its entry in `args`, else its decorator, else what has its type, else an object that
 * is filled member by member. `wrapped` are the points that get the object which a wrapper wraps.
 */
function resolvePoint(point: InjectionPoint, wrapped: InjectionPoint[], context: ResolveContext): Argument {
  if (wrapped.includes(point)) {
    const argument = { point, why: 'it is what is wrapped', values: [referenceTo('inner', point)] };
    return wrapped.length > 1 ? { ...argument, problem: () => problems.severalWrapped(wrapped) } : argument;
  }
  const given = fromArgs(point, context) ?? fromDecorator(point, context);
  return withSupplied(given ?? byMembers(fromType(point, context), wrapped, context), context);
}

/** Fills an object of dependencies. Any other parameter keeps `whole`, which is what its type gave. */
function byMembers(whole: Argument, wrapped: InjectionPoint[], context: ResolveContext): Argument {
  const { point, match, isSettled, byDecorator, problem } = whole;
  if (byDecorator || (match && match.kind !== 'none')) return whole;
  const isAskedFor = hasNamedMember(point) || wrapped.some(({ parent }) => parent === point);
  if (!isAskedFor && !(match && problem)) return whole;

  const members = memberPoints(point).map((member) => resolvePoint(member, wrapped, context));
  // A member that is itself a shape and cannot be filled is more likely a service, so it is reported as a whole.
  const isService = !!point.parent && !isAskedFor && members.some((it) => it.problem);
  if (!members.length || isService) return whole;
  const at = placeOf(point.consumer);
  const entries = members.flatMap(({ point: { parameter }, values = [] }) =>
    values.map((value) => ({ key: parameter.name!, at, value })),
  );
  return {
    point,
    why: 'it is filled member by member',
    values: [{ kind: 'map', entries, at }],
    members,
    match,
    isSettled,
  };
}

function referenceTo(name: string, { consumer }: InjectionPoint, mode: Reference['mode'] = 'get'): Reference {
  return { kind: 'reference', mode, name, at: placeOf(consumer) };
}

/** What `args` has for a parameter: under its name in a map, or at its position in a list. */
function writtenFor({ consumer, index, key, parent }: InjectionPoint): Value | undefined {
  const { args } = consumer.piece;
  return (parent ? undefined : args?.items[index]) ?? args?.named?.find((entry) => entry.key === key)?.value;
}

function markerOf(point: InjectionPoint): 'auto' | 'default' | undefined {
  const value = writtenFor(point);
  return value?.kind === 'literal' ? value.marker : undefined;
}

function injectionOf({ index, parent }: InjectionPoint, { loaded }: ResolveContext): Injection | undefined {
  const injection = parent ? undefined : loaded?.decorations?.args[index];
  return typeof injection === 'object' ? injection : undefined;
}

function fromArgs(point: InjectionPoint, context: ResolveContext): Argument | undefined {
  const { consumer, parameter, index, arity } = point;
  const marker = markerOf(point);
  if (marker) return marker === 'default' ? defaulted(point, context) : undefined;
  const value = writtenFor(point);
  const { args } = consumer.piece;
  if (args && (args.items.length || !args.named) && !point.parent) {
    // A list is all the arguments: the last parameter takes those that remain, and one past its end is left out.
    const values = args.items.slice(index, index === arity - 1 ? undefined : index + 1);
    return value ? { point, why: 'given in the list', values } : { point, why: 'the list of args ends before it' };
  }
  if (!value) return undefined;
  const argument = { point, why: 'given by name' };
  if (!parameter.rest) return { ...argument, values: [forParameter(value, point)] };
  if (value.kind === 'list') return { ...argument, values: value.items };
  return { ...argument, problem: () => problems.restIsNoList(point, value) };
}

/** A `@make` function always gives a promise if the parameter that takes it declares one. */
function forParameter(value: Value, { parameter }: InjectionPoint): Value {
  if (value.kind !== 'reference' || value.mode !== 'make') return value;
  const { type } = parameter;
  return type.kind === 'function' && type.signature.returns.kind === 'promise'
    ? { ...value, returns: 'promise' }
    : value;
}

function defaulted(point: InjectionPoint, context: ResolveContext): Argument {
  const argument = { point, why: 'its args say @default()', isSettled: true };
  const omitted = omission(point, context);
  if (!omitted) return { ...argument, problem: () => problems.notOptional(point) };
  // The type is still looked up, so that one which cannot be read is reported.
  const match = autowires(point.consumer) ? matchOf(point, context) : undefined;
  return { ...argument, ...omitted, match };
}

/** Until the class is imported, its declaration tells only whether the parameter has a decorator. */
function fromDecorator(point: InjectionPoint, context: ResolveContext): Argument | undefined {
  if (point.parent) return undefined;
  const { loaded } = context;
  const injection = injectionOf(point, context);
  const namesService = !!injection && (!injection.byType || !!injection.constraints || !goesByType(point));
  const wins = loaded
    ? namesService || loaded.decorations?.args[point.index] === 'unmanaged'
    : point.parameter.decorated;
  return wins ? { point, why: 'its decorator says so', byDecorator: true } : undefined;
}

const goesByType = (point: InjectionPoint): boolean =>
  autowires(point.consumer) || !!markerOf(point) || (!!point.parent && goesByType(point.parent));

function matchOf(point: InjectionPoint, context: ResolveContext): Match {
  const { index } = context;
  const { type } = point.parameter;
  const { token } = point.consumer.binding;
  const match = matchType(type, token, index.candidates);
  // An optional function may well be a callback, so it is left out unless `args` gives it a `@make`.
  const mayMake = match.kind === 'none' && match.type === type && !omission(point, context);
  return (mayMake && matchMake(type, token, index)) || match;
}

function fromType(point: InjectionPoint, context: ResolveContext): Argument {
  if (!goesByType(point)) {
    const outcome = omission(point, context) ?? { problem: () => problems.notGiven(point) };
    return { point, why: 'it is not given', ...outcome };
  }
  const match = matchOf(point, context);
  const injection = injectionOf(point, context);
  if (match.kind === 'none' && injection && context.parentBinds?.(injection)) {
    return { point, why: 'the parent container binds its class', byDecorator: true };
  }
  const outcome = (isEmpty(match) && omission(point, context)) || outcomeOf(match, point, context);
  return { point, why: reasonFor(match), match, isSettled: !!markerOf(point), ...outcome };
}

/** How a parameter is left out, or undefined if it is required. */
function omission(point: InjectionPoint, context: ResolveContext): Pick<Argument, 'values'> | undefined {
  const { parameter, consumer } = point;
  // A rest parameter whose type is a tuple may well need arguments.
  if (parameter.optional || (parameter.rest && parameter.type.kind !== 'object')) return {};
  // A declaration file spells a default before a required parameter as `| undefined`.
  if (!parameter.takesUndefined && !injectionOf(point, context)?.optional) return undefined;
  return { values: [{ kind: 'literal', value: undefined, at: placeOf(consumer) }] };
}

function outcomeOf(match: Match, point: InjectionPoint, context: ResolveContext): Pick<Argument, 'values' | 'problem'> {
  const { parameter, consumer } = point;
  const optional = !!omission(point, context);
  switch (match.kind) {
    case 'none':
      return { problem: () => problems.unmatched(point, match, context.index.nearMisses) };
    case 'several':
      return { problem: () => problems.ambiguous(point, match) };
    case 'one': {
      // A list that a factory makes cannot be spread over a rest parameter.
      if (parameter.rest) return {};
      const { token } = match.chosen.binding;
      const reference = referenceTo(match.make ? context.index.types.target(token) : token, point, match.mode);
      return { values: [{ ...reference, ...match.make, ifOff: optional ? 'undefined' : undefined }] };
    }
    case 'all': {
      const bindings = match.members.map(({ binding }) => binding);
      const count = bindings.reduce((sum, it) => sum + countOf(it), 0);
      if (count > MOST_BY_TYPE) return { problem: () => problems.tooMany(point, MOST_BY_TYPE) };
      const itemOf = (token: string): Reference => ({ ...referenceTo(token, point), ifOff: 'skip' });
      const items = bindings.flatMap((it) => Array.from({ length: countOf(it) }, () => itemOf(it.token)));
      return { values: parameter.rest ? items : [{ kind: 'list', items, optional, at: placeOf(consumer) }] };
    }
  }
}
