import type { Binding } from '../../model/definitions.js';
import { classesMadeBy } from '../matching/factory-results.js';
import { isNamed } from '../matching/match-type.js';
import { referenceText } from '../messages/parameter-problems.js';
import type { DoubtRule } from './doubt.js';

// Doubts about a parameter that gets one service, where the author may have meant another, or none.

/** Whether the config amends a scanned class, refers to it or tags it. */
const isInConfig = ({ token, history, traits }: Binding, referred: ReadonlySet<string>): boolean =>
  history.length > 1 || referred.has(token) || !!traits.tags?.length;

/** A parameter asks for a concrete, scanned class, and gets a subclass that the config binds for some other purpose. */
export const subclassForBase: DoubtRule = ({ match, point }, { bound }) => {
  if (match.kind !== 'one' || match.chosen.rank !== 'bound') return undefined;
  const { candidates, types } = bound.index;
  const { token } = match.chosen.binding;
  const isExact = (it: string): boolean => types.of(it)[0]?.id === match.type.id;
  const base = candidates
    .all(match.type, point.consumer.binding.token)
    .find((it) => it.scanned && isExact(it.binding.token));
  if (!base || isExact(token)) return undefined;
  const alternative = referenceText(base.binding.token, match);
  const forAll = `To have "${token}" serve every ${match.type.text}, give it implements: ${base.scanned!.source.name.text}.`;
  return {
    finding: `gets "${token}", which is a subclass of ${match.type.text}, and not the scanned class "${base.binding.token}" itself`,
    otherwise: `If not, write ${alternative} in that place. ${forAll}`,
    alternative,
  };
};

/**
 * A parameter that could do without gets a scanned class that the config never names: `retry = new Retry(5)` gets a bare
 * `new Retry()`. An optional interface with no default is no doubt, since its class says that it implements it.
 */
export const optionalGetsScanned: DoubtRule = ({ match, point: { parameter } }, { referred }) => {
  if (match.kind !== 'one' || !(parameter.optional || parameter.takesUndefined)) return undefined;
  const { rank, scanned, binding } = match.chosen;
  if (rank !== 'scanned' || isInConfig(binding, referred)) return undefined;
  if (!parameter.hasDefault && match.type.named?.kind !== 'class') return undefined;
  const instead = parameter.hasDefault ? 'in place of its default' : 'though it is optional';
  return {
    finding: `gets "${binding.token}" ${instead}, and the config never names the scanned ${scanned!.source.name.text}`,
    otherwise: 'To leave it out, write @default() in that place.',
    alternative: '@default()',
  };
};

/**
 * A parameter gets a scanned class that the config never names, whose constructor takes a service with a method that returns
 * that class: `new Tx(pool)`, where `Pool` declares `begin(): Promise<Tx>`. Such a class is most often that method's to make.
 */
export const madeByItsDependency: DoubtRule = ({ match }, { bound, referred }) => {
  if (match.kind !== 'one' || match.mode === 'make') return undefined;
  const { rank, scanned, binding } = match.chosen;
  if (rank !== 'scanned' || isInConfig(binding, referred)) return undefined;
  const { signatures, type: made } = scanned!.declared;
  if ('kind' in signatures || !('id' in made)) return undefined;
  for (const { type } of signatures.flatMap((it) => it.parameters)) {
    if (type.kind !== 'object' || !isNamed(type) || type.id === made.id) continue;
    const method = [...type.members.values()].find(
      (it) => it.kind === 'method' && it.access === 'public' && classesMadeBy(it.signatures).includes(made.id),
    );
    const owner =
      method && bound.index.candidates.all(type, binding.token).find((it) => bound.bindings.has(it.binding.token));
    if (!owner) continue;
    return {
      finding: `gets "${binding.token}" straight from the constructor of the scanned ${scanned!.source.name.text}, though "${owner.binding.token}" declares ${method.text}`,
      otherwise: `If that method should make it, bind ${binding.token} with the factory '@${owner.binding.token}#${method.name}'.`,
    };
  }
  return undefined;
};
