import { Identifiers, quote } from '../../emit/code.js';
import { clause, Imports } from '../../emit/imports.js';
import type { NamedType, NamedTypes } from '../../emit/locate-types.js';
import type { Output } from '../../emit/output.js';
import { StepTypeWriter, union, type TypeOfName } from '../../emit/step-type-writer.js';
import { once } from '../../model/groups.js';
import { components, reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { isDeferred, namesTag, stepsOfService, targetOf, type Service, type Step } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { Audit, unsettledIn } from './audit.js';
import { Claims, type Claim, type StepInEnvironment, type TypeClaim } from './proof-claims.js';
import { PROOF_HELPERS } from './proof-helpers.js';
import { stepClaims } from './step-claims.js';
import { stepTypes } from './step-types.js';
import { StepProofWriter, type Substitutions, type Purpose, type ProofContext } from './step-proof-writer.js';

/** What a proof is written from. */
export interface ProofInput {
  surveys: readonly Survey[];
  named: NamedTypes;
  /** The steps to make claims about. The others are there only for their types. */
  steps: ReadonlySet<Step>;
  purpose: Purpose;
}

/**
 * A proof is a throwaway TypeScript module that compiles only if the wiring is right. Each of its lines makes one
 * numbered claim about the config, so that a compiler error leads back to a position there.
 */
export class Proof {
  readonly text: string;
  readonly #lines: string[];
  readonly #input: ProofInput;
  readonly #identifiers = new Identifiers();
  readonly #context: ProofContext;
  readonly #audit: Audit;
  /** The steps of the current environment that the audit asks about. */
  readonly #audited: StepProofWriter[] = [];
  readonly #body: string[] = [];
  readonly #constants = new Map<string, string>();
  readonly #typeClaims = new Map<NamedType, TypeClaim & { code: string }>();

  constructor(input: ProofInput, output: Output, substitutions: Substitutions) {
    for (const name of PROOF_HELPERS.match(/\$\w+/g)!) this.#identifiers.take(name);
    const claims = new Claims();
    const imports = new Imports(output, this.#identifiers);
    const types = new StepTypeWriter(imports, input.named);
    this.#input = input;
    this.#context = { claims, imports, types, substitutions, purpose: input.purpose };
    this.#audit = new Audit(this.#context);
    for (const survey of input.surveys) this.#environment(survey);
    this.#body.push(this.#audit.statements().join('\n'));
    const names = [...this.#typeClaims.values()].map((claim) => `${claims.mark(claim)}() => $get<${claim.code}>();`);
    const head = imports.all.map(
      (it) => `${claims.mark({ kind: 'import', import: it })}import { ${clause(it)} } from ${quote(it.specifier)};`,
    );
    const canary = `${claims.mark({ kind: 'canary' })}export const $canary: number = '';`;
    this.text = [...head, PROOF_HELPERS, ...types.helpers, canary, ...this.#body, ...names].join('\n');
    this.#lines = this.text.split('\n');
  }

  get typeClaims(): TypeClaim[] {
    return [...this.#typeClaims.values()];
  }

  /** The claims on a line, counted from 1. */
  claimsAt(line: number): readonly Claim[] {
    return this.#context.claims.on(this.#lines[line - 1] ?? '');
  }

  #environment(survey: Survey): void {
    const { services } = survey.plan;
    const graph = new Dependencies(survey.plan);
    const targets = (id: string): string[] => graph.from(id).map(({ to }) => to);
    const own = graph.steps.filter((step) => this.#input.steps.has(step));
    // The audit needs the type of every service, and not only of those that the project's own steps use.
    const isAudited = this.#input.purpose === 'check' && own.some(({ reasons }) => unsettledIn(reasons).length);
    const ids = [...reach(isAudited ? [...services.keys()] : own.map(({ token }) => token), targets).keys()];
    const loops = new Map(components(ids, targets).flatMap((loop) => loop.map((id) => [id, loop])));
    const types = new Map<string, string>();
    /** Forward declarations, for tokens that are referred to before their type is known, as in a cycle. */
    const forward = new Map<string, string>();
    const typeOf = (token: string): string => {
      if (!services.has(token)) return 'any';
      return types.get(token) ?? `typeof ${once(forward, token, () => this.#identifiers.take('$forward'))}`;
    };
    // Dependencies come first, so that the compiler never has a long chain of results to infer at once.
    for (const id of components(ids, (it) => graph.needs(it)).flat()) {
      const service = services.get(id);
      if (service) types.set(id, this.#service(survey, service, typeOf, loops));
    }
    if (isAudited) this.#audit.add(survey, this.#audited.splice(0), typeOf);
    for (const [token, name] of forward) this.#body.push(`declare const ${name}: ${types.get(token) ?? 'any'};`);
  }

  /** Writes a service's steps, and returns its type. `loops` maps each id to its strongly connected component. */
  #service(survey: Survey, service: Service, typeOf: (token: string) => string, loops: Map<string, string[]>): string {
    const results = service.variants.map(({ steps }) => {
      const inner = new Map<string, string>();
      const named: TypeOfName = (it) => {
        if (!namesTag(it)) return (it.name.includes('#') && inner.get(it.name)) || typeOf(it.name);
        const members = survey.plan.tags.get(it.name)!.filter(({ count }) => count || it.mode === 'lookup');
        return union(members.map(({ token }) => typeOf(token)));
      };
      for (const step of steps) {
        // A type that is inferred from itself would silently become `any`, so cycles are cut at the deferred reference.
        const acyclic: TypeOfName = (it) =>
          isDeferred(it) && loops.get(targetOf(it)) === loops.get(step.id) ? 'any' : named(it);
        const name = this.#declare({ survey, service, step }, acyclic);
        if (this.#input.steps.has(step))
          this.#claim(new StepProofWriter({ survey, service, step }, name, named, this.#context));
        inner.set(step.id, `typeof ${name}`);
      }
      return inner.get(service.token)!;
    });
    this.#claimType(survey, service);
    return union(results, 'any');
  }

  /** Declares a constant with the step's type, and returns its name. Identical steps share one across environments. */
  #declare(target: StepInEnvironment, named: TypeOfName): string {
    const lines = (name: string): string =>
      stepTypes(new StepProofWriter(target, name, named, this.#context)).join('\n');
    return once(this.#constants, lines(''), () => {
      const name = this.#identifiers.take('$it');
      this.#body.push(lines(name));
      return name;
    });
  }

  #claim(writer: StepProofWriter): void {
    if (writer.builds && unsettledIn(writer.step.reasons).length) this.#audited.push(writer);
    const statements = this.#context.claims.once(() => stepClaims(writer).join('\n'));
    // Each step gets its own function, or control flow analysis would trace each name through all earlier statements.
    if (statements) this.#body.push(`function ${this.#identifiers.take('$proof')}() {\n${statements}\n}`);
  }

  #claimType(survey: Survey, service: Service): void {
    const { imports, types } = this.#context;
    const name = service.implements;
    const type = name && this.#input.named.get(name);
    if (!type) return;
    if (!this.#typeClaims.has(type)) {
      const code = types.declared(service)!;
      this.#typeClaims.set(type, { kind: 'type', type, import: imports.add(type, false), uses: [], code });
    }
    const steps = stepsOfService(service);
    if (steps.some((step) => this.#input.steps.has(step))) this.#typeClaims.get(type)!.uses.push({ survey, name });
  }
}
