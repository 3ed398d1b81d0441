import { referenceText } from '../messages/parameter-problems.js';
import type { DoubtRule } from './doubt.js';

// Doubts about a parameter that gets one service, where the author may have meant another, or none.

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
  const isInConfig = binding.history.length > 1 || referred.has(binding.token) || !!binding.traits.tags?.length;
  if (rank !== 'scanned' || isInConfig) return undefined;
  if (!parameter.hasDefault && match.type.named?.kind !== 'class') return undefined;
  const instead = parameter.hasDefault ? 'in place of its default' : 'though it is optional';
  return {
    finding: `gets "${binding.token}" ${instead}, and the config never names the scanned ${scanned!.source.name.text}`,
    otherwise: 'To leave it out, write @default() in that place.',
    alternative: '@default()',
  };
};
