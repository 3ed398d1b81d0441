import { once } from '../../model/groups.js';
import type { Position } from '../../model/position.js';
import type { Note } from '../../model/report.js';
import type { Survey } from '../../planner/survey.js';
import type { StepClaim } from './proof-claims.js';
import type { UnresolvedType, CompilerRun } from './compiler-run.js';
import { resultOf, positionOf, sourceOf } from './claim-wording.js';

/** The note for a claim that could not be checked, since a type is unresolved. */
export interface UncheckedClaim {
  survey: Survey;
  note: Note;
  /** A problem at one of these positions already explains it, and makes the note needless. */
  dependsOn: Position[];
}

function partOf(claim: StepClaim): string {
  const { kind, path, service } = claim;
  if (kind === 'call') return sourceOf(claim);
  if (kind === 'result') return resultOf(claim);
  if (kind === 'init' || kind === 'stop' || kind === 'dispose') return `its ${kind} method ${path![0]}`;
  return kind === 'implements' && !path ? `whether it is a ${service.implements!.text}` : positionOf(claim);
}

function unchecked({ claim, type }: UnresolvedType): UncheckedClaim {
  const { survey, service, at } = claim;
  const cause = type ? `the type ${type}` : 'a type that it needs';
  const message = `"${service.token}": ${partOf(claim)} is not checked, since TypeScript cannot resolve ${cause}.`;
  const dependsOn = [at, claim.kind === 'implements' ? service.implements?.at : undefined].filter((it) => !!it);
  return { survey, note: { message, at, token: service.token }, dependsOn };
}

/** The same for all claims about one argument, property or result of a step. */
const positionKey = ({ kind, call, path, step }: StepClaim): string =>
  [kind, call && step.calls.indexOf(call), kind === 'implements' ? '' : path?.[0]].join();

/** One note for each position that depends on an unresolved type. Untyped packages are listed by `untypedIn` instead. */
export function uncheckedIn({ unresolved, untyped }: CompilerRun): UncheckedClaim[] {
  const typeless = new Set(untyped.map(({ step }) => step));
  const byStep = new Map<StepClaim['step'], Map<string, UnresolvedType>>();
  for (const it of unresolved) {
    if (typeless.has(it.claim.step)) continue;
    const positions = once(byStep, it.claim.step, () => new Map<string, UnresolvedType>());
    const key = positionKey(it.claim);
    if (!positions.get(key)?.type) positions.set(key, it);
  }
  const callees = untyped.filter(({ step }) => !step.loaded?.module!.specifier);
  return [
    ...callees.map((claim) => unchecked({ claim, type: undefined })),
    ...[...byStep.values()].flatMap((positions) => [...positions.values()].map(unchecked)),
  ];
}

/** The modules that the compiler has no types for. */
export const untypedIn = ({ failedImports, untyped }: CompilerRun): string[] => [
  ...[...failedImports.keys()].filter(({ value }) => value).map(({ specifier }) => specifier),
  ...untyped.flatMap(({ step }) => step.loaded?.module!.specifier ?? []),
];
