import { dirname } from 'node:path';
import type { Class, Decorator, Node } from 'oxc-parser';
import type { Position } from '../../model/position.js';
import type { DiskView } from '../../project/disk-view.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { installedFolderOf, packageAround } from '../../project/packages.js';
import type { Entity } from '../names/entities.js';
import type { NameResolver } from '../names/name-resolver.js';
import { classOf } from '../names/value-resolver.js';
import { decoratorsOf, memberNameOf, pathOf } from '../syntax/nodes.js';
import {
  NAMESPACE_IMPORT,
  REQUIRE_IMPORT,
  type SourceFile,
  type SourceSymbol,
  type LexicalScope,
} from '../syntax/lexical-scope.js';
import { constructorOf } from './stub-functions.js';

/** The part of a binding that an inversify decorator may set. Only running the decorator would tell to what. */
export type Effect = { at: Position | undefined } & (
  | { on: 'scope' | 'anything' }
  /** `explicit` is true for a decorator on a parameter, and false for `@injectable()`, which goes by emitted types. */
  | { on: 'args'; explicit: boolean }
  | { on: 'member'; name: string | undefined }
);

const isInversify = (name: string): boolean => /(^|[/@:])inversify/.test(name);

/** The module that a decorator is imported from, and the name of the export. */
function originOf({ expression }: Decorator, { file }: LexicalScope): { specifier: string; name?: string } | undefined {
  const [first = '', second] = pathOf(expression.type === 'CallExpression' ? expression.callee : expression) ?? [];
  const from = file.scope.locals.get(first)?.alias?.from;
  return from?.name === NAMESPACE_IMPORT || from?.name === REQUIRE_IMPORT ? { ...from, name: second } : from;
}

/** Finds the decorators of a class that may be inversify's, and ignores those that cannot be, such as Lit's and MobX's. */
export class DecoratorEffects {
  readonly #names: NameResolver;
  readonly #disk: DiskView;
  /** The files that are known not to import inversify, directly or through others. */
  readonly #withoutInversify = new Set<string>();

  constructor(names: NameResolver, disk: DiskView) {
    this.#names = names;
    this.#disk = disk;
  }

  /** What decorators may do to a class and its bases. */
  effectsOn(entity: Entity | undefined): Effect[] {
    if (entity?.kind !== 'symbol') return [];
    const lineage = this.#names.values.classChain(entity).filter((it) => it.kind === 'symbol');
    const effects = lineage.flatMap((it) => this.#ownEffects(it));
    const made = lineage.flatMap((it) => classOf(it) ?? []).find(({ node }) => constructorOf(node));
    const takes = made && constructorOf(made.node)!.value.params.length;
    return takes ? effects : effects.filter(({ on }) => on !== 'args');
  }

  #ownEffects(symbol: SourceSymbol): Effect[] {
    const declared = classOf(symbol);
    const { node, scope } = declared ?? symbol.declarations[0]!;
    // A class that is computed, or decorated by a plain call, may have any decorator that its file imports.
    const hidden = symbol.decorated || !(declared || node.type === 'FunctionDeclaration');
    if (hidden && this.#reachesInversify(scope.file.path)) return [{ on: 'anything', at: scope.file.at(node) }];
    return declared ? this.#written(declared.node, scope) : [];
  }

  #written(node: Class, scope: LexicalScope): Effect[] {
    const suspects = (holder: Node): Decorator[] =>
      decoratorsOf(holder).filter((it) => this.#mayBeInversify(it, scope));
    const at = (it: Node): Position => scope.file.at(it);
    const onClass = suspects(node).flatMap((it): Effect[] => {
      const origin = originOf(it, scope);
      if (origin?.specifier !== 'inversify' || origin.name !== 'injectable') return [{ on: 'anything', at: at(it) }];
      const scoped = it.expression.type === 'CallExpression' && it.expression.arguments.length > 0;
      return [{ on: 'args', explicit: false, at: at(it) }, ...(scoped ? [{ on: 'scope', at: at(it) } as const] : [])];
    });
    const onMembers = node.body.body.flatMap((member): Effect[] => {
      const parameters = member.type === 'MethodDefinition' ? member.value.params.flatMap(suspects) : [];
      if (member === constructorOf(node)) return parameters.map((it) => ({ on: 'args', explicit: true, at: at(it) }));
      return [...suspects(member), ...parameters].map((it) => ({
        on: 'member',
        name: memberNameOf(member),
        at: at(it),
      }));
    });
    return [...onMembers, ...onClass];
  }

  #mayBeInversify(decorator: Decorator, scope: LexicalScope): boolean {
    const specifier = originOf(decorator, scope)?.specifier;
    if (specifier === undefined) return this.#reachesInversify(scope.file.path);
    if (isInversify(specifier)) return true;
    const file = this.#names.modules.find(specifier, scope.file.path)?.file;
    return file !== undefined && this.#reachesInversify(file);
  }

  /** Whether a file's imports lead to inversify. A package is judged by its dependencies. */
  #reachesInversify(first: string): boolean {
    const files = new Set([first]);
    for (const path of files) {
      if (this.#withoutInversify.has(path)) continue;
      if (inNodeModules(path) && this.#dependsOnInversify(path)) return true;
      for (const specifier of inNodeModules(path) ? [] : (this.#fileAt(path)?.specifiers ?? [])) {
        if (isInversify(specifier)) return true;
        const file = this.#names.modules.find(specifier, path)?.file;
        if (file !== undefined) files.add(file);
      }
    }
    for (const path of files) this.#withoutInversify.add(path);
    return false;
  }

  #fileAt(file: string): SourceFile | undefined {
    const module = this.#names.modules.located({ file });
    return module.kind === 'module' ? module.scope.file : undefined;
  }

  #dependsOnInversify(file: string): boolean {
    const folder = installedFolderOf(file) ?? dirname(file);
    const { name, dependencies, peerDependencies } = packageAround(folder, this.#disk)?.manifest ?? {};
    return [String(name), ...Object.keys({ ...dependencies, ...peerDependencies })].some(isInversify);
  }
}
