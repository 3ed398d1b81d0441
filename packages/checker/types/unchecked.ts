import type { Position } from '../../model/position.js';
import type { Note } from '../../model/report.js';
import type { Survey } from '../../planner/survey.js';
import type { StepClaim } from './claims.js';
import type { Gap, Pass } from './pass.js';
import { resultOf, slotOf, sourceOf } from './wording.js';

/** A claim that the compiler could not put to the test. */
export interface Unchecked {
  survey: Survey;
  note: Note;
  /** The places where a problem would account for it. */
  restsOn: Position[];
}

function partOf(claim: StepClaim): string {
  const { kind, path, service } = claim;
  if (kind === 'call') return sourceOf(claim);
  if (kind === 'result') return resultOf(claim);
  if (kind === 'init' || kind === 'dispose') return `its ${kind} method ${path![0]}`;
  return kind === 'implements' && !path ? `whether it is a ${service.implements!.text}` : slotOf(claim);
}

function unchecked({ claim, type }: Gap): Unchecked {
  const { survey, service, at } = claim;
  const cause = type ? `the type ${type}` : 'a type that it needs';
  const message = `"${service.token}": ${partOf(claim)} is not checked, since TypeScript cannot resolve ${cause}.`;
  const restsOn = [at, claim.kind === 'implements' ? service.implements?.at : undefined].filter((it) => !!it);
  return { survey, note: { message, at, token: service.token }, restsOn };
}

/** Equal for the gaps in one argument, property or result of a step. */
const slotKey = ({ kind, call, path, step }: StepClaim): string =>
  [kind, call && step.calls.indexOf(call), kind === 'implements' ? '' : path?.[0]].join();

/** A note for each place that passed for want of a type. A package with no types is named apart, and gets none. */
export function uncheckedIn({ gaps, untyped }: Pass): Unchecked[] {
  const typeless = new Set(untyped.map(({ step }) => step));
  const bySlot = new Map<StepClaim['step'], Map<string, Gap>>();
  for (const gap of gaps) {
    const { step } = gap.claim;
    if (typeless.has(step)) continue;
    const slots = bySlot.get(step) ?? new Map<string, Gap>();
    const key = slotKey(gap.claim);
    if (!slots.get(key)?.type) slots.set(key, gap);
    bySlot.set(step, slots);
  }
  const callees = untyped.filter(({ step }) => !step.loaded?.module!.specifier);
  return [
    ...callees.map((claim) => unchecked({ claim, type: undefined })),
    ...[...bySlot.values()].flatMap((slots) => [...slots.values()].map(unchecked)),
  ];
}

/** The modules that the compiler has no types for. */
export const untypedIn = ({ failedImports, untyped }: Pass): string[] => [
  ...[...failedImports.keys()].filter(({ value }) => value).map(({ specifier }) => specifier),
  ...untyped.flatMap(({ step }) => step.loaded?.module!.specifier ?? []),
];
