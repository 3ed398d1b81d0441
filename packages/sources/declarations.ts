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
import { foreignName, idOf, type Entity } from './names/entities.js';
import { classOf } from './names/values.js';
import { isClass, nameNodeOf, pathOf } from './syntax/nodes.js';
import { constructorsIn, isDecoratedClass } from './syntax/outline.js';
import { declarationsOf, type Own, type Scope } from './syntax/scope.js';
import type { Part, Types } from './types/context.js';
import { accessOf, functionOf, membersOf } from './types/members.js';
import { Shape } from './types/shape.js';
import { signaturesOf } from './types/signatures.js';
import { overloadsOf, typeOfValue } from './types/values.js';

/** A value, as the model knows it. */
export function declaredOf(entity: Entity, types: Types): Declared {
  if (entity.kind === 'unread') return entity;
  const id = idOf(entity);
  if (entity.kind === 'foreign') {
    const type = types.instanceOf(entity, [])!;
    return { kind: 'external', id: type.kind === 'unread' ? id : type.id, name: foreignName(entity), type };
  }
  if (entity.kind === 'module') {
    const { name } = entity.scope.file;
    return { kind: 'value', id, name, at: Position.on(name, 1, 1), type: typeOfValue(entity, types) };
  }
  const { name } = entity;
  const { node, scope } = entity.site ?? declarationsOf(entity, 'value')[0] ?? entity.declarations[0]!;
  const at = scope.file.at(nameNodeOf(node));
  if (classOf(entity)) return new ClassOfSource(entity, at, types);
  const overloads = overloadsOf(entity, types);
  if (overloads.length) return { kind: 'function', id, name, at, signatures: overloads };
  return ofType(typeOfValue(entity, types), { id, name, at }, types);
}

/** A value of which only the type is known. Packages often declare a class or a function in this way. */
export function ofType(type: Type, declaration: Pick<DeclaredClass, 'id' | 'name' | 'at'>, types: Types): Declared {
  const calls = types.callsOf(type, declaration.name);
  if (calls.length) return { kind: 'function', ...declaration, signatures: calls };
  const signatures = types.callsOf(type, `new ${declaration.name}`, 'TSConstructSignatureDeclaration');
  if (!signatures.length) return { kind: 'value', ...declaration, type };
  const plain = { abstract: false, access: 'public', decorated: false, inherits: 0 } as const;
  return {
    kind: 'class',
    ...declaration,
    ...plain,
    type: signatures[0]!.returns,
    signatures,
    statics: (type as Shape).members,
  };
}

/** A class and its bases, as far as they are read, and the base that is not. */
interface Chain {
  classes: Part<Class>[];
  beyond?: Type;
}

class ClassOfSource implements DeclaredClass {
  readonly kind = 'class';
  readonly id: string;
  readonly name: string;
  readonly abstract: boolean;
  readonly #own: Own;
  readonly #types: Types;
  readonly #args: readonly Type[];
  #type: Type | undefined;
  #toMaker: Chain | undefined;
  #signatures: Signature[] | Unread | undefined;

  constructor(
    own: Own,
    readonly at: Position,
    types: Types,
    args: readonly Type[] = [],
  ) {
    this.id = own.id;
    this.name = own.name;
    this.abstract = !!classOf(own)!.node.abstract;
    this.#own = own;
    this.#types = types;
    this.#args = args;
  }

  applied(args: readonly Type[]): DeclaredClass {
    return new ClassOfSource(this.#own, this.at, this.#types, args);
  }

  get type(): Type {
    return (this.#type ??= this.#types.instanceOf(this.#own, this.#args)!);
  }

  get decorated(): boolean {
    return this.#types.names.values.lineage(this.#own).some((it) => it.kind === 'own' && isDecorated(it));
  }

  get statics(): ReadonlyMap<string, Member> {
    return membersOf(this.#chain().classes.map(elementsOf), true);
  }

  get access(): Member['access'] {
    const [first] = constructorsOf(this.#chainToMaker.classes.at(-1)!);
    return first ? accessOf(first.node) : 'public';
  }

  get inherits(): number {
    const { classes, beyond } = this.#chainToMaker;
    return classes.length - (beyond ? 0 : 1);
  }

  get signatures(): Signature[] | Unread {
    return (this.#signatures ??= this.#readSignatures());
  }

  get constructors(): WrittenConstructor[] {
    const makers = this.#chain().classes.filter(hasConstructor);
    return makers.map((part) => {
      const written = constructorsOf(part).map(functionOf);
      const [last] = signaturesOf(written.slice(-1), `new ${this.name}`, this.type);
      return {
        decorators: part.node.decorators.map((it) => decoratorName(it, part.context.scope)),
        parameters: last?.parameters ?? [],
        isOverload: written.length > 1 && !written.some(({ node }) => 'body' in node && node.body),
      };
    });
  }

  #readSignatures(): Signature[] | Unread {
    const { type, at } = this;
    const { classes, beyond } = this.#chainToMaker;
    if (beyond) return beyond.kind === 'unread' ? beyond : [];
    const label = `new ${this.name}`;
    const written = signaturesOf(constructorsOf(classes.at(-1)!).map(functionOf), label, type);
    return written.length
      ? written
      : [{ parameters: [], result: type, returns: type, async: false, text: `${label}()`, at }];
  }

  /** As far as the class whose constructor it has. */
  get #chainToMaker(): Chain {
    return (this.#toMaker ??= this.#chain(hasConstructor));
  }

  /** It ends at the first class that is `enough`. */
  #chain(enough: (it: Part<Class>) => boolean = () => false): Chain {
    const classes: Part<Class>[] = [];
    for (let type: Type | undefined = this.type; type; type = this.#types.baseOf(classes.at(-1)!)) {
      const parts = type instanceof Shape ? type.makings.parts : undefined;
      const part = parts?.find((it): it is Part<Class> => isClass(it.node));
      if (!part) return { classes, beyond: type };
      if (classes.some(({ node }) => node === part.node)) {
        return {
          classes,
          beyond: { kind: 'unread', reason: `${type.text} extends itself`, at: this.at, text: type.text },
        };
      }
      classes.push(part);
      if (enough(part)) break;
    }
    return { classes };
  }
}

function decoratorName({ expression }: Decorator, { file }: Scope): string {
  const [first = '', ...rest] = pathOf(expression.type === 'CallExpression' ? expression.callee : expression) ?? [];
  const imported = file.scope.locals.get(first)?.link?.from?.name;
  return rest.at(-1) ?? (typeof imported === 'string' ? imported : first);
}

const isDecorated = (own: Own): boolean => !!own.decorated || (!!classOf(own) && isDecoratedClass(classOf(own)!.node));

const elementsOf = ({ node, context }: Part<Class>): Part[] => node.body.body.map((it) => ({ node: it, context }));

const constructorsOf = ({ node, context }: Part<Class>): Part[] =>
  constructorsIn(node).map((it) => ({ node: it, context }));

const hasConstructor = ({ node }: Part<Class>): boolean => constructorsIn(node).length > 0;
