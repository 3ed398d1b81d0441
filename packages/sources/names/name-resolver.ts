import type { Node } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { isDeclaration } from '../../project/file-kinds.js';
import { memberNameOf, nameOf, pathOf } from '../syntax/nodes.js';
import {
  NAMESPACE_IMPORT,
  isDeclared,
  REQUIRE_IMPORT,
  type Alias,
  type LexicalScope,
  type ScopedNode,
} from '../syntax/lexical-scope.js';
import { GLOBALS, idOf, externalMember, meaningOf, type Entity, type Module, type Lookup } from './entities.js';
import type { ModuleReader } from './module-reader.js';
import { StarExports } from './star-exports.js';
import { ValueResolver } from './value-resolver.js';

/** Far beyond any real chain of re-exports, and well within the stack. */
const MAX_DEPTH = 300;

const PACKAGE_NAME = /^(@[\w.-]+\/)?\w/;

/** An import that cannot be followed. A type from the project may extend any other, but one from a package cannot. */
function unreadImport(why: Unread, specifier: string, name: string): Unread {
  const hiddenBases = PACKAGE_NAME.test(specifier) ? undefined : { reason: why.reason, mayInclude: () => true };
  const isNamed = ![NAMESPACE_IMPORT, REQUIRE_IMPORT, 'default'].includes(name);
  return { ...why, mayBe: isNamed ? [name] : undefined, hiddenBases };
}

/** Follows names through scopes, imports and exports. Its methods give undefined if a name lacks the meaning looked up. */
export class NameResolver {
  readonly values: ValueResolver = new ValueResolver(this);
  readonly starExports: StarExports;
  /** The lookups that are under way, by which a circular import or alias is noticed. */
  readonly #inProgress: { key: unknown; lookup: Lookup }[] = [];

  constructor(readonly modules: ModuleReader) {
    this.starExports = new StarExports(modules);
  }

  /** What a name such as `a.b.C`, or for a value any expression, stands for. */
  resolve(node: Node, scope: LexicalScope, lookup: Lookup): Entity {
    const outer = meaningOf(lookup) === 'value' ? lookup : 'namespace';
    switch (node.type) {
      case 'Identifier':
        return this.#lookUp(node.name, scope, lookup) ?? externalMember({ ...GLOBALS, usedIn: scope.file }, node.name);
      case 'TSQualifiedName':
        return this.#memberOrUnread(this.resolve(node.left, scope, outer), [node.right.name], lookup, node, scope);
      case 'MemberExpression': {
        const key = memberNameOf(node);
        if (key === undefined) break;
        return this.#memberOrUnread(this.resolve(node.object, scope, outer), [key], lookup, node, scope);
      }
      case 'TSImportType': {
        const path = node.qualifier ? pathOf(node.qualifier)! : [];
        const alias = {
          node,
          scope,
          from: { specifier: node.source.value, name: path.length ? NAMESPACE_IMPORT : REQUIRE_IMPORT },
        };
        return this.#memberOrUnread(this.follow(alias, path.length ? outer : lookup), path, lookup, node, scope);
      }
    }
    return this.values.evaluate(node, scope, lookup);
  }

  member(entity: Entity, name: string, lookup: Lookup): Entity | undefined {
    if (entity.kind === 'unread') return entity;
    if (entity.kind === 'external') return externalMember(entity, name);
    if (entity.kind === 'module') return this.exported(entity, name, lookup);
    const inner = entity.namespace && this.#explicitExport(entity.namespace, name, lookup);
    return inner ?? (meaningOf(lookup) === 'value' ? this.values.member(entity, name, lookup) : undefined);
  }

  exported(module: Module, name: string, wanted: Lookup): Entity | undefined {
    const { scope } = module;
    const { exportAssignment, file } = scope;
    // JavaScript has only values, and its classes are its types.
    const lookup = file.isTypeScript || wanted === 'emitted' ? wanted : 'value';
    if (scope.exports.has(name)) return this.#explicitExport(scope, name, lookup);
    if (exportAssignment) {
      const holder = this.follow(exportAssignment, meaningOf(lookup) === 'value' ? lookup : 'namespace');
      const member = holder && this.member(holder, name, lookup);
      return member ?? (name === 'default' ? this.follow(exportAssignment, lookup) : undefined);
    }
    if (name !== 'default') return this.#starExport(scope, name, lookup);
    const commonJs = isDeclaration(file.path) || !(file.isModule || file.hasEsModuleMark);
    return commonJs && lookup !== 'type' ? module : undefined;
  }

  /** The value of a module's `export =` or `module.exports =`, with the members that the module then adds to it. */
  exportAssignmentOf({ scope: { exportAssignment, exports, file } }: Module, lookup: Lookup): Entity | undefined {
    const entity =
      exportAssignment && this.follow(exportAssignment, file.isTypeScript || lookup === 'emitted' ? lookup : 'value');
    if (entity?.kind !== 'symbol' || file.isTypeScript || !exports.size) return entity;
    const added = [...exports].map(([name, aliases]): [string, ScopedNode] => [name, aliases[0]!]);
    return { ...entity, assignedMembers: new Map([...(entity.assignedMembers ?? []), ...added]) };
  }

