import type { Class, Decorator } from 'oxc-parser';
import type {
  Declared,
  DeclaredClass,
  Member,
  Signature,
  Type,
  Unread,
  WrittenConstructor,
} from '../model/declared.js';
import { Position } from '../model/position.js';
import { externalText, idOf, type Entity } from './names/entities.js';
import { classOf } from './names/value-resolver.js';
import { isClass, isConstructor, isDecoratedClass, nameNodeOf, pathOf } from './syntax/nodes.js';
import { declarationsOf, type SourceSymbol, type LexicalScope } from './syntax/lexical-scope.js';
import type { NodeInContext, TypeQueries } from './types/type-context.js';
import { accessOf, functionOf, membersOf } from './types/type-members.js';
import { LazyObjectType } from './types/object-type.js';
import { signaturesOf } from './types/signatures.js';
import { classBehindMixins, constructedBy, typesOfValue } from './types/mixins.js';
import { intersectionOf } from './types/type-syntax.js';
import { instantiationOf, overloadsOf, typeOfValue } from './types/typeof.js';

/** Describes an exported value as a class, a function or a plain value, in the terms of `model/declared.ts`. */
export function declaredOf(entity: Entity, types: TypeQueries): Declared {
  if (entity.kind === 'unread') return entity;
  const id = idOf(entity);
  if (entity.kind === 'external') {
    const type = types.instanceOf(entity, [])!;
    return { kind: 'external', id: type.kind === 'unread' ? id : type.id, name: externalText(entity), type };
  }
  if (entity.kind === 'module') {
    const { name } = entity.scope.file;
    return { kind: 'value', id, name, at: Position.on(name, 1, 1), type: typeOfValue(entity, types) };
  }
  const { name } = entity;
  const { node, scope } = entity.holder ?? declarationsOf(entity, 'value')[0] ?? entity.declarations[0]!;
  const at = scope.file.at(nameNodeOf(node));
  const { generic, args } = instantiationOf(entity, types) ?? { generic: entity, args: [] };
  if (generic.kind === 'symbol' && classOf(generic)) return new SourceClass(generic, at, types, args);
  const overloads = generic.kind === 'symbol' ? overloadsOf(generic, types, args) : [];
  if (overloads.length) return { kind: 'function', id, name, at, signatures: overloads };
  const declared = declaredByType(typeOfValue(entity, types), { id, name, at }, types);
  if (declared.kind !== 'value') return declared;
  return {
    ...declared,
    get instanceType() {
      return allOf(typesOfValue(entity, types, []), name);
    },
  };
}

/** The one type that has all of `types`. */
const allOf = (types: Type[], text: string): Type | undefined =>
  types.length > 1 ? intersectionOf(types, text) : types[0];

/** A value of which only the type is known. Packages often declare a class or a function in this way. */
export function declaredByType(
  type: Type,
  declaration: Pick<DeclaredClass, 'id' | 'name' | 'at'>,
  types: TypeQueries,
): Declared {
  const calls = types.callsOf(type, declaration.name);
  if (calls.length) return { kind: 'function', ...declaration, signatures: calls };
  const signatures = types.callsOf(type, `new ${declaration.name}`, 'TSConstructSignatureDeclaration');
  if (!signatures.length) return { kind: 'value', ...declaration, type };
  // A declaration file gives a class that a mixin makes as an intersection, or with a bare list of members as its instance.
  const instances = constructedBy(type, []);
  const isMixed = instances.length > 1 || instances.some((it) => it.kind === 'object' && !it.named);
  const plain = { abstract: false, access: 'public', decorated: false } as const;
  return {
    kind: 'class',
    ...declaration,
    ...plain,
    type: isMixed ? allOf(instances, declaration.name)! : signatures[0]!.returns,
    signatures,
    statics: (type as LazyObjectType).members,
  };
}

/** A class and its base classes, as far as their declarations can be read, and the first base that cannot be. */
interface Chain {
  classes: NodeInContext<Class>[];
  unknownBase?: Type;
}

class SourceClass implements DeclaredClass {
  readonly kind = 'class';
  readonly id: string;
  readonly name: string;
  readonly abstract: boolean;
  readonly #symbol: SourceSymbol;
  readonly #types: TypeQueries;
  readonly #args: readonly Type[];
  #type: Type | undefined;
  #signatures: Signature[] | Unread | undefined;

  constructor(
    symbol: SourceSymbol,
    readonly at: Position,
    types: TypeQueries,
    args: readonly Type[] = [],
  ) {
    this.id = symbol.id;
    this.name = symbol.name;
    this.abstract = !!classOf(symbol)!.node.abstract;
    this.#symbol = symbol;
    this.#types = types;
    this.#args = args;
  }

