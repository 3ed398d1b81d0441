import { array, block, comment, quote } from '../emit/code.js';
import { union, type TypeOfName } from '../emit/step-type-writer.js';
import { classNameOf } from '../inversify/injection/plan-identifiers.js';
import type { Select } from '../model/definitions.js';
import type { Guard } from '../model/merging/cases.js';
import type { Dependencies } from '../model/plan/dependencies.js';
import { importsOf, type Plan, type Service, type Step, type Variant } from '../model/plan/plan.js';
import { countsOf, recipeOf } from '../model/plan/step-recipe.js';
import type { ModuleContext } from './module-context.js';
import { classesStatement, identifierStatements } from './identifier-statements.js';
import { StepWriter, type ImportTiming } from './step-writer.js';
import { selectCode, whenCode } from './variable-code.js';

/** Whether a token may be unbound, depending on variables. */
const mayBeUnbound = ({ when, onlyWhen }: Service): boolean => !!when || !!onlyWhen;

/** Writes the statements that add a plan's bindings to a `CompiledWiring`. */
export class BindingWriter {
  readonly #plan: Plan;
  readonly #dependencies: Dependencies;
  readonly #context: ModuleContext;
  /** The function that gives the chosen case, for each select that decides whether another token is bound. */
  readonly #cases = new Map<Select, string>();
  /** For the text of each `when`, the name of a constant that says whether it is on. */
  readonly #whens = new Map<string, string>();
  /** Each token that is always bound to one class, with the code for that class. */
  readonly #classes: [string, string][] = [];

  constructor(plan: Plan, dependencies: Dependencies, context: ModuleContext) {
    this.#plan = plan;
    this.#dependencies = dependencies;
    this.#context = context;
  }

