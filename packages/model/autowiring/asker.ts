import type { Parameter } from '../declared.js';
import type { Binding, Definition, Made } from '../definitions.js';
import type { Condition } from '../merging/cases.js';

/** What has parameters: the source of a binding, one of its cases, or one of its wrappers. */
export interface Asker {
  binding: Binding;
  piece: Made & { when?: Condition[] };
  /** Its place in `wrap`. */
  wrapper?: number | undefined;
}

export const isAutowired = ({ traits, defaults }: Binding | Definition): boolean =>
  traits.autowire ?? defaults.autowire ?? false;

/** Whether its arguments are worked out from its declared parameters: by their names, or by their types. */
export const goesByParameters = ({ binding, piece: { args } }: Asker): boolean =>
  args ? !!args.named : isAutowired(binding);

export const nameOf = ({ name }: Parameter, index: number): string => name ?? `${index + 1}`;
