import type { Class, Node, ObjectExpression } from 'oxc-parser';
import {
  annotationOf,
  calleeOf,
  initializerOf,
  isClass,
  isDecorateCall,
  isFunction,
  memberNameOf,
  nameOf,
  pathOf,
  requiredBy,
  walk,
} from '../syntax/nodes.js';
import {
  NAMESPACE_IMPORT,
  declarationsOf,
  REQUIRE_IMPORT,
  type SourceSymbol,
  type LexicalScope,
  type ScopedNode,
  type Alias,
} from '../syntax/lexical-scope.js';
import type { Entity, Lookup } from './entities.js';
import type { ModuleReader } from './module-reader.js';

/** The part of `NameResolver` that this file needs. That class imports this file, so it cannot be imported here. */
interface NameQueries {
  readonly modules: ModuleReader;
  resolve(node: Node, scope: LexicalScope, lookup: Lookup): Entity;
  member(entity: Entity, name: string, lookup: Lookup): Entity | undefined;
  follow(alias: Alias, lookup: Lookup): Entity | undefined;
  unlessCircular<T>(key: string, lookup: Lookup, work: () => T): T | undefined;
}

const LITERAL = /^(Literal|TemplateLiteral|UnaryExpression|TSEnumMember)$/;

/** The class among the declarations of a name, if there is one. */
export const classOf = (symbol: SourceSymbol): ScopedNode<Class> | undefined =>
  symbol.declarations.find((it): it is ScopedNode<Class> => isClass(it.node));

export const staticsOf = ({ node }: ScopedNode<Class>): Node[] =>
  node.body.body.filter((it) => 'static' in it && it.static);

const anonymousSymbol = (name: string, declarations: ScopedNode[]): SourceSymbol => {
  const [{ node, scope }] = declarations as [ScopedNode];
  return { kind: 'symbol', id: `${scope.idAt(node)}${node.type}`, name, declarations };
};

/** Follows the expressions whose value is certain without running them: names, members, `require` and literals. */
export class ValueResolver {
  readonly #names: NameQueries;
  /** The nodes within the `as const` expressions that have been followed. */
  readonly #underConstAssertion = new WeakSet<Node>();

  constructor(names: NameQueries) {
    this.#names = names;
  }

  /** Resolves an expression other than a name. One that cannot be followed further becomes an anonymous symbol. */
  evaluate(node: Node, scope: LexicalScope, lookup: Lookup): Entity {
    const inner = this.#unwrapped(node);
    if (inner) return this.#names.resolve(inner, scope, lookup);
    const helped = node.type === 'CallExpression' && /^(__import(Star|Default)|__toESM)$/.test(calleeOf(node));
    const specifier = requiredBy(helped ? (node.arguments[0] ?? node) : node);
    const from = specifier === undefined ? undefined : { specifier, name: helped ? NAMESPACE_IMPORT : REQUIRE_IMPORT };
    const required = from && this.#names.follow({ node, scope, from }, lookup);
    return required ?? anonymousSymbol(('id' in node && nameOf(node.id)) || 'default', [{ node, scope }]);
  }

