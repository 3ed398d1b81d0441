import type { Import } from '../../emit/imports.js';
import type { Call } from '../../model/definitions.js';
import type { Step } from '../../model/plan/plan.js';
import type { Note } from '../../model/report.js';
import type { Survey } from '../../planner/survey.js';
import { fail } from '../../runtime/problem.js';
import type { AuditQuery, Claim, Query, StepClaim, TypeClaim } from './proof-claims.js';
import { CODES, type Diagnostic } from './compiler-diagnostics.js';
import { UNRESOLVED } from './unresolved-declarations.js';
import type { Proof } from './proof.js';

/** A claim that passes only because the compiler took an unresolved type as `any`. */
export interface UnresolvedType {
  claim: StepClaim;
  /** The name of that type, if the compiler kept it. */
  type: string | undefined;
}

/** The note about the classes that the audit found autowiring to have passed over, for one parameter. */
export interface AuditDoubt {
  survey: Survey;
  note: Note;
}

/** What is wrong with a type's name is reported where it is named, and not at each use. */
const IGNORED_IN_STEPS = [...CODES.needsTypeArguments, ...CODES.notAType];

/** The type that a query's error prints. */
const printedBy = ({ code, text }: Diagnostic): string | undefined =>
  code === CODES.unsatisfied ? /^Type '(.*)' does not satisfy/.exec(text)?.[1] : undefined;

/** The errors of one compiler run over a proof, sorted by what they mean. */
export class CompilerRun {
  readonly rejected: { claim: StepClaim; diagnostic: Diagnostic }[] = [];
  readonly badTypes: { claim: TypeClaim; diagnostic: Diagnostic }[] = [];
  readonly failedImports = new Map<Import, Diagnostic>();
  readonly unresolved: UnresolvedType[] = [];
  /** The calls of a class or function that has no type at all. */
  readonly untyped: StepClaim[] = [];
  /** The parameters that a call leaves without arguments, as the compiler prints a tuple. */
  readonly missing = new Map<Step | Call, string>();
  readonly generic = new Set<Step>();
  readonly doubts: AuditDoubt[] = [];
  /** A type in `implements` turned out to be generic. Its `arity` is now set, and the proof must be written again. */
  foundGenericType = false;

  constructor(proof: Proof, diagnostics: readonly Diagnostic[]) {
    if (
      !diagnostics.some(({ line, code }) => code === CODES.unassignable && proof.claimsAt(line)[0]?.kind === 'canary')
    ) {
      const reasons = diagnostics.slice(0, 5).map(({ text }) => text);
      fail('invalid-value', 'TypeScript stopped before it checked any types', {}, { hint: reasons.join('\n') });
    }
    for (const diagnostic of diagnostics)
      for (const claim of proof.claimsAt(diagnostic.line)) this.#read(claim, diagnostic);
    for (const claim of proof.typeClaims) {
      const diagnostic = this.failedImports.get(claim.import);
      if (diagnostic) this.badTypes.push({ claim, diagnostic });
    }
  }

  #read(claim: Claim, diagnostic: Diagnostic): void {
    const { code, text } = diagnostic;
    if (claim.kind === 'canary') return;
    if (claim.kind === 'import') this.#import(claim.import, diagnostic);
    else if (claim.kind === 'type') this.#type(claim, diagnostic);
    else if (claim.kind === 'query') this.#answer(claim, diagnostic);
    else if (claim.kind === 'audit') this.#addDoubt(claim, diagnostic);
    else if (code === UNRESOLVED) this.#addUnresolved(claim, text);
    else if (!IGNORED_IN_STEPS.includes(code)) this.rejected.push({ claim, diagnostic });
  }

  #import(it: Import, diagnostic: Diagnostic): void {
    if ([...CODES.noModule, ...CODES.noExport].includes(diagnostic.code)) this.failedImports.set(it, diagnostic);
  }

  #type(claim: TypeClaim, diagnostic: Diagnostic): void {
    const { code, text } = diagnostic;
    const arity = CODES.needsTypeArguments.includes(code) && /requires (?:between )?(\d+)/.exec(text)?.[1];
    if (arity) {
      claim.type.arity = Number(arity);
      this.foundGenericType = true;
    } else this.badTypes.push({ claim, diagnostic });
  }

  #addDoubt({ survey, unsettled, candidates }: AuditQuery, diagnostic: Diagnostic): void {
    if (CODES.tooDeep.includes(diagnostic.code)) this.doubts.push({ survey, note: unsettled.unanswered() });
    // The compiler cuts a long union short, but not before it has more classes than a doubt would name.
    const ids = printedBy(diagnostic)?.match(/(?<=\[)\d+(?=\])/g) ?? [];
    const tokens = ids.map((id) => candidates[Number(id)]!.token).sort();
    if (tokens.length) this.doubts.push({ survey, note: unsettled.doubt(tokens) });
  }

  #answer({ asks, about }: Query, diagnostic: Diagnostic): void {
    const shown = printedBy(diagnostic);
    if (!shown) return;
    if (asks === 'missing') this.missing.set(about.call ?? about.step, shown);
    else if (asks === 'generic') this.generic.add(about.step);
    else if (asks === 'callee') this.untyped.push(about);
    else this.unresolved.push({ claim: about, type: /^\[(?!any\])([\p{ID_Continue}$.]+)/u.exec(shown)?.[1] });
  }

  #addUnresolved(claim: StepClaim, type: string): void {
    if (claim.value) this.unresolved.push({ claim, type });
    else if (claim.kind === 'call' && !claim.call) this.unresolved.push({ claim: { ...claim, kind: 'result' }, type });
  }
}
