import type { MadeSignature, Reference, Value } from '../model/definitions.js';
import type { Service, Step } from '../model/plan/plan.js';
import type { VariableType } from '../runtime/variables/types.js';
import { array, enclose, literal, quote, typeKey } from './code.js';
import type { Imports, Target } from './imports.js';
import type { NamedTypes } from './locate-types.js';

export const VARIABLE_TYPES: Record<VariableType, string> = {
  text: 'string',
  file: 'string',
  int: 'number',
  number: 'number',
  bool: 'boolean',
  json: 'any',
};

const OVERLOADS = [1, 2, 3, 4, 5, 6];

const HELPERS = {
  Instance: `/** An instance of a class. A config gives no type arguments, so those of a generic class are left open. */
type Instance<C> = C extends { prototype: infer P }
  ? unknown extends P ? (C extends new (...args: any) => infer I ? I : any) : P
  : any;`,
  Argument: `/** What a class or a function takes at an index. */
type Argument<F, I extends number> = 0 extends 1 & F ? any
  : F extends abstract new (...args: infer P) => any ? P[I]
  : F extends (...args: infer P) => any ? P[I] : any;`,
  Member: `/** A member of a service. */
type Member<T, K> = unknown extends T ? T
  : K extends keyof NonNullable<T> ? NonNullable<T>[K]
  : NonNullable<T> extends { readonly [index: number]: infer I } ? I : any;`,
  // With fewer overloads than this, TypeScript fills the first places with copies or with unknown.
  Made: `/** What a factory gives, by the first of its overloads that takes the arguments. */
type Made<F, A> = 0 extends 1 & F ? any : F extends {
${OVERLOADS.map((n) => `  (...args: infer A${n} extends any[]): infer R${n};`).join('\n')}
} ? Overload<[${OVERLOADS.map((n) => `[A${n}, R${n}]`).join(', ')}], A> : any;
type Overload<O, A> = O extends [[infer P, infer R], ...infer Rest]
  ? Rest extends [] ? Settled<R> : unknown extends R ? Overload<Rest, A> : A extends P ? Settled<R> : Overload<Rest, A>
  : never;
type Settled<R> = unknown extends R ? R : NonNullable<R extends Promise<infer T> ? T : R>;`,
};

export const union = (types: readonly string[], none = 'never'): string => [...new Set(types)].join(' | ') || none;

/** Gives the type of the token, or of a member of the tag, that a reference names. */
export type TypeOfName = (reference: Reference) => string;

/** Writes the types of steps, and keeps track of the helper types that they need. */
export class StepTypeWriter {
  readonly #imports: Imports;
  readonly #named: NamedTypes;
  readonly #used = new Set<keyof typeof HELPERS>();

  constructor(imports: Imports, named: NamedTypes) {
    this.#imports = imports;
    this.#named = named;
  }

  get helpers(): string[] {
    return [...this.#used].sort().map((name) => HELPERS[name]);
  }

  /** The type in `implements`. */
  declared(service: Service): string | undefined {
    const type = service.implements && this.#named.get(service.implements);
    if (!type) return undefined;
    return this.#imports.use(type, false) + (type.arity ? `<${Array(type.arity).fill('any').join(', ')}>` : '');
  }

  /** Whether `implements` names a type that leaves no type argument open. */
  isClosed(service: Service): boolean {
    return !!service.implements && this.#named.get(service.implements)?.arity === 0;
  }

  /** The type of an instance of an exported class. */
  instance(target: Target): string {
    return `${this.#helper('Instance')}<${this.#imports.typeOf(target)}>`;
  }

  /** The type of the object that a step makes. */
  step({ source, loaded, args }: Step, named: TypeOfName, widen = false): string {
    if ('value' in source) return this.value(source.value, named, widen);
    const callee = loaded?.module && this.#imports.typeOf(this.#imports.target(loaded));
    const given = (): string => array(args.map((arg) => this.value(arg, () => 'any')));
    if (source.kind === 'method') {
      const method = `${this.reference(source.service, named)} extends { ${typeKey(source.method)}: infer F } ? F : any`;
      return `${this.#helper('Made')}<${method}, ${given()}>`;
    }
    if (!callee) return 'any';
    return source.kind === 'class'
      ? `${this.#helper('Instance')}<${callee}>`
      : `${this.#helper('Made')}<${callee}, ${given()}>`;
  }

  /** The type of what a reference gives. */
  reference(reference: Reference, named: TypeOfName): string {
    if (reference.absent) return 'undefined';
    let type = named(reference);
    if (reference.mode === 'make') return this.#make(reference, type);
    for (const key of reference.members ?? []) type = `${this.#helper('Member')}<${type}, ${quote(key)}>`;
    return {
      get: type,
      optional: `${type} | undefined`,
      later: `(() => ${type})`,
      promise: `Promise<${type}>`,
      inScope: `((inputs: any, use: (service: ${type}) => any) => Promise<any>)`,
      current: `(() => ${type})`,
      all: `${type.includes('|') ? `(${type})` : type}[]`,
      lookup: `((name: string) => ${type})`,
    }[reference.mode];
  }

  /** The type of a value: as narrow as it is written, or with `widen` as a variable would have it. */
  value(value: Value, named: TypeOfName, widen = false): string {
    const inner = (it: Value): string => this.value(it, named, widen);
    switch (value.kind) {
      case 'literal': {
        const kind = typeof value.value;
        if (value.value == null) return String(value.value);
        if (!/string|number|boolean/.test(kind)) return 'any';
        return widen || (kind === 'number' && !Number.isFinite(value.value)) ? kind : literal(value.value)!;
      }
      case 'text':
        return 'string';
      case 'variable':
        return VARIABLE_TYPES[value.type];
      case 'list':
        return widen ? `(${union(value.items.map(inner), 'unknown')})[]` : array(value.items.map(inner));
      case 'map': {
        const fields = value.entries.map((it) => `${typeKey(it.key)}: ${inner(it.value)}`);
        return enclose('{', fields, '}', ';');
      }
      case 'reference':
        return this.reference(value, named);
      case 'supplied':
        return value.otherwise ? inner(value.otherwise) : 'any';
      case 'import':
        return value.loaded?.module ? this.#imports.typeOf(this.#imports.target(value.loaded)) : 'any';
    }
  }

  /** The type of the function of a `@make` whose target has the type `result`. */
  #make({ parameters = [], returns, made }: Reference, result: string): string {
    const typeAt = ({ callee, path: [index, ...members] }: MadeSignature['parameters'][0][0]): string => {
      const argument = `${this.#helper('Argument')}<${this.#imports.typeOf(this.#imports.target(callee))}, ${index}>`;
      return members.reduce<string>(
        (type, key) => `${this.#helper('Member')}<${type}, ${quote(String(key))}>`,
        argument,
      );
    };
    // The name of a member may be a reserved word.
    const list = parameters.map(
      (name, index) => `$${name}: ${made?.parameters[index]!.map(typeAt).join(' & ') || 'any'}`,
    );
    return `((${list.join(', ')}) => ${made?.waits || returns === 'promise' ? `Promise<${result}>` : result})`;
  }

  #helper(name: keyof typeof HELPERS): string {
    this.#used.add(name);
    return name;
  }
}
