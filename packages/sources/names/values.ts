import type { Class, Node, ObjectExpression } from 'oxc-parser';
import {
  annotationOf,
  calleeOf,
  initialOf,
  isClass,
  isDecorating,
  isFunction,
  keyOf,
  nameOf,
  pathOf,
  requiredBy,
} from '../syntax/nodes.js';
import { ALL, declarationsOf, WHOLE, type Own, type Scope, type Written, type Link } from '../syntax/scope.js';
import type { Entity, Sought } from './entities.js';
import type { Modules } from './modules.js';

/** What following an expression needs of the names around it. */
interface Names {
  readonly modules: Modules;
  resolve(node: Node, scope: Scope, sought: Sought): Entity;
  member(entity: Entity, name: string, sought: Sought): Entity | undefined;
  follow(link: Link, sought: Sought): Entity | undefined;
  guarded<T>(key: string, sought: Sought, work: () => T): T | undefined;
}

/** The class among the declarations of a name, if there is one. */
export const classOf = (own: Own): Written<Class> | undefined =>
  own.declarations.find((it): it is Written<Class> => isClass(it.node));

/** A class that lacks the word has none, and its members need not be parsed. */
export function staticsOf({ node: { body }, scope }: Written<Class>): Node[] {
  const mayHaveAny = scope.file.text.slice(body.start, body.end).includes('static');
  return mayHaveAny ? body.body.filter((it) => 'static' in it && it.static) : [];
}

const holding = (name: string, declarations: Written[]): Own => {
  const [{ node, scope }] = declarations as [Written];
  return { kind: 'own', id: `${scope.idAt(node)}${node.type}`, name, declarations };
};

/** Follows the expressions whose value is certain without running them: names, members, `require` and literals. */
export class Values {
  readonly #names: Names;

  constructor(names: Names) {
    this.#names = names;
  }

  /** An expression that is no name. One that only running could work out stands for itself. */
  evaluate(node: Node, scope: Scope, sought: Sought): Entity {
    const inner = this.#passedOn(node);
    if (inner) return this.#names.resolve(inner, scope, sought);
    const helped = node.type === 'CallExpression' && /^(__import(Star|Default)|__toESM)$/.test(calleeOf(node));
    const specifier = requiredBy(helped ? (node.arguments[0] ?? node) : node);
    const from = specifier === undefined ? undefined : { specifier, name: helped ? ALL : WHOLE };
    const required = from && this.#names.follow({ node, scope, from }, sought);
    return required ?? holding(('id' in node && nameOf(node.id)) || 'default', [{ node, scope }]);
  }

  /** What a variable or a member holds, if it is only another name for that. */
  settle(own: Own, sought: Sought): Entity {
    if (classOf(own)) return own;
    const [first, second] = declarationsOf(own, 'value');
    if (!first || second) return own;
    const { node, scope } = first;
    const annotation = annotationOf(node);
    const stated = annotation?.type === 'TSTypeQuery' && !annotation.typeArguments ? annotation.exprName : undefined;
    const initial = 'kind' in node && /^[gs]et$/.test(String(node.kind)) ? undefined : initialOf(node);
    const byType = annotation ? stated : initial;
    const target = this.#names.modules.goal === 'code' ? (initial ?? stated) : byType;
    if (!target || (own.variable && scope.file.changes(own))) return own;
    const found = this.#names.guarded(own.id, sought, () => this.#names.resolve(target, scope, sought)) ?? own;
    if (found.kind !== 'own' || !found.id.startsWith(`${scope.file.path}@`)) return found;
    // What is written in place takes the name of what holds it.
    const { start, end } = found.declarations[0]!.node;
    if (start < target.start || end > target.end) return found;
    const { attached, extended, decorated } = own;
    return {
      ...found,
      name: found.name === 'default' ? own.name : found.name,
      site: first,
      attached,
      extended,
      decorated,
    };
  }

  /** A static member, a property of an object that is written out, or what was attached to either. */
  member(own: Own, name: string, sought: Sought): Entity | undefined {
    const attached = own.attached?.get(name);
    if (attached) return this.#names.guarded(`${own.id}.${name}`, sought, () => this.#named(name, attached, sought));
    const object = own.declarations.find((it): it is Written<ObjectExpression> => it.node.type === 'ObjectExpression');
    if (object) return this.#property(object, name, sought);
    const declared = classOf(own);
    if (!declared) return undefined;
    const { scope } = declared;
    const statics = staticsOf(declared).filter((it) => keyOf(it) === name);
    const declarations = statics.map((it) => ({ node: it, scope }));
    if (statics.length) return this.settle(holding(name, declarations), sought);
    const base = this.baseOf(declared);
    if (base?.kind !== 'own') return undefined;
    return this.#names.guarded(`${own.id}.${name}`, sought, () => this.#names.member(base, name, sought));
  }

  /** What follows `extends`. */
  baseOf({ node, scope }: Written<Class>): Entity | undefined {
    return node.superClass ? this.#names.resolve(node.superClass, scope, 'value') : undefined;
  }

  /** A class and then each of its bases. The last may be one that is not read, or no class. */
  lineage(own: Own): Entity[] {
    const lineage = new Map<string, Entity>();
    let next: Entity | undefined = own;
    while (next?.kind === 'own' && !lineage.has(next.id)) {
      lineage.set(next.id, next);
      const declared = classOf(next);
      next = declared && this.baseOf(declared);
    }
    return [...lineage.values(), ...(next && next.kind !== 'own' ? [next] : [])];
  }

  #named(name: string, { node, scope }: Written, sought: Sought): Entity {
    const found = this.#names.resolve(node, scope, sought);
    return found.kind === 'own' && found.name === 'default' && isFunction(node) ? { ...found, name } : found;
  }

  #property({ node, scope }: Written<ObjectExpression>, name: string, sought: Sought): Entity | undefined {
    const last = node.properties.findLast((it) => (keyOf(it) ?? name) === name);
    if (!last) return undefined;
    if (keyOf(last) === name) return this.settle(holding(name, [{ node: last, scope }]), sought);
    return scope.file.unread(`only running ${scope.file.name} would tell what its ${name} is`, last);
  }

  /** The expression within one that gives it unchanged. */
  #passedOn(node: Node): Node | undefined {
    switch (node.type) {
      case 'AssignmentExpression':
        if (node.operator !== '=') return undefined;
        // Compilers write `exports.A = A = __decorate([…], A)`.
        return node.left.type === 'Identifier' && isDecorating(node.right) ? node.left : node.right;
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
        return constant || this.#names.modules.goal === 'code' ? node.expression : undefined;
      }
      case 'CallExpression':
        return pathOf(node.callee)?.join('.') === 'Object.freeze' ? node.arguments[0] : undefined;
      default:
        return undefined;
    }
  }
}
