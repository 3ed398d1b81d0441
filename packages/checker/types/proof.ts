import { Identifiers, quote } from '../../emit/code.js';
import { clause, Imports } from '../../emit/imports.js';
import type { NamedType, NamedTypes } from '../../emit/locate-types.js';
import type { Output } from '../../emit/output.js';
import { Types, union, type TypeOfName } from '../../emit/types.js';
import { components, reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { isDeferred, namesTag, targetOf, type Service, type Step } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { Claims, type Claim, type TypeClaim } from './claims.js';
import { PRELUDE } from './prelude.js';
import { stepClaims } from './step-claims.js';
import { stepTypes } from './step-types.js';
import { StepWriter, type Amendments, type Purpose, type Tools } from './step-writer.js';

/** What one proof is about. */
export interface Matter {
  surveys: readonly Survey[];
  named: NamedTypes;
  /** The steps to make claims about. The others are there only for their types. */
  steps: ReadonlySet<Step>;
  purpose: Purpose;
}

const typeOf = (names: readonly string[]): string => union(names.map((name) => `typeof ${name}`));

/** The wiring as TypeScript that compiles only if the wiring is right. */
export class Proof {
  readonly text: string;
  readonly #lines: string[];
  readonly #matter: Matter;
  readonly #identifiers = new Identifiers();
  readonly #tools: Tools;
  readonly #typeClaims = new Map<NamedType, TypeClaim & { code: string }>();

  constructor(matter: Matter, output: Output, amendments: Amendments) {
    for (const name of PRELUDE.match(/\$\w+/g)!) this.#identifiers.take(name);
    const claims = new Claims();
    const imports = new Imports(output, this.#identifiers);
    const types = new Types(imports, matter.named);
    this.#matter = matter;
    this.#tools = { claims, imports, types, amendments, purpose: matter.purpose };
    const body = matter.surveys.flatMap((survey) => this.#environment(survey));
    const names = [...this.#typeClaims.values()].map((claim) => `${claims.mark(claim)}() => $get<${claim.code}>();`);
    const head = imports.all.map(
      (it) => `${claims.mark({ kind: 'import', import: it })}import { ${clause(it)} } from ${quote(it.specifier)};`,
    );
    const canary = `${claims.mark({ kind: 'canary' })}export const $canary: number = '';`;
    this.text = [...head, PRELUDE, ...types.helpers, canary, ...body, ...names].join('\n');
    this.#lines = this.text.split('\n');
  }

  get typeClaims(): TypeClaim[] {
    return [...this.#typeClaims.values()];
  }

  /** The claim on a line, counted from 1. */
  claimAt(line: number): Claim | undefined {
    return this.#tools.claims.on(this.#lines[line - 1] ?? '');
  }

  #environment(survey: Survey): string[] {
    const { services } = survey.plan;
    const graph = new Dependencies(survey.plan);
    const targets = (id: string): string[] => graph.from(id).map(({ to }) => to);
    const own = graph.steps.filter((step) => this.#matter.steps.has(step)).map(({ token }) => token);
    const ids = [...reach(own, targets).keys()];
    const tokens = new Map(ids.filter((id) => services.has(id)).map((id) => [id, this.#identifiers.take('$it')]));
    const loops = new Map(components(ids, targets).flatMap((loop) => loop.map((id) => [id, loop])));
    // Dependencies come first, so that the compiler never has a long chain of results to infer at once.
    const order = components(tokens.keys(), (id) => graph.needs(id)).flat();
    return order.flatMap((id) => (tokens.has(id) ? this.#service(survey, services.get(id)!, tokens, loops) : []));
  }

  /** `tokens` has the constant of each token, and `loops` the ids that lead to each other. */
  #service(survey: Survey, service: Service, tokens: Map<string, string>, loops: Map<string, string[]>): string[] {
    const lines: string[] = [];
    const results = service.variants.map(({ steps }) => {
      const inner = new Map<string, string>();
      const named: TypeOfName = (it) => {
        if (namesTag(it)) {
          const members = survey.plan.tags.get(it.name)!.filter(({ count }) => count || it.mode === 'lookup');
          return typeOf(members.map(({ token }) => tokens.get(token)!));
        }
        const name = it.name.includes('#') ? inner.get(it.name) : tokens.get(it.name);
        return name ? `typeof ${name}` : 'any';
      };
      for (const step of steps) {
        const name = this.#identifiers.take('$it');
        const writer = (types: TypeOfName): StepWriter =>
          new StepWriter({ survey, service, step }, name, types, this.#tools);
        // A result that was inferred from itself would be any, and so pass for anything.
        const acyclic: TypeOfName = (it) =>
          isDeferred(it) && loops.get(targetOf(it)) === loops.get(step.id) ? 'any' : named(it);
        lines.push(...stepTypes(writer(acyclic)));
        if (this.#matter.steps.has(step)) lines.push(...stepClaims(writer(named)));
        inner.set(step.id, name);
      }
      return inner.get(service.token)!;
    });
    this.#claimType(survey, service);
    return [...lines, `declare const ${tokens.get(service.token)}: ${results.length ? typeOf(results) : 'any'};`];
  }

  #claimType(survey: Survey, service: Service): void {
    const { imports, types } = this.#tools;
    const name = service.implements;
    const type = name && this.#matter.named.get(name);
    if (!type) return;
    if (!this.#typeClaims.has(type)) {
      const code = types.declared(service)!;
      this.#typeClaims.set(type, { kind: 'type', type, import: imports.add(type, false), uses: [], code });
    }
    const steps = service.variants.flatMap((variant) => variant.steps);
    if (steps.some((step) => this.#matter.steps.has(step))) this.#typeClaims.get(type)!.uses.push({ survey, name });
  }
}
