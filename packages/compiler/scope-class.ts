import type { Dependencies } from '../model/dependencies.js';
import type { Plan, Step } from '../model/plan.js';
import { recipeOf } from '../model/recipe.js';
import { block, Identifiers, quote } from './code.js';

/** A `switch` compares its cases one by one, so with more than these it is slower than a table. */
const MOST = 32;

/**
 * A compiled module's own class of scope. Inputs and plain scoped objects are its fields, and it finds them with a
 * `switch`, which is several times faster than the runtime's tables. The runtime keeps all the others.
 */
export class ScopeClass {
  readonly #fields = new Map<Step, `$${string}`>();

  constructor(plan: Plan, dependencies: Dependencies) {
    const isPlain = (step: Step): boolean => {
      const { scope, init, dispose, lazy } = recipeOf(step, dependencies);
      return scope === 'scoped' && step.source.kind === 'class' && !(init || dispose || lazy || step.props.length);
    };
    const steps = [...plan.services.values()].flatMap(({ variants }) =>
      variants[0]!.when.length ? [] : variants[0]!.steps,
    );
    const names = new Identifiers([]);
    for (const step of [...steps.filter(({ input }) => input), ...steps.filter(isPlain).slice(0, MOST)]) {
      this.#fields.set(step, `$${names.take(step.token)}`);
    }
  }

  get isEmpty(): boolean {
    return !this.#fields.size;
  }

  /** The tokens that its `get` answers for. Each needs a named getter. */
  get tokens(): string[] {
    return [...this.#fields.keys()].filter(({ id, token, input }) => id === token && !input).map(({ id }) => id);
  }

  fieldOf(step: Step): `$${string}` | undefined {
    return this.#fields.get(step);
  }

  /** The getter of a step that has a field. `made` is the expression that makes its object. */
  getter(step: Step, made: string): string {
    const field = `scope.${this.fieldOf(step)}`;
    const id = quote(step.id);
    if (step.input) return `(scope) => ${field} ?? wiring.begin(${id}, scope, null)`;
    const attempt = block('try', [`return (${field} = wiring.keep(${id}, scope, ${made}));`]);
    return block('(scope) =>', [
      `if (${field}) return ${field};`,
      `${field} = wiring.begin(${id}, scope, ${field});`,
      `${attempt} ${block('catch (error)', [`throw wiring.failed(${id}, error, scope);`])}`,
    ]);
  }

  declaration(getters: ReadonlyMap<string, string>, isTyped: boolean): string {
    const typed = (code: string): string => (isTyped ? code : '');
    const method = (head: string, cases: string[], otherwise: string): string[] =>
      cases.length
        ? [block(typed('override ') + head, [block('switch (token)', [...cases, `default: ${otherwise}`])])]
        : [];
    const gets = this.tokens.map((token) => `case ${quote(token)}: return ${getters.get(token)}(this);`);
    const sets = [...this.#fields].flatMap(([{ input, token }, field]) =>
      input ? `case ${quote(token)}: this.${field} = value; break;` : [],
    );
    const members = [
      [...this.#fields.values()].map((field) => `${field}${typed(': unknown')} = undefined;`).join('\n'),
      ...method(`get(token${typed(': string')})${typed(': unknown')}`, gets, 'return super.get(token);'),
      ...method(
        `set(token${typed(': string')}, value${typed(': unknown')})${typed(': void')}`,
        sets,
        'super.set(token, value);',
      ),
    ];
    return block('class Scope extends Context', [members.join('\n\n')]);
  }
}
