import { dirname } from 'node:path';
import type { Request } from '../../loader/finding/locate-all.js';
import type { Loading } from '../../loader/load-all.js';
import type { Name, Loaded } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import type { Decorations } from '../../model/injection.js';
import type { Report } from '../../model/report.js';
import { isTypeScript } from '../../project/file-kinds.js';
import { installedPackage } from '../../project/packages.js';
import { CastlistError, fail, reason } from '../../runtime/problem.js';
import { decorationsOf, isPlain, readDecorators } from '../metadata/class-decorators.js';
import { EMITTED_KEY, type ClassFacts, type ClassMetadata } from '../metadata/metadata-reader.js';
import { ownMetadata } from '../metadata/polyfill.js';
import {
  constructorsOf,
  declarationOf,
  parametersOf,
  readParameters,
  type DeclarationTools,
} from './declared-parameters.js';
import { asTscWouldEmit, isUntyped, type TypesOf } from './emitted-types.js';

/** `hasArgs` says that the config gives a class all its arguments. */
export type ClassRequest = Request & { hasArgs?: boolean };

/** Reading metadata runs the application's code, in each `LazyServiceIdentifier`. This turns its error into a problem. */
function reportingErrors<T>(name: Name, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof CastlistError) throw cause;
    return fail('invalid-value', `the decorators of ${name.text} cannot be read: ${reason(cause)}`, name.at, { cause });
  }
}

/** Whether the metadata gives nothing to a parameter that has no default. */
function hasUnfilledParameter({ construction }: ClassMetadata): boolean {
  const { owner, parameters } = construction;
  const required = Array.from({ length: owner!.length }, (_, index) => index);
  return required.some((index) => isUntyped(construction, index) || typeof parameters[index] === 'string');
}

/** Reads the decorators of loaded classes. Only where the metadata is not enough does it parse the class or its source. */
class DecorationReader {
  readonly #tools: DeclarationTools;
  /** By folder: the version of inversify that is installed there, and whether its tsconfig emits metadata. */
  readonly #versions = new Map<string, string | undefined>();
  readonly #emitsMetadata = new Map<string, boolean>();
  #isEmitting: boolean | undefined;

  constructor(tools: DeclarationTools) {
    this.#tools = tools;
  }

  /** With `hasArgs` the config gives the arguments, so the constructor need not be examined. */
  async read(name: Name, loaded: Loaded, hasArgs: boolean): Promise<Decorations | undefined> {
    const file = loaded.module?.file;
    const read = (takes: ClassFacts['takes']): ClassMetadata | undefined =>
      reportingErrors(name, () =>
        readDecorators(loaded.value, { takes, installed: () => file && this.#installedVersion(dirname(file)) }),
      );
    const fromMetadata = (it: ClassMetadata): Decorations | undefined =>
      isPlain(loaded.value, it) ? undefined : decorationsOf(it);

    // The first pass parses nothing. It assumes that each class inherits its constructor, which gives the most arguments.
    let needsArity = false;
    const firstPass = read(() => void (needsArity = true));
    if (!firstPass || hasArgs) return firstPass && fromMetadata(firstPass);
    const lacksTypes = await this.#lacksEmittedTypes(file);
    // Where emitted types are missing, a base that seems to ask for nothing may still be injected by type.
    if (isPlain(loaded.value, firstPass) && !(lacksTypes && firstPass.construction.usesBaseTypes)) return undefined;
    const takesNothing = !firstPass.construction.owner!.length && !decorationsOf(firstPass).args.length;
    if (takesNothing && !lacksTypes) return fromMetadata(firstPass);

    const takes =
      needsArity || lacksTypes ? await (await import('./constructor-arity.js')).constructorReader() : undefined;
    const decorated = takes ? read(takes)! : firstPass;
    const { owner, byType } = decorated.construction;
    const required = owner!.length;
    // The constructor of a base that knows nothing of inversify is given nothing, whatever it declares.
    const needsDeclaration = hasUnfilledParameter(decorated) || (lacksTypes && (required || takes!(owner!)));
    const declaration = needsDeclaration ? await declarationOf(loaded, this.#tools) : undefined;
    const parameters = declaration && parametersOf(declaration);
    if (!parameters || parameters.length < required) return fromMetadata(decorated);

    const typesOf: TypesOf = (written, isWanted) => readParameters(written, isWanted, [name, loaded], this.#tools);
    const construction = lacksTypes
      ? await asTscWouldEmit(decorated.construction, constructorsOf(declaration), typesOf)
      : decorated.construction;
    const built = { ...decorated, construction };
    if (isPlain(loaded.value, built)) return undefined;
    const defaultsGoByType = lacksTypes && !construction.usesBaseTypes;
    const isWanted = (index: number): boolean =>
      byType !== 'never' && isUntyped(construction, index) && (index < required || defaultsGoByType);
    return decorationsOf(built, await typesOf(parameters, isWanted));
  }

  /** Whether tsc would emit parameter types for this file, while the present runner, such as tsx, does not. */
  async #lacksEmittedTypes(file: string | undefined): Promise<boolean> {
    if (!file || !isTypeScript(file)) return false;
    this.#isEmitting ??= [...this.#tools.loaded.values()].some(
      ({ value, module }) =>
        typeof value === 'function' && isTypeScript(module?.file ?? '') && ownMetadata(EMITTED_KEY, value),
    );
    if (this.#isEmitting) return false;
    const { Tsconfigs } = await import('../../project/tsconfigs.js');
    const emits = (): boolean => !!new Tsconfigs().governing(file)[0]?.options.emitDecoratorMetadata;
    return once(this.#emitsMetadata, dirname(file), emits);
  }

  #installedVersion(folder: string): string | undefined {
    return once(this.#versions, folder, () => installedPackage('inversify', folder)?.manifest.version);
  }
}

/** Sets `decorations` on each loaded class. For a lazy class, that is queued until it is loaded. */
export async function addDecorations(
  requests: readonly ClassRequest[],
  loading: Loading,
  report: Report,
  tools: Omit<DeclarationTools, 'loaded'>,
): Promise<void> {
  const reader = new DecorationReader({ ...tools, loaded: loading.loaded });
  for (const { token, source, hasArgs = false } of requests) {
    if (source.kind !== 'class') continue;
    const read = async (): Promise<void> => {
      const loaded = loading.loaded.get(source.name);
      if (loaded) loaded.decorations = await reader.read(source.name, loaded, hasArgs);
    };
    if (loading.loaded.has(source.name)) await read().catch((error) => report.absorb(error, token));
    else loading.lazy.get(token!)?.push(read);
  }
}
