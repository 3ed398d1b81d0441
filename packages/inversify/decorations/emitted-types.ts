import type { Parameter, WrittenConstructor } from '../../model/declared.js';
import type { DeclaredParameter } from '../metadata/class-decorators.js';
import type { ConstructorMetadata } from '../metadata/metadata-reader.js';

/** Imports the classes that are the types of the wanted parameters. */
export type TypesOf = (
  parameters: readonly Parameter[],
  isWanted: (index: number) => boolean,
) => Promise<DeclaredParameter[]>;

/** Whether a parameter is to be injected by its type, but no class was emitted for it. */
export function isUntyped({ parameters }: ConstructorMetadata, index: number): boolean {
  const it = parameters[index];
  return it === undefined || (typeof it === 'object' && !!it.byType && !it.identifier);
}

/** tsc emits the types of a constructor only if its class or one of its parameters has a decorator. */
const isEmitted = ({ decorators, parameters }: WrittenConstructor): boolean =>
  decorators.length > 0 || parameters.some((it) => it.decorated);

/** Whether `@injectable` runs before `@injectFromBase`. Decorators run from the bottom up, and the first to fill a parameter wins. */
function typesGoFirst({ decorators }: WrittenConstructor): boolean {
  return decorators.findLast((it) => /^(injectable|injectFrom(Base|Hierarchy))$/.test(it)) === 'injectable';
}

/** Makes each parameter ask for its type. With `keepsDecorators`, it keeps its `@optional`, `@named` and the like. */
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
 * Emitted types also affect inheritance: they can replace what `@injectFromBase` copied, and inversify 5 and 6 apply a
 * base's types to an undecorated subclass. This does the same for a class that runs without emitted types.
 */
export async function asTscWouldEmit(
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
  const named = baseParameters.filter((it) => !it.rest);
  return withTypes(construction, await typesOf(named, (index) => isUntyped(construction, index)), true);
}
