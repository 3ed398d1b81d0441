import type { Parameter } from '../declared.js';
import type { Binding, Made } from '../definitions.js';
import type { Condition } from '../merging/cases.js';

/** What has parameters: the source of a binding, one of its cases, or one of its wrappers. */
export interface Asker {
  binding: Binding;
  piece: Made & { when?: Condition[] };
  /** Its place in `wrap`. */
  wrapper?: number | undefined;
}

export const isAutowired = ({ traits, defaults }: Binding): boolean => traits.autowire ?? defaults.autowire ?? false;

export const nameOf = ({ name }: Parameter, index: number): string => name ?? `${index + 1}`;

const keyIn = (key: string): string => (/^[\w$-]+$/.test(key) ? `.${key}` : `["${key}"]`);

/** Says how to give a parameter `value`, in the format of the file that the binding stands in. */
export function lineToWrite(
  { binding, piece, wrapper }: Asker,
  { name }: Parameter,
  value: string,
  isScanned: boolean,
): string {
  const { token } = binding;
  const file = piece.source.at.file ?? '';
  const cases = (piece.when ?? []).map((it) => it.case);
  const place =
    wrapper === undefined
      ? cases.length
        ? `the case ${cases.at(-1)} of ${token}`
        : token
      : `that wrapper of ${token}`;
  if (name === undefined) return `give ${place} its args as a list, with ${value} in that place`;
  if (/\.properties$/i.test(file)) {
    const path = wrapper === undefined ? cases.map((it) => `.cases${keyIn(it)}`).join('') : `.wrap[${wrapper}]`;
    return `write ${token.replaceAll(':', '\\:')}${path}.args.${name} = ${value}`;
  }
  const isJson = /\.jsonc?$/i.test(file);
  const args = isJson ? `"args": { "${name}": "${value}" }` : `args: { ${name}: '${value}' }`;
  if (!isScanned || binding.history.length > 1) return `give ${place} ${args}`;
  return `add the binding ${isJson ? `"${token}"` : token}: { ${args} }`;
}
