import type { NamedTypes } from '../../emit/locate-types.js';
import { outputIn } from '../../emit/output.js';
import type { Value } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';
import type { Survey } from '../../planner/survey.js';
import { compilerOf } from './project-compiler.js';
import { CODES, type CheckProof } from './compiler-diagnostics.js';
import { groupStepsByProject } from './steps-by-project.js';
import { InferredGenerics } from './inferred-generics.js';
import { badTypeName, mismatch } from './mismatch-problems.js';
import { CompilerRun, type AuditDoubt } from './compiler-run.js';
import { Proof, type ProofInput } from './proof.js';
import { RejectedValues, type TypeProblem } from './rejected-values.js';
import type { Purpose } from './step-proof-writer.js';
import type { Project } from './proof-project.js';
import { uncheckedIn, untypedIn, type UncheckedClaim } from './unchecked-claims.js';

export interface ProofResult {
  findings: TypeProblem[];
  unchecked: UncheckedClaim[];
  doubts: AuditDoubt[];
  /** What compiled wiring must cast: values that are right but rejected as written, and generic factories' results. */
  casts: Set<Value | Step>;
  /** The modules for which the compiler has no types, so that their classes could not be checked. */
  untyped: string[];
}

/** The problems of one run. Those about a single value go to `rejectedValues`, since a later run may clear them. */
function findingsOf(run: CompilerRun, rejectedValues: RejectedValues, generics: InferredGenerics): TypeProblem[] {
  const findings: TypeProblem[] = run.badTypes.flatMap(({ claim, diagnostic }) =>
    claim.uses.map(({ survey, name }) => ({ survey, problem: badTypeName(name, diagnostic) })),
  );
  for (const step of run.generic) generics.steps.add(step);
  // Until a generic factory's strings have been tried as enum members, its result has no reliable type.
  const retried = run.rejected.filter(
    ({ claim }) => generics.isInferredFrom(claim) && rejectedValues.mayBeEnumMember(claim.value),
  );
  if (!retried.length) for (const { claim } of run.rejected) generics.reject(claim);
  for (const { claim, diagnostic } of retried.length ? retried : run.rejected) {
    const count = CODES.count.includes(diagnostic.code);
    const problem = mismatch(claim, diagnostic, run.missing.get(claim.call ?? claim.step));
    const isExplained = !count && generics.explains(claim, diagnostic.text);
    const finding = isExplained ? undefined : { survey: claim.survey, problem, claim, count };
    if (claim.value && !count) rejectedValues.add(claim.value, finding);
    else if (finding) findings.push(finding);
  }
  return findings;
}

/** Writes and compiles one project's proof, again and again until a run reveals nothing new. */
function proveIn(project: Project, check: CheckProof, input: ProofInput): ProofResult {
  const output = outputIn(project.tsconfig, project.proof, 'js');
  const rejectedValues = new RejectedValues();
  const generics = new InferredGenerics();
  for (;;) {
    const proof = new Proof(input, output, rejectedValues.begin());
    const run = new CompilerRun(proof, check(proof.text));
    const findings = findingsOf(run, rejectedValues, generics);
    if (run.foundGenericType || rejectedValues.needsAnotherRun) continue;
    findings.push(...rejectedValues.findings);
    const casts = new Set([
      ...rejectedValues.casts,
      ...generics.untypedResults(findings.flatMap((it) => it.claim ?? [])),
    ]);
    return { findings, casts, doubts: run.doubts, unchecked: uncheckedIn(run), untyped: untypedIn(run) };
  }
}

/**
 * Type-checks each step under the tsconfig of its own project, and sets the `arity` of the named types. A project
 * without a usable TypeScript fails `check`, and is skipped by `compile`.
 */
export function prove(surveys: readonly Survey[], named: NamedTypes, purpose: Purpose): ProofResult {
  const results = groupStepsByProject(surveys, named).flatMap(({ project, steps }) => {
    const check = compilerOf(project, purpose === 'check');
    return check ? proveIn(project, check, { surveys, named, steps, purpose }) : [];
  });
  return {
    findings: results.flatMap(({ findings }) => findings),
    unchecked: results.flatMap(({ unchecked }) => unchecked),
    doubts: results.flatMap(({ doubts }) => doubts),
    casts: new Set(results.flatMap(({ casts }) => [...casts])),
    untyped: [...new Set(results.flatMap(({ untyped }) => untyped))],
  };
}
