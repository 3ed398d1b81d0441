import type { Class, Node } from 'oxc-parser';
import type { Named, Signature, Type } from '../../model/declared.js';
import { externalText, idOf, type Entity, type ExternalName } from '../names/entities.js';
import type { NameResolver } from '../names/name-resolver.js';
import { classOf } from '../names/value-resolver.js';
import { nameNodeOf } from '../syntax/nodes.js';
import { declarationsOf, type SourceSymbol, type LexicalScope, type ScopedNode } from '../syntax/lexical-scope.js';
import { aliased } from './aliases.js';
import { lineageOf } from './node-classes.js';
import { abbreviated, typeKey, unreadType } from './compose.js';
import {
  NO_VARIABLES,
  typeParametersOf,
  withArguments,
  type TypeContext,
  type NodeInContext,
  type TypeQueries,
} from './type-context.js';
import { globalType } from './utility-types.js';
import { mixedBases } from './mixins.js';
import { LazyObjectType } from './object-type.js';
import { signaturesOf } from './signatures.js';
import { overloadsOf, typeOfValue } from './typeof.js';
import { writtenType } from './type-syntax.js';

/** Aliases can nest without end, or double the work at each level. These are the bounds for one written type. */
const MAX_DEPTH = 200;
const MAX_STEPS = 50_000;

/** Gives declarations their types. */
export class TypeReader implements TypeQueries {
  /** By id. */
  readonly #known = new Map<string, Type>();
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
    if (entity.kind === 'external') return this.#external(entity, args);
    if (entity.kind === 'module') return undefined;
    // A type that is not generic has the id of its declaration.
    const known = this.#known.get(entity.id);
    if (known) return known;
    const written = declarationsOf(entity, 'type');
    return written.length ? this.#declared(entity, written, args) : this.instanceOf(entity, args);
  }

  instanceOf(entity: Entity, args: readonly Type[]): Type | undefined {
    if (entity.kind === 'module') return undefined;
    if (entity.kind !== 'symbol') return this.named(entity, args);
    const declared = classOf(entity);
    if (!declared) return undefined;
    return this.#declared(entity, [declared, ...declarationsOf(entity, 'type').filter((it) => it !== declared)], args);
  }

  baseOf({ node, context }: NodeInContext<Class>): Type | undefined {
    const base = this.names.values.baseOf({ node, scope: context.scope });
    if (!base) return undefined;
    const args = node.superTypeArguments?.params.map((it) => this.read(it, context)) ?? [];
    return (
      this.instanceOf(base, args) ?? this.#unread(node.superClass!, context, 'is a base that only running would make')
    );
  }

  basesOf(part: NodeInContext<Class>): Type[] {
    const base = this.baseOf(part);
    if (base?.kind !== 'unread') return base ? [base] : [];
    return [base, ...mixedBases(part.node.superClass!, part.context)];
  }

  ofValue(entity: Entity): Type {
    return typeOfValue(entity, this);
  }

  resultOf(symbol: SourceSymbol): Type | undefined {
    const [only, second] = overloadsOf(symbol, this);
    const generic = symbol.declarations.some(({ node }) => typeParametersOf(node).length);
    return second || generic ? undefined : only?.returns;
  }

  callsOf(type: Type, label = '', sort: Node['type'] = 'TSCallSignatureDeclaration'): Signature[] {
    if (type.kind === 'function' && sort === 'TSCallSignatureDeclaration') return [type.signature];
    const elements = type instanceof LazyObjectType ? type.elements.flat() : [];
    return signaturesOf(
      elements.filter(({ node }) => node.type === sort),
      label,
    );
  }

  opaque(id: string, text: string, bases: Type[] = [], named?: Named): Type {
    return new LazyObjectType(id, text, named, { bases });
  }

  #declared(symbol: SourceSymbol, written: ScopedNode[], given: readonly Type[]): Type {
    const args = this.#filled(written, given);
    const id = applied(symbol.id, args.map(typeKey));
    const known = this.#known.get(id);
    if (known) return known;
    const { node, scope } = written[0]!;
    const at = scope.file.at(nameNodeOf(symbol.holder?.node ?? node));
    const named: Named = { kind: kindOf(node), declaration: symbol.id, name: symbol.name, args, at };
    const shown = args.filter((it, index) => index < given.length || it.kind === 'variable');
    const text = abbreviated(
      applied(
        symbol.name,
        shown.map((it) => it.text),
        ', ',
      ),
    );
    const parts = written.map((it) => ({
      node: it.node,
      context: withArguments(this.contextOf(it.scope), it.node, args),
    }));
    const type =
      node.type === 'TSTypeAliasDeclaration'
        ? aliased(this.readOnce(node.typeAnnotation, parts[0]!.context), id, text, named)
        : new LazyObjectType(id, text, named, { parts });
    // It may be unread only because of where it was met.
    if (type.kind !== 'unread') this.#known.set(id, type);
    return type;
  }

  /** An argument for each type parameter. Of declarations that merge, one may have the defaults. */
  #filled(written: ScopedNode[], given: readonly Type[]): Type[] {
    if (!written.some(({ node }) => typeParametersOf(node).length)) return [];
    const generic = written.find(({ node }) => typeParametersOf(node).some((it) => it.default)) ?? written[0]!;
    return [...withArguments(this.contextOf(generic.scope), generic.node, given).variables.values()];
  }

  #external(external: ExternalName, args: readonly Type[]): Type {
    const meant = external.key ? undefined : globalType(external.path.join('.'), args);
    if (meant) return meant;
    const [self, ...lineage] = lineageOf(external) as [ExternalName, ...ExternalName[]];
    const declaration = idOf(self);
    const name = externalText(self);
    // Its defaults are not known, so `Emitter<Events>` is taken to be an `Emitter` as well.
    const bases = (args.length ? [self, ...lineage] : lineage).map((it) => this.#external(it, []));
    const text = abbreviated(
      applied(
        name,
        args.map((it) => it.text),
        ', ',
      ),
    );
    const named: Named = { kind: 'external', declaration, name, args: [...args] };
    return new LazyObjectType(applied(declaration, args.map(typeKey)), text, named, { bases });
  }

  #unread(node: Node, { scope: { file } }: TypeContext, fault: string): Type {
    const text = abbreviated(file.quote(node));
    return unreadType(file.unread(`${text} ${fault}`, node), text);
  }
}

const applied = (name: string, args: string[], comma = ','): string =>
  args.length ? `${name}<${args.join(comma)}>` : name;

function kindOf({ type }: Node): Named['kind'] {
  if (type === 'TSInterfaceDeclaration') return 'interface';
  if (type === 'TSTypeAliasDeclaration') return 'alias';
  return type.startsWith('TSEnum') ? 'enum' : 'class';
}