  applied(args: readonly Type[]): DeclaredClass {
    return new SourceClass(this.#symbol, this.at, this.#types, args);
  }

  get type(): Type {
    return (this.#type ??= this.#types.instanceOf(this.#symbol, this.#args)!);
  }

  get decorated(): boolean {
    return this.#types.names.values.classChain(this.#symbol).some((it) => it.kind === 'symbol' && isDecorated(it));
  }

  get statics(): ReadonlyMap<string, Member> {
    return membersOf(this.#chain().classes.map(elementsOf), true);
  }

  get access(): Member['access'] {
    const [first] = constructorsOf(this.#chain(hasConstructor).classes.at(-1)!);
    return first ? accessOf(first.node) : 'public';
  }

  get signatures(): Signature[] | Unread {
    return (this.#signatures ??= this.#readSignatures());
  }

  get constructors(): WrittenConstructor[] {
    const classes = this.#chain().classes.filter(hasConstructor);
    return classes.map((part) => {
      const written = constructorsOf(part).map(functionOf);
      const [last] = signaturesOf(written.slice(-1), `new ${this.name}`, { instance: this.type });
      return {
        decorators: part.node.decorators.map((it) => decoratorName(it, part.context.scope)),
        parameters: last?.parameters ?? [],
        isOverload: written.length > 1 && !written.some(({ node }) => 'body' in node && node.body),
      };
    });
  }

  #readSignatures(): Signature[] | Unread {
    const { type, at } = this;
    const { classes, unknownBase } = this.#chain(hasConstructor, constructorBaseOf);
    if (unknownBase) return unknownBase.kind === 'unread' ? unknownBase : [];
    const label = `new ${this.name}`;
    const written = signaturesOf(constructorsOf(classes.at(-1)!).map(functionOf), label, { instance: type });
    return written.length ? written : [{ parameters: [], result: type, returns: type, text: `${label}()`, at }];
  }

  /** This class and then each base class, up to the first for which `isLast` holds. */
  #chain(
    isLast: (it: NodeInContext<Class>) => boolean = () => false,
    baseOf = (it: NodeInContext<Class>): Type | undefined => this.#types.baseOf(it),
  ): Chain {
    const classes: NodeInContext<Class>[] = [];
    for (let type: Type | undefined = this.type; type; type = baseOf(classes.at(-1)!)) {
      const parts = type instanceof LazyObjectType ? type.definition.parts : undefined;
      const part = parts?.find((it): it is NodeInContext<Class> => isClass(it.node));
      if (!part) return { classes, unknownBase: type };
      if (classes.some(({ node }) => node === part.node)) {
        return {
          classes,
          unknownBase: { kind: 'unread', reason: `${type.text} extends itself`, at: this.at, text: type.text },
        };
      }
      classes.push(part);
      if (isLast(part)) break;
    }
    return { classes };
  }
}

/** The base from which a class inherits its constructor, which may lie behind mixins. */
function constructorBaseOf({ node, context }: NodeInContext<Class>): Type | undefined {
  const base = context.types.baseOf({ node, context });
  if (base?.kind !== 'unread' || node.superClass?.type !== 'CallExpression') return base;
  const args = node.superTypeArguments?.params.map((it) => context.types.read(it, context)) ?? [];
  const behind = classBehindMixins(node.superClass, context, args);
  return behind?.kind === 'object' && behind.named?.kind === 'class' ? behind : base;
}

/** The name under which a decorator's own module exports it, as far as the import shows. */
function decoratorName({ expression }: Decorator, { file }: LexicalScope): string {
  const [first = '', ...rest] = pathOf(expression.type === 'CallExpression' ? expression.callee : expression) ?? [];
  const imported = file.scope.locals.get(first)?.alias?.from?.name;
  return rest.at(-1) ?? (typeof imported === 'string' ? imported : first);
}

const isDecorated = (symbol: SourceSymbol): boolean =>
  !!symbol.decorated || (!!classOf(symbol) && isDecoratedClass(classOf(symbol)!.node));

const elementsOf = ({ node, context }: NodeInContext<Class>): NodeInContext[] =>
  node.body.body.map((it) => ({ node: it, context }));

const constructorsOf = (part: NodeInContext<Class>): NodeInContext[] =>
  elementsOf(part).filter(({ node }) => isConstructor(node));

const hasConstructor = (part: NodeInContext<Class>): boolean => constructorsOf(part).length > 0;
