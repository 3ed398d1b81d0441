import { components } from '../../model/plan/components.js';
import { readDecorations } from '../../model/decorators/metadata.js';
import type { Name, Value } from '../../model/definitions.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { namesTag, type Service, type Step } from '../../model/plan/plan.js';
import type { Position } from '../../model/position.js';
import type { Survey } from '../../planner/survey.js';
import { Identifiers, member, quote } from '../../emit/code.js';
import { expression, making, type Dialect } from '../../emit/expressions.js';
import { clause, Imports, type Import } from '../../emit/imports.js';
import { outputOf } from '../../emit/output.js';
import type { NamedType, NamedTypes } from '../../emit/locate-types.js';
import { Types, union, VARIABLE_TYPES, type TypeOfName } from '../../emit/types.js';

/** What one line of the proof says of a binding. */
export interface StepClaim {
  kind: 'call' | 'argument' | 'implements' | 'result' | 'props' | 'init' | 'dispose';
  survey: Survey;
  service: Service;
  step: Step;
  at: Position;
  /** The value on that line, and the way to it. */
  value?: Value;
  path?: (string | number)[];
}

/** That the name in one or more `implements` is a type. */
export interface TypeClaim {
  kind: 'type';
  type: NamedType;
  import: Import;
  uses: { survey: Survey; name: Name }[];
}

type Claim =
  | StepClaim
  | { kind: 'import'; import: Import }
  | TypeClaim
  /** A line that is always an error. If the compiler does not report it, it has checked nothing. */
  | { kind: 'canary' };

/** How a value that the compiler refused is written the next time: as a member of an enum, or as anything at all. */
export type Amendments = ReadonlyMap<Value, 'member' | 'any'>;

const PRELUDE = `declare function $get<T>(): T;
type $Texts<T> = T extends string ? \`\${T}\` : never;
declare function $member<T>(text: [$Texts<T>][T extends any ? 0 : never]): T;
declare function $gives<T>(it: unknown extends T ? true : [T] extends [never] ? true : [T] extends [void | null] ? false : true): void;
type $Awaited<T> = 0 extends 1 & T ? any : T extends Promise<infer U> ? U : T;
type $Present<T> = unknown extends T ? T : [T] extends [void | null] ? any : NonNullable<T>;
type $As<T, I> = unknown extends T ? I : [T] extends [I] ? T : any;`;

/**
 * The wiring as TypeScript that compiles only if the wiring is right. Each claim has a line of its own, which begins
 * with its number, so that an error leads back to the config.
 */
export class Proof {
  readonly text: string;
  readonly #lines: string[];
  readonly #claims: Claim[] = [];
  readonly #identifiers = new Identifiers();
  readonly #imports: Imports;
  readonly #types: Types;
  readonly #amendments: Amendments;

