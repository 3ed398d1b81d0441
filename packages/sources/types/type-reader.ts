import type { Class, Node } from 'oxc-parser';
import type { Named, Signature, Type } from '../../model/declared.js';
import { once } from '../../model/groups.js';
import { idOf, type Entity, type ExternalName } from '../names/entities.js';
import { findGlobalType } from '../names/global-declarations.js';
import type { NameResolver } from '../names/name-resolver.js';
import { classOf } from '../names/value-resolver.js';
import { declarationsOf, type LexicalScope, type ScopedNode, type SourceSymbol } from '../syntax/lexical-scope.js';
import { initializerOf, nameNodeOf, pathOf } from '../syntax/nodes.js';
import { aliased } from './aliases.js';
import { abbreviated, genericId, genericText, namedAfter, unreadType } from './compose.js';
import { externalType, isStandardGlobal } from './external-types.js';
import { mixinTypes } from './mixins.js';
import { LazyObjectType } from './object-type.js';
import { signaturesOf } from './signatures.js';
import {
  NO_VARIABLES,
  typeParametersOf,
  withArguments,
  type NodeInContext,
  type TypeContext,
  type TypeQueries,
} from './type-context.js';
import { writtenType } from './type-syntax.js';
import { instantiationOf, overloadsOf, typeOfValue } from './typeof.js';

/** Aliases can nest without end, or double the work at each level. These are the bounds for one written type. */
const MAX_DEPTH = 200;
const MAX_STEPS = 50_000;

/** Turns declarations and type syntax into the types of `model/declared.ts`. `TypeQueries` describes its methods. */
export class TypeReader implements TypeQueries {
  /** The types of declarations, by id. */
  readonly #known = new Map<string, Type>();
  /** The declarations of globals, by id. A name is one type in every file, so the first file that uses it decides. */
  readonly #globals = new Map<string, SourceSymbol | undefined>();
  readonly #reading = new Set<Node>();
  #depth = 0;
  #steps = 0;

  constructor(readonly names: NameResolver) {}

  contextOf(scope: LexicalScope): TypeContext {
    return { types: this, scope, variables: NO_VARIABLES };
  }