  /** One paragraph for each binding and each tag. */
  paragraphs(): string[] {
    const services = [...this.#plan.services.values()];
    this.#importInOrder(services);
    const conditional = services.filter(({ onlyWhen }) => onlyWhen);
    const guards = conditional.flatMap(({ onlyWhen }) => onlyWhen!.flat());
    const selects = new Set(guards.flatMap((guard) => ('select' in guard ? guard.select : [])));
    for (const select of selects) this.#cases.set(select, this.#context.identifiers.take('selected'));
    return [
      ...this.#readWhens(services),
      ...services.flatMap((service) => this.#declareSelects(service)),
      ...[...services.filter(({ onlyWhen }) => !onlyWhen), ...conditional].map((service) => this.#service(service)),
      ...[...this.#plan.tags].map(([tag, members]) => this.#tag(tag, members)),
      ...identifierStatements(this.#plan, this.#classes, this.#context),
    ];
  }

  /** The paragraph that reads each `when`. It comes first, since any binding may use a token that has one. */
  #readWhens(services: readonly Service[]): string[] {
    const statements = services.flatMap(({ token, when }) => {
      if (!when) return [];
      const name = this.#context.conditions.get(token)!;
      this.#whens.set(when.text, name);
      return `const ${name} = ${whenCode(when, token, this.#context)};`;
    });
    return statements.length ? [statements.join('\n')] : [];
  }

  /** Each is a function, since a select's variables are required only if its own token turns out to be bound. */
  #declareSelects({ token, variants }: Service): string[] {
    const selects = new Set(variants.flatMap(({ when }) => when.map(({ select }) => select)));
    return [...selects].flatMap((select) => {
      const name = this.#cases.get(select);
      return name ? `const ${name} = () => ${selectCode(select, token, this.#context)};` : [];
    });
  }

  /** Registers the value imports first. Modules run in import order, which type imports must not change. */
  #importInOrder(services: readonly Service[]): void {
    for (const service of services) {
      for (const variant of service.variants) {
        for (const step of variant.steps.filter((it) => this.#timing(service, variant, it) === 'static')) {
          for (const { loaded } of [step, ...importsOf(step)]) if (loaded) this.#context.imports.value(loaded);
        }
      }
    }
  }

  #timing(service: Service, { when, steps }: Variant, step: Step): ImportTiming {
    if (this.#context.sync) return 'static';
    if (service.lazy) return 'lazy';
    // A wrapper is there whichever case is selected.
    return mayBeUnbound(service) || (when.length && step === steps[0]) ? 'selected' : 'static';
  }

  #service(service: Service): string {
    const { token, binding, variants, onlyWhen } = service;
    const head = comment(`${token}: ${this.#context.place(binding.at).text}`);
    if (!variants[0]!.when.length && !mayBeUnbound(service))
      return [head, ...this.#variant(service, variants[0]!)].join('\n');

    const getter = this.#context.getters.get(token);
    const types = (): string => union(variants.map(({ steps }) => this.#type(service, steps.at(-1)!)));
    const declaration = getter ? [`let ${getter}${this.#context.types ? `!: Get<${types()}>` : ''};`] : [];
    const statements = this.#select(service, variants, 0);
    const isOn = this.#context.conditions.get(token);
    const isNeeded = onlyWhen && this.#condition(onlyWhen);
    const condition = isOn && isNeeded ? `${isOn} && (${isNeeded})` : (isOn ?? isNeeded);
    const guarded = condition ? [block(`if (${condition})`, statements)] : statements;
    return [head, ...declaration, ...guarded].join('\n');
  }

  #condition(alternatives: Guard[][]): string {
    const holds = (guard: Guard): string =>
      'select' in guard ? `${this.#cases.get(guard.select)}() === ${quote(guard.case)}` : this.#whens.get(guard.text)!;
    return [...new Set(alternatives.map((all) => all.map(holds).join(' && ') || 'true'))].join(' || ') || 'false';
  }

  #select(service: Service, variants: readonly Variant[], depth: number): string[] {
    const select = variants[0]!.when[depth]?.select;
    if (!select) return this.#variant(service, variants[0]!);
    const cases = select.cases.map(({ key }) => {
      const chosen = variants.filter(({ when }) => when[depth]!.case === key);
      return block(`case ${quote(key)}:`, [...this.#select(service, chosen, depth + 1), 'break;']);
    });
    const name = this.#cases.get(select);
    return [block(`switch (${name ? `${name}()` : selectCode(select, service.token, this.#context)})`, cases)];
  }

  #variant(service: Service, variant: Variant): string[] {
    return variant.steps.flatMap((step) => {
      const writer = new StepWriter(step, this.#timing(service, variant, step), this.#context);
      const recipe = recipeOf(step, this.#dependencies);
      const call = writer.call(recipe);
      const getter = this.#context.getters.get(step.id);
      const isDeclared = step.id === service.token && (variant.when.length || mayBeUnbound(service));
      // A factory's getter is typed by inference from its call.
      const isTyped =
        getter && !isDeclared && this.#context.types && (!recipe.factory || this.#context.casts.has(step));
      const target = isDeclared ? getter : `const ${getter}${isTyped ? `: Get<${this.#type(service, step)}>` : ''}`;
      return [
        ...writer.before,
        getter ? `${target} = ${call};` : `${call};`,
        ...writer.after,
        ...this.#noteClass(service, variant, step, writer),
      ];
    });
  }

  /** Records the class of a token for the getters. That of a conditional binding needs a statement in its branch. */
  #noteClass(service: Service, variant: Variant, step: Step, { callee }: StepWriter): string[] {
    if (step !== variant.steps[0] || step.source.kind !== 'class') return [];
    const isLazy = this.#timing(service, variant, step) === 'lazy';
    const entry: [string, string] = [step.token, isLazy ? quote(classNameOf(step.source.name)) : callee!];
    if (variant.when.length || mayBeUnbound(service)) return [classesStatement([entry])];
    this.#classes.push(entry);
    return [];
  }

  #tag(tag: string, members: readonly Service[]): string {
    const counts = [...countsOf(members)].map(([token, count]) => `[${quote(token)}, ${count}]`);
    const call = `wiring.tag(${quote(tag)}, ${array(counts)});`;
    const getter = this.#context.getters.get(`@${tag}`);
    return getter ? `const ${getter} = ${call}` : call;
  }

  #type(service: Service, step: Step): string {
    if (this.#context.casts.has(step)) return 'any';
    const types = this.#context.types!;
    const named: TypeOfName = ({ mode, name }) =>
      /get|optional/.test(mode) && !name.includes('#')
        ? `ReturnType<typeof ${this.#context.getters.get(name)}>`
        : 'any';
    const isData = step.source.kind === 'input' || step.source.kind === 'value';
    return (isData && types.declared(service)) || types.step(step, named);
  }
}
