import type { Parameter } from '../model/declared.js';
import { isAutowired } from '../model/definitions.js';
import type { Consumer } from '../planner/linking/autowired.js';

export { isAutowired, type Consumer };

/** Whether its arguments are worked out from its declared parameters: by their names, or by their types. */
export const goesByParameters = ({ binding, piece: { args } }: Consumer): boolean =>
  args ? !!args.named : isAutowired(binding);

export const nameOf = ({ name }: Parameter, index: number): string => name ?? `${index + 1}`;
