import { dirname, resolve } from 'node:path';
import { Folders } from '../../loader/folders.js';
import { BuiltFiles } from '../../loader/host/built-files.js';
import type { Loader } from '../../loader/loader.js';
import { callSignatures, type DeclaredClass, type Parameter, type WrittenConstructor } from '../../model/declared.js';
import { isTypeScript } from '../../project/file-kinds.js';
import { slashes } from '../../project/paths.js';
import type { DeclaredParameter } from '../metadata/class-decorators.js';
import { classOf, type Class } from '../metadata/metadata-reader.js';
import type { Name, Loaded } from '../../model/definitions.js';
import { CastlistError } from '../../runtime/problem.js';
import type { SourceReader } from '../../sources/source-reader.js';

export interface DeclarationTools {
  loader: Loader;
  sources: { reader(): Promise<SourceReader> };
  /** All that has been loaded so far. */
  loaded: ReadonlyMap<Name, Loaded>;
}

export async function declarationOf(
  { module, members }: Loaded,
  tools: DeclarationTools,
): Promise<DeclaredClass | undefined> {
  const declared = module && (await tools.sources.reader()).value(module, members);
  return declared?.kind === 'class' ? declared : undefined;
}

/** The constructors of a class and its bases, except those that only pass `...args` on to their base. */
export const constructorsOf = ({ constructors = [] }: DeclaredClass): WrittenConstructor[] =>
  constructors.filter(({ parameters }) => !parameters[0]?.rest);

/** The parameters of the constructor that a class has or inherits, if its source or its declarations tell them. */
export function parametersOf(declared: DeclaredClass): Parameter[] | undefined {
  const [nearest] = constructorsOf(declared);
  if (nearest) return nearest.isOverload ? undefined : nearest.parameters.filter(({ rest }) => !rest);
  const [only, second] = callSignatures(declared);
  return second ? undefined : only?.parameters.filter(({ rest }) => !rest);
}

/** Finds a class that `file` does not export, among the bases of the classes that were loaded from that file. */
function baseNamed(name: string, { loaded }: DeclarationTools, file: string | undefined): unknown {
  for (const { value, module } of loaded.values()) {
    if (module?.file !== file) continue;
    for (let it: Class | null = value; typeof it === 'function'; it = Object.getPrototypeOf(it)) {
      if ((it as Class).name === name) return it;
    }
  }
  return undefined;
}

/** The file to import for a source: its output, if that is what runs. The source would give a second copy of each class. */
function runningFileOf(source: string, { module }: Loaded): string {
  const running = module?.file;
  if (!running || isTypeScript(running)) return source;
  return new BuiltFiles(running, new Folders(false)).of(source) ?? source;
}

/** The class that tsc would emit as the type of a parameter. It emits none for what is imported only as a type. */
async function classFor(
  { type, reference, at }: Parameter,
  owner: Loaded,
  bound: Name,
  tools: DeclarationTools,
): Promise<unknown> {
  const kind = type.kind === 'unread' ? undefined : type.named?.kind;
  if (!reference || reference.typeOnly || (kind !== 'class' && kind !== 'external')) return undefined;
  const { specifier, members } = reference;
  if (specifier === undefined && kind === 'external') return Reflect.get(globalThis, members.join('.'));

  const file = runningFileOf(resolve(at.file!), owner);
  const module = specifier ?? slashes(file.replace(/\.d\.([cm]?)ts$/, '.$1js'));
  const name: Name = { text: `${module}#${members.join('.')}`, module, members, roots: [dirname(file)], at: bound.at };
  try {
    const located = await tools.loader.finder.locate(name, `the constructor of ${bound.text} takes`);
    return (await tools.loader.load(located, 'class')).value;
  } catch (error) {
    if (!(error instanceof CastlistError) || /^(module-failed|not-allowed)$/.test(error.code)) throw error;
    return specifier === undefined ? baseNamed(members[0]!, tools, owner.module?.file) : undefined;
  }
}

/** Reads what each parameter declares. A type's class is imported only if `isWanted` holds for that position. */
export async function readParameters(
  parameters: readonly Parameter[],
  isWanted: (index: number) => boolean,
  [bound, owner]: [Name, Loaded],
  tools: DeclarationTools,
): Promise<DeclaredParameter[]> {
  const declared = [];
  for (const [index, parameter] of parameters.entries()) {
    const type = isWanted(index) ? classOf(await classFor(parameter, owner, bound, tools)) : undefined;
    declared.push({ optional: parameter.optional, type });
  }
  return declared;
}
