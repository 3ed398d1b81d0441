import { quote } from '../../emit/code.js';
import { once } from '../../model/groups.js';
import type { Plan, Reason, Service, Unsettled } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import type { ProofContext, StepProofWriter } from './step-proof-writer.js';
import { parametersOf } from './step-queries.js';

/**
 * Comparing every class with every parameter would take quadratic time. So the compiler first indexes the candidates by
 * the names of their members, and compares a wanted type only with those that have all of its required members.
 *
 * - `$Candidates` has the type of each candidate under a number, its id.
 * - `$Index` maps each member name to the ids that have it. `$Indexes` is the union of one index for each block of ids.
 * - `$Having` gives the ids that have all of the names `K`.
 * - `$Accepted` gives the ids that fit the type `W`, or what `W` is a list, a promise or a getter of.
 * - `$Boxed` puts each id in a tuple, since older compilers would print bare ids as `number`.
 */
const AUDIT_HELPERS = `type $Names<T> = unknown extends T ? never : [T] extends [never] ? never
  : string extends keyof T ? keyof { [K in keyof T as string extends K ? never : K]: 0 } : keyof T;
type $Index<Ids extends keyof $Candidates> = { [I in Ids as $Names<$Candidates[I]>]: I } extends infer Map ? [keyof Map, Map, Ids] : never;
type $AllNames = $Indexes[0];
type $Required<W> = Exclude<keyof { [K in keyof W as {} extends Pick<W, K> ? never : K]: 0 }, keyof Object>;
type $Having<K, Index> = Index extends [infer Names, infer Map, infer Ids]
  ? [K] extends [never] ? Ids : [K] extends [Names] ? $InAll<K, Map> : never
  : never;
type $InAll<K, Map extends Record<any, any>> = (K extends unknown ? (id: Map[K]) => void : never) extends (id: infer I) => void ? I : never;
type $Fitting<I, W> = I extends keyof $Candidates ? ([$Candidates[I]] extends [W] ? I : never) : never;
type $Primitive = string | number | boolean | bigint | symbol | null | void;
type $Accepted<W, Skipped> = unknown extends W ? never
  : W extends $Primitive ? never
  : W extends readonly (infer Item)[] | Promise<infer Item> | (() => infer Item) ? $AcceptedAs<Item, Skipped>
  : $AcceptedAs<W, Skipped>;
type $AcceptedAs<W, Skipped> = unknown extends W ? never
  : W extends $Primitive | Function ? never
  : {} extends W ? never
  : $Required<W> extends $AllNames ? $Fitting<Exclude<$Having<$Required<W>, $Indexes>, Skipped>, W> : never;
type $Boxed<I, Elsewhere> = I extends Elsewhere ? never : [I];`;

/** The ids in one index. The compiler builds an index in quadratic time if many candidates share a member name. */
const BLOCK_SIZE = 256;

const anyOf = (types: readonly (string | number)[]): string => types.join(' | ') || 'never';

/** The parameters to ask about, and such members of an object of dependencies, each with the keys that lead to its type. */
export function unsettledIn(reasons: readonly Reason[] = [], path: string[] = []): [Unsettled, path: string[]][] {
  return reasons.flatMap(({ parameter, unsettled, members }, index) => {
    const keys = [...path, path.length ? quote(parameter) : `${index}`];
    return unsettled ? [[unsettled, keys]] : unsettledIn(members, keys);
  });
}

/** Whether a class or a factory makes the service. An alias or a value has no type for autowiring to pass over. */
const isConstructed = ({ variants }: Service): boolean =>
  variants.some(({ steps }) => /^(class|factory|method)$/.test(steps[0]!.source.kind));

/** The tokens, and those that they are aliases of. */
function withAliasTargets(tokens: readonly string[], { services }: Plan): Set<string> {
  const all = new Set(tokens);
  for (const token of all) {
    for (const { source } of services.get(token)?.variants.map(({ steps }) => steps[0]!) ?? [])
      if (source.kind === 'alias' && source.value.kind === 'reference') all.add(source.value.name);
  }
  return all;
}

