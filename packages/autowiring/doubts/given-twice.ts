import type { Binding } from '../../model/definitions.js';
import { referencesIn } from '../../model/values.js';
import { consumersOf, parameterName } from '../consumer.js';
import { resolveSignature } from '../parameters/resolve-signature.js';
import { unwrap } from '../matching/match-type.js';
import { quoted, tokensOf, type DoubtContext, type DoubtRule } from './doubt.js';

// Doubts about one object that reaches a consumer in two ways.

/** Whether all who ask for a binding within one scope get the same object. */
function isSharedObject({ source, traits, defaults }: Binding, { imported }: DoubtContext): boolean {
  if (/^(value|input|override)$/.test(source.kind)) return true;
  const scope = traits.scope?.value ?? imported.of(source)?.decorations?.scope ?? defaults.scope?.value;
  return !!scope && scope !== 'transient';
}

/** `(primary: Db, replica: Db)`: two parameters of one type get the very same object. The later one has the doubt. */
export const sameObjectTwice: DoubtRule = ({ match, point }, context, siblings) => {
  if (match.kind !== 'one') return undefined;
  const earlier = siblings
    .slice(0, point.index)
    .find(
      ({ match: it, isSettled }) =>
        !isSettled && it?.kind === 'one' && it.mode === match.mode && it.type.id === match.type.id,
    );
  const { token } = match.chosen.binding;
  const { bindings, types } = context.bound.index;
  if (!earlier) return undefined;
  const target = bindings.get(types.target(token));
  if (![match.chosen.binding, target].some((it) => it && it.source.kind !== 'alias' && isSharedObject(it, context)))
    return undefined;
  return {
    finding: `gets "${token}", the very object that the parameter ${parameterName(earlier.point)} gets`,
    otherwise: `If they should differ, bind another ${match.type.text}, and name each in args.`,
  };
};

/** A list holds a composite, such as `All(all: Notifier[]) implements Notifier`, and also what that composite holds. */
export const memberTwice: DoubtRule = ({ match }, { bound, imported }) => {
  if (match.kind !== 'all' || match.members.length < 2) return undefined;
  const members = new Set(tokensOf(match.members));
  for (const { binding } of match.members) {
    const args = consumersOf(binding, bound.choices.get(binding.token)!).flatMap(
      (it) => resolveSignature(it, { index: bound.index, loaded: imported.of(it.piece.source) })?.args ?? [],
    );
    const ofSameType = args.filter(({ point: { parameter } }) => {
      const [type = parameter.type] = unwrap(parameter.type) ?? [];
      return type.kind !== 'unread' && type.id === match.type.id;
    });
    const held = referencesIn(ofSameType.flatMap(({ values }) => values ?? [])).map(({ name }) => name);
    const twice = [...new Set(held)].filter((it) => members.has(it));
    if (!twice.length) continue;
    const { token } = binding;
    return {
      finding: `gets "${token}" and also ${quoted(twice)}, which "${token}" holds itself, so that each may be called twice`,
      otherwise: `If not, keep "${token}" out of lists with count: 0, or name the services in args.`,
      alternative: [...members].filter((it) => it !== token).map((it) => `@${it}`),
    };
  }
  return undefined;
};
