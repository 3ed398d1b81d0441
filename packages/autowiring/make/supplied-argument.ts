import type { Binding, Value } from '../../model/definitions.js';
import { suppliedTo } from '../consumer.js';
import { isEmpty } from '../matching/match-type.js';
import type { Argument, ResolveContext } from '../parameters/argument.js';

/** Whether a binding has one object for the whole container, so that it costs nothing to fall back on. */
const isReady = ({ source, traits, defaults }: Binding): boolean =>
  source.kind === 'value' ||
  source.kind === 'override' ||
  (source.kind === 'input' ? traits.scope : (traits.scope ?? defaults.scope))?.value === 'singleton';

/**
 * Whether a parameter that every `@make` supplies keeps its ordinary argument, for when the token is asked for directly.
 * The type of such a parameter is mostly data, such as an `Order`, for which no class should be bound or built.
 */
function keepsFallback(
  { point, values, match, members, isSettled, byDecorator, problem }: Argument,
  { index }: ResolveContext,
): boolean {
  if (problem || byDecorator || members) return false;
  if (!values) return point.parameter.optional;
  if (!match || isSettled) return true;
  if (isEmpty(match)) return values[0]?.kind === 'literal';
  return match.kind === 'one' && index.alwaysBound.has(match.chosen.binding.token) && isReady(match.chosen.binding);
}

/** Lets the caller of a `@make` supply an argument, if one names its parameter. The ordinary argument becomes the fallback. */
export function withSupplied(argument: Argument, context: ResolveContext): Argument {
  const { point, values, why } = argument;
  const { consumer, key, parameter } = point;
  const supplied = suppliedTo(consumer);
  if (key === undefined || !supplied?.some.has(key) || parameter.rest) return argument;

  const { at } = consumer.piece.source;
  const { token } = consumer.binding;
  const value: Value = { kind: 'supplied', token, name: key, isOverloaded: context.isOverloaded, at };
  const withFallback = {
    ...value,
    otherwise: values?.[0] ?? { kind: 'literal', value: undefined, at },
  } satisfies Value;
  const both = { why: `@make supplies it, and otherwise ${why}`, values: [withFallback] };
  if (!supplied.every.has(key)) return { ...argument, ...both };
  return keepsFallback(argument, context) ? { point, ...both } : { point, why: '@make supplies it', values: [value] };
}
