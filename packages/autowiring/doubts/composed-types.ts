import type { Type } from '../../model/declared.js';
import { isNamed, unwrap, type NamedType } from '../matching/match-type.js';
import { argumentLine } from '../messages/config-lines.js';
import { memberPoints } from '../parameters/injection-points.js';
import { injectedBy, isLeftOut, type DoubtRule } from './doubt.js';

/**
 * An optional parameter is left out because its type is composed of others, as `A | B`, `() => A[]`, `Pick<A, 'x'>` and
 * `{ a?: A }` are, though a binding has `A`.
 */
export const partOfType: DoubtRule = (argument, { bound }) => {
  const { match, point } = argument;
  if (!isLeftOut(argument) || injectedBy(match).length || match.type.kind === 'unread') return undefined;
  const { type } = point.parameter;
  const wanted = match.type.id;
  const parts = [type, ...propertiesOf(type)].flatMap((it) => partsOf(it)).filter(({ id }) => id !== wanted);
  const [near] = parts.flatMap((it) => bound.index.candidates.all(it, point.consumer.binding.token));
  if (!near) return undefined;
  const { token } = near.binding;
  const member = memberPoints(point).find(
    ({ key, parameter }) => key && isNamed(parameter.type) && parameter.type.id === near.type.id,
  );
  return {
    finding: `is left out, since ${type.text} names no service, though "${token}" has the type ${near.type.text}`,
    otherwise: member
      ? `To fill it member by member, ${argumentLine(member, `@${token}`)}.`
      : `If not, give it a value in args, using @${token}.`,
    passedOver: [token],
  };
};

/** The types of the properties of an object of options. A class, or a named type with methods, is a service and has none. */
function propertiesOf(type: Type): Type[] {
  if (type.kind !== 'object' || type.named?.kind === 'class') return [];
  if (type.derivedFrom) return propertiesOf(type.derivedFrom);
  const members = [...type.members.values()];
  if (type.named && members.some(({ signatures }) => signatures.length)) return [];
  return members.filter(({ kind }) => kind === 'property').map((it) => it.type);
}

/** A type if it is declared, and the declared types that it is composed of. `depth` ends a recursive type. */
function partsOf(type: Type, depth = 4): NamedType[] {
  const parts = depth > 0 ? operandsOf(type).flatMap((it) => partsOf(it, depth - 1)) : [];
  return isNamed(type) ? [type, ...parts] : parts;
}

function operandsOf(type: Type): Type[] {
  if (type.kind === 'union') return type.options;
  if (type.kind === 'object') return type.derivedFrom ? [type.derivedFrom] : (type.operands ?? []);
  const [inner] = unwrap(type) ?? [];
  return inner ? [inner] : [];
}
