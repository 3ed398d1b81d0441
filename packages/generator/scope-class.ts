import type { Plan, Step } from '../model/plan/plan.js';
import { quickSteps } from '../model/plan/recipe.js';
import { attempt, block, enclose, member, property, quote } from '../emit/code.js';

const fieldOf = ({ id }: Step): string => member(`$${id}`);

/**
 * A compiled module's own class of scope. Inputs and plain scoped objects are its fields, and it finds them with a
 * `switch`, which is several times faster than the runtime's tables. The runtime keeps all the others.
 */
export class ScopeClass {
  readonly steps: ReadonlySet<Step>;

  constructor(plan: Plan) {
    const variants = [...plan.services.values()].map(({ variants }) => variants[0]!);
    // A case is chosen as the module starts, too late for its class.
    const fixed = variants.flatMap(({ when, steps }) => (when.length ? [] : steps));
    this.steps = quickSteps(fixed);
  }

  /** Those that its `serve` answers for. Each needs a named getter. */
  get served(): Step[] {
    return [...this.steps].filter(({ id, token, input }) => id === token && !input);
  }

  /** The getter of one of its steps. `made` is the expression that makes the object. */
  getter(step: Step, made: string): string {
    const field = `scope${fieldOf(step)}`;
    const id = quote(step.id);
    if (step.input) return `(scope) => ${field} ?? wiring.begin(${id}, scope, null)`;
    return block('(scope) =>', [
      `if (${field}) return ${field};`,
      `${field} = wiring.begin(${id}, scope, ${field});`,
      attempt(`return (${field} = wiring.keep(${id}, scope, ${made}));`, `throw wiring.failed(${id}, error, scope);`),
    ]);
  }

  /** Nothing, if the runtime's own class will do. */
  declaration(getters: ReadonlyMap<string, string>, isTyped: boolean): string | undefined {
    if (!this.steps.size) return undefined;
    const typed = (code: string): string => (isTyped ? code : '');
    const token = `token${typed(': string')}`;
    const method = (head: string, on: string, cases: string[], otherwise: string): string[] =>
      cases.length
        ? [block(typed('override ') + head, [block(`switch (${on})`, [...cases, `default: ${otherwise}`])])]
        : [];

    const fields = [...this.steps].map(({ id }) => `${property(`$${id}`)}${typed(': unknown')} = undefined;`);
    const serve = method(
      `serve(${token})${typed(': unknown')}`,
      'token',
      this.served.map(({ id }) => `case ${quote(id)}: return ${getters.get(id)}(this);`),
      'return super.serve(token);',
    );
    const inputs = [...this.steps].filter(({ input }) => input);
    const names = inputs.map((it) => quote(it.token));
    const set = method(
      `set(${token}, value${typed(': unknown')})${typed(': void')}`,
      // An accented letter has two spellings.
      /\P{ASCII}/u.test(names.join('')) ? 'token.normalize()' : 'token',
      inputs.map((it) => `case ${quote(it.token)}: this${fieldOf(it)} = value; break;`),
      `wiring.unknown(token, 'an input', ${enclose('[', names, ']')});`,
    );
    return block('class Scope extends Context', [[fields.join('\n'), ...serve, ...set].join('\n\n')]);
  }
}
