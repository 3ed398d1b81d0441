import type { Signature, Unread } from '../../model/declared.js';
import type { Callable, Value } from '../../model/definitions.js';
import type { Problem } from '../../runtime/problem.js';
import { goesByParameters, suppliedTo, type Consumer } from '../consumer.js';
import type { BindingTypes } from '../matching/binding-types.js';
import * as problems from '../messages/signature-problems.js';
import { withMembers, type Argument, type ResolveContext } from './argument.js';
import { resolveParameters } from './resolve-parameter.js';

/** The arguments of a consumer. If no signature could be chosen there are none, and `problems` says why. */
export interface Resolution {
  args: Argument[];
  problems?: Problem[];
  /** The declaration could not be read at all. */
  isUnread?: boolean;
}

/**
 * Chooses the overload of a constructor or factory, and resolves its parameters. The result is undefined if the consumer
 * is given only what its list of `args` or its decorators say. It reads no file and runs no module.
 */
export function resolveSignature(consumer: Consumer, context: ResolveContext): Resolution | undefined {
  if (!goesByParameters(consumer)) return undefined;
  const { named = [], items = [] } = consumer.piece.args ?? {};
  const supplied = [...(suppliedTo(consumer)?.some ?? [])];
  const needsParameters =
    named.length > 0 || supplied.length > 0 || items.some((it) => it.kind === 'literal' && it.marker === 'auto');
  const signatures = signaturesOf(consumer, context.index.types, needsParameters);
  if (!signatures) return undefined;
  if ('kind' in signatures) {
    // A list, or decorators that name every argument, can do without the declaration.
    if (!needsParameters && (items.length || context.loaded?.decorations?.args.length)) return undefined;
    return { args: [], problems: [problems.unreadable(consumer, signatures)], isUnread: true };
  }

  const isOverloaded = signatures.length > 1;
  const resolved = signatures.map((it) => resolveParameters(consumer, it, { ...context, isOverloaded }));
  const isSurplus = (it: Value, index: number): boolean =>
    'marker' in it && resolved.every((args) => index >= args.length);
  const strays = [
    ...named
      .filter(({ key }) => !resolved.some((args) => takes(args, key)))
      .map((it) => problems.unknownName(consumer, it, signatures)),
    ...items.filter(isSurplus).map((it) => problems.surplusMarker(consumer, it)),
  ];
  if (strays.length) return { args: [], problems: strays };

  const fitting = resolved.filter(
    (args) => named.every(({ key }) => takes(args, key)) && !items.slice(args.length).some((it) => 'marker' in it),
  );
  const overloads = fitting.filter((args) => supplied.every((key) => takes(args, key)));
  // The linker reports the name that no parameter has. The parameter that was meant would only repeat that.
  if (fitting.length && !overloads.length) return { args: withoutProblems(fitting[0]!) };
  if (overloads.length === 1) return { args: overloads[0]! };
  const fillable = overloads.filter((args) => withMembers(args).every(({ problem }) => !problem));
  if (new Set(fillable.map(callKey)).size === 1) return { args: fillable[0]! };
  return { args: [], problems: [problems.overloaded(consumer, signatures)] };
}

/** Whether a parameter, or a member that is filled, goes by `key`. */
const takes = (args: readonly Argument[], key: string): boolean =>
  withMembers(args).some(({ point }) => point.key === key);

const withoutProblems = (args: readonly Argument[]): Argument[] =>
  args.map(({ point, why, values, members }) => ({ point, why, values, members: members && withoutProblems(members) }));

/** Equal for two overloads that come to the same call. */
function callKey(args: readonly Argument[]): string {
  const given = args.slice(0, args.findLastIndex((it) => it.values ?? it.byDecorator) + 1);
  return JSON.stringify(given.map(({ why, values }) => values && [why, values[0]?.at.line, values[0]?.at.column]));
}

const takesArguments = (fn: Callable): boolean =>
  fn !== Function.prototype && typeof fn === 'function' && (fn.length > 0 || takesArguments(Object.getPrototypeOf(fn)));

/**
 * The overloads of a consumer, or undefined if it has no parameters to fill. What declares none, such as a built-in class,
 * counts as unreadable only if the config `needsParameters`.
 */
function signaturesOf(
  { piece: { source }, binding, wrapper }: Consumer,
  types: BindingTypes,
  needsParameters: boolean,
): Signature[] | Unread | undefined {
  const unread = (reason: string): Unread => ({ kind: 'unread', reason });
  const undeclared = (reason: string): Unread | undefined => (needsParameters ? unread(reason) : undefined);
  if (source.kind === 'method') {
    return types.method(source) ?? undeclared(`no type of "${source.service.name}" is known that has ${source.method}`);
  }
  if (!('name' in source)) return undefined;
  const { given, text } = source.name;
  if (given)
    return (takesArguments(given) ? unread : undeclared)(`${text} was handed over in code, not named by its module`);
  const declared = types.declared(source, binding, wrapper);
  if (!declared || declared.kind === 'unread') return declared;
  if (declared.kind === 'external') return undeclared(`${declared.name} has no declarations of its own`);
  if (declared.kind === 'value') return unread(`${text} is not declared as a class or a function`);
  const { signatures } = declared;
  if ('kind' in signatures || signatures.length) return signatures;
  return undeclared(`${text} inherits a constructor that has no declaration`);
}
