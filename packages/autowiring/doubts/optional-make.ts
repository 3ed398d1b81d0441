import { isMakeable, matchMake } from '../make/match-make.js';
import { argumentLine } from '../messages/config-lines.js';
import { isLeftOut, type DoubtRule } from './doubt.js';

/** An optional parameter such as `(userId: string) => Export` is left out, though a `@make` could fill it. */
export const optionalMake: DoubtRule = (argument, { bound: { index } }) => {
  const { point } = argument;
  const match = isLeftOut(argument) ? matchMake(point.parameter.type, point.consumer.binding.token, index) : undefined;
  if (match?.kind !== 'one' || !isMakeable(match, index)) return undefined;
  const { token } = match.chosen.binding;
  const make = `@make(${[index.types.target(token), ...match.make!.parameters!].join(', ')})`;
  return {
    finding: `is left out because it is optional, though it could be a function that builds "${token}"`,
    otherwise: `If not, ${argumentLine(point, make)}.`,
    passedOver: [token],
    alternative: make,
  };
};
