import { array, block, enclose, literal, quote } from '../emit/code.js';
import { expression, making, properties, type Dialect } from '../emit/expressions.js';
import type { Reference, Value, Variable, Loaded } from '../model/definitions.js';
import { inputsOf, isDeferred, targetOf, toleratesOff, variablesOf, type Step } from '../model/plan/plan.js';
import type { Position } from '../model/position.js';
import { needsServices } from '../model/values.js';
import { fail } from '../runtime/problem.js';
import { tokenOfId, type Recipe } from '../runtime/recipe.js';
import type { ModuleContext } from './module-context.js';
import { readVariableCode } from './variable-code.js';

/** When a step's modules are imported: with the wiring, once its case is selected, or when it is first requested. */
export type ImportTiming = 'static' | 'selected' | 'lazy';

/** The head of an arrow function that evaluates `values`. It declares the parameter `scope` only if they use it. */
const arrow = (values: Value[]): string => (needsServices(values) ? '(scope) =>' : '() =>');

/** Writes the call that adds one step to the wiring, and the statements that go with it. */
export class StepWriter {
  /** The statements that go before the call, and after it. */
  readonly before: string[] = [];
  readonly after: string[] = [];
  /** The code for the step's class or function, once `call` has been written. */
  callee: string | undefined;
  readonly #step: Step;
  readonly #timing: ImportTiming;
  readonly #context: ModuleContext;
  readonly #variables = new Map<Variable, string>();
  /** The statements that import what a lazy step uses. */
  readonly #loads: string[] = [];

  constructor(step: Step, timing: ImportTiming, context: ModuleContext) {
    this.#step = step;
    this.#timing = timing;
    this.#context = context;
  }

  call(recipe: Recipe): string {
    const { id, token, scope, source, input } = this.#step;
    const head = `${quote(id)}, ${this.#context.place(source.at).code}`;
    if (input) return `wiring.input(${head}${scope === 'scoped' ? '' : `, ${quote(scope)}`})`;

    for (const variable of new Set(variablesOf(this.#step))) {
      const name = this.#context.identifiers.take(variable.name);
      this.#variables.set(variable, name);
      this.before.push(`const ${name} = ${readVariableCode(variable, token, this.#context)};`);
    }
    const build = this.#build(!!recipe.factory && scope !== 'transient');
    const extras = [...this.#data(recipe), ...this.#functions()];
    return `wiring.${scope}(${head}, ${build}${extras.length ? `, ${enclose('{', extras, '}')}` : ''})`;
  }

  /** The step's build function. With `lends`, it marks the factory's arguments as not the factory's to dispose. */
  #build(lends: boolean): string {
    const step = this.#step;
    const made = making(step, () => (this.callee = this.#exported(step.loaded!)), this.#dialect(lends));
    return `${arrow(inputsOf(step))} ${made.startsWith('{') ? `(${made})` : made}`;
  }

  /** The fields of the recipe that are not at their defaults. */
  #data(recipe: Recipe): string[] {
    const { needs, uses, usesCurrent, factory, async, borrowed, lazy, init, stop, dispose, hint } = recipe;
    const write = (value: unknown): string =>
      Array.isArray(value)
        ? array(value.map(write))
        : (literal(value) ?? this.#refuse(String(value), this.#step.source.at));
    return Object.entries({ needs, uses, usesCurrent, factory, async, borrowed, lazy, init, stop, dispose, hint })
      .filter(([, value]) => (Array.isArray(value) ? value.length : value))
      .map(([key, value]) => `${key}: ${write(value)}`);
  }

  #functions(): string[] {
    const { props, calls } = this.#step;
    const dialect = this.#dialect(false);
    const fields = [];
    if (props.length) fields.push(`props: ${arrow(props.map(({ value }) => value))} (${properties(props, dialect)})`);
    if (calls.length) {
      const each = calls.map(({ name, args }) => array([quote(name), ...args.map((arg) => expression(arg, dialect))]));
      fields.push(`calls: ${arrow(calls.flatMap(({ args }) => args))} ${array(each)}`);
    }
    if (this.#loads.length) fields.push(block('load: async () =>', this.#loads));
    return fields;
  }

  /** The code for a class, a function or what `@import` names. */
  #exported(loaded: Loaded<unknown>): string {
    const { imports } = this.#context;
    if (this.#timing === 'static') return imports.value(loaded);
    const { name, type, load, code } = imports.deferred(loaded);
    const declaration = type ? `${name}: ${type}` : name;
    if (this.#timing === 'lazy') {
      this.before.push(`let ${declaration};`);
      this.#loads.push(`${name} = await ${load};`);
    } else {
      this.after.push(`const ${declaration} = await wiring.load(${quote(this.#step.id)}, ${load});`);
    }
    return code;
  }

  #dialect(lends: boolean): Dialect {
    const { types, casts, conditions } = this.#context;
    const lent = (code: string): string => (lends ? `wiring.lend(${code})` : code);
    return {
      reference: (it) => this.#reference(it, lent),
      condition: (it) => (toleratesOff(it) ? conditions.get(it.name) : undefined),
      supplied: ({ token, name }, otherwise) => {
        const fallback = otherwise ? [`() => ${otherwise.startsWith('{') ? `(${otherwise})` : otherwise}`] : [];
        return enclose('wiring.supplied(', ['scope', quote(token), quote(name), ...fallback], ')');
      },
      imported: (it) => lent(this.#exported(it.loaded!)),
      variable: (it) => (it.type === 'json' ? `wiring.copy(${this.#variables.get(it)})` : this.#variables.get(it)!),
      opaque: ({ at }) => this.#refuse('this value', at),
      amend: (code, value) => (types && casts.has(value) ? `${code} as never` : code),
    };
  }

  #reference(reference: Reference, lent: (code: string) => string): string {
    const { mode, name, members, parameters = [], returns } = reference;
    if (mode === 'make') {
      const names = array(parameters.map(quote));
      return `wiring.make(scope, ${quote(name)}, ${names}${returns ? `, ${quote(returns)}` : ''})`;
    }
    if (isDeferred(reference)) return `wiring.${mode}(scope, ${quote(name)})`;
    const service = `${this.#context.getters.get(targetOf(reference))}(scope)`;
    if (!members?.length) return lent(service);
    return lent(`wiring.member(${service}, ${quote(tokenOfId(name))}, ${array(members.map(quote))})`);
  }

  #refuse(what: string, at: Position): never {
    const { token } = this.#step;
    return fail('invalid-value', `"${token}" cannot be compiled: ${what} cannot be written as code`, at, {
      token,
      hint: 'Give the method a plain name, or one from Symbol.for.',
    });
  }
}
