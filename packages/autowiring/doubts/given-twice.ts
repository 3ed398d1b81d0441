import type { Binding, Reference } from '../../model/definitions.js';
import { referencesIn } from '../../model/values.js';
import { consumersOf, parameterName } from '../consumer.js';
import type { KnownType } from '../matching/factory-results.js';
import { unwrap } from '../matching/match-type.js';
import type { Argument } from '../parameters/argument.js';
import { resolveSignature } from '../parameters/resolve-signature.js';
import { quoted, tokensOf, type DoubtContext, type DoubtRule } from './doubt.js';
import { foreignDecoratorOf } from './foreign-decorators.js';

// Doubts about one object that reaches a consumer in two ways.

/** Whether all who ask for a binding within one scope get the same object. */
function isSharedObject({ source, traits, defaults }: Binding, { imported }: DoubtContext): boolean {
  if (/^(value|input|override)$/.test(source.kind)) return true;
  const scope = traits.scope?.value ?? imported.of(source)?.decorations?.scope ?? defaults.scope?.value;
  return !!scope && scope !== 'transient';
}

/** `(primary: Db, replica: Db)`: two parameters of one type get the very same object. The later one has the doubt. */
export const sameObjectTwice: DoubtRule = ({ match, point }, context, siblings) => {
  // A decorator that names a service tells more, and has a rule of its own.
  if (match.kind !== 'one' || foreignDecoratorOf(point.parameter)) return undefined;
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

/** The references in a binding's parameters of `type`. Where its `args` are a plain list, those in a list or collection count. */
function heldBy(binding: Binding, type: KnownType, { bound, imported }: DoubtContext): Reference[] {
  const hasType = ({ point: { parameter } }: Argument): boolean => {
    const [item = parameter.type] = unwrap(parameter.type) ?? [];
    return item.kind !== 'unread' && item.id === type.id;
  };
  const values = consumersOf(binding, bound.choices.get(binding.token)!).flatMap((it) => {
    const args = resolveSignature(it, { index: bound.index, loaded: imported.of(it.piece.source) })?.args;
    if (args) return args.filter(hasType).flatMap((argument) => argument.values ?? []);
    return (it.piece.args?.items ?? []).filter((item) => item.kind !== 'reference' || item.mode === 'all');
  });
  return referencesIn(values);
}

const leadsTo = ({ mode, name }: Reference, { token, traits, defaults }: Binding): boolean =>
  mode === 'all' ? !!(traits.tags ?? defaults.tags)?.includes(name) : name === token;

/** A list holds a composite, such as `All(all: Notifier[]) implements Notifier`, and also what that composite holds. */
export const memberTwice: DoubtRule = ({ match }, context) => {
  if (match.kind !== 'all' || match.members.length < 2) return undefined;
  for (const { binding } of match.members) {
    const { token } = binding;
    const held = heldBy(binding, match.type, context);
    if (!held.length) continue;
    const twice = tokensOf(match.members.filter((it) => held.some((reference) => leadsTo(reference, it.binding))));
    if (!twice.length) continue;
    return {
      finding: `gets "${token}" and also ${quoted(twice)}, which "${token}" holds itself, so that each may be called twice`,
      otherwise: `If not, keep "${token}" out of lists with count: 0, or name the services in args.`,
      alternative: tokensOf(match.members).flatMap((it) => (it === token ? [] : `@${it}`)),
    };
  }
  return undefined;
};
