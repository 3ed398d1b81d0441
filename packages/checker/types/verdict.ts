import type { Value } from '../../model/definitions.js';
import type { Survey } from '../../planner/survey.js';
import { fail } from '../../runtime/problem.js';
import type { Import } from '../../emit/imports.js';
import { badTypeName, CODES, mismatch } from './mismatch.js';
import { Proof, type TypeClaim } from './proof.js';
import { Refusals, type Finding } from './refusals.js';
import type { Compiler, Diagnostic } from './tsc.js';
import type { NamedTypes } from '../../emit/locate-types.js';

export interface Verdict {
  findings: Finding[];
  /** Values that are right, though TypeScript does not take them as written. */
  casts: Set<Value>;
  /** The modules for which the compiler has no types, so that their classes could not be checked. */
  untyped: string[];
}

const MAX_PASSES = 8;

/** What is wrong with a type's name is reported where it is named, and not at each use. */
const IGNORED_IN_STEPS = [...CODES.needsTypeArguments, ...CODES.notAType, ...CODES.circular];

const aboutType = ({ uses }: TypeClaim, diagnostic: Diagnostic): Finding[] =>
  uses.map(({ survey, name }) => ({ survey, problem: badTypeName(name, diagnostic) }));

/** Reads one run of the compiler. `learnt` says that a named type turned out to be generic. */
function readPass(
  proof: Proof,
  diagnostics: Diagnostic[],
  refusals: Refusals,
): Omit<Verdict, 'casts'> & { learnt: boolean } {
  if (!diagnostics.some(({ line }) => proof.claimAt(line)?.kind === 'canary')) {
    const reasons = diagnostics.slice(0, 5).map(({ text }) => text);
    fail('invalid-value', 'TypeScript stopped before it checked any types', {}, { hint: reasons.join('\n') });
  }
  const findings: Finding[] = [];
  const failedImports = new Map<Import, Diagnostic>();
  let learnt = false;
  for (const diagnostic of diagnostics) {
    const { line, code, text } = diagnostic;
    const claim = proof.claimAt(line);
    if (!claim || claim.kind === 'canary') continue;
    if (claim.kind === 'import') {
      if ([...CODES.noModule, ...CODES.noExport].includes(code)) failedImports.set(claim.import, diagnostic);
    } else if (claim.kind === 'type') {
      const arity = CODES.needsTypeArguments.includes(code) && /requires (?:between )?(\d+)/.exec(text)?.[1];
      if (arity) [claim.type.arity, learnt] = [Number(arity), true];
      else findings.push(...aboutType(claim, diagnostic));
    } else if (!IGNORED_IN_STEPS.includes(code)) {
      const finding = { survey: claim.survey, problem: mismatch(claim, diagnostic), count: CODES.count.includes(code) };
      if (claim.value && !finding.count) refusals.add(claim.value, text, finding);
      else findings.push(finding);
    }
  }
  for (const claim of proof.typeClaims) {
    const failure = failedImports.get(claim.import);
    if (failure) findings.push(...aboutType(claim, failure));
  }
  const untyped = [...failedImports.keys()].filter(({ value }) => value).map(({ specifier }) => specifier);
  return { findings, untyped: [...new Set(untyped)], learnt };
}

/** Runs the proof until the compiler has nothing new to say. It sets the `arity` of the named types on the way. */
export function prove(surveys: readonly Survey[], named: NamedTypes, compiler: Compiler): Verdict {
  const refusals = new Refusals();
  for (let pass = 1; ; pass++) {
    const proof = new Proof(surveys, compiler.path, named, refusals.begin());
    const { findings, untyped, learnt } = readPass(proof, compiler.check(proof.text), refusals);
    if (pass === MAX_PASSES || !(learnt || refusals.unsettled)) {
      return { findings: [...findings, ...refusals.findings], casts: refusals.casts, untyped };
    }
  }
}
