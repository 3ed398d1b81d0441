import { relative } from 'node:path';
import type { Binding } from '../../model/definitions.js';
import { isPath } from '../../model/reading/names.js';
import type { InjectionPoint } from '../consumer.js';
import { isNamed, type NamedType } from '../matching/match-type.js';
import { implementsLine } from './config-lines.js';

// The hint for a parameter whose type no binding has, where an input, a value or an alias may only lack `implements`.

/** The name by which the config can refer to a parameter's type. If its module cannot be told, `<module>` stands for it. */
function nameInConfig({ parameter, consumer }: InjectionPoint, { named }: NamedType): string {
  const { specifier, members } = parameter.references?.find((it) => it.members.at(-1) === named.name) ?? {};
  if (specifier && !isPath(specifier)) return `${specifier}#${members!.join('.')}`;
  const { source } = consumer.piece;
  const file = named.at?.file;
  const paths =
    file && 'name' in source ? source.name.roots.map((root) => relative(root, file).replaceAll('\\', '/')) : [];
  const path = paths.find((it) => !isPath(it) && !it.includes('node_modules/'));
  return `${path ? `./${path.replace(/(\.d)?\.[cm]?tsx?$/, '')}` : '<module>'}#${named.name}`;
}

/** The input, value or alias that is named like a parameter or like its type. */
function namesake(
  untyped: readonly Binding[],
  { parameter }: InjectionPoint,
  { named }: NamedType,
): Binding | undefined {
  const given = untyped.filter(({ source }) => ['input', 'value', 'alias'].includes(source.kind));
  return (
    given.find(({ token }) => token === parameter.name) ??
    given.find(({ token }) => named.name.toLowerCase().endsWith(token.toLowerCase()))
  );
}

function offer(binding: Binding | undefined, point: InjectionPoint, type: NamedType): string[] {
  if (!binding) return [];
  const line = implementsLine(binding, nameInConfig(point, type));
  return [`If the ${binding.source.kind} "${binding.token}" is meant, add its type: ${line}.`];
}

/** Offers `implements` for the one of the `untyped` bindings that a parameter likely means: its namesake, or the only input. */
export function offerImplements(untyped: readonly Binding[], point: InjectionPoint, type: NamedType): string[] {
  const inputs = untyped.filter(({ source }) => source.kind === 'input');
  return offer(namesake(untyped, point, type) ?? (inputs.length === 1 ? inputs[0] : undefined), point, type);
}

/** For a member of an object that is filled member by member, offers `implements` for a namesake of the whole object. */
export function offerImplementsForObject(untyped: readonly Binding[], { parent }: InjectionPoint): string[] {
  const type = parent?.parameter.type;
  return parent && type && isNamed(type) ? offer(namesake(untyped, parent, type), parent, type) : [];
}
