import type { Parameter, WrittenConstructor } from '../../model/declared.js';
import type { DeclaredParameter } from '../metadata/class-decorators.js';
import type { ConstructorMetadata } from '../metadata/metadata-reader.js';

/** Imports the classes that are the types of the wanted parameters. */
export type TypesOf = (
  parameters: readonly Parameter[],
  isWanted: (index: number) => boolean,
) => Promise<DeclaredParameter[]>;

/** Whether a parameter is left to its type, and no class was emitted for that. */
export function isUntyped({ parameters }: ConstructorMetadata, index: number): boolean {
  const it = parameters[index];
  return it === undefined || (typeof it === 'object' && !!it.byType && !it.identifier);
}

/** tsc emits the types of a constructor only if its class or one of its parameters has a decorator. */
const isEmitted = ({ decorators, parameters }: WrittenConstructor): boolean =>
  decorators.length > 0 || parameters.some((it) => it.decorated);

/** Decorators run from the bottom up, and neither `@injectable` nor `@injectFromBase` takes a place that is filled. */
function typesGoFirst({ decorators }: WrittenConstructor): boolean {
  return decorators.findLast((it) => /^(injectable|injectFrom(Base|Hierarchy))$/.test(it)) === 'injectable';
}

/** Puts the class that is the type of each wanted parameter in the place of what that asks for. */
function withTypes(
  construction: ConstructorMetadata,
  types: DeclaredParameter[],
  keepsDecorators: boolean,
): ConstructorMetadata {
  const parameters = [...construction.parameters];
  for (const [index, { type }] of types.entries()) {
    if (!type && parameters[index]) continue;
    const marks = keepsDecorators ? parameters[index] : undefined;
    const plain = { many: false, optional: false, byType: true };
    parameters[index] = { ...(typeof marks === 'object' ? marks : plain), identifier: type };
  }
  return { ...construction, parameters };
}

/**
 * What a class that runs without emitted types would ask for in a build, where that is not simply the declared type of
 * each parameter that has no decorator.
 */
export async function asBuilt(
  construction: ConstructorMetadata,
  constructors: readonly WrittenConstructor[],
  typesOf: TypesOf,
): Promise<ConstructorMetadata> {
  const [own] = constructors;
  if (!own || construction.byType === 'never') return construction;
  const { copied, usesBaseTypes } = construction;
  if (copied?.length && typesGoFirst(own)) {
    return withTypes(construction, await typesOf(own.parameters, (index) => copied.includes(index)), false);
  }
  if (!usesBaseTypes) return construction;
  const arity = own.parameters.at(-1)?.rest ? Infinity : own.parameters.length;
  const baseParameters = constructors.find(isEmitted)?.parameters.slice(0, arity) ?? [];
  return withTypes(
    construction,
    await typesOf(
      baseParameters.filter((it) => !it.rest),
      (index) => isUntyped(construction, index),
    ),
    true,
  );
}