  follow(alias: Alias, lookup: Lookup): Entity | undefined {
    const { node, scope, from } = alias;
    if (alias.typeOnly && lookup === 'emitted') return undefined;
    // An exported declaration cannot lead back to itself, so it needs no guard.
    if (alias.inPlace) return this.#lookUp(nameOf(node)!, scope, lookup);
    const circular = (): Unread => scope.file.unread(`${scope.file.quote(node)} leads back to itself`, node);
    // `require()` and `import()` get a new alias each time that they are read, so their node is the key.
    if (from) return this.unlessCircular(node, lookup, () => this.#import(alias, lookup), circular);
    return this.unlessCircular(alias, lookup, () => this.#local(alias, lookup), circular);
  }

  /** Calls `work`, or `otherwise` if a call with the same key is still under way. */
  unlessCircular<T>(key: unknown, lookup: Lookup, work: () => T, otherwise?: () => T): T | undefined {
    const following = this.#inProgress;
    const isUnderWay = following.some((it) => it.key === key && it.lookup === lookup);
    if (isUnderWay || following.length > MAX_DEPTH) return otherwise?.();
    following.push({ key, lookup });
    try {
      return work();
    } finally {
      following.pop();
    }
  }

  /** The member at the end of a dotted path. The path to a type leads through namespaces. */
  memberAt(start: Entity | undefined, path: readonly string[], lookup: Lookup): Entity | undefined {
    let entity = start;
    for (const [index, name] of path.entries()) {
      const last = index === path.length - 1 || meaningOf(lookup) === 'value';
      entity &&= this.member(entity, name, last ? lookup : 'namespace');
    }
    return entity;
  }

  #memberOrUnread(
    start: Entity | undefined,
    path: string[],
    lookup: Lookup,
    node: Node,
    { file }: LexicalScope,
  ): Entity {
    return (
      this.memberAt(start, path, lookup) ??
      file.unread(`${file.quote(node)} names no ${meaningOf(lookup)} that is declared`, node)
    );
  }

  #lookUp(name: string, start: LexicalScope, lookup: Lookup): Entity | undefined {
    for (let scope: LexicalScope | undefined = start; scope; scope = scope.parent) {
      const symbol = scope.locals.get(name);
      if (!symbol) continue;
      const meaning = meaningOf(lookup);
      if (isDeclared(symbol, meaning))
        return meaning === 'value' ? this.values.followInitializer(symbol, lookup) : symbol;
      const linked = symbol.alias && this.follow(symbol.alias, lookup);
      if (linked) return linked;
    }
    return undefined;
  }

  #local({ node, scope }: Alias, lookup: Lookup): Entity | undefined {
    if (node.type === 'Identifier' && scope.declares(node.name)) return this.#lookUp(node.name, scope, lookup);
    if (node.type === 'TSQualifiedName') {
      return this.member(this.resolve(node.left, scope, 'namespace'), node.right.name, lookup);
    }
    return pathOf(node) || meaningOf(lookup) === 'value' ? this.resolve(node, scope, lookup) : undefined;
  }

  #import(alias: Alias, lookup: Lookup): Entity | undefined {
    const { specifier, name } = alias.from!;
    const module = this.modules.imported(specifier, alias);
    if (module.kind === 'unread') return unreadImport(module, specifier, name);
    if (module.kind !== 'module')
      return name === NAMESPACE_IMPORT || name === REQUIRE_IMPORT ? module : this.member(module, name, lookup);
    const { exportAssignment, file } = module.scope;
    if (exportAssignment && (name === REQUIRE_IMPORT || (name === NAMESPACE_IMPORT && lookup === 'type'))) {
      return this.exportAssignmentOf(module, lookup);
    }
    if (name === NAMESPACE_IMPORT || name === REQUIRE_IMPORT) return lookup === 'type' ? undefined : module;
    const found = this.exported(module, name, lookup);
    if (found || this.#mayExport(module, name)) return found;
    return unreadImport(alias.scope.file.unread(`${file.name} does not export ${name}`, alias.node), specifier, name);
  }

  #mayExport(module: Module, name: string): boolean {
    const { scope } = module;
    if (scope.exports.has(name) || this.starExports.of(scope).names.has(name)) return true;
    return (['type', 'value', 'namespace'] as const).some((it) => this.exported(module, name, it));
  }

  #explicitExport(scope: LexicalScope, name: string, lookup: Lookup): Entity | undefined {
    for (const alias of scope.exports.get(name) ?? []) {
      const found = this.follow(alias, lookup);
      if (found) return found;
    }
    return undefined;
  }

  #starExport(scope: LexicalScope, name: string, lookup: Lookup): Entity | undefined {
    const owners = this.starExports.owners(scope, name, lookup === 'emitted');
    const found = new Map<unknown, Entity>();
    for (const owner of owners) {
      const entity = this.member(owner, name, lookup);
      if (entity?.kind === 'unread') return entity;
      if (entity) found.set(idOf(entity), entity);
    }
    if (found.size < 2) return [...found.values()][0];
    const fault = owners[0]!.kind === 'module' ? 'has' : 'may have';
    return scope.file.unread(
      `${scope.file.name} ${fault} two exports named ${name}, through export *`,
      scope.starExports[0]!.node,
    );
  }
}
