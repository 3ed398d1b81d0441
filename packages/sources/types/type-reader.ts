import type { Class, Node } from 'oxc-parser';
import type { Named, Signature, Type } from '../../model/declared.js';
import { foreignName, idOf, type Entity, type Foreign } from '../names/entities.js';
import type { Names } from '../names/names.js';
import { classOf } from '../names/values.js';
import { nameNodeOf } from '../syntax/nodes.js';
import { declarationsOf, type Own, type Scope, type Written } from '../syntax/scope.js';
import { aliased } from './aliases.js';
import { lineageOf } from './built-ins.js';
import { brief, keyOf, unreadType } from './compose.js';
import { NO_VARIABLES, typeParametersOf, withArguments, type Context, type Part, type Types } from './context.js';
import { globalType } from './globals.js';
import { mixedBases } from './mixins.js';
import { Shape } from './shape.js';
import { signaturesOf } from './signatures.js';
import { overloadsOf, typeOfValue } from './values.js';
import { writtenType } from './written.js';

/** Aliases can nest without end, or double the work at each level. These are the bounds for one written type. */
const DEEPEST = 200;
const MOST_STEPS = 50_000;

/** Gives declarations their types. */
export class TypeReader implements Types {
  /** By id. */
  readonly #known = new Map<string, Type>();
  readonly #reading = new Set<Node>();
  #depth = 0;
  #steps = 0;

  constructor(readonly names: Names) {}

  contextOf(scope: Scope): Context {
    return { types: this, scope, variables: NO_VARIABLES };
  }

  read(node: Node, context: Context): Type {
    if (!this.#depth) this.#steps = 0;
    if (this.#depth > DEEPEST || this.#steps++ > MOST_STEPS) return this.#unread(node, context, 'is nested too deeply');
    this.#depth++;
    try {
      return writtenType(node, context);
    } finally {
      this.#depth--;
    }
  }

  once(node: Node, context: Context): Type {
    return this.guarded(node, () => this.read(node, context)) ?? this.#unread(node, context, 'refers to itself');
  }

  guarded<T>(node: Node, work: () => T): T | undefined {
    if (this.#reading.has(node) || this.#reading.size > DEEPEST) return undefined;
    this.#reading.add(node);
    try {
      return work();
    } finally {
      this.#reading.delete(node);
    }
  }

  named(entity: Entity, args: readonly Type[]): Type | undefined {
    if (entity.kind === 'unread') return unreadType(entity, 'unknown');
    if (entity.kind === 'foreign') return this.#foreign(entity, args);
    if (entity.kind === 'module') return undefined;
    // A type that is not generic has the id of its declaration.
    const known = this.#known.get(entity.id);
    if (known) return known;
    const written = declarationsOf(entity, 'type');
    return written.length ? this.#declared(entity, written, args) : this.instanceOf(entity, args);
  }

  instanceOf(entity: Entity, args: readonly Type[]): Type | undefined {
    if (entity.kind === 'module') return undefined;
    if (entity.kind !== 'own') return this.named(entity, args);
    const declared = classOf(entity);
    if (!declared) return undefined;
    return this.#declared(entity, [declared, ...declarationsOf(entity, 'type').filter((it) => it !== declared)], args);
  }

  baseOf({ node, context }: Part<Class>): Type | undefined {
    const base = this.names.values.baseOf({ node, scope: context.scope });
    if (!base) return undefined;
    const args = node.superTypeArguments?.params.map((it) => this.read(it, context)) ?? [];
    return (
      this.instanceOf(base, args) ?? this.#unread(node.superClass!, context, 'is a base that only running would make')
    );
  }

  basesOf(part: Part<Class>): Type[] {
    const base = this.baseOf(part);
    if (base?.kind !== 'unread') return base ? [base] : [];
    return [base, ...mixedBases(part.node.superClass!, part.context)];
  }

  ofValue(entity: Entity): Type {
    return typeOfValue(entity, this);
  }

  resultOf(own: Own): Type | undefined {
    const [only, second] = overloadsOf(own, this);
    const generic = own.declarations.some(({ node }) => typeParametersOf(node).length);
    return second || generic ? undefined : only?.returns;
  }

  callsOf(type: Type, label = '', sort: Node['type'] = 'TSCallSignatureDeclaration'): Signature[] {
    if (type.kind === 'function' && sort === 'TSCallSignatureDeclaration') return [type.signature];
    const elements = type instanceof Shape ? type.elements.flat() : [];
    return signaturesOf(
      elements.filter(({ node }) => node.type === sort),
      label,
    );
  }

  opaque(id: string, text: string, bases: Type[] = [], named?: Named): Type {
    return new Shape(id, text, named, { bases });
  }

  #declared(own: Own, written: Written[], given: readonly Type[]): Type {
    const args = this.#filled(written, given);
    const id = applied(own.id, args.map(keyOf));
    const known = this.#known.get(id);
    if (known) return known;
    const { node, scope } = written[0]!;
    const at = scope.file.at(nameNodeOf(own.site?.node ?? node));
    const named: Named = { kind: kindOf(node), declaration: own.id, name: own.name, args, at };
    const shown = args.filter((it, index) => index < given.length || it.kind === 'variable');
    const text = brief(
      applied(
        own.name,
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
        ? aliased(this.once(node.typeAnnotation, parts[0]!.context), id, text, named)
        : new Shape(id, text, named, { parts });
    // It may be unread only because of where it was met.
    if (type.kind !== 'unread') this.#known.set(id, type);
    return type;
  }

  /** An argument for each type parameter. Of declarations that merge, one may have the defaults. */
  #filled(written: Written[], given: readonly Type[]): Type[] {
    if (!written.some(({ node }) => typeParametersOf(node).length)) return [];
    const generic = written.find(({ node }) => typeParametersOf(node).some((it) => it.default)) ?? written[0]!;
    return [...withArguments(this.contextOf(generic.scope), generic.node, given).variables.values()];
  }

  #foreign(foreign: Foreign, args: readonly Type[]): Type {
    const meant = foreign.key ? undefined : globalType(foreign.path.join('.'), args);
    if (meant) return meant;
    const [self, ...lineage] = lineageOf(foreign) as [Foreign, ...Foreign[]];
    const declaration = idOf(self);
    const name = foreignName(self);
    // Its defaults are not known, so `Emitter<Events>` is taken to be an `Emitter` as well.
    const bases = (args.length ? [self, ...lineage] : lineage).map((it) => this.#foreign(it, []));
    const text = brief(
      applied(
        name,
        args.map((it) => it.text),
        ', ',
      ),
    );
    const named: Named = { kind: 'external', declaration, name, args: [...args] };
    return new Shape(applied(declaration, args.map(keyOf)), text, named, { bases });
  }

  #unread(node: Node, { scope: { file } }: Context, fault: string): Type {
    const text = brief(file.quote(node));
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
