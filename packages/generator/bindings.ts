import { basename } from 'node:path';
import { withoutExtension } from '../loader/folders.js';
import { noCase, partsOf } from '../model/merging/cases.js';
import type { Value, Variable } from '../model/definitions.js';
import { Dependencies } from '../model/plan/dependencies.js';
import {
  inputsOf,
  targetOf,
  variablesOf,
  type Plan,
  type Service,
  type Step,
  type Variant,
} from '../model/plan/plan.js';
import { foldCase } from '../model/keys.js';
import type { Position } from '../model/position.js';
import { collectionOf, recipeOf } from '../model/plan/recipe.js';
import { leaves } from '../model/values.js';
import type { Recipe } from '../runtime/node.js';
import { fail } from '../runtime/problem.js';
import { attempt, block, comment, enclose, indent, literal, member, quote, type Identifiers } from '../emit/code.js';
import { making, object, type Dialect } from '../emit/expressions.js';
import type { Imports } from '../emit/imports.js';
import { ScopeClass } from './scope-class.js';
import { union, type TypeOfName, type Types } from '../emit/types.js';

export interface Tools {
  identifiers: Identifiers;
  imports: Imports;
  /** Missing for JavaScript. */
  types: Types | undefined;
  /** Values that are right, though TypeScript would not take them as written. */
  casts: ReadonlySet<Value>;
  /** The code for a position, and the same as text. */
  place(at: Position): { code: string; text: string };
}

const uncompilable = (what: string, token: string, at: Position): never =>
  fail('invalid-value', `"${token}" cannot be compiled: ${what} cannot be written as code`, at, {
    token,
    hint: 'Give the method a plain name, or one from Symbol.for.',
  });

/** The head of a function that evaluates `values`. It names the scope only if it uses it. */
const arrow = (values: Value[]): string =>
  leaves(values).some((leaf) => leaf.kind === 'reference' && !leaf.absent) ? '(scope) =>' : '() =>';

function buildFunction(step: Step, { direct }: Recipe, made: string): string {
  const head = arrow(inputsOf(step));
  if (!direct || step.source.kind !== 'class') return `${head} ${made.startsWith('{') ? `(${made})` : made}`;
  return block(head, [attempt(`return ${made};`, `throw wiring.failed(${quote(step.id)}, error);`)]);
}

/** The code that goes with the call that adds a step: statements before and after it, and fields of its recipe. */
interface Around {
  before: string[];
  fields: string[];
  after: string[];
}

/** Writes the statements that add a plan's bindings to a `Wiring`. */
export class BindingWriter {
  readonly #plan: Plan;
  readonly #tools: Tools;
  readonly #dependencies: Dependencies;
  readonly #scope: ScopeClass;
  /** The getter of each id that some code calls. The others get no name, which a linter would find unused. */
  readonly #getters = new Map<string, string>();
  readonly #variables = new Map<Variable, string>();