  /** The value that a variable or a member holds, if that is certain. Otherwise the symbol itself. */
  followInitializer(symbol: SourceSymbol, lookup: Lookup): Entity {
    if (classOf(symbol)) return symbol;
    const [first, second] = declarationsOf(symbol, 'value');
    if (!first || second) return symbol;
    const { node, scope } = first;
    const annotation = annotationOf(node);
    const stated = annotation?.type === 'TSTypeQuery' && !annotation.typeArguments ? annotation.exprName : undefined;
    const initial = 'kind' in node && /^[gs]et$/.test(String(node.kind)) ? undefined : initializerOf(node);
    const byType = annotation ? stated : initial;
    const target = this.#names.modules.goal === 'code' ? (initial ?? stated) : byType;
    if (!target || (symbol.variable && scope.file.isReassigned(symbol))) return symbol;
    const found =
      this.#names.unlessCircular(symbol.id, lookup, () => this.#names.resolve(target, scope, lookup)) ?? symbol;
    // With `let kind = 'mail'`, the type of `kind` is string, and not that of what it holds.
    const holdsLiteral = found.kind === 'symbol' && LITERAL.test(found.declarations[0]!.node.type);
    if (holdsLiteral && this.#names.modules.goal === 'types' && !this.#isConstant(symbol, node)) return symbol;
    if (found.kind !== 'symbol' || !found.id.startsWith(`${scope.file.path}@`)) return found;
    // An anonymous class or function that is written in the initializer takes the name of the variable.
    const { start, end } = found.declarations[0]!.node;
    if (start < target.start || end > target.end) return found;
    const { assignedMembers, extendedBy, decorated } = symbol;
    return {
      ...found,
      name: found.name === 'default' ? symbol.name : found.name,
      holder: first,
      assignedMembers,
      extendedBy,
      decorated,
    };
  }

  /** A static member of a class, a property of an object literal, or a member that was assigned to either. */
  member(symbol: SourceSymbol, name: string, lookup: Lookup): Entity | undefined {
    const assignedMembers = symbol.assignedMembers?.get(name);
    if (assignedMembers)
      return this.#names.unlessCircular(`${symbol.id}.${name}`, lookup, () =>
        this.#named(name, assignedMembers, lookup),
      );
    const object = symbol.declarations.find(
      (it): it is ScopedNode<ObjectExpression> => it.node.type === 'ObjectExpression',
    );
    if (object) return this.#property(object, name, lookup);
    const declared = classOf(symbol);
    if (!declared) return undefined;
    const { scope } = declared;
    const statics = staticsOf(declared).filter((it) => memberNameOf(it) === name);
    const declarations = statics.map((it) => ({ node: it, scope }));
    if (statics.length) return this.followInitializer(anonymousSymbol(name, declarations), lookup);
    const base = this.baseOf(declared);
    if (base?.kind !== 'symbol') return undefined;
    return this.#names.unlessCircular(`${symbol.id}.${name}`, lookup, () => this.#names.member(base, name, lookup));
  }

  /** The value after a class's `extends`. */
  baseOf({ node, scope }: ScopedNode<Class>): Entity | undefined {
    return node.superClass ? this.#names.resolve(node.superClass, scope, 'value') : undefined;
  }

  /** A class and then each of its bases. The last may be unread, external, or a value that is not declared as a class. */
  classChain(symbol: SourceSymbol): Entity[] {
    const lineage = new Map<string, Entity>();
    let next: Entity | undefined = symbol;
    while (next?.kind === 'symbol' && !lineage.has(next.id)) {
      lineage.set(next.id, next);
      const declared = classOf(next);
      next = declared && this.baseOf(declared);
    }
    return [...lineage.values(), ...(next && next.kind !== 'symbol' ? [next] : [])];
  }

  #isConstant(symbol: SourceSymbol, declaration: Node): boolean {
    if (declaration.type === 'VariableDeclarator') return !symbol.variable;
    return this.#underConstAssertion.has(declaration) || ('readonly' in declaration && !!declaration.readonly);
  }

  #named(name: string, { node, scope }: ScopedNode, lookup: Lookup): Entity {
    const found = this.#names.resolve(node, scope, lookup);
    return found.kind === 'symbol' && found.name === 'default' && isFunction(node) ? { ...found, name } : found;
  }

  #property({ node, scope }: ScopedNode<ObjectExpression>, name: string, lookup: Lookup): Entity | undefined {
    const last = node.properties.findLast((it) => (memberNameOf(it) ?? name) === name);
    if (!last) return undefined;
    if (memberNameOf(last) === name)
      return this.followInitializer(anonymousSymbol(name, [{ node: last, scope }]), lookup);
    return scope.file.unread(`only running ${scope.file.name} would tell what its ${name} is`, last);
  }

  /** The inner expression of a wrapper that leaves the value as it is, such as `x satisfies T` or `Object.freeze(x)`. */
  #unwrapped(node: Node): Node | undefined {
    switch (node.type) {
      case 'AssignmentExpression':
        if (node.operator !== '=') return undefined;
        // Compilers write `exports.A = A = __decorate([…], A)`.
        return node.left.type === 'Identifier' && isDecorateCall(node.right) ? node.left : node.right;
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
        return node.expression;
      case 'TSAsExpression':
      case 'TSTypeAssertion':
      case 'TSInstantiationExpression': {
        const constant =
          'typeAnnotation' in node &&
          node.typeAnnotation.type === 'TSTypeReference' &&
          nameOf(node.typeAnnotation.typeName) === 'const';
        if (constant) walk(node.expression, (it) => !!this.#underConstAssertion.add(it));
        return constant || this.#names.modules.goal === 'code' ? node.expression : undefined;
      }
      case 'CallExpression':
        return pathOf(node.callee)?.join('.') === 'Object.freeze' ? node.arguments[0] : undefined;
      default:
        return undefined;
    }
  }
}
