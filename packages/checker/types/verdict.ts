import type { NamedTypes } from '../../emit/locate-types.js';
import { outputIn } from '../../emit/output.js';
import type { Value } from '../../model/definitions.js';
import type { Survey } from '../../planner/survey.js';
import { fail } from '../../runtime/problem.js';
import { compilerOf, OLDEST, type Compiler } from './compiler.js';
import { CODES, type Check } from './diagnostics.js';
import { divide } from './division.js';
import { OpenGenerics } from './generics.js';
import { badTypeName, mismatch } from './mismatch.js';
import { Pass } from './pass.js';
import { Proof, type Matter } from './proof.js';
import { Refusals, type Finding } from './refusals.js';
import type { Purpose } from './step-writer.js';
import type { Project } from './tsconfig.js';
import { uncheckedIn, untypedIn, type Unchecked } from './unchecked.js';

export interface Verdict {
  findings: Finding[];
  unchecked: Unchecked[];
  /** Values that are right, though TypeScript does not take them as written. */
  casts: Set<Value>;
  /** The modules for which the compiler has no types, so that their classes could not be checked. */
  untyped: string[];
}

/** The problems of a pass, but for those of single values, which go to `refusals`. */
function findingsOf(pass: Pass, refusals: Refusals, generics: OpenGenerics): Finding[] {
  const findings: Finding[] = pass.badTypes.flatMap(({ claim, diagnostic }) =>
    claim.uses.map(({ survey, name }) => ({ survey, problem: badTypeName(name, diagnostic) })),
  );
  generics.add(pass.generic);
  for (const { claim, diagnostic } of pass.refused) {
    const count = CODES.count.includes(diagnostic.code);
    const problem = mismatch(claim, diagnostic, pass.lacking.get(claim.call ?? claim.step));
    const finding = generics.excuses(claim, diagnostic.text) ? undefined : { survey: claim.survey, problem, count };
    if (claim.value && !count) refusals.add(claim.value, finding);
    else if (finding) findings.push(finding);
  }
  return findings;
}

/** Runs one project's proof until the compiler has nothing new to say. */
function proveIn(project: Project, check: Check, matter: Matter): Verdict {
  const output = outputIn(project.tsconfig, project.proof, 'js');
  const refusals = new Refusals();
  const generics = new OpenGenerics();
  for (;;) {
    const proof = new Proof(matter, output, refusals.begin());
    const pass = new Pass(proof, check(proof.text));
    const findings = findingsOf(pass, refusals, generics);
    if (pass.learnt || refusals.unsettled) continue;
    findings.push(...refusals.findings);
    const casts = new Set([...refusals.casts, ...matter.surveys.flatMap((survey) => generics.bound(survey))]);
    return { findings, casts, unchecked: uncheckedIn(pass), untyped: untypedIn(pass) };
  }
}

function refuse(compiler: Compiler | undefined): never {
  const hint = `Run: npm install --save-dev typescript${compiler ? '@5' : ''}`;
  if (!compiler) return fail('module-not-found', 'checking types needs the package typescript', {}, { hint });
  const message = `checking types needs TypeScript ${OLDEST} or later, and the project has ${compiler.version}`;
  return fail('invalid-value', message, {}, { hint });
}

/**
 * Proves each step under the tsconfig of its own project, and sets the `arity` of the named types on the way. A project
 * with no compiler that can do it is a problem for `check`, and is otherwise left out.
 */
export function prove(surveys: readonly Survey[], named: NamedTypes, purpose: Purpose): Verdict {
  const verdicts = divide(surveys, named).flatMap(({ project, steps }) => {
    const compiler = compilerOf(project);
    if (compiler?.check) return proveIn(project, compiler.check, { surveys, named, steps, purpose });
    return purpose === 'check' ? refuse(compiler) : [];
  });
  return {
    findings: verdicts.flatMap(({ findings }) => findings),
    unchecked: verdicts.flatMap(({ unchecked }) => unchecked),
    casts: new Set(verdicts.flatMap(({ casts }) => [...casts])),
    untyped: [...new Set(verdicts.flatMap(({ untyped }) => untyped))],
  };
}