  read(node: Node, context: TypeContext): Type {
    if (!this.#depth) this.#steps = 0;
    if (this.#depth > MAX_DEPTH || this.#steps++ > MAX_STEPS)
      return this.#unread(node, context, 'is nested too deeply');
    this.#depth++;
    try {
      return writtenType(node, context);
    } finally {
      this.#depth--;
    }
  }

  readOnce(node: Node, context: TypeContext): Type {
    return this.unlessCircular(node, () => this.read(node, context)) ?? this.#unread(node, context, 'refers to itself');
  }

  unlessCircular<T>(node: Node, work: () => T): T | undefined {
    if (this.#reading.has(node) || this.#reading.size > MAX_DEPTH) return undefined;
    this.#reading.add(node);
    try {
      return work();
    } finally {
      this.#reading.delete(node);
    }
  }

  named(entity: Entity, args: readonly Type[]): Type | undefined {
    if (entity.kind === 'unread') return unreadType(entity, 'unknown');
    if (entity.kind === 'external') {
      const global = this.#declaredGlobal(entity);
      return global ? this.named(global, args) : externalType(entity, args);
    }
    if (entity.kind === 'module') return undefined;
    const written = declarationsOf(entity, 'type');
    return written.length ? this.#declared(entity, written, args) : this.instanceOf(entity, args);
  }

  instanceOf(entity: Entity, args: readonly Type[]): Type | undefined {
    if (entity.kind === 'module') return undefined;
    if (entity.kind !== 'symbol') return this.named(entity, args);
    const declared = classOf(entity);
    if (!declared) {
      const instantiation = instantiationOf(entity, this);
      return instantiation && this.instanceOf(instantiation.generic, instantiation.args);
    }
    return this.#declared(entity, [declared, ...declarationsOf(entity, 'type').filter((it) => it !== declared)], args);
  }

  baseOf({ node, context }: NodeInContext<Class>): Type | undefined {
    const base = this.names.values.baseOf({ node, scope: context.scope });
    if (!base) return undefined;
    const type = this.instanceOf(base, this.#baseArguments({ node, context }));
    if (type?.kind !== 'unread') {
      return type ?? this.#unread(node.superClass!, context, 'is a base that only running would make');
    }
    const mayBe = [...new Set([...(pathOf(node.superClass!)?.slice(-1) ?? []), ...(type.mayBe ?? [])])];
    return unreadType({ ...type, mayBe }, context.scope.file.quote(node.superClass!));
  }

  basesOf(part: NodeInContext<Class>): Type[] {
    const base = this.baseOf(part);
    // An import that cannot be followed has a name. What has none is an expression that makes a class.
    if (base?.kind !== 'unread' || base.mayBe) return base ? [base] : [];
    return [base, ...mixinTypes(part.node.superClass!, part.context, this.#baseArguments(part))];
  }

  ofValue(entity: Entity, args: readonly Type[] = []): Type {
    return typeOfValue(entity, this, args);
  }

  resultOf(symbol: SourceSymbol, args: readonly Type[]): Type | undefined {
    const [only, second] = overloadsOf(symbol, this, args);
    const functions = symbol.declarations.map(({ node }) => initializerOf(node) ?? node);
    const needsInference = !args.length && functions.some((it) => typeParametersOf(it).length);
    return second || needsInference ? undefined : only?.returns;
  }

  callsOf(type: Type, label = '', kind: Node['type'] = 'TSCallSignatureDeclaration'): Signature[] {
    if (type.kind === 'function' && kind === 'TSCallSignatureDeclaration') return [type.signature];
    const elements = type instanceof LazyObjectType ? type.elements.flat() : [];
    return signaturesOf(
      elements.filter(({ node }) => node.type === kind),
      label,
    );
  }

  nameFor(type: Type, declaration: string, name: string, args: readonly Type[]): Type {
    const named = namedAfter(declaration, name, args);
    return new LazyObjectType(genericId(declaration, args), name, named, { bases: [type], aliasOf: type });
  }

  #enumMembers({ namespace }: SourceSymbol, declaration: Node): Type[] | undefined {
    if (declaration.type !== 'TSEnumDeclaration') return undefined;
    const members = [...namespace!.locals.values()].filter((it) => it.declarations[0]?.node.type === 'TSEnumMember');
    return members.map((it) => this.named(it, [])!);
  }

  #baseArguments({ node, context }: NodeInContext<Class>): Type[] {
    return node.superTypeArguments?.params.map((it) => this.read(it, context)) ?? [];
  }

  #declaredGlobal(external: ExternalName): SourceSymbol | undefined {
    if (external.key || isStandardGlobal(external)) return undefined;
    return once(this.#globals, idOf(external), () => findGlobalType(external, this.names.modules));
  }

  #declared(symbol: SourceSymbol, written: ScopedNode[], given: readonly Type[]): Type {
    const args = this.#filled(written, given);
    const id = genericId(symbol.id, args);
    const known = this.#known.get(id);
    if (known) return known;
    const { node, scope } = written[0]!;
    const at = scope.file.at(nameNodeOf(symbol.holder?.node ?? node));
    const parts = written.map((it) => ({
      node: it.node,
      context: withArguments(this.contextOf(it.scope), it.node, args),
    }));
    const named: Named = {
      kind: kindOf(node),
      declaration: symbol.id,
      name: symbol.name,
      args,
      at,
      get constraints() {
        const { context } = parts[0]!;
        return typeParametersOf(node).map((it) =>
          it.constraint ? context.types.read(it.constraint, context) : undefined,
        );
      },
    };
    const text = genericText(
      symbol.name,
      args.filter((it, index) => index < given.length || it.kind === 'variable'),
    );
    const type =
      node.type === 'TSTypeAliasDeclaration'
        ? aliased(this.readOnce(node.typeAnnotation, parts[0]!.context), id, text, named)
        : new LazyObjectType(id, text, named, { parts, operands: this.#enumMembers(symbol, node) });
    // It may be unread only because it was met too deep within another type, so that result is not kept.
    if (type.kind !== 'unread') this.#known.set(id, type);
    return type;
  }

  /** An argument for each type parameter. Where declarations merge, the defaults may be in any one of them. */
  #filled(written: ScopedNode[], given: readonly Type[]): Type[] {
    if (!written.some(({ node }) => typeParametersOf(node).length)) return [];
    const generic = written.find(({ node }) => typeParametersOf(node).some((it) => it.default)) ?? written[0]!;
    return [...withArguments(this.contextOf(generic.scope), generic.node, given).variables.values()];
  }

  #unread(node: Node, { scope: { file } }: TypeContext, problem: string): Type {
    const text = abbreviated(file.quote(node));
    return unreadType(file.unread(`${text} ${problem}`, node), text);
  }
}

function kindOf({ type }: Node): Named['kind'] {
  if (type === 'TSInterfaceDeclaration') return 'interface';
  if (type === 'TSTypeAliasDeclaration') return 'alias';
  return type.startsWith('TSEnum') ? 'enum' : 'class';
}