/** A bound or scanned class, and its type as the proof writes it. */
interface Candidate {
  token: string;
  type: string;
}

/** The part of an audit that concerns one environment. */
interface AuditedEnvironment {
  survey: Survey;
  /** The id of each candidate, by its token. */
  ids: Map<string, number>;
  writers: readonly StepProofWriter[];
}

/**
 * Writes the part of a proof that asks what autowiring passed over: for each list that it filled and each parameter
 * that it left out, which other bound or scanned classes the compiler would accept there.
 */
export class Audit {
  readonly #context: ProofContext;
  /** By id. Environments share a candidate if it has the same token and type in them. */
  readonly #candidates: Candidate[] = [];
  readonly #ids = new Map<string, number>();
  readonly #environments: AuditedEnvironment[] = [];
  /** The name of each `$Accepted` type, so that environments which ask the same share the compiler's work. */
  readonly #aliases = new Map<string, string>();
  #queryCount = 0;

  constructor(context: ProofContext) {
    this.#context = context;
  }

  /** Adds the steps of one environment. `typeOf` gives the proof's type for each of its bound tokens. */
  add(survey: Survey, writers: readonly StepProofWriter[], typeOf: (token: string) => string): void {
    const { services, scannedClasses, unneeded = [] } = survey.plan;
    const bound = [...services.values()].filter(isConstructed).map(({ token }) => ({ token, type: typeOf(token) }));
    const unbound = [...unneeded].map((token) => ({
      token,
      type: this.#context.types.instance(scannedClasses!.get(token)!),
    }));
    const idOf = (it: Candidate): number =>
      once(this.#ids, `${it.token} ${it.type}`, () => this.#candidates.push(it) - 1);
    const ids = new Map([...bound, ...unbound].map((it) => [it.token, idOf(it)]));
    this.#environments.push({ survey, ids, writers });
  }

  /** The declarations and the queries. Call it once, after every environment has been added. */
  statements(): string[] {
    if (!this.#environments.length) return [];
    const ids = [...this.#candidates.keys()];
    const blocks = ids.filter((id) => id % BLOCK_SIZE === 0).map((first) => ids.slice(first, first + BLOCK_SIZE));
    return [
      AUDIT_HELPERS,
      `interface $Candidates { ${this.#candidates.map(({ type }, id) => `${id}: ${type};`).join(' ')} }`,
      `type $Indexes = ${anyOf(blocks.map((block) => `$Index<${anyOf(block)}>`))};`,
      ...this.#environments.flatMap((it, index) => this.#queries(it, `$Elsewhere${index}`)),
      ...[...this.#aliases].map(([type, name]) => `type ${name} = ${type};`),
    ];
  }

  /** `elsewhere` is the name for the ids that only other environments have. */
  #queries({ survey, ids, writers }: AuditedEnvironment, elsewhere: string): string[] {
    const foreign = this.#candidates.flatMap(({ token }, id) => (ids.get(token) === id ? [] : id));
    const query = (writer: StepProofWriter, unsettled: Unsettled, path: string[]): string => {
      const skipped = [...withAliasTargets(unsettled.considered, survey.plan)].flatMap((it) => ids.get(it) ?? []);
      const wanted = path.reduce((type, key) => `$At<${type}, ${key}>`, parametersOf(writer));
      const accepted = once(
        this.#aliases,
        `$Accepted<${wanted}, ${anyOf(skipped)}>`,
        () => `$Fits${this.#aliases.size}`,
      );
      const mark = this.#context.claims.mark({ kind: 'audit', survey, unsettled, candidates: this.#candidates });
      return `${mark}type $Audit${this.#queryCount++} = $Print<$Boxed<${accepted}, ${elsewhere}>>;`;
    };
    const queries = writers.flatMap((writer) => unsettledIn(writer.step.reasons).map((it) => query(writer, ...it)));
    return [`type ${elsewhere} = ${anyOf(foreign)};`, ...queries];
  }
}