  constructor(surveys: readonly Survey[], path: string, named: NamedTypes, amendments: Amendments) {
    for (const name of PRELUDE.match(/\$\w+/g)!) this.#identifiers.take(name);
    this.#imports = new Imports(outputOf(path, 'js'), this.#identifiers);
    this.#types = new Types(this.#imports, named);
    this.#amendments = amendments;
    const body = [...surveys.flatMap((survey) => this.#environment(survey)), ...this.#namedTypes(surveys, named)];
    const imports = this.#imports.all.map(
      (it) => `${this.#mark({ kind: 'import', import: it })}import { ${clause(it)} } from ${quote(it.specifier)};`,
    );
    const canary = `${this.#mark({ kind: 'canary' })}export const $canary: number = '';`;
    this.text = [...imports, PRELUDE, ...this.#types.helpers, canary, ...body].join('\n');
    this.#lines = this.text.split('\n');
  }

  get typeClaims(): TypeClaim[] {
    return this.#claims.filter((claim) => claim.kind === 'type');
  }

  /** The claim on a line, counted from 1. */
  claimAt(line: number): Claim | undefined {
    const index = /^ *\/\*(\d+)\*\//.exec(this.#lines[line - 1] ?? '')?.[1];
    return index === undefined ? undefined : this.#claims[Number(index)];
  }

  #mark(claim: Claim): string {
    return `\n/*${this.#claims.push(claim) - 1}*/`;
  }

  #namedTypes(surveys: readonly Survey[], named: NamedTypes): string[] {
    const claims = new Map<NamedType, TypeClaim & { code: string }>();
    for (const survey of surveys) {
      for (const service of survey.plan.services.values()) {
        const name = service.implements;
        const type = name && named.get(name);
        if (!type) continue;
        const code = this.#types.declared(service)!;
        if (!claims.has(type))
          claims.set(type, { kind: 'type', type, import: this.#imports.add(type, false), uses: [], code });
        claims.get(type)!.uses.push({ survey, name });
      }
    }
    return [...claims.values()].map((claim) => `${this.#mark(claim)}() => $get<${claim.code}>();`);
  }

  #environment(survey: Survey): string[] {
    const { services, tags } = survey.plan;
    const constant = (): string => this.#identifiers.take('$it');
    const tokens = new Map([...services.keys()].map((token) => [token, constant()]));
    const typeOf = (names: readonly string[]): string => union(names.map((name) => `typeof ${name}`));
    const lines: string[] = [];
    // Dependencies come first, so that the compiler never has a long chain of results to infer at once.
    const graph = new Dependencies(survey.plan);
    for (const id of components(services.keys(), (it) => graph.needs(it)).flat()) {
      const service = services.get(id);
      if (!service) continue;
      const results = service.variants.map(({ steps }) => {
        const inner = new Map<string, string>();
        const named: TypeOfName = (it) => {
          if (namesTag(it)) {
            const members = tags.get(it.name)!.filter(({ count }) => count || it.mode === 'lookup');
            return typeOf(members.map(({ token }) => tokens.get(token)!));
          }
          const name = it.name.includes('#') ? inner.get(it.name) : tokens.get(it.name);
          return name ? `typeof ${name}` : 'any';
        };
        for (const step of steps) {
          const name = constant();
          lines.push(...this.#step({ kind: 'call', survey, service, step, at: step.source.at }, name, named));
          inner.set(step.id, name);
        }
        return inner.get(id)!;
      });
      lines.push(`declare const ${tokens.get(id)}: ${results.length ? typeOf(results) : 'any'};`);
    }
    return lines;
  }

  #dialect(claim: StepClaim, named: TypeOfName): Dialect {
    return {
      reference: (it) => `$get<${this.#types.reference(it, named)}>()`,
      imported: (it) => `$get<${this.#types.value(it, named)}>()`,
      variable: ({ type }) => `$get<${VARIABLE_TYPES[type]}>()`,
      opaque: () => '$get<any>()',
      amend: (code, value) => {
        const amendment = this.#amendments.get(value);
        // A reference that nothing binds has been reported already.
        if (amendment === 'any' || (value.kind === 'reference' && value.absent && value.mode !== 'optional'))
          return '$get<any>()';
        return amendment ? `$member(${code})` : code;
      },
      mark: (value, path, entry) => this.#mark({ ...claim, value, path, at: entry?.at ?? value.at }),
    };
  }

  /** Declares `name` as what the step gives to its users, and states each claim about it. */
  #step(base: StepClaim, name: string, named: TypeOfName): string[] {
    const { step, service } = base;
    const { source, loaded } = step;
    const claim = (more: Partial<StepClaim>): string => this.#mark({ ...base, ...more });
    const dialect = (kind: StepClaim['kind']): Dialect => this.#dialect({ ...base, kind }, named);
    const declared = this.#types.declared(service);
    const builds = source.kind === 'method' || !!loaded?.module;
    const call = (): string =>
      making(step, () => this.#imports.use(this.#imports.target(loaded!), true), dialect('argument'));
    const made = `${name}$made`;
    const own = `${name}$own`;
    const lines: string[] = [];
    const statements: string[] = [];

    if (builds && source.kind !== 'class') {
      lines.push(`${claim({})}function ${name}$call() { return ${call()}; }`);
      lines.push(`declare const ${made}: $Awaited<ReturnType<typeof ${name}$call>>;`);
      if (!declared) statements.push(`${claim({ kind: 'result' })}$gives<typeof ${made}>(true);`);
    } else {
      if (builds) statements.push(`${claim({})}${call()};`);
      lines.push(`declare const ${made}: ${this.#types.step(step, named)};`);
    }
    lines.push(`declare const ${own}: ${builds ? `$Present<typeof ${made}>` : `typeof ${made}`};`);
    lines.push(`declare const ${name}: ${declared ? `$As<typeof ${own}, ${declared}>` : `typeof ${own}`};`);
    if (declared) {
      const value = source.kind === 'value' ? source.value : undefined;
      const code = value ? expression(value, dialect('implements')) : made;
      statements.push(`${claim({ kind: 'implements', value })}const ${name}$is: ${declared} = ${code};`);
    }
    if (builds) statements.push(...this.#members(base, own, named));
    // In one flow of control, the compiler would trace each name back through all the statements before it.
    return [...lines, `function ${name}$proof() {`, ...statements, '}'];
  }

  /** The claims about the `props`, `init` and `dispose` of the object `own`. */
  #members(base: StepClaim, own: string, named: TypeOfName): string[] {
    const { step } = base;
    const { source, loaded } = step;
    const claim = (more: Partial<StepClaim>): string => this.#mark({ ...base, ...more });
    const lines: string[] = [];
    // What a decorator stands on may be private or read-only.
    const decorations = source.kind === 'class' ? readDecorations(loaded!.value) : undefined;
    for (const { key, value, at } of step.props) {
      const target = decorations?.props.has(key)
        ? `$get<{ it: (typeof ${own})[${quote(key)}] }>().it`
        : `$get<typeof ${own}>()${member(key)}`;
      lines.push(
        `${claim({ kind: 'props', value, path: [key], at })}${target} = ${expression(value, this.#dialect({ ...base, kind: 'props' }, named), [key])};`,
      );
    }
    for (const kind of ['init', 'dispose'] as const) {
      for (const { name: method, at } of step[kind]) {
        if (typeof method === 'symbol' || decorations?.[kind].includes(method)) continue;
        lines.push(`${claim({ kind, path: [method], at })}${own}${member(method)}!();`);
      }
    }
    return lines;
  }
}
