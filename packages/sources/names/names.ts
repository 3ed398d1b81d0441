import type { Node } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { isDeclaration } from '../../project/file-kinds.js';
import { keyOf, nameOf, pathOf } from '../syntax/nodes.js';
import { ALL, isDeclared, WHOLE, type Link, type Scope, type Written } from '../syntax/scope.js';
import { GLOBALS, idOf, within, meaningOf, type Entity, type Module, type Sought } from './entities.js';
import type { Modules } from './modules.js';
import { Stars } from './stars.js';
import { Values } from './values.js';

/** Far beyond any real chain of re-exports, and well within the stack. */
const DEEPEST = 300;

/** Follows names through scopes, imports and exports. Undefined means that a name has no such meaning. */
export class Names {
  readonly values: Values = new Values(this);
  readonly stars: Stars;
  /** What is being followed now, and for which meaning. */
  readonly #following: { key: unknown; sought: Sought }[] = [];

  constructor(readonly modules: Modules) {
    this.stars = new Stars(modules);
  }

  /** What a name such as `a.b.C`, or for a value any expression, stands for. */
  resolve(node: Node, scope: Scope, sought: Sought): Entity {
    const outer = meaningOf(sought) === 'value' ? sought : 'namespace';
    switch (node.type) {
      case 'Identifier':
        return this.#lookUp(node.name, scope, sought) ?? within(GLOBALS, node.name);
      case 'TSQualifiedName':
        return this.#along(this.resolve(node.left, scope, outer), [node.right.name], sought, node, scope);
      case 'MemberExpression': {
        const key = keyOf(node);
        if (key === undefined) break;
        return this.#along(this.resolve(node.object, scope, outer), [key], sought, node, scope);
      }
      case 'TSImportType': {
        const path = node.qualifier ? pathOf(node.qualifier)! : [];
        const link = { node, scope, from: { specifier: node.source.value, name: path.length ? ALL : WHOLE } };
        return this.#along(this.follow(link, path.length ? outer : sought), path, sought, node, scope);
      }
    }
    return this.values.evaluate(node, scope, sought);
  }

  member(entity: Entity, name: string, sought: Sought): Entity | undefined {
    if (entity.kind === 'unread') return entity;
    if (entity.kind === 'foreign') return within(entity, name);
    if (entity.kind === 'module') return this.exported(entity, name, sought);
    const inner = entity.inner && this.#listed(entity.inner, name, sought);
    return inner ?? (meaningOf(sought) === 'value' ? this.values.member(entity, name, sought) : undefined);
  }

  exported(module: Module, name: string, wanted: Sought): Entity | undefined {
    const { scope } = module;
    const { whole, file } = scope;
    // JavaScript has only values, and its classes are its types.
    const sought = file.typed || wanted === 'emitted' ? wanted : 'value';
    if (scope.exports.has(name)) return this.#listed(scope, name, sought);
    if (whole) {
      const holder = this.follow(whole, meaningOf(sought) === 'value' ? sought : 'namespace');
      const member = holder && this.member(holder, name, sought);
      return member ?? (name === 'default' ? this.follow(whole, sought) : undefined);
    }
    if (name !== 'default') return this.#starred(scope, name, sought);
    const commonJs = isDeclaration(file.path) || !(file.isModule || file.compiled);
    return commonJs && sought !== 'type' ? module : undefined;
  }

  /** What a module has put in the place of its exports, with what it then added to that. */
  wholeOf({ scope: { whole, exports, file } }: Module, sought: Sought): Entity | undefined {
    const entity = whole && this.follow(whole, file.typed || sought === 'emitted' ? sought : 'value');
    if (entity?.kind !== 'own' || file.typed || !exports.size) return entity;
    const added = [...exports].map(([name, links]): [string, Written] => [name, links[0]!]);
    return { ...entity, attached: new Map([...(entity.attached ?? []), ...added]) };
  }