  constructor(plan: Plan, tools: Tools) {
    this.#plan = plan;
    this.#tools = tools;
    this.#dependencies = new Dependencies(plan);
    this.#scope = new ScopeClass(plan);
    const called = [...this.#dependencies.ids].flatMap((id) => this.#dependencies.needs(id));
    for (const id of new Set([...called, ...this.#scope.served.map(({ id }) => id)])) {
      this.#getters.set(id, tools.identifiers.take(id.replace(/^@/, 'all-').replace(/#\d+$/, '-inner')));
    }
  }

  service(service: Service): string {
    const { token, binding, variants } = service;
    const head = comment(`${token}: ${this.#tools.place(binding.at).text}`);
    const getter = this.#getters.get(token);
    if (!variants[0]!.when.length) return [head, ...this.#variant(service, variants[0]!)].join('\n');
    const type = (): string => union(variants.map(({ steps }) => this.#type(service, steps.at(-1)!)));
    const declaration = getter ? [`let ${getter}${this.#tools.types ? `!: Getter<${type()}>` : ''};`] : [];
    return [head, ...declaration, ...this.#select(service, variants, 0)].join('\n');
  }

  tag(tag: string): string {
    const members = this.#plan.tags.get(tag)!;
    const items = members.flatMap(({ token, count }) => {
      const one = `${this.#getters.get(token)}(scope)`;
      return count > 1 ? `...Array.from({ length: ${count} }, () => ${one})` : count ? one : [];
    });
    const fields = enclose('{', this.#fields(collectionOf(tag, members)), '}');
    const call = enclose(
      'wiring.add(',
      [fields, `(${items.length ? 'scope' : ''}) => ${enclose('[', items, ']')}`],
      ');',
    );
    const getter = this.#getters.get(`@${tag}`);
    // The check of types has compared each member with the users of the collection.
    return getter ? `const ${getter}${this.#tools.types ? ': Getter<any[]>' : ''} = ${call}` : call;
  }

  /** The declaration of the module's scope class, if it needs one. */
  scopeClass(): string | undefined {
    return this.#scope.declaration(this.#getters, !!this.#tools.types);
  }

  #select(service: Service, variants: readonly Variant[], depth: number): string[] {
    const { token } = service;
    const select = variants[0]!.when[depth]?.select;
    if (!select) return this.#variant(service, variants[0]!);
    const parts = partsOf(select.on);
    const variables = parts.filter((it) => typeof it !== 'string');
    const reads = variables.map((it) => this.#read(it, token));
    const code = parts.map((it) => (typeof it === 'string' ? quote(it) : this.#variables.get(it)!));
    const cases = select.cases.map(({ key }) => {
      const chosen = variants.filter(({ when }) => when[depth]!.case === key);
      return block(`case ${quote(foldCase(key))}:`, [...this.#select(service, chosen, depth + 1), 'break;']);
    });
    const args = [...noCase(select, token).map(quote), this.#tools.place(select.at).code];
    // A variable that could not be read has been reported already.
    const read = variables.map((it) => `${this.#variables.get(it)} !== undefined`).join(' && ');
    const otherwise = read
      ? [`default:\n${indent(block(`if (${read})`, [enclose('wiring.report(', args, ');')]))}`]
      : [];
    return [
      ...reads,
      block(`switch (${enclose('[', code, ']')}.join('').normalize().toLowerCase())`, [...cases, ...otherwise]),
    ];
  }

  /** The statement that reads a variable. */
  #read(variable: Variable, token: string): string {
    const { type, name, fallback, at } = variable;
    const args = [quote(type), quote(name), quote(token), this.#tools.place(at).code];
    if (fallback !== undefined) args.push(quote(fallback));
    this.#variables.set(variable, this.#tools.identifiers.take(name));
    return `const ${this.#variables.get(variable)} = wiring.read(${args.join(', ')});`;
  }

  #variant(service: Service, { when, steps }: Variant): string[] {
    return steps.flatMap((step, index) => this.#step(service, step, when.length > 0, index === 0));
  }

  #step(service: Service, step: Step, selected: boolean, innermost: boolean): string[] {
    const { types } = this.#tools;
    const { id, token } = step;
    const around: Around = { before: variablesOf(step).map((it) => this.#read(it, token)), fields: [], after: [] };
    const hasField = this.#scope.steps.has(step);
    const recipe = { ...recipeOf(step, this.#dependencies), ...(hasField && { direct: true }) };
    const dialect = this.#dialect(token);

    const made = making(step, () => this.#callee(step, selected && innermost, around), dialect);
    const build = hasField ? this.#scope.getter(step, made) : buildFunction(step, recipe, made);
    if (step.props.length) {
      around.fields.push(`props: ${arrow(step.props.map(({ value }) => value))} (${object(step.props, dialect)})`);
    }

    const getter = this.#getters.get(id);
    const assigned = selected && id === token;
    const fields = [...this.#fields(recipe, step), ...around.fields];
    const call = enclose('wiring.add(', [enclose('{', fields, '}'), build], ');');
    // Only a call can tell what a generic factory gives.
    const annotation = (): string => (types && !recipe.factory ? `: Getter<${this.#type(service, step)}>` : '');
    return [
      ...around.before,
      !getter ? call : assigned ? `${getter} = ${call}` : `const ${getter}${annotation()} = ${call}`,
      ...around.after,
    ];
  }

  /** The code for a class or function. A lazy one and a case are imported when needed, which takes more code. */
  #callee({ id, loaded, lazy }: Step, isCase: boolean, { before, fields, after }: Around): string {
    const { imports, identifiers, types } = this.#tools;
    if (!lazy && !isCase) return imports.use(imports.target(loaded!), true);
    const { module, members } = imports.target(loaded!, true);
    const specifier = imports.specifier(module);
    const name = identifiers.take(`${withoutExtension(basename(specifier))}-module`);
    const load = `import(${quote(specifier)})`;
    if (lazy) {
      before.push(`let ${name}${types ? `: typeof ${load}` : ''};`);
      fields.push(`load: async () => (${name} = await ${load})`);
    } else {
      after.push(`const ${name} = await ${load}.catch((error) => wiring.unloadable(${quote(id)}, error));`);
    }
    return name + members.map(member).join('');
  }

  /** The fields of a recipe that are not at their defaults. */
  #fields(recipe: Recipe, step?: Step): string[] {
    const write = (value: unknown): string =>
      Array.isArray(value)
        ? enclose('[', value.map(write), ']')
        : (literal(value) ?? uncompilable(String(value), step!.token, step!.source.at));
    return Object.entries(recipe).flatMap(([key, value]) => {
      if (key === 'at') return `at: ${this.#tools.place(step!.source.at).code}`;
      if (value instanceof Map) return `${key}: new Map(${write([...value])})`;
      return !value || value.length === 0 || (value === 'transient' && key === 'scope')
        ? []
        : `${key}: ${write(value)}`;
    });
  }

  #dialect(token: string): Dialect {
    const { types, casts } = this.#tools;
    return {
      reference: (it) =>
        it.mode === 'later'
          ? `() => scope.later(${quote(it.name)})`
          : it.mode === 'lookup'
            ? `(name${types ? ': string' : ''}) => scope.lookup(${quote(it.name)}, name)`
            : `${this.#getters.get(targetOf(it))}(scope)`,
      variable: (it) => this.#variables.get(it)!,
      opaque: ({ at }) => uncompilable('this value', token, at),
      amend: (code, value) => (types && casts.has(value) ? `${code} as never` : code),
    };
  }

  #type(service: Service, step: Step): string {
    const types = this.#tools.types!;
    const named: TypeOfName = ({ mode, name }) =>
      /get|optional/.test(mode) && !name.includes('#') ? `ReturnType<typeof ${this.#getters.get(name)}>` : 'any';
    const data = step.source.kind === 'input' || step.source.kind === 'value';
    return (data && types.declared(service)) || types.step(step, named);
  }
}
