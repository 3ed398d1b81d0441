import type { Signature, Unread } from '../../model/declared.js';
import type { Value } from '../../model/definitions.js';
import { likeliest } from '../../model/suggest.js';
import type { Entry } from '../../model/tree.js';
import { didYouMean, some } from '../../runtime/nearest.js';
import { problem, where, type Problem } from '../../runtime/problem.js';
import type { Consumer } from '../consumer.js';
import { propertiesOf } from '../matching/object-properties.js';
import { placeOf } from './config-lines.js';

// The problems of a whole constructor or factory. Those of one parameter are in parameter-problems.ts.

/** The most overloads or candidates that a hint lists. */
export const MOST_LISTED = 12;

/** A problem at the place in the config where a consumer's `args` belong. */
export const problemOf = (consumer: Consumer, code: Problem['code'], message: string, hint: string): Problem =>
  problem(code, message, placeOf(consumer), { token: consumer.binding.token, hint });

export function unreadable(consumer: Consumer, { reason, cure, at }: Unread): Problem {
  const message = `the parameters of "${consumer.binding.token}" cannot be read: ${reason}${at ? ` (${where(at)})` : ''}`;
  const hint = cure ? `${cure} Or give its args as a list.` : 'Give its args as a list: [] if it takes none.';
  return problemOf(consumer, 'unwired', message, hint);
}

export function overloaded(consumer: Consumer, signatures: readonly Signature[]): Problem {
  const lines = signatures.slice(0, MOST_LISTED).map(({ text, at }) => `  ${text} (${where(at)})\n`);
  const message = `"${consumer.binding.token}" has overloads, and the types do not tell which is meant`;
  return problemOf(consumer, 'unwired', message, `${lines.join('')}Give its args as a list.`);
}

export function unknownName(
  { binding: { token } }: Consumer,
  { key, at }: Entry<Value>,
  signatures: readonly Signature[],
): Problem {
  const parameters = signatures.flatMap((it) => it.parameters);
  // The key may be a member of a parameter whose type cannot be read, as in a build with no declaration files.
  const [unread] = parameters.flatMap(({ type }) => (type.kind === 'unread' ? type : []));
  if (unread && parameters.every(({ name }) => !name)) {
    const message = `"${token}" is given "${key}" by name, but its parameters cannot be read: ${unread.reason}`;
    const hint = `${unread.cure ?? ''} To pass one object, put it in a list: args: [{ ${key}: ... }].`.trim();
    return problem('unknown-key', message, at, { token, hint });
  }
  const members = parameters.flatMap(({ type }) => propertiesOf(type) ?? []);
  const names = [...new Set([...parameters, ...members].flatMap(({ name }) => name ?? []))].filter((it) => it !== key);
  const known = `${didYouMean(likeliest(key.replace(/^\$/, ''), names))}Its parameters are ${some(names)} (${where(signatures[0]!.at)}).`;
  const takesObject = parameters.some(({ type }) => type.kind === 'object' && type.members.has(key));
  const mayMeanMember = takesObject || parameters.some(({ name, type }) => !name && !propertiesOf(type));
  const hint = mayMeanMember ? `${known} To pass one object, put it in a list: args: [{ ${key}: ... }].` : known;
  const ifMember = unread
    ? `\nIf ${key} is a member of a parameter, its type cannot be read: ${unread.reason}. ${unread.cure ?? ''}`.trimEnd()
    : '';
  return problem('unknown-key', `"${token}" has no parameter "${key}"`, at, { token, hint: hint + ifMember });
}

/** `@auto()` or `@default()` stands in a list, past the last parameter. */
export function surplusMarker({ binding: { token } }: Consumer, { at }: Value): Problem {
  return problem('invalid-value', `"${token}" has no parameter in this place`, at, {
    token,
    hint: 'Take it out of args.',
  });
}