  follow(link: Link, sought: Sought): Entity | undefined {
    const { node, scope, from } = link;
    if (link.typeOnly && sought === 'emitted') return undefined;
    // Only an import or an alias can lead back to itself.
    if (link.inPlace) return this.#lookUp(nameOf(node)!, scope, sought);
    const circular = (): Unread => scope.file.unread(`${scope.file.quote(node)} leads back to itself`, node);
    // An import that stands in an expression or a type is given a new link each time.
    if (from) return this.guarded(node, sought, () => this.#import(link, sought), circular);
    return this.guarded(link, sought, () => this.#local(link, sought), circular);
  }

  /** Does `work`, unless it is under way already for that key. */
  guarded<T>(key: unknown, sought: Sought, work: () => T, otherwise?: () => T): T | undefined {
    const following = this.#following;
    const isUnderWay = following.some((it) => it.key === key && it.sought === sought);
    if (isUnderWay || following.length > DEEPEST) return otherwise?.();
    following.push({ key, sought });
    try {
      return work();
    } finally {
      following.pop();
    }
  }

  /** The member at the end of a path, which for a type leads through namespaces. */
  along(start: Entity | undefined, path: readonly string[], sought: Sought): Entity | undefined {
    let entity = start;
    for (const [index, name] of path.entries()) {
      const last = index === path.length - 1 || meaningOf(sought) === 'value';
      entity &&= this.member(entity, name, last ? sought : 'namespace');
    }
    return entity;
  }

  #along(start: Entity | undefined, path: string[], sought: Sought, node: Node, { file }: Scope): Entity {
    return (
      this.along(start, path, sought) ??
      file.unread(`${file.quote(node)} names no ${meaningOf(sought)} that is declared`, node)
    );
  }

  #lookUp(name: string, start: Scope, sought: Sought): Entity | undefined {
    for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
      const own = scope.locals.get(name);
      if (!own) continue;
      const meaning = meaningOf(sought);
      if (isDeclared(own, meaning)) return meaning === 'value' ? this.values.settle(own, sought) : own;
      const linked = own.link && this.follow(own.link, sought);
      if (linked) return linked;
    }
    return undefined;
  }

  #local({ node, scope }: Link, sought: Sought): Entity | undefined {
    if (node.type === 'Identifier' && scope.declares(node.name)) return this.#lookUp(node.name, scope, sought);
    if (node.type === 'TSQualifiedName') {
      return this.member(this.resolve(node.left, scope, 'namespace'), node.right.name, sought);
    }
    return pathOf(node) || meaningOf(sought) === 'value' ? this.resolve(node, scope, sought) : undefined;
  }

  #import(link: Link, sought: Sought): Entity | undefined {
    const { specifier, name } = link.from!;
    const module = this.modules.imported(specifier, link);
    if (module.kind !== 'module') return name === ALL || name === WHOLE ? module : this.member(module, name, sought);
    const { whole, file } = module.scope;
    if (whole && (name === WHOLE || (name === ALL && sought === 'type'))) {
      return this.wholeOf(module, sought);
    }
    if (name === ALL || name === WHOLE) return sought === 'type' ? undefined : module;
    const found = this.exported(module, name, sought);
    if (found || this.#mayExport(module, name)) return found;
    return link.scope.file.unread(`${file.name} does not export ${name}`, link.node);
  }

  #mayExport(module: Module, name: string): boolean {
    const { scope } = module;
    if (scope.exports.has(name) || this.stars.of(scope).names.has(name)) return true;
    return (['type', 'value', 'namespace'] as const).some((it) => this.exported(module, name, it));
  }

  #listed(scope: Scope, name: string, sought: Sought): Entity | undefined {
    for (const link of scope.exports.get(name) ?? []) {
      const found = this.follow(link, sought);
      if (found) return found;
    }
    return undefined;
  }

  #starred(scope: Scope, name: string, sought: Sought): Entity | undefined {
    const owners = this.stars.owners(scope, name, sought === 'emitted');
    const found = new Map<unknown, Entity>();
    for (const owner of owners) {
      const entity = this.member(owner, name, sought);
      if (entity?.kind === 'unread') return entity;
      if (entity) found.set(idOf(entity), entity);
    }
    if (found.size < 2) return [...found.values()][0];
    const fault = owners[0]!.kind === 'module' ? 'has' : 'may have';
    return scope.file.unread(
      `${scope.file.name} ${fault} two exports named ${name}, through export *`,
      scope.stars[0]!.node,
    );
  }
}
